/*
 * Until the chip is known, every write is of one byte: a PCF8574 takes that as its pins, and the
 * others only as a register's number. Until the wiring is known, the bits that can be E move one at
 * a time, in an order that only ever asks the usual boards' panels for their status.
 */
#include "drivers/hd44780/detect.h"

#include <stdio.h>
#include <string.h>

#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/examine.h"
#include "drivers/ports/i2c/expanders.h"

/* 0x3c to 0x3e are left out: reading a Grove display there can hang it. */
static const uint8_t addresses[] = { 0x27, 0x3f, 0x20, 0x21, 0x22, 0x23, 0x24,
				     0x25, 0x26, 0x38, 0x39, 0x3a, 0x3b };

enum { MCP_LAST_ADDRESS = 0x27, MCP_INTCON = 4, ALL_BUT_THE_BACKLIGHT = 0x7f };

/* A strobe that a panel took as a write may have been Clear. */
#define QUIET_NS (12 * NS_PER_MS)

bool detect_may_probe(long address)
{
	for (size_t i = 0; i < COUNT(addresses); i++) {
		if (addresses[i] == address)
			return true;
	}
	return false;
}

static void put(struct i2c_link *link, uint8_t pins)
{
	link_put(link, pins);
	link_flush(link);
}

static int echo(struct i2c_link *link, uint8_t pins)
{
	put(link, pins);
	return link_read(link, NO_REGISTER);
}

static void rest(struct i2c_link *link)
{
	link->clock->wait_until(link->clock, link->clock->now(link->clock) + QUIET_NS);
}

/* E must fall by itself, before RS and R/W do. */
static void lower_enables(struct i2c_link *link, uint8_t pins)
{
	static const enum backpack_kind order[] = { BACKPACK_RETAIL, BACKPACK_MJKDZ,
						    BACKPACK_LCDD };

	for (size_t i = 0; i < COUNT(order); i++) {
		const uint8_t enable = backpacks[order[i]].masks[SIGNAL_EN];

		if (!(pins & enable))
			continue;
		pins &= (uint8_t)~enable;
		put(link, pins);
		rest(link);
	}
}

/* These three bits are no E on any board, and no backlight's transistor drags them down. */
static bool is_pcf8574(struct i2c_link *link)
{
	return echo(link, 0x00) == 0x00 && echo(link, 0x02) == 0x02 && echo(link, 0x21) == 0x21;
}

/* Whether D7 falls while E is high: the panel says that it is not busy, in one half or the other.
 */
static bool gives_status(struct i2c_link *link, const struct backpack *backpack, uint8_t others)
{
	const uint8_t *masks = backpack->masks;
	const uint8_t idle = masks[SIGNAL_RW] | masks[SIGNAL_D7] | others;
	const int before = echo(link, idle);
	int during = 0xff;

	for (int half = 0; half < 2; half++) {
		during &= echo(link, idle | masks[SIGNAL_EN]);
		put(link, idle);
	}
	return !link->cause && before & ~during & masks[SIGNAL_D7];
}

static bool find_wiring(struct i2c_link *link, enum backpack_kind *kind)
{
	/* The data lines that are safe to raise: the first two must leave retail's E, bit 2, low.
	 */
	static const struct {
		enum backpack_kind kind;
		uint8_t data;
	} tries[] = { { BACKPACK_LCDD, 0x03 },
		      { BACKPACK_MJKDZ, 0x03 },
		      { BACKPACK_RETAIL, 0x70 } };

	for (size_t i = 0; i < COUNT(tries); i++) {
		*kind = tries[i].kind;
		if (gives_status(link, &backpacks[*kind], tries[i].data))
			return true;
	}
	return false;
}

static bool prove(const struct i2c_link *link, const char *device, struct detection *found)
{
	const struct backpack *backpack = &backpacks[found->kind];
	struct hd44780_options options = {
		.bus = &expander_bus,
		.i2c = { .board = backpack->board, .address = found->address, .bus_khz = 1000 },
		.glass = { .width = 16, .height = 2, .upper_rows = 2 },
		.fosc_khz = FOSC_CRAWLING_KHZ,
		.delay_mult = 1,
		.backlight = BACKLIGHT_EXTERNAL,
		.backlight_active_low = !backpack->backlight_active_high,
	};
	struct display display = { .leash = link->leash };
	struct error finding;
	struct bus *bus;
	int khz;

	snprintf(options.i2c.device, sizeof options.i2c.device, "%s", device);
	memcpy(options.i2c.masks, backpack->masks, sizeof backpack->masks);
	bus = expander_bus_new(&options, link->port, link->clock, &display);
	if (!bus)
		return false;
	found->proven = bus->ops->open(bus, true, &finding) && examine_memory(bus, &finding);
	if (!found->proven)
		error_append(&found->others, "0x%02x is a backpack, but %s.\n", found->address,
			     finding.text);
	khz = found->proven ? examine_clock(bus, 0) : 0;
	/* The true rate of the bus is not known here, which makes it seem up to a tenth faster. */
	if (khz && khz < FOSC_SLOWEST_KHZ * 11 / 10)
		found->fosc_khz = examine_fosc(bus, &options, khz);
	bus->ops->destroy(bus);
	return found->proven;
}

