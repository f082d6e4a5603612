#include "drivers/hd44780/buses/native.h"

#include <errno.h>
#include <string.h>

#include "drivers/hd44780/buses/backlight_chips.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/geometry.h"
#include "drivers/hd44780/image.h"

#define STEP_NS (150 * NS_PER_US)

enum { CONTROL_INSTRUCTIONS = 0x00, CONTROL_DATA = 0x40 };

struct native {
	struct bus bus;
	const struct i2c_wiring *wiring;
	struct i2c_link link;
	uint64_t owed_ns; /* by the last byte in the queue */
	uint64_t ready_at;
	int contrast, backlight; /* as it was last told, or NO_LEVEL */
	bool cold, warned;
};

static struct native *native_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct native, bus);
}

static void send_queue(struct native *self)
{
	struct clock *clock = self->bus.clock;

	link_flush(&self->link);
	self->ready_at = MAX(self->ready_at, clock->now(clock) + self->owed_ns);
	self->owed_ns = 0;
}

/* Bytes share a transfer only where the wire is known to be slower than the controller. */
static void send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
		 uint64_t busy_ns)
{
	struct native *self = native_of(bus);
	const int control = kind == SEND_DATA ? CONTROL_DATA : CONTROL_INSTRUCTIONS;

	(void)chips;
	if (self->link.reg != control || self->owed_ns > self->link.byte_ns)
		send_queue(self);
	if (self->link.cause || !leash_wait(bus->display->leash, bus->clock, self->ready_at))
		return;
	bus->clock->wait_until(bus->clock, self->ready_at);
	self->link.reg = control;
	link_put(&self->link, byte);
	self->owed_ns = busy_ns;
}

#define INSTRUCT(self, ...) \
	instruct(self, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))

static void instruct(struct native *self, const uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		send(&self->bus, 1, SEND_INSTRUCTION, bytes[i], STEP_NS);
}

static uint8_t function_set(const struct native *self)
{
	const struct hd44780_options *options = self->bus.options;

	return LCD_FUNCTION | (options->eight_bit ? LCD_FUNCTION_8BIT : 0) |
	       (uses_two_lines(options, 0) ? LCD_FUNCTION_TWO_LINES : 0);
}

static void prepare_aip31068(struct native *self, bool cold)
{
	for (int i = 0; cold && i < 3; i++)
		send(&self->bus, 1, SEND_INSTRUCTION, function_set(self), 5 * NS_PER_MS);
}

const struct native_chip aip31068_chip = { .address = 0x3e, .prepare = prepare_aip31068 };

enum {
	ST7032_EXTENDED = 0x01, /* in the function set */
	ST7032_OSCILLATOR = 0x14,
	ST7032_POWER = 0x58,
	ST7032_BOOSTER = 0x04,
	ST7032_FOLLOWER = 0x6c,
	ST7032_CONTRAST = 0x70,
};

/* The booster doubles the supply, which at 5 V would be more than the glass may get. */
static void set_st7032_contrast(struct native *self, int level)
{
	const int steps = level * 63 / 1000;

	INSTRUCT(self, function_set(self) | ST7032_EXTENDED, ST7032_CONTRAST | (steps & 0x0f),
		 (uint8_t)(ST7032_POWER | (self->wiring->five_volts ? 0 : ST7032_BOOSTER) |
			   steps >> 4),
		 function_set(self));
}

static void prepare_st7032(struct native *self, bool cold)
{
	INSTRUCT(self, function_set(self));
	if (cold)
		set_st7032_contrast(self, self->bus.options->levels.contrast);
	INSTRUCT(self, function_set(self) | ST7032_EXTENDED, ST7032_OSCILLATOR);
	send(&self->bus, 1, SEND_INSTRUCTION, ST7032_FOLLOWER, cold ? 200 * NS_PER_MS : STEP_NS);
	INSTRUCT(self, function_set(self));
}

const struct native_chip st7032_chip = { .address = 0x3e,
					 .eight_bit = true,
					 .has_plain_rom = true,
					 .contrast = { 640, 380 },
					 .prepare = prepare_st7032,
					 .set_contrast = set_st7032_contrast };

enum {
	US2066_EXTENDED = 0x02, /* in the function set; the rest need it */
	US2066_UPRIGHT = 0x06,
	US2066_ROWS = 0x08,
	US2066_REGULATOR = 0x71,
	US2066_ROM = 0x72,
	US2066_ROM_B = 0x04, /* the one with all of ASCII */
	US2066_LEAVE_OLED = 0x78,
	US2066_ENTER_OLED = 0x79, /* and the rest need this */
	US2066_CONTRAST = 0x81,
	US2066_CLOCK = 0xd5,
	US2066_PHASE = 0xd9,
	US2066_SEGMENTS = 0xda,
	US2066_VCOMH = 0xdb,
	US2066_GPIO = 0xdc,
};

static void set_us2066_contrast(struct native *self, int level)
{
	INSTRUCT(self, function_set(self) | US2066_EXTENDED, US2066_ENTER_OLED, US2066_CONTRAST,
		 (uint8_t)(level * UINT8_MAX / 1000), US2066_LEAVE_OLED, function_set(self));
}

