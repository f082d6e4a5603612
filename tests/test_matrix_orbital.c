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

static void fill_all_but_last(struct wire *w, uint32_t last)
{
	fill(w, 0);
	w->frame->cells[w->frame->width * w->frame->height - 1] = cell_character(last);
}

static const struct {
	const char *keys;
	uint32_t last;
} dips[] = {
	{ "Type=lkd", ' ' },
	{ "Type=lkd", '!' },
	{ "Type=lkd\nSize=16x2", '!' },
	{ "Type=lkd\nSize=20x1", ' ' },
};

/* With no wire back, it cannot be told from Adafruit's backpack. */
static struct wire *silent(const char *keys)
{
	struct wire *w = wire_new(&orbital_lkd, "MtxOrb", keys);

	w->firmware.is_mute = true;
	show(w);
	return w;
}

TEST_EACH(after_a_power_cut_it_does_not_scroll, dips)
{
	struct wire *w = silent(dips[row].keys);

	fill_all_but_last(w, dips[row].last);
	show(w);
	firmware_restart(&w->firmware, w->clock.now);
	wire_idle(w, 31000);
	assert_right(w);
	fill_all_but_last(w, '?');
	show(w);
	firmware_restart(&w->firmware, w->clock.now);
	fill_all_but_last(w, dips[row].last);
	wire_show(w, true);
	assert_false(w->firmware.levels.scrolls);
	assert_right(w);
	wire_free(w);
}

TEST(a_backpack_on_a_plain_serial_port_is_written_once_an_hour_at_most)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK);

	fill_all_but_last(w, '!');
	show(w);
	w->firmware.eeprom_writes = 0;
	wire_idle(w, 24 * 3600 * 1000);
	assert_in_range(w->firmware.eeprom_writes, 1, 50 + 24);
	assert_right(w);
	wire_free(w);
}

TEST(with_that_budget_spent_a_repair_of_a_silent_one_misses_only_the_last_cell)
{
	struct wire *w = silent("Type=lkd");

	fill_all_but_last(w, '!');
	show(w);
	wire_idle(w, 2000 * 1000);
	firmware_restart(&w->firmware, w->clock.now);
	wire_idle(w, 31000);
	assert_string_equal(wire_flaw(w), "code 32 in cell 19 of row 3");
	wire_show(w, true);
	assert_right(w);
	wire_free(w);
}

TEST(a_backpack_on_usb_is_never_written_by_a_repair)
{
	struct wire *w = wire_new(&adafruit, "MtxOrb", BACKPACK "Contrast=700\nBrightness=900");

	w->on_usb = w->is_usb_device = true;
	wire_show(w, false);
	wire_idle(w, 8000);
	assert_int_equal(w->firmware.eeprom_writes, 3);
	fill_all_but_last(w, '!');
	show(w);
	wire_idle(w, 3600 * 1000);
	wire_show(w, true);
	assert_int_equal(w->firmware.eeprom_writes, 3);
	assert_right(w);
	wire_free(w);
}

TEST(a_repair_restores_the_levels_and_outputs)
{
	struct wire *w = started(&orbital_lkd, "MtxOrb", "Type=lkd\nContrast=500\nBrightness=400");

	w->frame->outputs_used = true;
	w->frame->outputs = 5;
	show(w);
	firmware_restart(&w->firmware, w->clock.now);
	wire_idle(w, 31000);
	assert_int_equal(w->firmware.levels.contrast, 127);
	assert_int_equal(w->firmware.levels.brightness, 102);
	assert_int_equal(w->firmware.outputs, 5);
	wire_free(w);
}

TEST(a_backlight_that_the_last_program_switched_off_comes_on)
{
	struct wire *w = wire_new(&orbital_lcd, "MtxOrb", "");

	firmware_restart(&w->firmware, w->clock.now);
	w->opens = 1;
	w->firmware.switched_on = false;
	show(w);
	assert_true(firmware_is_lit(&w->firmware));
	wire_free(w);
}

TEST(a_backpack_that_has_stored_darkness_comes_on)
{
	struct wire *w = wire_new(&adafruit, "MtxOrb", BACKPACK);

	w->firmware.stored.brightness = 0;
	show(w);
	assert_true(firmware_is_lit(&w->firmware));
	wire_free(w);
}

TEST(the_backlight_still_goes_out_when_its_budget_is_spent)
{
	struct wire *w = started(&adafruit, "MtxOrb", "Type=lcd");

	w->firmware.eeprom_writes = 0;
	for (int turn = 0; turn < 400; turn++) {
		set_backlight(w, turn % 2);
		show(w);
		assert_int_equal(firmware_is_lit(&w->firmware), turn % 2);
	}
	assert_int_equal(w->firmware.eeprom_writes, 2 * 50);
	assert_int_equal(w->news[NEWS_WARNING], 0);
	wire_free(w);
}

static const struct {
	const struct firmware_kind *kind;
	const char *keys;
} imitations[] = {
	{ &imitation_that_swallows, "" },
	{ &imitation_that_swallows, "hasAdjustableBacklight=no" },
	{ &imitation_that_swallows, "Type=lkd\nContrast=997" },
	{ &imitation_that_prints, "Size=16x2\nContrast=997\nBrightness=999" },
	{ &imitation_that_prints, "Size=16x2\nhasAdjustableBacklight=no" },
	{ &imitation_that_prints, "Size=16x2\nType=lkd" },
	{ &imitation_that_prints, "Size=16x2\nBacklightColor=fe5801" },
};

