/* The bus through an lcd2usb, whose firmware keeps the panel's timing. */
#pragma once

#include "drivers/hd44780/bus.h"
#include "drivers/ports/usb/usb.h"

enum { LCD2USB_CONTRAST = 1000 }; /* what it is made with */

extern const struct bus_kind lcd2usb_bus;

/* The arguments must outlive the bus. NULL if memory ran out. */
struct bus *lcd2usb_bus_new(const struct hd44780_options *options, struct usb_port *port,
			    struct clock *clock, struct display *display);
