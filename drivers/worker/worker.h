/* Makes a driver of any display that can block, by giving it a thread. */
#pragma once

#include "drivers/worker/display.h"

struct worker_plan {
	/* Copies what it needs of `options`. NULL if memory ran out. */
	struct display *(*create)(const void *options, struct leash *leash);
	const void *options;
	const struct glass_options *glass;
	struct levels levels;
	const char *group; /* its device's usual one; NULL if it is simulated */
};

/*
 * NULL for a mistake in the settings. A device that is absent, denied or taken is reported to
 * the host and awaited. The backlight starts as `lit` says; all else waits for the first frame.
 */
struct driver *worker_open(const struct worker_plan *plan, bool lit, struct driver_host *host,
			   struct error *error);
