#include "drivers/worker/leash.h"

#define SLICE_NS (10 * NS_PER_MS)

bool leash_wait(struct leash *leash, struct clock *clock, uint64_t when)
{
	for (;;) {
		const uint64_t slice_ends = clock->now(clock) + SLICE_NS;

		atomic_fetch_add_explicit(&leash->steps, 1, memory_order_relaxed);
		if (leash->pulled)
			return false;
		if (when <= slice_ends)
			return true;
		clock->wait_until(clock, slice_ends);
	}
}
