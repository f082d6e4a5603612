/* The bus through a microcontroller on a serial line. An instruction has a prefix; data goes bare.
 */
#pragma once

#include "drivers/hd44780/bus.h"

enum adapter_buttons { ADAPTER_NO_BUTTONS, ADAPTER_REPORTS_BUTTONS, ADAPTER_IS_ASKED_FOR_BUTTONS };

/* A command of two bytes has them as one number. 0 means none. */
struct adapter {
	int baud;
	int wires; /* of its own bus to the panel: 4 or 8; 0 if that differs from one to the next */
	uint8_t prefix;
	uint8_t escape, escaped_from, escaped_to; /* goes before any data in that range */
	uint8_t commands[2];			  /* data that cannot be sent */
	uint8_t taken[2];			  /* instructions that mean something else to it */
	uint16_t start, backlight_on, backlight_off;
	bool may_print_backlight; /* as two cells of text */
	bool has_one_cursor;	  /* at a time */
	uint8_t stop;
	uint64_t instruction_ns; /* the least that it needs after one */
	enum adapter_buttons buttons;
};

extern const struct bus_kind adapter_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *adapter_bus_new(const struct hd44780_options *options, struct serial_port *port,
			    struct clock *clock, struct display *display);
