#include "drivers/i2c/link.h"

#include <errno.h>
#include <string.h>

/* A byte and its acknowledgement; a transfer adds the address, a start and a stop. */
enum { BYTE_BITS = 9, FRAMING_BITS = BYTE_BITS + 2, PROBES = 5 };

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

	for (int i = 0; i < PROBES; i++) {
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

static uint64_t measure_rate(struct i2c_link *link, uint8_t value)
{
	uint64_t one, many, overall, slope = 0;
	size_t count;

	time_transfer(link, value, room(link)); /* finds the adapter's limit */
	count = room(link);
	one = time_transfer(link, value, 1);
	many = time_transfer(link, value, count);
	overall = (FRAMING_BITS + BYTE_BITS * (header_size(link) + count)) * NS_PER_S / many;
	/* The slope leaves out what a call itself costs: a millisecond on a USB adapter. */
	if (many > one)
		slope = BYTE_BITS * (count - 1) * NS_PER_S / (many - one);
	/* The allowances keep jitter from lifting a standard rate to the next. */
	return MAX(overall * 99 / 100, slope * 85 / 100);
}

void link_learn_rate(struct i2c_link *link, uint8_t harmless)
{
	static const uint32_t standard_hz[] = { 100000, 400000, 1000000, 3400000 };
	const uint32_t stated = link->port->stated_hz;
	const uint64_t rate = stated ? stated : measure_rate(link, harmless);
	size_t i = 0;

	while (i + 1 < COUNT(standard_hz) && standard_hz[i] < rate)
		i++;
	link->byte_ns = BYTE_BITS * NS_PER_S / standard_hz[i];
}
