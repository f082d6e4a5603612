/* A simulation of one HD44780: its registers, memories and execution times. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "drivers/hd44780/options.h"

struct mock_controller {
	int fosc_khz;
	enum lcd_model model;
	bool clear_keeps_address; /* as some clones do */

	int wakes_due; /* after a power-up whose own reset failed */
	uint64_t busy_until;
	bool eight_bit, two_lines, tall_font, display_on, cursor, blink;
	bool decrement, shift_on_write, in_cgram;
	int address, shift;
	bool half_done; /* the next strobe carries the low half of a byte */
	uint8_t high_half;
	uint8_t ddram[128], cgram[64];

	/* The clones' additions. */
	bool extended_registers, four_lines, oled_powered;
	int function_low_bits, zero_nibbles;

	uint64_t blankings; /* by Clear or by display off */
};

/* Without `reset_works`, memory is noise and only initialisation by instruction helps. */
void mock_controller_power_up(struct mock_controller *controller, bool reset_works, uint64_t now);
/*
 * E falls with R/W low. Returns the rule that was broken, or NULL. Sets `executed` to the byte
 * that this completed, or to -1.
 */
const char *mock_controller_write(struct mock_controller *controller, bool rs, uint8_t bus,
				  uint64_t now, int *executed);
/* What it drives onto DB7-DB0 while E and R/W are high. */
uint8_t mock_controller_output(const struct mock_controller *controller, bool rs, uint64_t now);
/* E falls with R/W high. Returns the rule that was broken, or NULL. */
const char *mock_controller_end_read(struct mock_controller *controller, bool rs, uint64_t now);
