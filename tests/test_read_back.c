/* Watching and examining a panel by reading it, against the pin-level model. */
#include "tests/support/test.h"

#include <errno.h>
#include <fnmatch.h>
#include <signal.h>

#include "daemon/setup/self_test.h"
#include "drivers/hd44780/buses/gpio.h"
#include "drivers/hd44780/examine.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

#define RETAIL "Backpack=retail\nReadBack=yes\n"

static const struct {
	const char *keys;
	bool eight_bit;
	uint32_t hz;
} readable[] = {
	{ RETAIL, false, 100000 },
	{ RETAIL "Size=16x1", false, 1000000 },
	{ "Backpack=mjkdz\nReadBack=yes\nSize=40x2", false, 400000 },
	{ "Port=0xa0\nReadBack=yes\nSize=16x2", false, 400000 },
	{ "ConnectionType=piplate\nReadBack=yes\nSize=16x2", false, 400000 },
	{ "BusyFlag=yes", false, 0 },
	{ "BusyFlag=yes\nSize=40x4", false, 0 },
	{ "BusyFlag=yes\nSize=40x4", true, 0 },
	{ "BusyFlag=yes\nModule=DMC-24138", false, 0 },
};

static struct panel_checks checks(const struct simulation *s)
{
	return s->keeper.outage.health.checks;
}

static void change(struct simulation *s, bool repair)
{
	simulation_scramble(s);
	s->frame->cells[1] = cell_picture(DOTS(1, 2, 3, 4, 5, 6, 7, 8), '*', '*', NEED_BAR);
	simulation_show(s, repair);
}

static struct simulation *showing(size_t row)
{
	struct simulation *s =
		simulation_new(readable[row].keys, readable[row].eight_bit, readable[row].hz);

	change(s, false);
	return s;
}

static int data_writes;

static void count_data(void *context, int controller, bool rs, uint8_t byte)
{
	(void)context, (void)controller, (void)byte;
	data_writes += rs;
}

static int written_by_a_look(struct simulation *s)
{
	data_writes = 0;
	s->board->observe = count_data;
	simulation_show(s, true);
	if (s->board->violations)
		fail_msg("%s", s->board->first_violation);
	assert_true(simulation_is_right(s));
	return data_writes;
}

TEST_EACH(a_healthy_panel_is_verified_and_left_alone, readable)
{
	struct simulation *s = showing(row);
	uint64_t reads;

	for (int i = 0; i < 8; i++) {
		s->frame->cursor = i % 2 ? CURSOR_UNDERLINE : CURSOR_NONE;
		s->frame->cursor_x = i % 2 ? i - 1 : 0;
		change(s, false);
		assert_int_equal(written_by_a_look(s), 0);
		assert_int_equal(s->board->controllers[0].cursor, i % 2);
		assert_true(i % 2 == 0 || s->board->controllers[0].address == i - 1);
	}
	reads = s->board->reads;
	simulation_show(s, false);
	assert_int_equal(s->board->reads, reads);
	assert_int_equal(checks(s).verdict, VERDICT_VERIFIED);
	assert_int_equal(checks(s).found_wrong, 0);
	assert_false(s->board->levels >> SIGNAL_RW & 1);
	simulation_free(s);
}

static const char *const shapes[] = {
	"Size=80x1",
	"Size=40x1",
	"Size=8x1",
	"Size=16x1",
	"Size=80x1\nLayout=split",
	"Size=16x2",
	"Size=40x2",
	"Size=16x4",
	"Size=20x4",
	"Size=40x4",
	"Size=80x2",
	"Module=DMC-40131",
	"Model=ks0073",
	"Model=ks0073\nSize=20x2",
	"Model=ks0073\nSize=16x4",
	"Model=winstar_oled",
	"Model=pt6314_vfd\nSize=20x2",
};

/* Any cell may be the last one written, and where the address goes from there depends on the shape.
 */
