/* The HD44780 driver against the pin-level model. */
#include "tests/support/test.h"

#include "drivers/hd44780/codes.h"
#include "drivers/ports/i2c/expanders.h"
#include "tests/support/simulation.h"
#include <errno.h>

static void show_cleanly(struct simulation *s, bool repair)
{
	simulation_show(s, repair);
	if (s->board->violations)
		fail_msg("%s", s->board->first_violation);
	assert_true(simulation_is_right(s));
}

/* More pictures than there are slots. */
static void sprinkle(struct simulation *s)
{
	for (uint32_t n = random_below(12); n > 0; n--) {
		const uint32_t kind = 1 + random_below(14);

		s->frame->cells[random_below((uint32_t)(s->frame->width * s->frame->height))] =
			random_below(2) ? cell_character('a' + kind)
					: cell_picture(DOTS(kind, 1, 2, 3, 4, 5, 6, kind), '*',
						       (char)('A' + kind), NEED_BAR);
	}
}

TEST(every_module_shows_any_sequence_of_frames)
{
	static const int speeds[] = { 190, 270, 350 };
	char keys[96];

	for (const struct module *module = modules;; module++) {
		for (size_t variant = 0; variant < 12; variant++) {
			struct simulation *s;

			snprintf(keys, sizeof keys, "%s=%s\nFosc=%d\nBusyFlag=%d",
				 module->name ? "Module" : "Size",
				 module->name ? module->name : "16x1", speeds[variant % 3],
				 variant >= 6);
			s = simulation_new(keys, variant % 2, 0);
			s->board->controllers[0].clear_keeps_address = true;
			simulation_scramble(s);
			for (int frame = 0; frame < 15; frame++, sprinkle(s))
				show_cleanly(s, false);
			assert_int_equal(s->options.split, !module->name);
			assert_int_equal(s->chip->idle_calls, 0);
			assert_int_equal(s->board->reads > 0, variant >= 6);
			assert_int_equal(s->news[NEWS_WARNING], 0);
			simulation_free(s);
		}
		if (!module->name)
			break;
	}
}

TEST(the_model_catches_a_driver_faster_than_its_panel)
{
	struct simulation *s = simulation_new("Fosc=350", false, 0);

	s->board->controllers[0].fosc_khz = 190;
	simulation_scramble(s);
	simulation_show(s, false);
	assert_string_equal(s->board->first_violation, "written while busy");
	mock_board_init(s->board, UINT32_MAX, MODEL_STANDARD, 190);
	assert_false(mock_board_drive(s->board, UINT32_MAX, 1U << SIGNAL_RS | 1U << SIGNAL_EN));
	assert_false(mock_board_drive(s->board, 1U << SIGNAL_EN, 0));
	simulation_free(s);
}

TEST(a_start_recovers_from_half_a_byte)
{
	for (int high = 0; high < 256; high += 16) {
		struct simulation *s = simulation_new("", false, 0);

		simulation_show(s, false);
		s->board->controllers[0].half_done = true;
		s->board->controllers[0].high_half = (uint8_t)high;
		s->keeper.initialised = false;
		simulation_scramble(s);
		show_cleanly(s, false);
		simulation_free(s);
	}
}

TEST(only_changes_are_sent_and_one_controller_has_the_cursor)
{
	struct simulation *s = simulation_new("Size=4x40", false, 0);
	uint64_t before;

	simulation_show(s, false);
	before = s->board->bytes;
	s->frame->cells[45] = s->frame->cells[46] = cell_character('x');
	show_cleanly(s, false);
	show_cleanly(s, false);
	assert_int_equal(s->board->bytes - before, 3);
	s->frame->cursor = CURSOR_UNDERLINE;
	s->frame->cursor_y = 3;
	show_cleanly(s, false);
	assert_false(s->board->controllers[0].cursor);
	assert_true(s->board->controllers[1].cursor);
	assert_int_equal(s->board->controllers[1].address, 0x40);
	simulation_free(s);
}

static void pull_the_leash(void *context, int controller, bool rs, uint8_t byte)
{
	(void)controller, (void)byte;
	((struct leash *)context)->pulled = rs;
}