TEST_EACH(no_command_leaves_litter_on_an_imitation, imitations)
{
	struct wire *w = started(imitations[row].kind, "MtxOrb", imitations[row].keys);

	for (uint32_t turn = 0; turn < 200; turn++) {
		set_backlight(w, turn % 2);
		if (turn % 3 == 0)
			fill(w, turn);
		w->frame->outputs_used = turn > 100;
		w->frame->outputs = turn > 100 ? turn % 5 : 0;
		wire_show(w, turn % 7 == 6);
		assert_right(w);
	}
	wire_free(w);
}

TEST(a_stored_contrast_is_left_alone_and_the_backlight_is_only_switched)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK);

	for (int turn = 0; turn < 4; turn++) {
		set_backlight(w, turn % 2);
		wire_show(w, turn > 1);
		assert_int_equal(firmware_is_lit(&w->firmware), turn % 2);
		assert_int_equal(w->firmware.stored.brightness, 255);
	}
	assert_int_equal(w->firmware.stored.contrast, 200);
	wire_free(w);
}

TEST(a_slider_starts_from_the_makers_contrast_and_can_go_back_to_it)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK);

	w->levels.contrast += 25;
	w->levels.on -= 25;
	show(w);
	assert_int_equal(w->firmware.stored.contrast, 206);
	assert_int_equal(w->firmware.stored.brightness, 248);
	w->levels = w->settings.serial.levels;
	show(w);
	assert_int_equal(w->firmware.stored.contrast, 200);
	assert_int_equal(w->firmware.stored.brightness, 255);
	wire_free(w);
}

TEST(a_backpacks_colour_is_stored_once)
{
	struct wire *w = started(&adafruit, "MtxOrb", BACKPACK "BacklightColor=ff8001");

	assert_int_equal(w->firmware.stored.colour, 0xff8001);
	w->firmware.eeprom_writes = 0;
	fill_all_but_last(w, '!');
	for (int turn = 0; turn < 200; turn++) {
		set_backlight(w, turn % 2);
		wire_show(w, turn % 3 == 0);
		wire_idle(w, 20000);
		assert_int_equal(firmware_is_lit(&w->firmware), turn % 2);
	}
	assert_int_equal(w->firmware.eeprom_writes, 0);
	assert_right(w);
	wire_free(w);
}

static const char *const colourless[] = { "", "BacklightColor=pink", "BacklightColor=#ff0000" };

TEST_EACH(without_a_good_colour_the_stored_one_stays, colourless)
{
	struct wire *w = wire_new(&adafruit, "MtxOrb", colourless[row]);

	w->firmware.stored.colour = 0x123456;
	show(w);
	assert_int_equal(w->firmware.stored.colour, 0x123456);
	wire_free(w);
}

TEST(one_that_names_its_type_is_never_rationed)
{
	struct wire *w = started(&orbital_lkd, "MtxOrb", "Type=lkd\nKeyMap_E=Enter");

	fill_all_but_last(w, '!');
	show(w);
	wire_idle(w, 2000 * 1000);
	for (uint32_t last = '0'; last <= '9'; last++) {
		firmware_restart(&w->firmware, w->clock.now);
		wire_idle(w, 31000);
		assert_false(w->firmware.levels.scrolls);
		fill_all_but_last(w, last);
		show(w);
	}
	assert_string_equal(w->keys, "");
	wire_free(w);
}

TEST(the_end_of_a_backpacks_greeting_is_not_taken_for_an_answer)
{
	struct wire *w = wire_new(&adafruit, "MtxOrb", BACKPACK);

	firmware_say(&w->firmware, (const uint8_t *)"0", 1);
	show(w);
	w->firmware.eeprom_writes = 0;
	wire_idle(w, 3600 * 1000);
	assert_int_equal(w->firmware.eeprom_writes, 0);
	wire_free(w);
}

TEST(sweeping_up_does_not_bring_back_the_old_text_of_a_single_row)
{
	struct wire *w = started(&imitation_that_swallows, "MtxOrb", "Size=20x1");

	wire_idle(w, 31000);
	w->frame->cells[0] = w->frame->cells[19] = cell_character('B');
	show(w);
	wire_free(w);
}

TEST(one_that_had_no_power_at_the_start_is_asked_again_by_a_repair)
{
	struct wire *w = silent("Type=lkd");

	w->firmware.is_mute = false;
	wire_show(w, true);
	firmware_restart(&w->firmware, w->clock.now);
	wire_idle(w, 31000);
	assert_false(w->firmware.levels.scrolls);
	wire_free(w);
}

TEST(a_backpack_that_was_told_its_size_has_all_its_rows_after_the_next_power_up)
{
	struct wire *w = wire_new(&adafruit, "MtxOrb", "Type=lkd\nSize=20x4");

	w->firmware.stored_width = 16;
	w->firmware.stored_height = 2;
	CONTAINER_OF(w->keeper.display, struct serial_display, display)->options.tells_size = true;
	w->frame->cells[79] = cell_character('x');
	assert_false(wire_await(w, 1000));
	assert_int_equal(w->firmware.stored_width * 10 + w->firmware.stored_height, 204);
	firmware_restart(&w->firmware, w->clock.now);
	wire_take(w);
	wire_show(w, true);
	assert_null(wire_flaw(w));
	assert_lacks(wire_take(w), "FE D1");
	wire_free(w);
}
