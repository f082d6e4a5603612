/* Permits a number of things in a row, and from then on one an hour. */
#pragma once

#include <stdbool.h>

#include "common/clock.h"
#include "util.h"

/* `*paid_until` is 0 at first. Times are in nanoseconds. */
static inline bool allowance_take(uint64_t *paid_until, unsigned int in_a_row, uint64_t now)
{
	const uint64_t price = 3600 * NS_PER_S;

	if (*paid_until > now + (in_a_row - 1) * price)
		return false;
	*paid_until = MAX(*paid_until, now) + price;
	return true;
}
