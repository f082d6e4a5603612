/* How the loop holds a thread that works a slow device: it sees it move, and can call it off. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

#include "common/clock.h"

struct leash {
	atomic_bool pulled;
	atomic_bool dropped; /* the thread was left behind, and another may have the device now */
	atomic_uint steps;
};

/*
 * For the thread, between two bytes. Waits until `when`, or until at most 10 ms of it are left.
 * False if it should stop instead.
 */
bool leash_wait(struct leash *leash, struct clock *clock, uint64_t when);
