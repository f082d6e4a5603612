/* The bus behind an I2C port expander. */
#pragma once

#include "drivers/hd44780/bus.h"
#include "drivers/hd44780/buses/boards.h"

extern const struct bus_kind expander_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *expander_bus_new(const struct hd44780_options *options, struct i2c_port *port,
			     struct clock *clock, struct display *display);
void expander_name_device(const struct hd44780_options *options, char *text, size_t size);