static const uint32_t buses[] = { 0, 100000 };

TEST_EACH(a_bus_that_is_called_off_stops_between_two_bytes, buses)
{
	struct simulation *s = simulation_new("", false, buses[row]);
	uint64_t before;

	show_cleanly(s, false);
	before = s->board->bytes;
	s->board->observe = pull_the_leash;
	s->board->context = &s->leash;
	simulation_scramble(s);
	simulation_show(s, false);
	assert_in_range(s->board->bytes - before, 1, 12);
	assert_false(s->board->controllers[0].half_done);
	simulation_free(s);
}

TEST(a_stuck_busy_flag_gives_one_warning)
{
	for (int late = 0; late < 2; late++) {
		struct simulation *s = simulation_new("BusyFlag=yes", false, 0);

		for (int frame = 0; frame < 3; frame++) {
			s->board->busy_flag_stuck = frame >= late;
			simulation_scramble(s);
			show_cleanly(s, frame == 2);
		}
		assert_int_equal(s->news[NEWS_WARNING], 1);
		simulation_free(s);
	}
}

static uint64_t dots_before[80];

static void check_no_strange_picture(void *context, int controller, bool rs, uint8_t byte)
{
	const struct simulation *s = context;

	(void)controller, (void)rs, (void)byte;
	for (int i = 0; i < 16; i++) {
		const uint64_t dots = simulation_dots(s, i % 8, i / 8);

		assert_true(!dots || dots == dots_before[i] || dots == s->frame->cells[i].dots);
	}
}

static void check_cursor_is_dark(void *context, int controller, bool rs, uint8_t byte)
{
	const struct mock_controller *chip =
		&((struct simulation *)context)->board->controllers[controller];

	if (rs || byte == LCD_HOME)
		assert_false(chip->cursor || chip->blink);
}

TEST(a_lit_cursor_travels_through_neither_an_update_nor_a_repair)
{
	struct simulation *s = simulation_new("Size=8x2", false, 0);

	s->frame->cursor = CURSOR_BOTH;
	s->frame->cursor_y = 1;
	simulation_show(s, false);
	s->board->observe = check_cursor_is_dark;
	s->board->context = s;
	for (int frame = 0; frame < 20; frame++) {
		sprinkle(s);
		show_cleanly(s, frame % 2);
		assert_true(s->board->controllers[0].cursor);
		assert_int_equal(s->board->controllers[0].address, 0x40);
	}
	simulation_free(s);
}

static void check_stays_off(void *context, int controller, bool rs, uint8_t byte)
{
	(void)context, (void)controller;
	assert_true(rs ||
		    (byte != WS0010_POWER_ON && (byte & 0xfc) != (LCD_DISPLAY | LCD_DISPLAY_ON)));
}

static const char *const switched_models[] = { "standard", "winstar_oled" };

TEST_EACH(a_display_that_a_command_switched_off_stays_off, switched_models)
{
	struct simulation *s;
	char keys[128];

	snprintf(keys, sizeof keys,
		 "Model=%s\nBacklight=internalCmds\nBacklightCmdOn=0x0c17\nBacklightCmdOff=0x0813",
		 switched_models[row]);
	s = simulation_new(keys, false, 0);
	s->frame->cursor = CURSOR_UNDERLINE;
	simulation_show(s, false);
	s->frame->backlight = false;
	simulation_show(s, false);
	s->board->observe = check_stays_off;
	for (int frame = 0; frame < 4; frame++) {
		sprinkle(s);
		s->frame->cursor ^= CURSOR_BLOCK;
		simulation_show(s, frame % 2);
		assert_false(s->board->controllers[0].display_on);
	}
	s->board->observe = NULL;
	s->frame->backlight = true;
	show_cleanly(s, false);
	assert_true(s->board->controllers[0].cursor);
	simulation_free(s);
}

