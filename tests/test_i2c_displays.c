/* Named backpacks, controllers with I2C of their own, and pins on several chips. */
#include "tests/support/test.h"

#include "drivers/hd44780/buses/gpio.h"
#include "drivers/hd44780/buses/native.h"
#include "drivers/mock/native.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

#define PANEL "[server]\nDriver=hd44780\n[hd44780]\n"

static void show_cleanly(struct simulation *s, bool repair)
{
	simulation_scramble(s);
	s->frame->cells[2] = cell_picture(DOTS(1, 2, 3, 4, 5, 6, 7, 8), '*', '*', NEED_BAR);
	simulation_show(s, repair);
	if (s->board->violations || s->news[NEWS_FAULT])
		fail_msg("%s",
			 s->board->violations ? s->board->first_violation : s->last_news.text);
	assert_true(simulation_is_right(s));
}

/* The bit of each of D4 to D7, RS, R/W, E and the light, as the boards are made. */
static const struct {
	const char *keys;
	int address;
	uint8_t masks[8];
	bool lit_when_high;
} boards[] = {
	{ "Backpack=mjkdz", 0x20, { 0x01, 0x02, 0x04, 0x08, 0x40, 0x20, 0x10, 0x80 }, false },
	{ "Backpack=adafruit", 0x20, { 0x08, 0x10, 0x20, 0x40, 0x02, 0x00, 0x04, 0x80 }, true },
};

TEST_EACH(a_backpack_needs_only_its_name, boards)
{
	struct simulation *s = simulation_new(boards[row].keys, false, 400000);

	assert_int_equal(s->options.i2c.address, boards[row].address);
	assert_memory_equal(s->options.i2c.masks + SIGNAL_D4, boards[row].masks, 7);
	assert_int_equal(s->options.i2c.masks[SIGNAL_BL], boards[row].masks[7]);
	for (int i = 0; i < 4; i++) {
		s->frame->backlight = i % 2;
		show_cleanly(s, false);
		mock_expander_reset(&s->expander);
		show_cleanly(s, true);
		assert_int_equal(s->board->levels >> SIGNAL_BL & 1,
				 boards[row].lit_when_high == i % 2);
	}
	simulation_free(s);
}

/* What is read back of its pins must not be written again as it is. */
TEST(a_pcf8574_that_wakes_all_high_keeps_its_backlight_although_that_reads_low)
{
	struct simulation *s = simulation_new("Backpack=retail", false, 100000);
	struct i2c_port *port = &s->expander.port;

	for (int turn = 0; turn < 3; turn++) {
		mock_expander_reset(&s->expander);
		assert_int_equal(s->board->levels >> SIGNAL_EN & 1, 1);
		show_cleanly(s, true);
		assert_int_equal(s->board->levels >> SIGNAL_BL & 1, 1);
		assert_int_equal(port->read(port, -1) & 0x08, 0);
	}
	assert_int_equal(s->board->backlight_changes, 0);
	simulation_free(s);
}

static struct mock_native native;

static struct simulation *native_on(const char *keys, uint32_t hz, int backlight_address)
{
	struct simulation *s = simulation_begin(settings_from(PANEL "ConnectionType=%s", keys));

	assert_string_equal(complaints, "");
	mock_native_init(&native, &s->options, hz);
	native.backlight_address = backlight_address;
	simulation_attach(s, &native.board,
			  native_bus_new(&s->options, &native.port, &native.board.clock.clock,
					 &s->hd44780.display));
	return s;
}

static const struct {
	const char *keys;
	int address, contrast;
	bool booster;
	uint8_t regulator;
} natives[] = {
	{ "aip31068\nSize=16x2", 0x3e, 0, false, 0 },
	{ "st7032\nSize=16x2", 0x3e, 40, true, 0 },
	{ "st7032\nSize=8x2\nSupply=5", 0x3e, 23, false, 0 },
	{ "st7032\nSize=16x2\nContrast=1000", 0x3e, 63, true, 0 },
	{ "us2066\nSize=16x2", 0x3c, 127, false, 0 },
	{ "us2066\nSize=20x4\nPort=0x3d\nSupply=5\nContrast=200", 0x3d, 51, false, 0x5c },
};

