/* Finds a backpack on an I2C bus, and how its panel is wired. It writes to what it finds. */
#pragma once

#include "drivers/hd44780/buses/boards.h"

enum { ANY_ADDRESS = 0 };

struct detection {
	int address;
	enum backpack_kind kind;
	bool proven;	     /* by the panel's memory; Adafruit's backpack cannot read that */
	int fosc_khz;	     /* for a panel that is too slow for the default; else 0 */
	bool some_are_taken; /* addresses, by a program that is running */
	bool is_mute;	     /* a PCF8574 behind which no panel can be read, so `kind` is a guess */
	bool is_faulty; /* mute only in that its panel fails the memory test; `kind` is known */
	struct error others; /* what else answered, or was left alone; as sentences */
};

bool detect_may_probe(long address);
/* A mute one counts if there is no other. False if there is none. `error` has a text only if the
 * bus itself cannot be used. */
bool detect_backpack(struct i2c_port *port, const char *device, int address, struct clock *clock,
		     struct leash *leash, struct detection *found, struct error *error);
