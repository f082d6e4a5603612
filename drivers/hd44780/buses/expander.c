/*
 * Each byte on the wire sets all eight lines, and takes long enough for every nanosecond rule.
 * Execution times are kept in wire time: the bytes since a strobe count toward its wait, short
 * waits are padded with bytes that change nothing, and long ones are slept with the bus free.
 */
#include "drivers/hd44780/buses/expander.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/image.h"

#define PAD_LIMIT_NS (140 * NS_PER_US)

struct expander {
	struct bus bus;
	const struct board *board;
	struct i2c_link link;
	uint8_t lines; /* the last value queued */
	bool lit, reading;
	uint64_t busy_ns[CONTROLLERS_MAX]; /* what is left of each wait, at the end of the queue */
};

static struct expander *expander_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct expander, bus);
}

static void pass_time(struct expander *e, uint64_t ns)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		e->busy_ns[i] -= MIN(e->busy_ns[i], ns);
}

static void put(struct expander *e, uint8_t lines)
{
	e->lines = lines;
	link_put(&e->link, lines);
	pass_time(e, e->link.byte_ns);
}

/* False if it was cut short. */
static bool sleep_for(struct expander *e, uint64_t ns)
{
	struct clock *clock = e->bus.clock;
	uint64_t until;

	link_flush(&e->link);
	until = clock->now(clock) + ns;
	if (e->link.cause || !leash_wait(e->bus.display->leash, clock, until))
		return false;
	clock->wait_until(clock, until);
	pass_time(e, ns);
	return true;
}

/* LCDd's rule: with no control of the backlight the bit is high, with only commands it is low. */
static uint8_t backlight_bit(const struct expander *e)
{
	const struct hd44780_options *options = e->bus.options;
	bool high = options->backlight == 0 && !e->board->backlight_idles_low;

	if (options->backlight & BACKLIGHT_EXTERNAL)
		high = e->lit != options->backlight_active_low;
	return high ? options->i2c.masks[SIGNAL_BL] : 0;
}

static uint8_t enable_bits(const struct expander *e, unsigned int chips)
{
	const uint8_t *masks = e->bus.options->i2c.masks;

	return (chips & 1 ? masks[SIGNAL_EN] : 0) | (chips & 2 ? masks[SIGNAL_EN2] : 0);
}

static void strobe(struct expander *e, unsigned int chips, uint8_t control, int nibble)
{
	uint8_t lines = control;

	for (int bit = 0; bit < 4; bit++) {
		if (nibble >> bit & 1)
			lines |= e->bus.options->i2c.masks[SIGNAL_D4 + bit];
	}
	put(e, lines | enable_bits(e, chips));
	put(e, lines);
}

static uint64_t wait_left(const struct expander *e, unsigned int chips)
{
	return MAX(chips & 1 ? e->busy_ns[0] : 0, chips & 2 ? e->busy_ns[1] : 0);
}

static uint8_t data_bits(const struct expander *e)
{
	const uint8_t *masks = e->bus.options->i2c.masks;

	return masks[SIGNAL_D4] | masks[SIGNAL_D5] | masks[SIGNAL_D6] | masks[SIGNAL_D7];
}

/* A PCF8574's lines are inputs whenever they are high. */
static void turn_data(struct expander *e, bool reading)
{
	if (e->reading == reading)
		return;
	e->reading = reading;
	if (!reading)
		put(e, e->lines & ~e->bus.options->i2c.masks[SIGNAL_RW]);
	if (e->board->output != NO_REGISTER)
		link_write(&e->link, e->board->direction, reading ? data_bits(e) : 0);
}

/* Until the controllers will be ready `lead` bytes on. Returns when a sleep began, 0 if it
 * padded, or NEVER to stop. */
static uint64_t await_ready(struct expander *e, unsigned int chips, uint64_t lead)
{
	struct clock *clock = e->bus.clock;
	uint64_t began;

	if (wait_left(e, chips) > PAD_LIMIT_NS + lead * e->link.byte_ns) {
		link_flush(&e->link);
		began = clock->now(clock);
		return sleep_for(e, wait_left(e, chips)) ? began : NEVER;
	}
	while (wait_left(e, chips) > lead * e->link.byte_ns)
		put(e, e->lines);
	return 0;
}

