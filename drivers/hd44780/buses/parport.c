#include "drivers/hd44780/buses/parport.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "drivers/hd44780/buses/pins.h"
#include "drivers/hd44780/image.h"

/* For a column's pull-up to charge a cable. */
#define SETTLE_NS (10 * NS_PER_US)
#define PIN(number) (UINT32_C(1) << (number))

struct parport_bus {
	struct pin_bus pins;
	struct parport_port *port;
	const struct cable *cable;
	int data, control; /* as last written, or -1 */
	uint32_t row_pins;
	bool buttons_are_primed;
	const char *stuck_button;
	unsigned int dead_columns;
	uint64_t attended_at;
};

static struct parport_bus *parport_bus_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct parport_bus, pins.bus);
}

/* 0 if it is not in use. The backlight may share its pin with R/W or a second E. */
static int pin_of(const struct hd44780_options *options, enum signal signal)
{
	const uint8_t *pins = options->parport.cable->pins;
	const bool backlight =
		options->backlight & BACKLIGHT_EXTERNAL && options->has_backlight_switch;

	if ((signal == SIGNAL_BL && !backlight) ||
	    (signal == SIGNAL_EN2 && glass_controllers(&options->glass) == 1) ||
	    (signal == SIGNAL_RW && backlight && pins[signal] == pins[SIGNAL_BL]))
		return 0;
	return pins[signal];
}

static uint32_t pins_of(const struct parport_bus *self, uint32_t levels)
{
	uint32_t pins = 0;

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (levels & BIT(signal))
			pins |= PIN(pin_of(self->pins.bus.options, signal));
	}
	return pins;
}

/* Data first: where E is a control pin, it then rises on data that stands. */
static int write_pins(struct parport_bus *self, uint32_t pins)
{
	const uint8_t data = (uint8_t)(pins >> 2);
	const uint8_t control =
		(uint8_t)(((pins >> 1 & 1) | (pins >> 14 & 1) << 1 | (pins >> 16 & 3) << 2) ^
			  CONTROL_INVERTED);

	if ((data != self->data && self->port->write_data(self->port, data) < 0) ||
	    (control != self->control && self->port->write_control(self->port, control) < 0))
		return -1;
	self->data = data;
	self->control = control;
	return 0;
}

static int set(struct pin_bus *pins, uint32_t changes)
{
	struct parport_bus *self = parport_bus_of(&pins->bus);

	(void)changes;
	return write_pins(self, pins_of(self, pins->levels));
}

static int read_status(struct parport_bus *self)
{
	const int status = self->port->read_status(self->port);

	if (status < 0)
		self->pins.bus.cause = errno;
	return status;
}

/* The columns that are low while those rows are, and all other rows are high. */
static unsigned int columns_with(struct parport_bus *self, uint32_t low_rows)
{
	/* Pins 10, 11, 12, 13 and 15. */
	static const uint8_t bits[MATRIX_COLUMNS] = { 0x40, 0x80, 0x20, 0x10, 0x08 };
	struct clock *clock = self->pins.bus.clock;
	unsigned int columns = 0;
	int status;

	if (write_pins(self, (pins_of(self, self->pins.levels) | self->row_pins) & ~low_rows) < 0)
		self->pins.bus.cause = errno;
	clock->wait_until(clock, clock->now(clock) + SETTLE_NS);
	status = read_status(self);
	for (int i = 0; i < MATRIX_COLUMNS && status >= 0; i++)
		columns |= (unsigned int)!((status ^ STATUS_INVERTED) & bits[i]) << i;
	return columns & ~self->dead_columns;
}

/* The rows share the panel's lines, which it ignores while E stays low. */
static const char *scan_matrix(struct parport_bus *self)
{
	const struct key_names *names = &self->pins.bus.options->keys;
	unsigned int columns = columns_with(self, 0);
	int row = 0;

	/* An input that is low from the start is not a button. */
	if (!self->buttons_are_primed) {
		self->dead_columns = columns;
		return NULL;
	}
	if (columns)
		return names->direct[ffs((int)columns) - 1];
	if (!columns_with(self, self->row_pins))
		return NULL;
	for (const uint8_t *pin = self->cable->button_rows; *pin; pin++) {
		if (!(self->row_pins & PIN(*pin)))
			continue;
		columns = columns_with(self, PIN(*pin));
		if (columns)
			return names->matrix[ffs((int)columns) - 1][row];
		row++;
	}
	return NULL;
}