/* As after power-up, or as we leave it. An MCP23017 or PCA9554 has FF in register 1. */
static bool is_mcp23008(struct i2c_link *link)
{
	const int direction = link_read(link, MCP_IODIR);

	for (int reg = MCP_IPOL; reg <= MCP_INTCON; reg++) {
		if (link_read(link, reg) != 0)
			return false;
	}
	return (direction == 0xff || direction == 0) &&
	       !(link_read(link, MCP_IOCON) & ~MCP_IOCON_SEQOP);
}

/* Nothing on its board pulls a line down, but for the backlight's transistor. */
static bool is_adafruits(struct i2c_link *link)
{
	const int direction = link_read(link, MCP_IODIR), pull_ups = link_read(link, MCP_GPPU);
	int pins;

	link_write(link, MCP_IODIR, 0xff);
	link_write(link, MCP_GPPU, ALL_BUT_THE_BACKLIGHT);
	pins = link_read(link, MCP_GPIO);
	link_write(link, MCP_GPPU, (uint8_t)pull_ups);
	if (pins != ALL_BUT_THE_BACKLIGHT)
		link_write(link, MCP_IODIR, (uint8_t)direction);
	return pins == ALL_BUT_THE_BACKLIGHT;
}

enum finding { FOUND_NOTHING, FOUND_MUTE, FOUND_FAULTY, FOUND_BACKPACK };

static enum finding look_at(struct i2c_link *link, const char *device, struct detection *found)
{
	const int first = link_read(link, NO_REGISTER);

	if (first < 0)
		return FOUND_NOTHING;
	lower_enables(link, (uint8_t)first);
	if (is_pcf8574(link)) {
		if (find_wiring(link, &found->kind))
			return prove(link, device, found) ? FOUND_BACKPACK : FOUND_FAULTY;
		put(link, (uint8_t)first);
		found->kind = BACKPACK_RETAIL;
		return FOUND_MUTE;
	}
	found->kind = BACKPACK_ADAFRUIT;
	if (found->address <= MCP_LAST_ADDRESS && is_mcp23008(link) && is_adafruits(link))
		return FOUND_BACKPACK;
	error_append(&found->others, "0x%02x answers, but is no backpack that is known%s.\n",
		     found->address,
		     found->address == pi_plate_board.address ? "; it may be Adafruit's Pi Plate"
							      : "");
	return FOUND_NOTHING;
}

/* An address that someone else has is no fault of the bus. */
static void excuse(struct detection *found, struct error *error)
{
	if (error->kind == ERROR_TAKEN) {
		error_append(&found->others, "%s; it was left alone.\n", error->text);
		found->some_are_taken = true;
		*error->text = '\0';
	} else if (error->kind == ERROR_ACCESS && error->setting &&
		   !strcmp(error->setting, "Port")) {
		error_append(&found->others,
			     "0x%02x is held by a kernel driver, and was left alone.\n",
			     found->address);
		*error->text = '\0';
	}
}

bool detect_backpack(struct i2c_port *port, const char *device, int address, struct clock *clock,
		     struct leash *leash, struct detection *found, struct error *error)
{
	const size_t count = address == ANY_ADDRESS ? COUNT(addresses) : 1;
	enum backpack_kind mute_kind = BACKPACK_RETAIL;
	enum finding best = FOUND_NOTHING;
	int mute_address = 0;

	*found = (struct detection){ .proven = false };
	*error->text = '\0';
	for (size_t i = 0; i < count && !*error->text && !leash->pulled; i++) {
		struct i2c_link link = {
			.port = port, .clock = clock, .leash = leash, .reg = NO_REGISTER
		};
		enum finding finding = FOUND_NOTHING;

		found->address = address == ANY_ADDRESS ? addresses[i] : address;
		if (port->open(port, device, found->address, error))
			finding = look_at(&link, device, found);
		else
			excuse(found, error);
		port->close(port, true);
		if (finding == FOUND_BACKPACK)
			return true;
		if (finding > best) {
			best = finding;
			mute_address = found->address;
			mute_kind = found->kind;
		}
	}
	found->address = mute_address;
	found->kind = mute_kind;
	found->is_mute = best != FOUND_NOTHING;
	found->is_faulty = best == FOUND_FAULTY;
	return found->is_mute;
}
