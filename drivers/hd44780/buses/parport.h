/* The bus on a PC's parallel port. Pins are those of its DB-25 connector. */
#pragma once

#include "drivers/hd44780/bus.h"
#include "drivers/ports/parport/parport.h"

/* Buttons that give one code in the status register. */
struct status_button {
	uint8_t code;
	int direct; /* which of the direct buttons, from 0 */
};

struct cable {
	uint8_t pins[SIGNAL_COUNT]; /* 0 where not wired */
	bool backlight_active_high;
	int backlight_seconds; /* for which a short-lived backlight stays on after a press; or 0 */
	/* Either a matrix, whose rows end with 0, or codes, which end with one of 0. */
	uint8_t button_rows[MATRIX_ROWS + 1];
	uint8_t status_mask;
	struct status_button status_buttons[9];
};

extern const struct bus_kind parport_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *parport_bus_new(const struct hd44780_options *options, struct parport_port *port,
			    struct clock *clock, struct display *display);
