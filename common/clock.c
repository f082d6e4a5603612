#include "common/clock.h"

#include <time.h>

#include "util.h"

/* A sleep overshoots by 50 us and more, which would double the time that each cell takes. */
#define SPIN_LIMIT_NS (150 * NS_PER_US)

uint64_t monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * NS_PER_S + (uint64_t)now.tv_nsec;
}

static uint64_t real_now(struct clock *clock)
{
	(void)clock;
	return monotonic_ns();
}

static void real_wait_until(struct clock *clock, uint64_t when)
{
	const struct timespec until = { (time_t)(when / NS_PER_S), (long)(when % NS_PER_S) };

	for (uint64_t now = real_now(clock); now < when; now = real_now(clock)) {
		if (when - now > SPIN_LIMIT_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	}
}

struct clock *real_clock(void)
{
	static struct clock clock = { real_now, real_wait_until };

	return &clock;
}

static uint64_t fake_now(struct clock *clock)
{
	return CONTAINER_OF(clock, struct fake_clock, clock)->now;
}

static void fake_wait_until(struct clock *clock, uint64_t when)
{
	struct fake_clock *fake = CONTAINER_OF(clock, struct fake_clock, clock);

	fake->now = MAX(fake->now, when);
}

void fake_clock_init(struct fake_clock *fake)
{
	*fake = (struct fake_clock){ .clock = { fake_now, fake_wait_until }, .now = NS_PER_S };
}
