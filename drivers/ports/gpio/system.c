/* The machine's own chips, through either libgpiod. */
#include <stdio.h>

#include "drivers/ports/gpio/libgpiod.h"
#include "drivers/ports/gpio/lookup.h"

static size_t list_nodes(const struct gpio_port *port, char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE])
{
	(void)port;
	return gpio_list_matching("/dev/gpiochip*", paths);
}

const struct gpio_port *gpio_system_port(void)
{
	static const struct gpio_port port = {
		.list = list_nodes,
		.open = libgpiod_open,
		.close = libgpiod_close,
		.line_info = libgpiod_line_info,
		.request = libgpiod_request,
		.release = libgpiod_release,
		.set = libgpiod_set,
		.get = libgpiod_get,
		.turn = libgpiod_turn,
		.read_edges = libgpiod_read_edges,
	};

	return &port;
}

const char *gpio_system_name(void)
{
	static char name[32];

	snprintf(name, sizeof name, "libgpiod %s", libgpiod_version());
	return name;
}
