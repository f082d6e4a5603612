/* The parallel port's three registers, with their raw values, through ppdev or a test's simulation.
 */
#pragma once

#include "drivers/driver.h"

/* The bits that the port inverts. */
enum { CONTROL_INVERTED = 0x0b, STATUS_INVERTED = 0x80 };

struct parport_port {
	/* If `device` is "", finds it by `address` and fills it in. Leaves the control pins low. */
	bool (*open)(struct parport_port *port, char device[DEVICE_PATH_SIZE], int address,
		     struct error *error);
	void (*close)(struct parport_port *port);
	/* These return -1 with errno on failure. */
	int (*write_data)(struct parport_port *port, uint8_t value);
	int (*write_control)(struct parport_port *port, uint8_t value);
	int (*read_status)(struct parport_port *port);
};

/* `root` goes before /proc and /sys. Released with free(), once closed. */
struct parport_port *parport_ppdev_new(const char *root);