TEST(no_cell_shows_another_picture_on_the_way)
{
	struct simulation *s = simulation_new("Size=8x2", false, 0);

	simulation_show(s, false);
	s->board->observe = check_no_strange_picture;
	s->board->context = s;
	for (int frame = 0; frame < 300; frame++) {
		for (int i = 0; i < 16; i++)
			dots_before[i] = simulation_dots(s, i % 8, i / 8);
		sprinkle(s);
		show_cleanly(s, false);
	}
	simulation_free(s);
}

static const struct {
	const char *keys;
	bool eight_bit;
	uint32_t hz;
} connections[] = {
	{ "Size=40x4", false, 0 },
	{ "Size=40x4", true, 0 },
	{ "Backpack=retail", false, 100000 },
	{ "Backpack=retail\nSize=40x4\ni2c_line_EN2=2", false, 400000 },
	{ "Port=0xa0\nBacklight=yes", false, 1000000 },
	{ "ConnectionType=piplate\nSize=16x2\nBacklight=yes", false, 400000 },
};

TEST(one_repair_mends_any_state_without_a_blink)
{
	for (size_t i = 0; i < COUNT(connections); i++) {
		struct simulation *s = simulation_new(connections[i].keys, connections[i].eight_bit,
						      connections[i].hz);
		uint64_t blankings, backlight_changes;

		s->frame->backlight = false;
		show_cleanly(s, false);
		blankings = s->board->controllers[0].blankings;
		backlight_changes = s->board->backlight_changes;
		for (int round = 0; round < 60; round++) {
			sprinkle(s);
			s->frame->cursor = round % 2 ? CURSOR_UNDERLINE : CURSOR_NONE;
			show_cleanly(s, false);
			simulation_upset(&s->board->controllers[0]);
			simulation_upset(&s->board->controllers[1]);
			show_cleanly(s, true);
			assert_int_equal(s->board->controllers[0].cursor, round % 2);
		}
		assert_int_equal(s->board->controllers[0].blankings, blankings);
		assert_int_equal(s->board->backlight_changes, backlight_changes);
		mock_controller_power_up(&s->board->controllers[0], true, s->board->clock.now);
		if (connections[i].hz)
			mock_expander_reset(&s->expander);
		show_cleanly(s, true);
		simulation_free(s);
	}
}

TEST(faults_come_and_go_for_over_a_year)
{
	for (size_t i = 0; i < COUNT(connections); i += 2) {
		struct simulation *s =
			simulation_new(connections[i].keys, false, connections[i].hz);
		int *failure = s->chip ? &s->chip->failure : &s->expander.failure;

		for (int week = 1; week <= 60; week++) {
			*failure = ENODEV;
			for (int attempt = 0; attempt < 9; attempt++) {
				simulation_scramble(s);
				simulation_show(s, false);
				assert_true(s->due - s->board->clock.now <= 4 * NS_PER_S);
				s->board->clock.now = s->due;
			}
			*failure = 0;
			show_cleanly(s, false);
			assert_true(s->due - s->board->clock.now <= 30 * NS_PER_S);
			assert_int_equal(s->news[NEWS_FAULT], week);
			assert_int_equal(s->news[NEWS_RECOVERY], week);
			s->board->clock.now += 7 * 86400 * NS_PER_S;
		}
		simulation_free(s);
	}
}

TEST(any_adapter_keeps_the_timing_with_little_padding)
{
	static const uint32_t rates[][2] = { { 100000, 4 }, { 400000, 5 }, { 1000000, 8 } };
	static const size_t lengths[] = { 1, 7, 33, SIZE_MAX };

	for (size_t i = 0; i < 24; i++) {
		struct simulation *s = simulation_new("Backpack=retail", false, rates[i % 3][0]);

		s->expander.longest_taken = lengths[i % 4];
		s->expander.states_rate = i >= 12;
		s->expander.call_ns = i % 4 == 3 ? NS_PER_MS : 0;
		show_cleanly(s, false);
		s->expander.wire_bytes = 0;
		simulation_scramble(s);
		show_cleanly(s, false);
		if (i % 4 == 3)
			assert_in_range(s->expander.wire_bytes, 320, 82 * rates[i % 3][1] + 4);
		simulation_free(s);
	}
}

