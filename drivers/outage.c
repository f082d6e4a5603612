#include "drivers/outage.h"

#include <string.h>

#include "common/clock.h"

#define FIRST_PAUSE (100 * NS_PER_MS)
#define LONGEST_PAUSE (3 * NS_PER_S)
/* A device that fails again sooner keeps its long pause, so a loose wire cannot fill the log. */
#define STEADY_AFTER (10 * NS_PER_S)

bool outage_failed(struct outage *outage, const struct error *error, uint64_t now)
{
	struct driver_health *health = &outage->health;
	const bool begins = !health->down;
	const bool needs_user =
		error->kind != ERROR_DEVICE && strcmp(error->text, health->last_fault.text) != 0;

	if (begins && now - outage->up_since >= STEADY_AFTER)
		outage->pause = 0;
	outage->pause = CLAMP(outage->pause * 2, FIRST_PAUSE, LONGEST_PAUSE);
	outage->retry_at = now + outage->pause;
	health->faults += begins;
	health->down = true;
	health->last_fault = *error;
	return begins || needs_user;
}

bool outage_ended(struct outage *outage, uint64_t now)
{
	if (!outage->health.down)
		return false;
	outage->health.down = false;
	outage->up_since = now;
	return true;
}
