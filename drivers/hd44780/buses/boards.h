/* What differs between the boards with an I2C port expander. */
#pragma once

#include "drivers/hd44780/options.h"
#include "drivers/ports/i2c/link.h"

enum { BOARD_WAS_RESET = -1 };

/* The hooks are optional. `high` is the level of the backlight's line. */
struct board {
	int output, input; /* registers, or NO_REGISTER */
	int direction;	   /* the register with a 1 for each input, where there are registers */
	bool backlight_idles_low; /* when nothing controls the backlight */
	int address;		  /* if it can have only one */
	const char *address_hint;
	/* Resets the registers that we rely on, and drives no line yet. */
	void (*prepare)(struct i2c_link *link, bool high);
	/* Makes the lines outputs, once their latch holds the right levels. */
	void (*drive)(struct i2c_link *link);
	/* For backlights that are not on the panel's port. */
	void (*set_backlights)(struct i2c_link *link, bool high);
	/* A bit for each button held, or BOARD_WAS_RESET. */
	int (*read_buttons)(struct i2c_link *link);
	void (*release)(struct i2c_link *link);
};

extern const struct board pcf8574_board, pca9554_board, mcp23008_board, pi_plate_board;

/* A board as it is sold. */
struct backpack {
	const struct board *board;
	int address;
	bool backlight_active_high;
	uint8_t masks[SIGNAL_COUNT];
};

/* The first is LCDd's default, which has no name in the file. */
enum backpack_kind { BACKPACK_LCDD, BACKPACK_RETAIL, BACKPACK_MJKDZ, BACKPACK_ADAFRUIT };

extern const struct backpack backpacks[];
