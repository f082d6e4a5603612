/* ICP's A106 and a QNAP's A125, in simulated time. */
#include "tests/support/wire_checks.h"

TEST(long_presses_are_other_keys)
{
	struct wire *w = started(&a106, "icp_a106", "");

	for (uint8_t bit = 1; bit <= 2; bit++) {
		WIRE_SAY(w, 0x53, 5, 0, bit);
		wire_idle(w, 300);
		WIRE_SAY(w, 0x53, 5, 0, 0);
	}
	assert_string_equal(w->keys, "Escape Up ");
	wire_free(w);
}

TEST(without_glyphs_it_gets_stand_ins)
{
	struct wire *w = started(&a106, "icp_a106", "");

	w->frame->cells[0] = BAR;
	w->frame->cells[1] = cell_character(0xe9);
	wire_show(w, false);
	assert_int_equal(firmware_code(&w->firmware, 0, 0), '|');
	assert_int_equal(firmware_code(&w->firmware, 1, 0), 'e');
	wire_free(w);
}

TEST(a_repair_stops_an_a106s_clock_again)
{
	struct wire *w = started(&a106, "icp_a106", "");

	firmware_restart(&w->firmware, w->clock.now);
	wire_show(w, true);
	assert_true(w->firmware.started);
	wire_free(w);
}

static void put_high_codes(struct wire *w)
{
	fill(w, 0);
	w->frame->cells[0] = cell_picture(DOTS_FULL, FULL_BLOCK, '-', NEED_BAR);
	w->frame->cells[1] = cell_character(0xe4);
	w->frame->cells[2] = (struct cell){ .kind = CELL_ROM_CODE, .code = 0xdf };
	w->frame->cells[3] = (struct cell){ .kind = CELL_BYTE, .code = 0xff };
	wire_show(w, false);
}

TEST(a_qnap_gets_no_reserved_code)
{
	struct wire *w = started(&a125, "icp_a106", "Size=16x2");

	put_high_codes(w);
	assert_null(w->firmware.fault);
	assert_memory_equal(w->firmware.lcd.ddram, "#a #", 4);
	assert_int_equal(w->news[NEWS_WARNING], 0);
	wire_free(w);
}

static const char *const with_whole_rom[] = { "", "Size=16x2\nCharMap=hd44780_default" };

TEST_EACH(an_a106_or_a_char_map_has_the_whole_rom, with_whole_rom)
{
	struct wire *w = started(&a106, "icp_a106", with_whole_rom[row]);

	put_high_codes(w);
	assert_memory_equal(w->firmware.lcd.ddram, "\xff\xe1\xdf\xff", 4);
	wire_free(w);
}

TEST(a_qnap_is_not_sent_again_what_it_has_refused)
{
	struct wire *w = started(&a125, "icp_a106", "Size=16x2");

	wire_idle(w, 100000);
	assert_int_equal(w->firmware.unknown_commands, 1);
	assert_string_equal(w->keys, "");
	wire_take(w);
	assert_string_equal(wire_free(w), "");
}

TEST(a_qnap_with_the_default_size_gets_16_columns_and_a_warning)
{
	struct wire *w = wire_new(&a125, "icp_a106", "");

	w->firmware.width = 16;
	put_high_codes(w);
	wire_show(w, true);
	assert_null(w->firmware.fault);
	assert_int_equal(firmware_code(&w->firmware, 15, 1), frame_cell(w->frame, 15, 1).code);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_contains(w->last_news.text, "Size=16x2");
	wire_free(w);
}