TEST_EACH(a_controller_with_i2c_works_at_any_rate_and_is_never_read, natives)
{
	static const uint32_t rates[] = { 100000, 400000, 1000000 };

	for (size_t i = 0; i < 2 * COUNT(rates); i++) {
		struct simulation *s = native_on(natives[row].keys, rates[i / 2], 0);

		native.states_rate = i % 2;
		for (int frame = 0; frame < 4; frame++)
			show_cleanly(s, frame == 2);
		assert_int_equal(native.wiring.address, natives[row].address);
		assert_int_equal(native.contrast, natives[row].contrast);
		assert_int_equal(native.booster, natives[row].booster);
		assert_int_equal(native.values[0x71], natives[row].regulator);
		assert_int_equal(native.values[0x72], natives[row].address == 0x3e ? 0 : 0x04);
		assert_int_equal(native.follower, natives[row].keys[0] == 's');
		assert_false(native.extended);
		simulation_free(s);
	}
}

TEST_EACH(a_repair_finds_the_way_out_of_its_extended_commands, natives)
{
	struct simulation *s = native_on(natives[row].keys, 100000, 0);
	uint64_t blankings;

	show_cleanly(s, false);
	blankings = native.board.controllers[0].blankings;
	native.extended = native.oled_commands = natives[row].contrast > 0;
	native.pending = 0x81;
	native.contrast = 0;
	show_cleanly(s, true);
	assert_int_equal(native.contrast, natives[row].contrast);
	assert_int_equal(native.board.controllers[0].blankings, blankings);
	simulation_free(s);
}

static const struct {
	const char *keys;
	uint8_t segments;
} newhavens[] = {
	{ "us2066\nSize=16x2", 0x10 },
	{ "us2066\nModule=NHD-0216AW", 0x00 },
	{ "us2066\nModule=NHD-0216MW", 0x00 },
};

TEST_EACH(two_newhaven_modules_have_their_segments_in_another_order, newhavens)
{
	struct simulation *s = native_on(newhavens[row].keys, 100000, 0);

	native.values[0xda] = 0xff;
	show_cleanly(s, false);
	assert_int_equal(s->frame->width, 16);
	assert_int_equal(native.values[0xda], newhavens[row].segments);
	simulation_free(s);
}

TEST(on_a_bus_known_to_be_slow_a_row_is_one_transfer)
{
	struct simulation *s = native_on("aip31068\nSize=16x2\nBusRate=100", 100000, 0);

	show_cleanly(s, false);
	native.transfers = 0;
	show_cleanly(s, false);
	assert_int_equal(native.transfers, 4);
	simulation_free(s);
}

TEST(the_contrast_follows_its_slider_and_the_block_is_drawn)
{
	struct simulation *s = native_on("st7032\nSize=16x2", 400000, 0);

	show_cleanly(s, false);
	s->options.levels.contrast = 0;
	s->frame->cells[0] = cell_picture(DOTS_FULL, FULL_BLOCK, '#', NEED_BAR);
	simulation_show(s, false);
	assert_int_equal(native.contrast, 0);
	assert_int_equal(simulation_dots(s, 0, 0), DOTS_FULL);
	simulation_free(s);
}

/* Registers and their values: a set-up one, then red, green and blue. */
static const struct {
	const char *keys;
	int address;
	uint8_t lit[4][2], dark[2];
} lights[] = {
	{ "grove\nBacklightColor=ff8001",
	  0x62,
	  { { 8, 0xaa }, { 4, 255 }, { 3, 128 }, { 2, 1 } },
	  { 4, 0 } },
	{ "waveshare\nBacklightColor=blue\nBrightness=400\nOffBrightness=100",
	  0x60,
	  { { 8, 0xaa }, { 4, 0 }, { 3, 0 }, { 2, 102 } },
	  { 2, 25 } },
	{ "grove5", 0x30, { { 4, 0x15 }, { 6, 191 }, { 7, 191 }, { 8, 191 } }, { 4, 0 } },
	{ "dfrobot1.1\nBacklightColor=\"#010203\"",
	  0x6b,
	  { { 7, 0xff }, { 6, 1 }, { 5, 2 }, { 4, 3 } },
	  { 4, 0 } },
	{ "waveshare-plain", 0x6b, { { 7, 0xff }, { 6, 255 }, { 5, 255 }, { 4, 255 } }, { 4, 0 } },
	{ "dfrobot2.0\nBacklightColor=0x010203",
	  0x2d,
	  { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 3, 3 } },
	  { 3, 0 } },
};