TEST_EACH(no_healthy_panel_is_found_wrong_whichever_cell_changes, shapes)
{
	char keys[96];
	struct simulation *s;

	snprintf(keys, sizeof keys, "BusyFlag=yes\n%s", shapes[row]);
	s = simulation_new(keys, false, 0);
	change(s, false);
	for (int i = 0; i < s->frame->width * s->frame->height; i++) {
		s->frame->cells[i] = i % 5 ? cell_character('!')
					   : cell_picture(DOTS(i % 32, 2, 3, 4, 5, 6, 7, i / 32),
							  '*', '*', NEED_BAR);
		simulation_show(s, i % 16 == 15);
		s->frame->cells[i] = cell_character('?');
		simulation_show(s, false);
	}
	assert_int_equal(checks(s).verdict, VERDICT_VERIFIED);
	assert_int_equal(checks(s).found_wrong, 0);
	simulation_free(s);
}

TEST_EACH(a_look_counts_and_writes_only_what_differs, readable)
{
	struct simulation *s = showing(row);
	struct mock_controller *controller = &s->board->controllers[0];

	controller->ddram[3] ^= 1;
	assert_int_equal(written_by_a_look(s), 1);
	controller->cgram[controller->ddram[1] * 8 + 2] ^= 4;
	assert_int_equal(written_by_a_look(s), s->options.glass.tall_font ? 11 : 8);
	assert_int_equal(checks(s).found_wrong, 2);
	simulation_free(s);
}

TEST_EACH(a_slip_or_a_dip_in_power_does_not_outlive_the_next_update, readable)
{
	struct simulation *s = showing(row);

	s->board->tolerant = true;
	for (int i = 0; i < 400; i++) {
		struct mock_controller *controller =
			&s->board->controllers[s->frame->width * s->frame->height > 80 &&
					       i % 4 == 1];
		struct cell *cell = &s->frame->cells[2 + random_below(6)];

		/* An eight-bit bus cannot slip. */
		if (i % 5 == 0 || readable[row].eight_bit) {
			mock_controller_power_up(controller, true, s->board->clock.now);
		} else {
			controller->half_done = true;
			controller->high_half = (uint8_t)(random_below(16) << 4);
		}
		if (i % 3 == 0)
			simulation_scramble(s);
		*cell = cell_character(cell->code == '0' ? '1' : '0');
		simulation_show(s, false);
		assert_int_equal(checks(s).found_wrong, i + 1);
		assert_true(simulation_is_right(s));
	}
	assert_int_equal(s->news[NEWS_WARNING], 0);
	simulation_free(s);
}

TEST_EACH(from_any_state_an_update_or_the_next_look_ends_right, readable)
{
	struct simulation *s = showing(row);

	s->board->tolerant = true;
	for (int i = 0; i < 150; i++) {
		simulation_upset(&s->board->controllers[0]);
		simulation_upset(&s->board->controllers[1]);
		if (i % 3 == 0)
			change(s, false);
		else if (i % 3 == 1)
			s->frame->cells[5] = cell_character('0' + (uint32_t)i % 10);
		simulation_show(s, false);
		if (!simulation_is_right(s))
			simulation_idle(s, 30001);
		assert_true(simulation_is_right(s));
		assert_int_equal(checks(s).verdict, VERDICT_VERIFIED);
	}
	simulation_free(s);
}

TEST(a_full_frame_on_i2c_costs_at_most_1_15_times_the_floor)
{
	struct simulation *s = showing(0);
	const uint64_t began = s->board->clock.now += NS_PER_S;

	change(s, false);
	assert_in_range(s->board->clock.now - began, 1, NS_PER_US * 80 * 4 * 90 * 115 / 100);
	simulation_free(s);
}

TEST(with_r_w_grounded_it_warns_once_and_reads_no_more)
{
	struct simulation *s = simulation_new(RETAIL, false, 400000);
	uint64_t before;

	s->board->wired &= ~(1U << SIGNAL_RW);
	mock_expander_reset(&s->expander);
	change(s, false);
	assert_int_equal(written_by_a_look(s), 80 + 8);
	before = s->expander.transfers;
	s->frame->cells[9] = cell_character('!');
	simulation_show(s, false);
	assert_int_equal(s->expander.transfers - before, 1);
	assert_int_equal(s->news[NEWS_WARNING], 1);
	assert_contains(s->last_news.text, "ReadBack: the display cannot be read");
	assert_int_equal(checks(s).verdict, VERDICT_UNREAD);
	simulation_free(s);
}

