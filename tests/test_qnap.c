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
