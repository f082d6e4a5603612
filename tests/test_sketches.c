/* Adapters and imitations that are an Arduino's sketch, in simulated time. */
#include "tests/support/stage.h"
#include "tests/support/wire_checks.h"

static const struct {
	const struct firmware_kind *kind;
	const char *name, *keys;
} sketches[] = {
	{ &sketch, "lcdserializer", "" },
	{ &los_sketch, "los-panel", "Size=16x2" },
	{ &sketch, "lcdserializer", "Size=20x1" },
	{ &los_sketch, "los-panel", "Model=winstar_oled" },
};

TEST_EACH(a_sketch_keeps_its_own_wiring, sketches)
{
	for (int wires = 4; wires <= 8; wires += 4) {
		struct wire *w =
			wire_new(sketches[row].kind, sketches[row].name, sketches[row].keys);

		w->firmware.wires = wires;
		fill(w, 0);
		show(w);
		wire_show(w, true);
		assert_right(w);
		assert_int_equal(w->firmware.function_sets, 0);
		wire_free(w);
	}
}

static const struct {
	const char *name, *keys;
	int wires;
	bool two_lines, tall_font;
	enum lcd_model model;
} modes[] = {
	{ "lcdserializer", "DataWires=4\nSize=20x1", 4, false, false, MODEL_STANDARD },
	{ "los-panel", "DataWires=8\nModule=DMC-24138", 8, false, true, MODEL_STANDARD },
	{ "los-panel", "DataWires=4\nModel=ks0073", 4, true, false, MODEL_EXTENDED },
	{ "lcdserializer", "DataWires=8", 8, true, false, MODEL_STANDARD },
};

TEST_EACH(with_data_wires_it_gets_the_modes_that_the_settings_need, modes)
{
	struct wire *w = wire_new(&los_sketch, modes[row].name, modes[row].keys);

	assert_string_equal(complaints, "");
	w->firmware.wires = modes[row].wires;
	w->firmware.lcd.model = modes[row].model;
	fill(w, 0);
	show(w);
	firmware_restart(&w->firmware, w->clock.now);
	w->firmware.lcd.two_lines = !modes[row].two_lines;
	wire_show(w, true);
	assert_right(w);
	assert_int_equal(w->firmware.lcd.two_lines, modes[row].two_lines);
	assert_int_equal(w->firmware.lcd.tall_font, modes[row].tall_font);
	wire_free(w);
}

static const char *const needs[][2] = {
	{ "Size=20x1", "Size=20x1" },
	{ "Size=16x1\nLayout=linear", "Size=16x1" },
	{ "Module=DMC-24138", "Module=DMC-24138" },
	{ "Model=ks0073", "Model=ks0073" },
	{ "ExtendedMode=yes", "ExtendedMode=yes" },
	{ "Model=pt6314_vfd", "Model=pt6314_vfd" },
	{ "FontBank=1", "FontBank=1" },
};

TEST_EACH(a_setting_that_needs_data_wires_is_named, needs)
{
	wire_free(wire_new(&sketch, "lcdserializer", needs[row][0]));
	assert_contains(complaints, needs[row][1]);
	assert_contains(complaints, "DataWires=4");
	wire_free(wire_new(&sketch, "lcdserializer", "Size=16x1"));
	assert_string_equal(complaints, "");
}

static const struct {
	const struct firmware_kind *kind;
	const char *name, *keys;
} fast[] = {
	{ &los_sketch, "los-panel", "Speed=115200\nBacklight=yes" },
	{ &sketch, "lcdserializer", "Speed=1000000\nSize=40x2" },
	{ &sketch, "lcdserializer", "Speed=19200" },
	{ &vdr_lcd, "vdr-lcd", "Speed=57600" },
	{ &imitation_that_swallows, "MtxOrb", "Speed=115200\nSize=40x2" },
	{ &adafruit, "MtxOrb", "Speed=57600\nType=lkd" },
};

static void fill_with_glyphs(struct wire *w, uint32_t seed)
{
	fill(w, seed);
	for (uint32_t slot = 0; slot < GLASS_SLOTS; slot++)
		w->frame->cells[slot] = cell_picture(DOTS(slot + 1, seed % 32, 3, 4, 5, 6, 7, 8),
						     '*', '*', NEED_BAR);
}

TEST_EACH(no_burst_overruns_a_slow_sketch, fast)
{
	struct wire *w = wire_new(fast[row].kind, fast[row].name, fast[row].keys);

	w->firmware.byte_ns = 600 * NS_PER_US;
	for (uint32_t frame = 0; frame < 40; frame++) {
		fill_with_glyphs(w, frame);
		wire_show(w, frame % 8 == 7);
	}
	wire_idle(w, 50);
	assert_int_equal(w->firmware.overruns, 0);
	assert_right(w);
	wire_free(w);
}

