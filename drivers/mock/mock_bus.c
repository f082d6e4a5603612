#include "drivers/mock/mock_bus.h"

#include <stdio.h>
#include <stdlib.h>

#include "drivers/hd44780/buses/gpio.h"
#include "drivers/mock/chip.h"

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct mock_chip *mock = mock_chip_new(options);

	return bus_owning(
		mock ? gpio_bus_new(options, &mock->port, &mock->board.clock.clock, display) : NULL,
		mock);
}

static void name_device(const struct hd44780_options *options, char *text, size_t size)
{
	(void)options;
	snprintf(text, size, "a simulated chip");
}

const struct bus_kind mock_bus = { .create = create,
				   .name_device = name_device,
				   .name_wire = gpio_bus_name_wire,
				   .read_setting = "BusyFlag" };
