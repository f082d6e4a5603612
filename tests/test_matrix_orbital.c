/* Matrix Orbital's displays, Adafruit's backpack and the imitations, in simulated time. */
#include "tests/support/wire_checks.h"

#define BACKPACK "Type=lkd\nSize=16x2\n"

TEST(a_button_without_a_name_is_told_once)
{
	struct wire *w = started(&orbital_lkd, "MtxOrb", "");

	WIRE_SAY(w, 'F', 'G');
	WIRE_SAY(w, 'F');
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_contains(w->last_news.text, "KeyMap_F");
	WIRE_SAY(w, 'G');
	assert_contains(w->last_news.text, "KeyMap_G");
	wire_free(w);
}

static const struct {
	const struct firmware_kind *kind;
	const char *keys;
	uint32_t outputs;
} types[] = { { &orbital_lkd, "Type=lkd", 0x21 }, { &orbital_lcd, "Type=lcd", 1 } };

TEST_EACH(outputs_follow_their_bits, types)
{
	struct wire *w = started(types[row].kind, "MtxOrb", types[row].keys);

	w->frame->outputs_used = true;
	w->frame->outputs = 0x21;
	show(w);
	assert_int_equal(w->firmware.outputs, types[row].outputs);
	w->frame->outputs = 0;
	show(w);
	assert_int_equal(w->firmware.outputs, 0);
	wire_free(w);
}

TEST(a_vkd_has_four_steps_of_brightness)
{
	struct wire *w = started(&orbital_lkd, "MtxOrb", "Type=vkd\nOffBrightness=400");

	assert_int_equal(w->firmware.levels.brightness, 3);
	set_backlight(w, false);
	show(w);
	assert_int_equal(w->firmware.levels.brightness, 1);
	wire_free(w);
}

TEST(the_cursor_stays_put_while_text_changes)
{
	struct wire *w = started(&orbital_lcd, "MtxOrb", "");

	for (enum cursor_shape shape = CURSOR_UNDERLINE; shape <= CURSOR_BOTH; shape++) {
		set_cursor(w, shape);
		show(w);
		fill(w, shape);
		show(w);
	}
	wire_free(w);
}

TEST(neither_blinking_nor_a_periodic_repair_reaches_the_eeprom)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK "OffBrightness=200\nContrast=500");

	w->firmware.eeprom_writes = 0;
	w->frame->backlight = false;
	assert_int_equal(show(w), 0);
	wire_idle(w, 3600 * 1000);
	assert_int_equal(w->firmware.eeprom_writes, 0);
	w->levels.contrast = 1000;
	show(w);
	assert_int_equal(w->firmware.stored.contrast, 255);
	wire_free(w);
}

TEST(screens_that_disagree_about_the_backlight_spare_the_eeprom)
{
	struct wire *w =
		started(&adafruit, "MtxOrb", BACKPACK "OffBrightness=200\nRefreshDisplay=0");

	w->firmware.eeprom_writes = 0;
	for (int turn = 0; turn < 24 * 3600 / 4; turn++) {
		set_backlight(w, turn % 2);
		wire_show(w, false);
		wire_idle(w, 4000);
	}
	assert_in_range(w->firmware.eeprom_writes, 2 * 72, 2 * 74);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	wire_free(w);
}

TEST(a_loose_plug_spares_the_eeprom)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK);

	w->firmware.eeprom_writes = 0;
	for (int i = 0; i < 200; i++) {
		w->absent = true;
		WIRE_SAY(w, 0);
		w->absent = false;
		wire_idle(w, 3100);
	}
	assert_int_equal(w->firmware.eeprom_writes, 49);
	wire_free(w);
}