static int read_byte(struct bus *bus, int controller, bool data, uint64_t busy_ns)
{
	struct expander *e = expander_of(bus);
	const uint8_t *masks = bus->options->i2c.masks;
	const uint8_t idle =
		data_bits(e) | masks[SIGNAL_RW] | (data ? masks[SIGNAL_RS] : 0) | backlight_bit(e);
	uint64_t slept_from, turned_at = 0;
	int byte = 0;

	if (e->link.cause || bus->lost_state || !leash_wait(bus->display->leash, bus->clock, 0))
		return -1;
	bus->read_gap_ns = e->busy_ns[controller] += T_ADDRESS;
	if (!e->reading && e->board->output != NO_REGISTER) {
		link_flush(&e->link);
		turned_at = bus->clock->now(bus->clock);
	}
	turn_data(e, true);
	if (e->lines != idle)
		put(e, idle);
	slept_from = await_ready(e, 1U << controller, 1);
	for (int half = 0; half < 2 && slept_from != NEVER; half++) {
		int pins;

		put(e, idle | enable_bits(e, 1U << controller));
		link_flush(&e->link);
		if (half == 0 && slept_from)
			bus->read_gap_ns = bus->clock->now(bus->clock) -
					   (turned_at ? turned_at : slept_from - e->link.byte_ns);
		pins = link_read(&e->link, e->board->input);
		for (enum signal signal = SIGNAL_D7; signal >= SIGNAL_D4; signal--)
			byte = byte << 1 | (pins < 0 || pins & masks[signal]);
		put(e, idle);
	}
	e->busy_ns[controller] = busy_ns;
	return e->link.cause || slept_from == NEVER ? -1 : byte;
}

static void send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
		 uint64_t busy_ns)
{
	struct expander *e = expander_of(bus);
	const uint8_t rs = bus->options->i2c.masks[SIGNAL_RS];
	const uint8_t control = (kind == SEND_DATA ? rs : 0) | backlight_bit(e);

	if (e->link.cause || bus->lost_state || !leash_wait(bus->display->leash, bus->clock, 0))
		return;
	turn_data(e, false);
	if ((e->lines ^ control) & rs)
		put(e, e->lines ^ rs);
	/* The controller latches as E falls, two bytes on. */
	if (await_ready(e, chips, 2) == NEVER)
		return;
	strobe(e, chips, control, byte >> 4);
	if (kind != SEND_WAKE)
		strobe(e, chips, control, byte & 0x0f);
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (chips >> i & 1)
			e->busy_ns[i] = busy_ns;
	}
}

static void set_backlight(struct bus *bus, const struct image *image)
{
	struct expander *e = expander_of(bus);
	const uint8_t before = backlight_bit(e);

	e->lit = image->lit;
	if (backlight_bit(e) == before)
		return;
	put(e, e->lines ^ bus->options->i2c.masks[SIGNAL_BL]);
	if (e->board->set_backlights)
		e->board->set_backlights(&e->link, backlight_bit(e));
}

/*
 * A PCF8574 or PCA9554 wakes with every line high, and a program may have died with E high. E must
 * fall by itself, before RS and R/W do; and that is a strobe, so the panel must be ready for it.
 */
static void lower_enable(struct expander *e, uint64_t quiet_ns)
{
	const int pins = link_read(&e->link, e->board->input);
	const uint8_t enable = enable_bits(e, 3), backlight = e->bus.options->i2c.masks[SIGNAL_BL];

	if (pins < 0 || !(pins & enable) || !sleep_for(e, quiet_ns))
		return;
	link_write(&e->link, e->link.reg,
		   (uint8_t)((pins & ~enable & ~backlight) | backlight_bit(e)));
	if (e->board->drive)
		e->board->drive(&e->link);
}

/* Latches before directions, so that no line passes through a wrong level. */
static void configure(struct expander *e, uint64_t quiet_ns)
{
	if (e->board->prepare)
		e->board->prepare(&e->link, backlight_bit(e));
	lower_enable(e, quiet_ns);
	if (e->bus.display->leash->pulled)
		return;
	put(e, backlight_bit(e));
	if (e->board->drive)
		e->board->drive(&e->link);
	link_flush(&e->link);
}

/* The dip in power that upset the panel may have reset the expander too. */
static void restart(struct bus *bus, uint64_t quiet_ns)
{
	struct expander *e = expander_of(bus);

	turn_data(e, false);
	bus->lost_state = false;
	configure(e, quiet_ns);
	if (!e->link.byte_ns)
		link_learn_rate(&e->link, bus->options->i2c.bus_khz, e->lines);
	bus->display->rate = e->link.rate;
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		e->busy_ns[i] = MAX(e->busy_ns[i], quiet_ns);
}

