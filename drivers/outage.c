#include "drivers/outage.h"

#include <string.h>

#include "common/allowance.h"

#define FIRST_PAUSE (100 * NS_PER_MS)
#define LONGEST_PAUSE (3 * NS_PER_S)
/* A device that fails again sooner keeps its long pause, so a loose wire cannot fill the log. */
#define STEADY_AFTER (10 * NS_PER_S)

/* So that causes which take turns cannot fill it either. */
enum { CHANGES_IN_A_ROW = 10 };

/* Once it has been unplugged, it is no news that it cannot be found. */
static bool is_same_cause(const struct error *a, const struct error *b)
{
	return (a->kind == ERROR_ABSENT && b->kind == ERROR_ABSENT) || !strcmp(a->text, b->text);
}

bool outage_failed(struct outage *outage, const struct error *error, uint64_t now)
{
	struct driver_health *health = &outage->health;
	const bool begins = !health->down;
	bool is_news = begins;

	if (begins && now - outage->up_since >= STEADY_AFTER)
		outage->pause = 0;
	outage->pause = CLAMP(outage->pause * 2, FIRST_PAUSE, LONGEST_PAUSE);
	outage->retry_at = now + outage->pause;
	health->faults += begins;
	health->down = true;
	health->last_fault = *error;
	if (!begins && !is_same_cause(error, &outage->told))
		is_news = allowance_take(&outage->changes_paid_until, CHANGES_IN_A_ROW, now);
	if (is_news)
		outage->told = *error;
	return is_news;
}

bool outage_ended(struct outage *outage, uint64_t now)
{
	if (!outage->health.down)
		return false;
	outage->health.down = false;
	outage->up_since = now;
	return true;
}
