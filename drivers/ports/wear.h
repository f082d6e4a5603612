/*
 * Spares the EEPROM of a device that stores each change of its backlight. Screens that disagree
 * about the backlight would otherwise use its 100,000 writes up in a week.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "drivers/error.h"

/* All zero at first. */
struct wear {
	uint64_t paid_until;
	bool dark, warned;
};

/* Whether a write may be made: 50 in a row, and then one an hour. */
bool wear_afford(struct wear *wear, uint64_t now);
/* Whether the backlight is on; putting it out is such a write. The first refusal sets `warning`. */
bool wear_lit(struct wear *wear, bool wanted, uint64_t now, struct error *warning);
