/* The lcd2usb's firmware in front of two simulated controllers, behind the USB port. */
#pragma once

#include "drivers/mock/board.h"
#include "drivers/ports/usb/usb.h"

extern struct lcd2usb_device {
	struct mock_board board;
	int contrast, brightness, eeprom_writes, requests, keys, controllers;
	bool gone, is_copy;
} lcd2usb_device;

extern const struct usb_port lcd2usb_port;
