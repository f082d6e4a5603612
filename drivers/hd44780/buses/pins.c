/*
 * The lines of one call may change in any order, so data may change with the rising edge of E
 * but never with the falling one, and RS and R/W with neither. Every time is noted after its
 * call has returned, which errs on the safe side however long the call took.
 */
#include "drivers/hd44780/buses/pins.h"

#include <errno.h>
#include <string.h>

#include "drivers/hd44780/codes.h"

#define ENABLE_BITS(chips) ((uint32_t)(chips) << SIGNAL_EN)

#define BUSY_TIMEOUT_NS (10 * NS_PER_MS)

static struct pin_bus *pin_bus_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct pin_bus, bus);
}

static uint64_t now(const struct pin_bus *p)
{
	return p->bus.clock->now(p->bus.clock);
}

static void wait_until(const struct pin_bus *p, uint64_t when)
{
	if (!p->bus.cause)
		p->bus.clock->wait_until(p->bus.clock, when);
}

/* DelayMult also stretches the pulses, which is what a long cable needs. */
static uint64_t after(const struct pin_bus *p, uint64_t then, uint64_t ns)
{
	return then + ns * (uint64_t)p->bus.options->delay_mult;
}

static void check(struct pin_bus *p, int result)
{
	if (result < 0)
		p->bus.cause = errno ? errno : EIO;
}

/* Makes no call that would change nothing. */
static void drive(struct pin_bus *p, uint32_t mask, uint32_t levels)
{
	const uint32_t changes = (p->levels ^ levels) & mask;

	p->levels ^= changes;
	if (!p->bus.cause && changes)
		check(p, p->wires->set(p, changes));
}

/* The time by which the last change has reached the lines. */
static uint64_t arrived(struct pin_bus *p)
{
	if (p->wires->settle && !p->bus.cause)
		check(p, p->wires->settle(p));
	return now(p);
}

static void set_control(struct pin_bus *p, uint32_t levels)
{
	const uint32_t mask = BIT(SIGNAL_RS) | BIT(SIGNAL_RW);

	if (!((p->levels ^ levels) & mask))
		return;
	wait_until(p, after(p, p->fell_at, T_HOLD));
	drive(p, mask, levels);
	p->control_at = arrived(p);
}

static void turn_data(struct pin_bus *p, bool reading)
{
	if (p->reading == reading || p->bus.cause)
		return;
	wait_until(p, after(p, p->fell_at, T_HOLD));
	p->reading = reading;
	check(p, p->wires->turn(p));
}

/* Returns the time at which E was high. */
static uint64_t raise_enable(struct pin_bus *p, unsigned int chips, uint8_t data, uint64_t earliest)
{
	uint64_t rose;

	earliest = MAX(earliest, after(p, p->control_at, T_SETUP));
	earliest = MAX(earliest, after(p, p->fell_at, T_HOLD));
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (chips >> i & 1)
			earliest = MAX(earliest, after(p, p->rose_at[i], T_CYCLE));
	}
	wait_until(p, earliest);
	drive(p, DATA_BITS | ENABLE_BITS(chips), data | ENABLE_BITS(chips));
	rose = arrived(p);
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (chips >> i & 1)
			p->rose_at[i] = rose;
	}
	return rose;
}

static void lower_enable(struct pin_bus *p, unsigned int chips, uint64_t rose)
{
	wait_until(p, after(p, rose, T_PULSE));
	drive(p, ENABLE_BITS(chips), 0);
	p->fell_at = now(p);
}

/* One strobe with R/W high. Returns DB7-DB0 if `sample` is set. */
static uint8_t read_strobe(struct pin_bus *p, int controller, bool sample)
{
	const uint64_t rose = raise_enable(p, 1U << controller, (uint8_t)p->levels, 0);
	uint32_t levels = 0;

	if (sample && !p->bus.cause) {
		wait_until(p, after(p, rose, T_READ_DELAY));
		check(p, p->wires->sample(p, &levels));
	}
	lower_enable(p, 1U << controller, rose);
	return (uint8_t)levels;
}

static uint8_t read_byte(struct pin_bus *p, int controller, bool data, bool both_halves)
{
	const uint64_t written_at = p->fell_at;
	uint8_t byte;

	turn_data(p, true);
	set_control(p, BIT(SIGNAL_RW) | (data ? BIT(SIGNAL_RS) : 0));
	byte = read_strobe(p, controller, true);
	p->bus.read_gap_ns = p->rose_at[controller] - written_at;
	if (!p->bus.options->eight_bit)
		byte |= read_strobe(p, controller, both_halves) >> 4;
	return byte;
}

