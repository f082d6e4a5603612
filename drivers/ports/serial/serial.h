/* The serial port: a raw 8N1 line, through a tty or a test's simulation. Failures set errno. */
#pragma once

#include <stddef.h>

#include "drivers/driver.h"

struct serial_port {
	bool (*open)(struct serial_port *port, const char *device, int baud, struct error *error);
	void (*close)(struct serial_port *port);
	/* All of it. Returns 0 or -1. */
	int (*write)(struct serial_port *port, const uint8_t *bytes, size_t count);
	/* Waits up to `ns` for anything to come. Returns how much did, or -1. */
	int (*read)(struct serial_port *port, uint8_t *bytes, size_t room, uint64_t ns);
	/* Set by `open`. */
	int fd;
	bool on_usb;	    /* where opening it restarts an Arduino */
	bool is_usb_device; /* the display itself, so a power cut takes the port away */
};

/* Released with free(), once closed. */
struct serial_port *serial_tty_new(void);
bool serial_has_rate(int baud);
