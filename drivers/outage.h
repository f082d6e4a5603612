/* The bookkeeping for a device that comes and goes: when to try again, and what to report. */
#pragma once

#include "drivers/driver.h"

struct outage {
	struct driver_health health;
	uint64_t retry_at; /* ns; meaningful while health.down */
	uint64_t pause, up_since;
	struct error told; /* the cause that was last called news */
	uint64_t changes_paid_until;
};

/* Notes a failure and sets retry_at. True if the cause is news that should be logged. */
bool outage_failed(struct outage *outage, const struct error *error, uint64_t now);
/* Notes that the device works. True if that ends an outage. */
bool outage_ended(struct outage *outage, uint64_t now);
