/* The USB port: vendor requests to one device, through libusb or a test's simulation. */
#pragma once

#include "drivers/driver.h"

struct usb_port {
	/* Takes the last device with that id, and puts its node's path in `device`. */
	bool (*open)(struct usb_port *port, uint16_t vendor, uint16_t product,
		     char device[DEVICE_PATH_SIZE], struct error *error);
	void (*close)(struct usb_port *port);
	/* These two return -1 with errno on failure. The second returns two bytes, the first
	 * lowest; ENODATA means that the answer was empty. */
	int (*tell)(struct usb_port *port, uint8_t request, uint16_t value, uint16_t index);
	int (*ask)(struct usb_port *port, uint8_t request);
};

/* Whether this build has libusb. */
bool usb_is_built_in(void);
/* Released with free(), once closed. */
struct usb_port *usb_port_new(void);
