/* The values of ConnectionType: the ways to reach an HD44780. */
#pragma once

#include "daemon/config/values.h"
#include "drivers/hd44780/buses/native.h"
#include "drivers/hd44780/buses/parport.h"
#include "drivers/hd44780/buses/serial_adapter.h"

enum { CAN_BUTTON_MATRIX = 1, CAN_SECOND_CONTROLLER = 2 };

struct connection_type {
	const char *name, *alias;
	const struct bus_kind *bus;
	const char *group; /* that its device usually belongs to; NULL if it is simulated */
	unsigned int can;
	int direct_buttons;
	union {
		struct adapter adapter;
		struct cable cable;
		const struct native_chip *native;
	};
	/* Reads its own settings and the light's, into options whose size and model are known. */
	void (*read)(const struct section *section, const struct connection_type *type,
		     struct hd44780_options *options);
};

extern const struct connection_type connection_types[]; /* ends with a NULL name */

/* The Watchguard Firebox's and Lanner's panel, which LCDd has as a driver of its own. */
extern const struct connection_type connection_sdeclcd;

/* The section's. NULL, after a fatal complaint, if it is one that we lack. */
const struct connection_type *connection_type_of(const struct section *section);