TEST(the_backlight_bit_is_lcdds)
{
	static const char *const cases[][2] = {
		{ "Backlight=no", "11" },
		{ "Backlight=yes", "10" },
		{ "Backlight=yes\nBacklightInvert=yes", "01" },
		{ "Backlight=internal", "00" },
	};

	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		struct simulation *s = simulation_new(cases[i / 2][0], false, 100000);

		s->frame->backlight = i % 2;
		show_cleanly(s, false);
		assert_int_equal(s->board->levels >> SIGNAL_BL & 1, cases[i / 2][1][i % 2] - '0');
		simulation_free(s);
	}
}

TEST(a_pi_plate_is_polled_only_for_its_keypad)
{
	for (int keypad = 0; keypad < 2; keypad++) {
		struct simulation *s = simulation_new(keypad ? "ConnectionType=piplate\nKeypad=yes"
							     : "ConnectionType=piplate",
						      false, 100000);

		show_cleanly(s, false);
		s->expander.buttons = 0x08;
		show_cleanly(s, false);
		assert_ptr_equal(s->hd44780.display.keypad.held,
				 keypad ? s->options.keys.direct[1] : NULL);
		assert_int_equal(s->due - s->board->clock.now < NS_PER_S, keypad);
		simulation_free(s);
	}
}

static void record(void *context, int controller, bool rs, uint8_t byte)
{
	(void)controller;
	if (!rs)
		snprintf((char *)context + strlen(context), 4, "%02x ", byte);
}

/* The start, then the light going off. */
static const char *const clones[][2] = {
	{ "Model=ks0073", "3f 3f 3f 2f 2c 09 28 08 01 06 02 0c " },
	{ "Model=winstar_oled\nFontBank=1", "3f 3f 3f 2f 00 00 2f 29 08 01 17 06 02 0c 13 " },
	{ "Model=pt6314_vfd\nBrightness=600", "3f 3f 3f 2f 29 08 01 06 02 0c 2a " },
	{ "Backlight=internalCmds\nBacklightCmdOn=0x2a0028\nBacklightCmdOff=0x2b",
	  "3f 3f 3f 2f 00 00 02 28 08 01 06 02 2a 28 0c 2b " },
};

TEST_EACH(clones_get_their_own_sequences, clones)
{
	struct simulation *s = simulation_new(clones[row][0], false, 0);
	char bytes[256] = "";

	s->board->observe = record;
	s->board->context = bytes;
	show_cleanly(s, false);
	s->frame->backlight = false;
	show_cleanly(s, false);
	assert_string_equal(bytes, clones[row][1]);
	s->board->observe = NULL;
	s->board->controllers[0].half_done = true;
	simulation_scramble(s);
	show_cleanly(s, true);
	simulation_free(s);
}

static const char *const oled_files[] = { "", "Model=winstar_oled" };

TEST_EACH(an_oled_is_repaired_from_any_half_byte_whether_declared_or_not, oled_files)
{
	for (int high = -16; high < 256; high += 16) {
		struct simulation *s = simulation_new(oled_files[row], false, 0);
		struct mock_controller *oled = &s->board->controllers[0];

		oled->model = MODEL_WINSTAR_OLED;
		show_cleanly(s, false);
		oled->half_done = high >= 0;
		oled->high_half = (uint8_t)high;
		simulation_scramble(s);
		show_cleanly(s, true);
		assert_true(oled->oled_powered);
		assert_int_equal(oled->function_low_bits, 0);
		assert_int_equal(oled->blankings, 1);
		simulation_free(s);
	}
}

static const struct {
	const char *keys;
	uint32_t hz;
	bool stated;
	uint64_t call_us, least_us;
	struct bus_rate rate;
} adapters[] = {
	{ "", 100000, true, .rate = { 100, "stated" } },
	{ "", 100000, .rate = { 100, "measured" } },
	{ "", 1000000, .call_us = 1000, .rate = { 1000, "measured" } },
	{ "", 400000, .least_us = 4000, .rate = { 400, "assumed" } },
	{ "", 400000, .least_us = 1000, .rate = { 400, "assumed" } },
	{ "", 100000, .call_us = 4000, .rate = { 400, "assumed" } },
	{ "BusRate=1000", 1000000, .least_us = 4000, .rate = { 1000, "set" } },
};