static const struct {
	const struct firmware_kind *kind;
	const char *name, *keys;
	int contrast, brightness; /* where it has them */
} restarting[] = {
	{ &sketch, "lcdserializer", "", NO_VALUE, NO_VALUE },
	{ &sketch, "lcdserializer", "Size=40x2\nSpeed=2400", NO_VALUE, NO_VALUE },
	{ &los_sketch, "los-panel", "Size=16x2\nBacklight=yes", NO_VALUE, 255 },
	{ &los_sketch, "los-panel", "Speed=115200\nBacklight=yes", NO_VALUE, 255 },
	{ &vdr_lcd, "vdr-lcd", "", NO_VALUE, NO_VALUE },
	{ &imitation_that_swallows, "MtxOrb", "Speed=57600", NO_VALUE, NO_VALUE },
	{ &orbital_lcd, "MtxOrb", "Contrast=500\nBrightness=400", 127, 102 },
	{ &a106, "icp_a106", "", NO_VALUE, NO_VALUE },
};

static struct wire *on_usb(size_t row)
{
	struct wire *w = wire_new(restarting[row].kind, restarting[row].name, restarting[row].keys);

	w->on_usb = true;
	w->firmware.byte_ns = 600 * NS_PER_US;
	return w;
}

/* A busy client, so that the sketch wakes in the midst of a frame. */
TEST_EACH(it_is_right_within_8_s_whenever_it_wakes, restarting)
{
	for (int trial = 0; trial < 300; trial++) {
		struct wire *w = on_usb(row);
		const uint64_t opened_at = w->clock.now, busy_ns = random_below(5000) * NS_PER_MS;
		const uint64_t banner_ns = random_below(3000000) * NS_PER_US;
		const bool listens_first = trial % 3 > 0;

		w->firmware.deaf_ns =
			(520 + random_below(1140)) * NS_PER_MS + (listens_first ? 0 : banner_ns);
		w->firmware.banner_ns = listens_first ? banner_ns : 0;
		do {
			fill_with_glyphs(w, random_below(100));
			wire_show(w, false);
			wire_idle(w, random_below(40));
		} while (w->clock.now < opened_at + busy_ns);
		wire_idle(w, (opened_at + 8 * NS_PER_S - w->clock.now) / NS_PER_MS);
		assert_in_range(w->clock.now - opened_at, 0, 8 * NS_PER_S);
		/* What it was sent meanwhile may have been cut anywhere. */
		w->firmware.fault = NULL;
		assert_right(w);
		if (restarting[row].contrast != NO_VALUE)
			assert_int_equal(w->firmware.levels.contrast, restarting[row].contrast);
		if (restarting[row].brightness != NO_VALUE)
			assert_int_equal(w->firmware.levels.brightness, restarting[row].brightness);
		assert_int_equal(w->firmware.blankings, 0);
		assert_int_equal(w->keeper.outage.health.repairs, 0);
		wire_free(w);
	}
}

/* The gap moves an address's prefix through the buffer's end. As an instruction, 0 means 8 wires.
 */
TEST(no_letter_becomes_a_function_set_wherever_the_banner_ends)
{
	for (int gap = 20; gap < 60; gap++) {
		for (uint64_t ms = 1800; ms < 2050; ms += 5) {
			struct wire *w = wire_new(&sketch, "lcdserializer", "Size=40x2");

			w->on_usb = true;
			w->firmware.banner_ns = ms * NS_PER_MS;
			for (int i = 0; i < 80; i++)
				w->frame->cells[i] =
					cell_character(i < gap || i > gap + 2 ? '0' : ' ');
			wire_show(w, false);
			wire_idle(w, 8000);
			assert_int_equal(w->firmware.function_sets, 0);
			assert_right(w);
			wire_free(w);
		}
	}
}

TEST_EACH(one_that_is_awake_at_once_shows_the_newest_text_within_3_s, restarting)
{
	struct wire *w = on_usb(row);

	wire_show(w, false);
	wire_idle(w, 1500);
	assert_int_equal(w->sent_count, 0);
	fill(w, 0);
	assert_true(wire_await(w, 1500));
	wire_idle(w, 8000);
	assert_int_equal(w->firmware.clears, 1);
	wire_take(w);
	wire_idle(w, 20000);
	assert_int_equal(w->sent_count, 0);
	wire_free(w);
}

TEST(the_usual_banner_of_a_second_is_gone_soon_after)
{
	struct wire *w = on_usb(0);

	w->firmware.deaf_ns = 1530 * NS_PER_MS;
	w->firmware.banner_ns = 1130 * NS_PER_MS;
	fill(w, 0);
	assert_true(wire_await(w, 3300));
	wire_free(w);
}

TEST_EACH(plugging_it_in_again_is_another_start, restarting)
{
	struct wire *w = on_usb(row);

	w->firmware.deaf_ns = 1530 * NS_PER_MS;
	w->firmware.banner_ns = 3 * NS_PER_S;
	fill(w, 0);
	assert_true(wire_await(w, 8000));
	w->absent = true;
	WIRE_SAY(w, 0);
	w->absent = false;
	wire_idle(w, 8100);
	assert_int_equal(w->opens, 2);
	assert_right(w);
	wire_free(w);
}

TEST(a_sketch_that_prints_the_backlights_command_is_left_clean)
{
	struct wire *w = started(&sketch, "los-panel", "Backlight=yes");

	set_cursor(w, CURSOR_UNDERLINE);
	for (uint32_t turn = 0; turn < 8; turn++) {
		set_backlight(w, turn % 2);
		if (turn % 3 == 0)
			fill(w, turn);
		wire_show(w, turn == 5);
		assert_right(w);
	}
	wire_free(w);
}