static void read_buttons(struct bus *bus)
{
	struct expander *e = expander_of(bus);
	const int buttons = e->board->read_buttons(&e->link);

	bus->lost_state |= buttons == BOARD_WAS_RESET;
	/* Of several held, the lowest counts. */
	keypad_hold(&bus->display->keypad,
		    buttons > 0 ? bus->options->keys.direct[__builtin_ctz((unsigned int)buttons)]
				: NULL);
}

static bool explain_silence(const struct hd44780_options *options, struct error *error)
{
	const int address = options->i2c.address;
	const struct board *board = options->i2c.board;
	const int as_if_hex = address / 10 * 16 + address % 10;

	error_append(error, "; check the wiring and Port");
	if (board->address)
		return address != board->address &&
		       error_append(error, " (%s)", board->address_hint);
	if (as_if_hex == 0x27)
		return error_append(error, " (did you mean 0x27?)");
	return error_append(error, " (%s; i2cdetect lists what is there)",
			    address == 0x27   ? "the other usual address is 0x3f"
			    : address == 0x3f ? "the other usual address is 0x27"
					      : "the usual addresses are 0x27 and 0x3f");
}

static bool flush(struct bus *bus, struct error *error)
{
	struct expander *e = expander_of(bus);

	/* With R/W left high, noise on E would make the panel drive the bus. */
	turn_data(e, false);
	link_flush(&e->link);
	bus->cause = e->link.cause;
	if (!bus->cause)
		return true;
	error_set(error, error_kind_of(bus->cause), "Port",
		  "no answer from address 0x%02x on %s: %s", bus->options->i2c.address,
		  bus->display->device, strerror(bus->cause));
	if (bus->cause == ENXIO || bus->cause == EREMOTEIO || bus->cause == EIO ||
	    bus->cause == ENODEV)
		explain_silence(bus->options, error);
	return false;
}

static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct expander *e = expander_of(bus);

	e->lit = lit;
	e->reading = false;
	e->link.cause = 0;
	e->link.count = 0;
	e->link.byte_ns = 0;
	return e->link.port->open(e->link.port, bus->display->device, bus->options->i2c.address,
				  error);
}

static void close_bus(struct bus *bus)
{
	struct i2c_port *port = expander_of(bus)->link.port;

	port->close(port, false);
}

static void destroy(struct bus *bus)
{
	struct expander *e = expander_of(bus);

	if (e->board->release && e->link.byte_ns)
		e->board->release(&e->link);
	e->link.port->close(e->link.port, true);
	free(e);
}

struct bus *expander_bus_new(const struct hd44780_options *options, struct i2c_port *port,
			     struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = {
		.open = open_bus,
		.close = close_bus,
		.destroy = destroy,
		.restart = restart,
		.send = send,
		.set_backlight = set_backlight,
		.flush = flush,
		.read = read_byte,
		.read_buttons = read_buttons,
	};
	struct expander *e = calloc(1, sizeof *e);

	if (!e)
		return NULL;
	e->bus = bus_with(&ops, options, clock, display);
	snprintf(e->bus.display->device, sizeof e->bus.display->device, "%s", options->i2c.device);
	e->bus.display->poll_ns = options->keypad ? BUTTON_POLL_NS : 0;
	e->board = options->i2c.board;
	e->link = (struct i2c_link){
		.port = port, .clock = clock, .leash = display->leash, .reg = e->board->output
	};
	return &e->bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct i2c_port *port = i2c_dev_port_new(I2C_ADAPTERS);

	return bus_owning(port ? expander_bus_new(options, port, real_clock(), display) : NULL,
			  port);
}

void expander_name_device(const struct hd44780_options *options, char *text, size_t size)
{
	snprintf(text, size, "%s, address 0x%02x", options->i2c.device, options->i2c.address);
}

static bool name_wire(const struct hd44780_options *options, enum signal signal, char *text,
		      size_t size)
{
	const uint8_t mask = options->i2c.masks[signal];

	return mask && snprintf(text, size, "the backpack's P%d", __builtin_ctz(mask)) > 0;
}

const struct bus_kind expander_bus = { .create = create,
				       .name_device = expander_name_device,
				       .name_wire = name_wire,
				       .read_setting = "ReadBack" };