/* The values are Newhaven's. Of the two ways out at first, one may be taken as a value. */
static void prepare_us2066(struct native *self, bool cold)
{
	const struct glass_options *glass = &self->bus.options->glass;
	const uint8_t segments = self->bus.options->sequential_segments ? 0x00 : 0x10;

	(void)cold;
	INSTRUCT(self, US2066_LEAVE_OLED, US2066_LEAVE_OLED, function_set(self) | US2066_EXTENDED,
		 US2066_REGULATOR);
	send(&self->bus, 1, SEND_DATA, self->wiring->five_volts ? 0x5c : 0x00, STEP_NS);
	INSTRUCT(self, US2066_ROWS | (glass->height > 2), US2066_UPRIGHT, US2066_ROM);
	send(&self->bus, 1, SEND_DATA, US2066_ROM_B, STEP_NS);
	INSTRUCT(self, US2066_ENTER_OLED, US2066_CLOCK, 0x70, US2066_SEGMENTS, segments,
		 US2066_GPIO, 0x00, US2066_PHASE, 0xf1, US2066_VCOMH, 0x40, US2066_LEAVE_OLED,
		 function_set(self));
}

const struct native_chip us2066_chip = { .address = 0x3c,
					 .has_plain_rom = true,
					 .line_address = 0x20,
					 .contrast = { 500, 500 },
					 .prepare = prepare_us2066,
					 .set_contrast = set_us2066_contrast };

static void restart(struct bus *bus, uint64_t quiet_ns)
{
	struct native *self = native_of(bus);

	self->owed_ns += quiet_ns;
	send_queue(self);
	self->wiring->chip->prepare(self, self->cold);
	self->cold = false;
	self->contrast = self->backlight = NO_LEVEL;
}

/* The backlight's chip has another address. Its failure costs only the backlight. */
static void set_brightness(struct native *self, int level)
{
	const struct i2c_wiring *wiring = self->wiring;
	struct i2c_port *port = self->link.port;
	struct i2c_link link = { .port = port,
				 .clock = self->bus.clock,
				 .leash = self->bus.display->leash };
	struct error error;

	send_queue(self);
	if (self->link.cause)
		return;
	if (port->open(port, wiring->device, wiring->backlight_chip->address, &error))
		backlight_chip_set(wiring->backlight_chip, &link, self->backlight == NO_LEVEL,
				   wiring->colour, level);
	else
		link.cause = EBUSY;
	if (link.cause && !self->warned)
		error_set(&self->bus.display->warning, ERROR_DEVICE, "BacklightChip",
			  "no answer from the backlight's chip at 0x%02x: %s; check BacklightChip",
			  wiring->backlight_chip->address, strerror(link.cause));
	self->warned |= link.cause != 0;
	if (!port->open(port, wiring->device, wiring->address, &error))
		self->link.cause = ENODEV;
}

static void set_levels(struct bus *bus, const struct image *image)
{
	struct native *self = native_of(bus);
	const int backlight = image_brightness(image);

	if (self->wiring->chip->set_contrast && self->contrast != image->levels.contrast)
		self->wiring->chip->set_contrast(self, image->levels.contrast);
	self->contrast = image->levels.contrast;
	if (self->wiring->backlight_chip && self->backlight != backlight)
		set_brightness(self, backlight);
	self->backlight = backlight;
}

static bool flush(struct bus *bus, struct error *error)
{
	struct native *self = native_of(bus);

	send_queue(self);
	return !self->link.cause ||
	       error_set(error, error_kind_of(self->link.cause), "Port",
			 "no answer from address 0x%02x on %s: %s; check the wiring and Port",
			 self->wiring->address, bus->display->device, strerror(self->link.cause));
}

/* No byte is harmless enough to time the bus with. */
static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct native *self = native_of(bus);
	struct i2c_link *link = &self->link;

	(void)lit;
	self->cold = true;
	link->cause = 0;
	link->count = 0;
	link->byte_ns = 0;
	if (!link->port->open(link->port, bus->display->device, self->wiring->address, error))
		return false;
	if (self->wiring->bus_khz || link->port->stated_hz)
		link_learn_rate(link, self->wiring->bus_khz, 0);
	bus->display->rate = link->rate;
	return true;
}

static void close_bus(struct bus *bus)
{
	struct i2c_port *port = native_of(bus)->link.port;

	port->close(port, false);
}

static void destroy(struct bus *bus)
{
	struct i2c_port *port = native_of(bus)->link.port;

	port->close(port, true);
	free(native_of(bus));
}

struct bus *native_bus_new(const struct hd44780_options *options, struct i2c_port *port,
			   struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = { .open = open_bus,
					    .close = close_bus,
					    .destroy = destroy,
					    .restart = restart,
					    .send = send,
					    .set_levels = set_levels,
					    .flush = flush };
	struct native *self = malloc(sizeof *self);

	if (!self)
		return NULL;
	*self = (struct native){ .bus = bus_with(&ops, options, clock, display),
				 .wiring = &options->i2c,
				 .link = {
					 .port = port, .clock = clock, .leash = display->leash } };
	self->bus.keeps_step = true;
	self->bus.jump_cells = 1;
	memcpy(self->bus.display->device, options->i2c.device, DEVICE_PATH_SIZE);
	return &self->bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct i2c_port *port = i2c_dev_port_new(I2C_ADAPTERS);

	return bus_owning(port ? native_bus_new(options, port, real_clock(), display) : NULL, port);
}

const struct bus_kind native_bus = { .create = create, .name_device = expander_name_device };