TEST(a_panel_that_stops_answering_is_verified_again_when_it_does)
{
	struct simulation *s = showing(0);

	s->board->stuck_low = 1 << SIGNAL_EN;
	change(s, false);
	simulation_idle(s, 100000);
	assert_int_equal(checks(s).verdict, VERDICT_UNREAD);
	assert_int_equal(s->news[NEWS_WARNING], 1);
	assert_contains(s->last_news.text, "has stopped answering");
	s->board->stuck_low = 0;
	simulation_idle(s, 30001);
	assert_true(simulation_is_right(s));
	assert_int_equal(checks(s).verdict, VERDICT_VERIFIED);
	simulation_free(s);
}

TEST(a_failing_bus_is_not_taken_for_a_grounded_r_w)
{
	struct simulation *s = simulation_new(RETAIL, false, 100000);

	s->expander.failure = EIO;
	change(s, false);
	s->expander.failure = 0;
	simulation_idle(s, 4000);
	assert_int_equal(checks(s).verdict, VERDICT_VERIFIED);
	assert_int_equal(s->news[NEWS_WARNING], 0);
	simulation_free(s);
}

static struct bus *opened(struct simulation *s, int khz)
{
	struct bus *bus = s->hd44780.panel.bus;
	struct error error;

	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		s->board->controllers[i].fosc_khz = khz;
		mock_controller_power_up(&s->board->controllers[i], true, s->board->clock.now);
	}
	s->options.fosc_khz = FOSC_CRAWLING_KHZ;
	assert_true(bus->ops->open(bus, true, &error));
	return bus;
}

TEST_EACH(the_memory_passes_and_the_clock_is_measured, readable)
{
	static const int clocks[] = { 60, 120, 270, 350 };

	for (size_t i = 0; i < COUNT(clocks); i++) {
		struct simulation *s = simulation_new(readable[row].keys, readable[row].eight_bit,
						      readable[row].hz);
		struct bus *bus = opened(s, clocks[i]);
		struct error finding;

		if (!examine_memory(bus, &finding))
			fail_msg("%s", finding.text);
		assert_in_range(examine_clock(bus, 0), clocks[i] * 93 / 100, clocks[i] * 107 / 100);
		assert_int_equal(s->board->violations, 0);
		simulation_free(s);
	}
}

TEST(behind_a_slow_bridge_the_clock_is_not_guessed)
{
	struct simulation *s = simulation_new(RETAIL, false, 100000);
	struct bus *bus = opened(s, 270);
	struct error finding;

	s->expander.call_ns = 2 * NS_PER_MS;
	assert_true(examine_memory(bus, &finding));
	assert_int_equal(examine_clock(bus, 0), 0);
	simulation_free(s);
}

static const struct {
	size_t connection;
	enum signal signal;
	bool high;
	const char *finding;
} faults[] = {
	{ 0, SIGNAL_D4, true, "D4 is open or stuck high" },
	{ 0, SIGNAL_D5, true, "D5 is open or stuck high" },
	{ 0, SIGNAL_D6, true, "D6 is open or stuck high" },
	{ 0, SIGNAL_D7, true, "D7 is open or stuck high" },
	{ 5, SIGNAL_D4, false, "D4 is stuck low" },
	{ 5, SIGNAL_D5, false, "D5 is stuck low" },
	{ 5, SIGNAL_D6, false, "D6 is stuck low" },
	{ 5, SIGNAL_D7, false, "D7 is stuck low" },
	{ 7, SIGNAL_D0 + 2, false, "D2 is stuck low" },
	{ 0, SIGNAL_RS, false, "RS is stuck low" },
	{ 0, SIGNAL_RS, true, "RS is open" },
	{ 0, SIGNAL_RW, false, "does not answer: check that it has 5 V, and that all its pins" },
	{ 5, SIGNAL_EN, false, "the display does not answer" },
	{ 6, SIGNAL_EN2, false, "the second controller does not answer: check its power, E2" },
};

