/* The chips that drive the coloured backlight of Grove, Waveshare and DFRobot displays. */
#pragma once

#include "drivers/ports/i2c/link.h"

struct backlight_chip {
	int address;
	uint8_t set_up[4][2]; /* registers and their values */
	int set_up_count;
	uint8_t channels[3]; /* the registers of red, green and blue */
	int most;
	uint8_t last[3]; /* a register that follows the levels, with its values for lit and dark; or
			    0 */
};

enum { CHIP_GROVE, CHIP_GROVE_5, CHIP_WAVESHARE, CHIP_DFROBOT_1_1, CHIP_DFROBOT_2 };

extern const struct backlight_chip backlight_chips[];

/* `colour` is 0xRRGGBB, and `level` from 0 to 1000. */
void backlight_chip_set(const struct backlight_chip *chip, struct i2c_link *link, bool set_up,
			uint32_t colour, int level);