static void poll_until_ready(struct pin_bus *p, int controller)
{
	const uint64_t deadline = MAX(now(p), p->ready_at[controller]) + BUSY_TIMEOUT_NS;

	for (;;) {
		/* Decided before the read, so that being preempted cannot look like a stuck flag.
		 */
		const bool last_chance = now(p) > deadline;

		if (p->bus.display->leash->pulled ||
		    !(read_byte(p, controller, false, false) & LCD_STATUS_BUSY))
			return;
		if (last_chance) {
			p->bus.may_poll = false;
			p->bus.lost_state = true;
			return;
		}
	}
}

/* False if nothing more should be sent. Otherwise those controllers are ready at `*ready`. */
static bool await_ready(struct pin_bus *p, unsigned int chips, uint64_t *ready)
{
	struct bus *bus = &p->bus;

	*ready = 0;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (bus->may_poll && (chips & p->unpolled) >> i & 1)
			poll_until_ready(p, i);
		if (!bus->may_poll && chips >> i & 1)
			*ready = MAX(*ready, p->ready_at[i]);
	}
	p->unpolled &= ~chips;
	return !bus->cause && !bus->lost_state &&
	       leash_wait(bus->display->leash, bus->clock, *ready);
}

void pins_send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
	       uint64_t busy_ns)
{
	struct pin_bus *p = pin_bus_of(bus);
	uint64_t ready;

	if (!await_ready(p, chips, &ready))
		return;
	set_control(p, kind == SEND_DATA ? BIT(SIGNAL_RS) : 0);
	if (p->reading) {
		drive(p, DATA_BITS, byte);
		turn_data(p, false);
	}
	lower_enable(p, chips, raise_enable(p, chips, byte, ready));
	if (kind != SEND_WAKE && !bus->options->eight_bit)
		lower_enable(p, chips, raise_enable(p, chips, (uint8_t)(byte << 4), 0));
	p->unpolled |= chips;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (chips >> i & 1)
			p->ready_at[i] = p->fell_at + busy_ns;
	}
}

int pins_read(struct bus *bus, int controller, bool data, uint64_t busy_ns)
{
	struct pin_bus *p = pin_bus_of(bus);
	uint64_t ready;
	uint8_t byte;

	if (!await_ready(p, 1U << controller, &ready))
		return -1;
	wait_until(p, MAX(ready, now(p)) + T_ADDRESS);
	byte = read_byte(p, controller, data, true);
	p->unpolled |= (unsigned int)data << controller;
	p->ready_at[controller] = p->fell_at + busy_ns;
	return bus->cause ? -1 : byte;
}

void pins_restart(struct bus *bus, uint64_t quiet_ns)
{
	struct pin_bus *p = pin_bus_of(bus);

	bus->may_poll = bus->lost_state = false;
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		p->ready_at[i] = MAX(p->ready_at[i], now(p)) + quiet_ns;
}

static uint32_t backlight_level(const struct pin_bus *p, bool lit)
{
	return lit != p->bus.options->backlight_active_low ? BIT(SIGNAL_BL) : 0;
}

void pins_set_backlight(struct bus *bus, bool lit)
{
	drive(pin_bus_of(bus), BIT(SIGNAL_BL), backlight_level(pin_bus_of(bus), lit));
}

bool pins_flush(struct bus *bus, struct error *error)
{
	/* With R/W left high, noise on E would make the panel drive the bus. */
	if (pin_bus_of(bus)->reading)
		set_control(pin_bus_of(bus), 0);
	return !bus->cause ||
	       error_set(error, error_kind_of(bus->cause), NULL, "%s: cannot set the lines: %s",
			 bus->display->device, strerror(bus->cause));
}

void pins_reset(struct pin_bus *p, bool lit)
{
	*p = (struct pin_bus){ .bus = p->bus,
			       .wires = p->wires,
			       .levels = backlight_level(p, lit) };
	p->bus.cause = 0;
	p->bus.may_poll = false;
}

void pins_disturbed(struct pin_bus *p)
{
	p->control_at = p->fell_at = now(p);
}
