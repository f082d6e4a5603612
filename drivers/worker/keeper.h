/*
 * Keeps a display right over the years: updates it, repairs it now and then, and gets it back
 * after a fault. It has no thread and no timer; its caller supplies the time.
 */
#pragma once

#include "drivers/outage.h"
#include "drivers/worker/display.h"

struct keeper {
	struct display *display;
	struct outage outage;
	bool open, initialised;
	uint64_t opened_at, refresh_at;
	int catch_ups; /* since then */
	void (*report)(struct keeper *keeper, enum driver_news news, const struct error *what);
};

struct keeper_job {
	const void *picture;
	bool lit;
	bool repair; /* now, whenever it is due */
	bool heard;  /* the display's descriptor is readable */
};

/*
 * Tries the device once, without showing anything. False for a mistake in the settings; any other
 * failure is reported and tried again.
 */
bool keeper_start(struct keeper *keeper, bool lit, uint64_t now, struct error *error);
/* Lets go of a device whose node has been removed. */
void keeper_lose(struct keeper *keeper, uint64_t now);
/* Whether a device is open, and still waits for its first picture. */
bool keeper_is_starting(const struct keeper *keeper);
/* Does what is due. Returns when to call again, if the picture stays the same, or NEVER. */
uint64_t keeper_run(struct keeper *keeper, const struct keeper_job *job, uint64_t now);
