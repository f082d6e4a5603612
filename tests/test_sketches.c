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
