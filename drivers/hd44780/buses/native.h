/* The bus to a controller that speaks I2C itself: a control byte, then instructions or data. */
#pragma once

#include "drivers/hd44780/bus.h"
#include "drivers/ports/i2c/i2c.h"

struct native;

struct native_chip {
	int address;
	bool eight_bit;	    /* as its function set has it */
	bool has_plain_rom; /* of which only ASCII is relied on */
	int line_address;   /* with more than two rows; 0 if they lie as on an HD44780 */
	int contrast[2];    /* a good one at 3.3 V and at 5 V, if it has any */
	/* What it needs before the usual initialisation. It blanks nothing, and leaves the usual
	 * commands in force. */
	void (*prepare)(struct native *native, bool cold);
	void (*set_contrast)(struct native *native, int level); /* optional */
};

extern const struct native_chip aip31068_chip, st7032_chip, us2066_chip;
extern const struct bus_kind native_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *native_bus_new(const struct hd44780_options *options, struct i2c_port *port,
			   struct clock *clock, struct display *display);
