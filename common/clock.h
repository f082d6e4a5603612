/* Monotonic time in nanoseconds, real or simulated. */
#pragma once

#include <stdint.h>

#define NS_PER_US UINT64_C(1000)
#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S UINT64_C(1000000000)

struct clock {
	uint64_t (*now)(struct clock *clock);
	/* Returns at `when` or later, never sooner. */
	void (*wait_until)(struct clock *clock, uint64_t when);
};

/* Time passes only when someone waits. */
struct fake_clock {
	struct clock clock;
	uint64_t now;
};

struct clock *real_clock(void);
uint64_t monotonic_ns(void);
void fake_clock_init(struct fake_clock *fake);
