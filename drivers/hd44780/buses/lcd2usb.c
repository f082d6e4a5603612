#include "drivers/hd44780/buses/lcd2usb.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "drivers/hd44780/image.h"
#include "drivers/ports/wear.h"

enum { VENDOR = 0x0403, PRODUCT = 0xc630, BATCH = 4, TARGET_SHIFT = 3 };

enum request {
	SEND_INSTRUCTIONS = 0x20,
	SEND_CHARACTERS = 0x40,
	SET_CONTRAST = 0x60,
	SET_BRIGHTNESS = 0x68,
	GET_BUTTONS = 0x88,
	GET_CONTROLLERS = 0x90,
};

struct lcd2usb {
	struct bus bus;
	struct usb_port *port;
	uint8_t request, bytes[BATCH]; /* what is queued */
	int count;
	int contrast, brightness; /* as it was last told, or NO_LEVEL */
	struct wear wear;
	bool contrast_has_moved; /* by its slider */
	bool counted;
};

static struct lcd2usb *lcd2usb_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct lcd2usb, bus);
}

/* The cheap copies take only one byte of a request. */
static int batch_size(const struct hd44780_options *options)
{
	return options->usb_has_buffer ? BATCH : 1;
}

static bool may_go_on(struct bus *bus)
{
	return !bus->cause && leash_wait(bus->display->leash, bus->clock, 0);
}

static void tell(struct lcd2usb *self, int request, int value, int index)
{
	if (may_go_on(&self->bus) &&
	    self->port->tell(self->port, (uint8_t)request, (uint16_t)value, (uint16_t)index) < 0)
		self->bus.cause = errno;
}

static void send_queue(struct lcd2usb *self)
{
	const uint8_t *bytes = self->bytes;

	if (self->count > 0)
		tell(self, self->request + self->count - 1, bytes[0] | bytes[1] << 8,
		     bytes[2] | bytes[3] << 8);
	self->count = 0;
}

static void send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
		 uint64_t busy_ns)
{
	struct lcd2usb *self = lcd2usb_of(bus);
	const uint8_t request =
		(uint8_t)((kind == SEND_DATA ? SEND_CHARACTERS : SEND_INSTRUCTIONS) |
			  chips << TARGET_SHIFT);

	(void)busy_ns;
	if (self->request != request || self->count == batch_size(bus->options))
		send_queue(self);
	self->request = request;
	self->bytes[self->count++] = byte;
}

/* It looks for them at power-up, and drops all that is meant for one that it did not find. */
static void count_controllers(struct lcd2usb *self)
{
	struct error *warning = &self->bus.display->warning;
	/* A copy may not know the question, which is no fault. */
	const int found = self->port->ask(self->port, GET_CONTROLLERS);

	if (found < 0)
		return;
	if (!(found & 1))
		error_set(
			warning, ERROR_DEVICE, "ConnectionType",
			"the lcd2usb has found no display, and drops all that it is sent; check the display's pins, then plug the lcd2usb in again");
	else if (!(found & 2) && glass_controllers(&self->bus.options->glass) == 2)
		error_set(warning, ERROR_DEVICE, "Size",
			  "Size needs two controllers, and the lcd2usb has found only one");
}

static void restart(struct bus *bus, uint64_t quiet_ns)
{
	struct lcd2usb *self = lcd2usb_of(bus);

	(void)quiet_ns;
	if (!self->counted && may_go_on(bus))
		count_controllers(self);
	self->counted = true;
}

/* Each goes into its EEPROM, so no repair sends them. */
static void set_level(struct lcd2usb *self, enum request request, int *known, int level)
{
	if (level == NO_LEVEL || *known == level * UINT8_MAX / 1000)
		return;
	*known = level * UINT8_MAX / 1000;
	tell(self, request, *known, 0);
}

static void set_levels(struct bus *bus, const struct image *image)
{
	struct lcd2usb *self = lcd2usb_of(bus);
	const bool lit = wear_lit(&self->wear, image->steadily_lit, bus->clock->now(bus->clock),
				  &bus->display->warning);

	self->contrast_has_moved |= image->levels.contrast != bus->options->levels.contrast;
	if (!bus->options->leaves_contrast || self->contrast_has_moved)
		set_level(self, SET_CONTRAST, &self->contrast, image->levels.contrast);
	if (bus->options->backlight & BACKLIGHT_EXTERNAL)
		set_level(self, SET_BRIGHTNESS, &self->brightness,
			  lit ? image->levels.on : image->levels.off);
}

static bool flush(struct bus *bus, struct error *error)
{
	send_queue(lcd2usb_of(bus));
	return !bus->cause || error_set(error, ERROR_ABSENT, "ConnectionType",
					"the lcd2usb at %s has been unplugged or has failed: %s",
					bus->display->device, strerror(bus->cause));
}

/* Both buttons together are a third. */
static void read_buttons(struct bus *bus)
{
	struct usb_port *port = lcd2usb_of(bus)->port;
	const int answer = may_go_on(bus) ? port->ask(port, GET_BUTTONS) : 0;
	const int buttons = MAX(answer, 0) & 3;

	if (answer < 0 && errno != ENODATA)
		bus->cause = errno;
	keypad_hold(&bus->display->keypad, buttons ? bus->options->keys.direct[buttons - 1] : NULL);
}

static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct lcd2usb *self = lcd2usb_of(bus);

	(void)lit;
	bus->cause = self->count = 0;
	self->counted = false;
	self->contrast = self->brightness = NO_LEVEL;
	return self->port->open(self->port, VENDOR, PRODUCT, bus->display->device, error);
}

static void close_bus(struct bus *bus)
{
	struct usb_port *port = lcd2usb_of(bus)->port;

	port->close(port);
}

static void destroy(struct bus *bus)
{
	close_bus(bus);
	free(lcd2usb_of(bus));
}

struct bus *lcd2usb_bus_new(const struct hd44780_options *options, struct usb_port *port,
			    struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = {
		.open = open_bus,
		.close = close_bus,
		.destroy = destroy,
		.restart = restart,
		.send = send,
		.set_levels = set_levels,
		.flush = flush,
		.read_buttons = read_buttons,
	};
	struct lcd2usb *self = malloc(sizeof *self);

	if (!self)
		return NULL;
	*self = (struct lcd2usb){ .bus = bus_with(&ops, options, clock, display), .port = port };
	self->bus.keeps_step = self->bus.keeps_time = true;
	self->bus.jump_cells = batch_size(options);
	self->bus.display->poll_ns = options->keypad ? BUTTON_POLL_NS : 0;
	return &self->bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct usb_port *port = usb_port_new();

	return bus_owning(port ? lcd2usb_bus_new(options, port, real_clock(), display) : NULL,
			  port);
}

static void name_device(const struct hd44780_options *options, char *text, size_t size)
{
	(void)options;
	snprintf(text, size, "an lcd2usb");
}

const struct bus_kind lcd2usb_bus = { .create = create, .name_device = name_device };