TEST_EACH(the_rate_is_never_taken_too_low_and_is_reported, adapters)
{
	struct simulation *s = simulation_new(adapters[row].keys, false, adapters[row].hz);

	s->expander.states_rate = adapters[row].stated;
	s->expander.call_ns = adapters[row].call_us * NS_PER_US;
	s->expander.least_ns = adapters[row].least_us * NS_PER_US;
	simulation_scramble(s);
	show_cleanly(s, false);
	assert_int_equal(s->keeper.outage.health.rate.khz, adapters[row].rate.khz);
	assert_string_equal(s->keeper.outage.health.rate.source, adapters[row].rate.source);
	simulation_free(s);
}

static const uint8_t plate_modes[] = { 0, MCP_IOCON_SEQOP, MCP_IOCON_BANK };

TEST_EACH(a_pi_plate_works_whatever_another_program_left_in_it, plate_modes)
{
	struct simulation *s =
		simulation_new("ConnectionType=piplate\nKeypad=yes\nBacklight=yes", false, 100000);
	uint8_t *registers = s->expander.registers;

	registers[MCP_IOCON] = plate_modes[row];
	registers[MCP_IPOL] = registers[MCP_B | MCP_IPOL] = registers[MCP_B | MCP_GPPU] = 0xff;
	s->frame->backlight = false;
	show_cleanly(s, false);
	assert_int_equal(registers[MCP_OLAT] & ~registers[MCP_IODIR], PLATE_BACKLIGHTS);
	s->expander.buttons = 0x04;
	s->frame->backlight = true;
	show_cleanly(s, false);
	assert_ptr_equal(s->hd44780.display.keypad.held, s->options.keys.direct[2]);
	assert_int_equal(
		registers[MCP_B | MCP_IPOL] | registers[MCP_B | MCP_GPPU] | registers[MCP_OLAT], 0);
	simulation_free(s);
}

TEST(a_pca9554_left_inverted_is_put_right)
{
	struct simulation *s = simulation_new("Port=0xa0", false, 100000);

	s->expander.registers[PCA9554_POLARITY] = 0xff;
	show_cleanly(s, false);
	assert_int_equal(s->expander.registers[PCA9554_POLARITY], 0);
	simulation_free(s);
}

static const char *const silences[][2] = {
	{ "Port=0x27", "the other usual address is 0x3f" },
	{ "Port=27", "did you mean 0x27?" },
	{ "Port=0x20", "the usual addresses are 0x27 and 0x3f" },
	{ "ConnectionType=piplate\nPort=0x21", "a Pi Plate is at 0x20" },
};

TEST_EACH(a_silent_address_gets_its_hint, silences)
{
	struct simulation *s = simulation_new(silences[row][0], false, 100000);

	s->expander.failure = ENXIO;
	simulation_show(s, false);
	assert_contains(s->last_news.text, "no answer from address");
	assert_contains(s->last_news.text, "; check the wiring and Port (");
	assert_contains(s->last_news.text, silences[row][1]);
	simulation_free(s);
}

static const char *const labels[] = { "pinctrl-rp1", "pinctrl-bcm2711" };

TEST_EACH(only_a_pi_5_is_read_back_so_that_a_sleeping_link_cannot_crush_a_pulse, labels)
{
	struct simulation *s = simulation_new("Size=40x4", false, 0);

	snprintf(s->options.gpio.chip, sizeof s->options.gpio.chip, "%s", labels[row]);
	snprintf(s->chip->chip.label, GPIO_NAME_SIZE, "%s", labels[row]);
	s->chip->waking_ns = 5 * NS_PER_US;
	simulation_scramble(s);
	simulation_show(s, false);
	assert_int_equal(s->board->violations == 0 && simulation_is_right(s), row == 0);
	simulation_free(s);
}