static const char *decode_status(struct parport_bus *self)
{
	const int status = read_status(self);

	for (const struct status_button *button = self->cable->status_buttons;
	     button->code && status >= 0; button++) {
		if ((status & self->cable->status_mask) == button->code)
			return self->pins.bus.options->keys.direct[button->direct];
	}
	return NULL;
}

static void read_buttons(struct bus *bus)
{
	struct parport_bus *self = parport_bus_of(bus);
	const char *name;

	if (self->row_pins) {
		bus->clock->wait_until(bus->clock, self->pins.fell_at + SETTLE_NS);
		name = scan_matrix(self);
		if (set(&self->pins, 0) < 0)
			bus->cause = errno;
		pins_disturbed(&self->pins);
	} else {
		name = decode_status(self);
		/* A port with nothing on it gives a code too, for ever. */
		if (!self->buttons_are_primed || name != self->stuck_button)
			self->stuck_button = self->buttons_are_primed ? NULL : name;
		name = self->stuck_button ? NULL : name;
	}
	self->buttons_are_primed = true;
	if (name)
		self->attended_at = bus->clock->now(bus->clock);
	keypad_hold(&bus->display->keypad, name);
}

static void set_backlight(struct bus *bus, const struct image *image)
{
	struct parport_bus *self = parport_bus_of(bus);
	const uint64_t stays = (uint64_t)self->cable->backlight_seconds * NS_PER_S;
	const uint64_t now = bus->clock->now(bus->clock);
	bool rests;

	if (image->insists_on_backlight)
		self->attended_at = now;
	rests = stays > 0 && now >= self->attended_at + stays;
	pins_set_backlight(bus, image->lit && !rests);
}

static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct parport_bus *self = parport_bus_of(bus);
	const struct parport_wiring *wiring = &bus->options->parport;

	pins_reset(&self->pins, lit);
	memcpy(bus->display->device, wiring->device, DEVICE_PATH_SIZE);
	if (!self->port->open(self->port, bus->display->device, wiring->address, error))
		return false;
	self->data = self->control = -1;
	self->buttons_are_primed = false;
	self->dead_columns = 0;
	self->attended_at = bus->clock->now(bus->clock);
	if (set(&self->pins, 0) < 0)
		bus->cause = errno;
	pins_disturbed(&self->pins);
	return true;
}

static void close_bus(struct bus *bus)
{
	struct parport_port *port = parport_bus_of(bus)->port;

	port->close(port);
}

static void destroy(struct bus *bus)
{
	close_bus(bus);
	free(parport_bus_of(bus));
}

struct bus *parport_bus_new(const struct hd44780_options *options, struct parport_port *port,
			    struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = {
		.open = open_bus,
		.close = close_bus,
		.destroy = destroy,
		.restart = pins_restart,
		.send = pins_send,
		.set_backlight = set_backlight,
		.flush = pins_flush,
		.read_buttons = read_buttons,
	};
	static const struct wire_ops wires = { .set = set };
	struct parport_bus *self = malloc(sizeof *self);

	if (!self)
		return NULL;
	*self = (struct parport_bus){
		.pins = { .bus = bus_with(&ops, options, clock, display), .wires = &wires },
		.port = port,
		.cable = options->parport.cable,
	};
	self->pins.bus.display->poll_ns = options->keypad ? BUTTON_POLL_NS : 0;
	for (const uint8_t *pin = self->cable->button_rows; *pin; pin++)
		self->row_pins |= PIN(*pin);
	self->row_pins &= ~pins_of(self, BIT(SIGNAL_BL) | BIT(SIGNAL_EN) | BIT(SIGNAL_EN2));
	return &self->pins.bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct parport_port *port = parport_ppdev_new("");

	return bus_owning(port ? parport_bus_new(options, port, real_clock(), display) : NULL,
			  port);
}

static void name_device(const struct hd44780_options *options, char *text, size_t size)
{
	if (*options->parport.device)
		snprintf(text, size, "%s", options->parport.device);
	else
		snprintf(text, size, "the parallel port at 0x%x", options->parport.address);
}

static bool name_wire(const struct hd44780_options *options, enum signal signal, char *text,
		      size_t size)
{
	snprintf(text, size, "DB-25 pin %d", pin_of(options, signal));
	return pin_of(options, signal) != 0;
}

const struct bus_kind parport_bus = { .create = create,
				      .name_device = name_device,
				      .name_wire = name_wire };