TEST_EACH(a_bad_line_is_named, faults)
{
	const size_t kind = faults[row].connection;
	struct simulation *s =
		simulation_new(readable[kind].keys, readable[kind].eight_bit, readable[kind].hz);
	struct error finding;

	s->board->tolerant = true;
	*(faults[row].high ? &s->board->stuck_high : &s->board->stuck_low) = 1U
									     << faults[row].signal;
	assert_false(examine_memory(opened(s, 270), &finding));
	assert_contains(finding.text, faults[row].finding);
	simulation_free(s);
}

static int true_khz;
static uint32_t stuck;
static int bytes_until_ctrl_c;

static void count_down(void *context, int controller, bool rs, uint8_t byte)
{
	(void)context, (void)controller, (void)rs, (void)byte;
	if (--bytes_until_ctrl_c == 0)
		raise(SIGINT);
}

static struct bus *create_examined(const struct hd44780_options *options, struct display *display)
{
	struct mock_chip *examined = mock_chip_new(options);

	examined->board.controllers[0].fosc_khz = true_khz;
	examined->board.stuck_low = stuck;
	examined->board.tolerant = true;
	examined->board.observe = count_down;
	return bus_owning(
		gpio_bus_new(options, &examined->port, &examined->board.clock.clock, display),
		examined);
}

static const struct {
	int khz;
	uint32_t stuck;
	const char *model, *said;
} self_tests[] = {
	{ 270, 0, "standard", "passed\nmeasured clock: 2?? kHz\nFosc=2[23]? leaves a margin*" },
	{ 120, 0, "standard",
	  "passed\nmeasured clock: 1?? kHz\nThat is slower than Fosc=190 allows for.\nFosc=100 leaves*" },
	/* Its Clear takes a fixed time, which says nothing of the rest. */
	{ 45, 0, "winstar_oled",
	  "passed\nmeasured*But the memory test fails at that speed, so no Fosc is suggested.\n" },
	{ 270, 1 << SIGNAL_EN, "standard", "FAILED: the display does not answer*" },
};

TEST_EACH(a_fosc_is_suggested_only_once_it_has_passed, self_tests)
{
	static const struct bus_kind kind = { .create = create_examined };
	struct simulation *s = simulation_begin(settings_from(
		"[server]\nDriver=hd44780\n[hd44780]\nConnectionType=mock\nBusyFlag=yes\nModel=%s",
		self_tests[row].model));
	char said[512] = "";
	FILE *out = fmemopen(said, sizeof said, "w");

	s->options.bus = &kind;
	true_khz = self_tests[row].khz;
	stuck = self_tests[row].stuck;
	assert_int_equal(self_test_run(&s->options, out),
			 stuck ? SELF_TEST_FAILED : SELF_TEST_NO_FAULT);
	fclose(out);
	if (fnmatch(self_tests[row].said, said + strlen("memory test: "), 0) != 0)
		fail_msg("%s", said);
	free(s);
}

/* In the first test of the memory, and in the one that follows the measuring. */
static const int moments[] = { 40, 1200 };

TEST_EACH(ctrl_c_ends_the_memory_test_at_once_and_blames_no_wire, moments)
{
	static const struct bus_kind kind = { .create = create_examined };
	struct simulation *s = simulation_begin(settings_from(
		"[server]\nDriver=hd44780\n[hd44780]\nConnectionType=mock\nBusyFlag=yes"));
	char said[512] = "";
	FILE *out = fmemopen(said, sizeof said, "w");

	s->options.bus = &kind;
	true_khz = 270;
	stuck = 0;
	bytes_until_ctrl_c = moments[row];
	signal(SIGINT, SIG_DFL);
	assert_int_equal(self_test_run(&s->options, out), SELF_TEST_INTERRUPTED);
	fclose(out);
	assert_true(bytes_until_ctrl_c >= -1);
	assert_lacks(said, "FAILED");
	assert_lacks(said, "Fosc");
	assert_true(signal(SIGINT, SIG_DFL) == SIG_DFL);
	free(s);
}
