/* The bus on GPIO lines, four or eight bits wide. */
#pragma once

#include "drivers/hd44780/bus.h"

extern const struct bus_kind gpio_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *gpio_bus_new(const struct hd44780_options *options, const struct gpio_port *port,
			 struct clock *clock, struct display *display);
bool gpio_bus_name_wire(const struct hd44780_options *options, enum signal signal, char *text,
			size_t size);
