#include "drivers/ports/i2c/link.h"

#include <errno.h>
#include <string.h>

/* A byte and its acknowledgement; a transfer adds the address, a start and a stop. */
enum { BYTE_BITS = 9, FRAMING_BITS = BYTE_BITS + 2, PROBES = 5 };
/* The most that the expanders are made for. Too high a guess costs only time. */
enum { ASSUMED_HZ = 400000 };

/* One byte takes this long only behind a USB adapter, whose own rhythm hides that of the wire. */
#define BEHIND_USB_NS (2 * NS_PER_MS)

static size_t header_size(const struct i2c_link *link)
{
	return link->reg != NO_REGISTER;
}

static size_t room(const struct i2c_link *link)
{
	return MIN(MAX(link->port->longest, header_size(link) + 1) - header_size(link), LINK_QUEUE);
}

static int transfer(struct i2c_link *link, int reg, const uint8_t *values, size_t count)
{
	uint8_t bytes[1 + LINK_QUEUE] = { (uint8_t)reg };
	const size_t header = reg != NO_REGISTER;

	errno = ECANCELED;
	if (link->leash->dropped)
		return -1;
	memcpy(bytes + header, values, count);
	return link->port->write(link->port, bytes, header + count);
}

void link_flush(struct i2c_link *link)
{
	for (size_t done = 0; done < link->count && !link->cause;) {
		const size_t count = MIN(link->count - done, room(link));

		/* An adapter's limit shows only in its refusals; some drivers say EINVAL. */
		if (transfer(link, link->reg, link->queue + done, count) == 0)
			done += count;
		else if (count > 1 && (errno == EOPNOTSUPP || errno == EINVAL || errno == EMSGSIZE))
			link->port->longest = header_size(link) + count - (count + 3) / 4;
		else
			link->cause = errno;
	}
	link->count = 0;
}

void link_put(struct i2c_link *link, uint8_t value)
{
	link->queue[link->count++] = value;
	if (link->count >= room(link))
		link_flush(link);
}

void link_write(struct i2c_link *link, int reg, uint8_t value)
{
	link_flush(link);
	if (!link->cause && transfer(link, reg, &value, 1) < 0)
		link->cause = errno;
}

int link_read(struct i2c_link *link, int reg)
{
	int value;

	link_flush(link);
	if (link->cause)
		return -1;
	value = link->port->read(link->port, reg);
	if (value < 0 && errno != EOPNOTSUPP)
		link->cause = errno;
	return value;
}

/* The quickest of several, because a transfer can be held up but never hurried. */
static uint64_t time_transfer(struct i2c_link *link, uint8_t value, size_t count)
{
	uint64_t best = NEVER;

	for (int i = 0; i < PROBES && (i == 0 || !link->leash->pulled); i++) {
		const uint64_t start = link->clock->now(link->clock);
		uint64_t taken;

		memset(link->queue, value, count);
		link->count = count;
		link_flush(link);
		taken = link->clock->now(link->clock) - start;
		best = MIN(best, MAX(taken, 1));
	}
	return best;
}

static uint64_t measure_rate(struct i2c_link *link, uint8_t value, const char **source)
{
	uint64_t one, many, overall, slope = 0, rate;
	bool tells_nothing;
	size_t count;

	time_transfer(link, value, room(link)); /* finds the adapter's limit */
	count = room(link);
	one = time_transfer(link, value, 1);
	many = time_transfer(link, value, count);
	overall = (FRAMING_BITS + BYTE_BITS * (header_size(link) + count)) * NS_PER_S / many;
	tells_nothing = many < one + one / 4;
	/* The slope leaves out what a call itself costs: a millisecond on a USB adapter. */
	if (!tells_nothing)
		slope = BYTE_BITS * (count - 1) * NS_PER_S / MAX(many - one, 1);
	/* The allowances keep jitter from lifting a standard rate to the next. */
	rate = MAX(overall * 99 / 100, slope * 85 / 100);
	*source = "measured";
	if (rate >= ASSUMED_HZ || !(tells_nothing || one >= BEHIND_USB_NS))
		return rate;
	*source = "assumed";
	return ASSUMED_HZ;
}

static int standard_khz(uint64_t hz)
{
	static const int standard[] = { 100, 400, 1000, 3400 };
	size_t i = 0;

	while (i + 1 < COUNT(standard) && (uint64_t)standard[i] * 1000 < hz)
		i++;
	return standard[i];
}

void link_learn_rate(struct i2c_link *link, int khz, uint8_t harmless)
{
	struct bus_rate *rate = &link->rate;

	if (khz)
		*rate = (struct bus_rate){ khz, "set" };
	else if (link->port->stated_hz)
		*rate = (struct bus_rate){ standard_khz(link->port->stated_hz), "stated" };
	else
		rate->khz = standard_khz(measure_rate(link, harmless, &rate->source));
	link->byte_ns = BYTE_BITS * NS_PER_MS / (uint64_t)rate->khz;
}