TEST_EACH(a_lights_chip_gets_the_colour, lights)
{
	char keys[128];
	struct simulation *s;

	snprintf(keys, sizeof keys, "aip31068\nSize=16x2\nBacklightChip=%s", lights[row].keys);
	s = native_on(keys, 100000, lights[row].address);
	show_cleanly(s, false);
	memset(native.backlight, 0, sizeof native.backlight);
	show_cleanly(s, true);
	for (int i = 0; i < 4; i++)
		assert_int_equal(native.backlight[lights[row].lit[i][0]], lights[row].lit[i][1]);
	s->frame->backlight = false;
	show_cleanly(s, false);
	assert_int_equal(native.backlight[lights[row].dark[0]], lights[row].dark[1]);
	simulation_free(s);
}

TEST(a_wrong_lights_chip_costs_one_warning_and_no_text)
{
	struct simulation *s = native_on("aip31068\nSize=16x2\nBacklightChip=grove", 100000, 0x30);

	show_cleanly(s, false);
	show_cleanly(s, true);
	assert_int_equal(s->news[NEWS_WARNING], 1);
	assert_contains(s->last_news.text, "light's chip at 0x62");
	simulation_free(s);
}

static struct simulation *on_two_chips(const char *keys)
{
	struct simulation *s;

	if (!gpio_system_port())
		skip();
	s = simulation_begin(settings_from(
		PANEL
		"ConnectionType=gpiod\n%s\npin_D4=mock:4\npin_D5=other:5\npin_D6=OTHER6\npin_D7=LINE7\npin_RS=mock:LINE8\npin_RW=other:9\n",
		keys));
	s->chip = mock_chip_new(&s->options);
	s->chip->has_other = true;
	simulation_attach(s, &s->chip->board,
			  gpio_bus_new(&s->options, &s->chip->port, &s->chip->board.clock.clock,
				       &s->hd44780.display));
	return s;
}

static const char *const spreads[] = {
	"pin_EN=other:10",
	"gpiochip=mock\npin_EN=10\npin_EN2=OTHER11\nSize=40x4",
	"pin_EN=LINE10\nBusyFlag=yes",
};

TEST_EACH(the_timing_holds_across_chips, spreads)
{
	struct simulation *s = on_two_chips(spreads[row]);

	for (int frame = 0; frame < 4; frame++) {
		s->chip->call_ns = frame % 2 ? 0 : 3000;
		show_cleanly(s, frame == 2);
	}
	assert_int_equal(s->news[NEWS_WARNING], 0);
	s->hd44780.panel.bus->ops->close(s->hd44780.panel.bus);
	assert_int_equal(s->chip->taken, 0);
	simulation_free(s);
}

static const char *const misplaced[][2] = {
	{ "pin_EN=gone:10", "no GPIO chip has the label gone" },
	{ "pin_EN=NONE", "pin_EN=NONE: no GPIO chip has a line of that name" },
	{ "pin_EN=other:99", "past the end of the other simulated chip" },
	{ "pin_EN=OTHER5", "pin_D5 and pin_EN are both line 5" },
};

TEST_EACH(a_pin_that_is_not_there_is_named, misplaced)
{
	struct simulation *s = on_two_chips(misplaced[row][0]);

	simulation_show(s, false);
	assert_contains(s->last_news.text, misplaced[row][1]);
	assert_int_equal(s->chip->taken, 0);
	simulation_free(s);
}
