#include "tests/support/firmware/lcd2usb.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "drivers/ports/access.h"

struct lcd2usb_device lcd2usb_device;

static void clock_in(struct mock_controller *controller, bool rs, uint8_t byte)
{
	int executed;

	lcd2usb_device.board.clock.now =
		MAX(lcd2usb_device.board.clock.now, controller->busy_until);
	for (int half = 0; half < 2; half++)
		if (mock_controller_write(controller, rs, (uint8_t)(byte << 4 * half & 0xf0),
					  lcd2usb_device.board.clock.now, &executed))
			abort();
}

static int tell(struct usb_port *port, uint8_t request, uint16_t value, uint16_t index)
{
	const uint32_t bytes = value | (uint32_t)index << 16;

	(void)port;
	errno = ENODEV;
	if (lcd2usb_device.gone)
		return -1;
	lcd2usb_device.requests++;
	if (request >= 0x60) {
		*(request == 0x60 ? &lcd2usb_device.contrast : &lcd2usb_device.brightness) = value;
		lcd2usb_device.eeprom_writes++;
		return 0;
	}
	for (int i = 0; i < 2 * (lcd2usb_device.is_copy ? 1 : (request & 3) + 1); i++) {
		if (request & 0x08 << i % 2)
			clock_in(&lcd2usb_device.board.controllers[i % 2], request & 0x40,
				 (uint8_t)(bytes >> i / 2 * 8));
	}
	return 0;
}

static int ask(struct usb_port *port, uint8_t request)
{
	(void)port;
	errno = lcd2usb_device.gone ? ENODEV : EIO;
	if (lcd2usb_device.gone)
		return -1;
	return request == 0x88 ? lcd2usb_device.keys : lcd2usb_device.controllers;
}

static bool open_port(struct usb_port *port, uint16_t vendor, uint16_t product,
		      char node[DEVICE_PATH_SIZE], struct error *error)
{
	(void)port;
	snprintf(node, DEVICE_PATH_SIZE, "%04x:%04x", vendor, product);
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		mock_controller_power_up(&lcd2usb_device.board.controllers[i], true,
					 lcd2usb_device.board.clock.now);
		lcd2usb_device.board.controllers[i].eight_bit = false;
	}
	return !lcd2usb_device.gone || access_explain(error, NULL, node, ENOENT);
}

static void close_port(struct usb_port *port)
{
	(void)port;
}

const struct usb_port lcd2usb_port = { open_port, close_port, tell, ask };
