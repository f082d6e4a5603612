/*
 * A display that can block, as its worker sees it. All but `paint` runs on the worker's thread, or
 * before that has started.
 */
#pragma once

#include <stddef.h>

#include "drivers/glass/glass.h"
#include "drivers/worker/keypad.h"
#include "drivers/worker/leash.h"

enum display_work {
	WORK_UPDATE, /* only what changed */
	/* These three send all of it, without blanking. */
	WORK_REFRESH,	 /* since its time has come */
	WORK_REPAIR,	 /* since a person, a reload or a resume has asked for it */
	WORK_CATCH_UP,	 /* since it may have missed what it was sent while `booting` */
	WORK_INITIALISE, /* as after power-up; comes first on a device just opened */
};

struct display;

struct display_ops {
	/* Turns the glass into a picture in the device's own terms. It changes no state. */
	void (*paint)(const struct display *display, const struct glass *glass,
		      const struct levels *levels, void *picture);
	bool (*open)(struct display *display, bool lit, struct error *error);
	bool (*show)(struct display *display, const void *picture, enum display_work work,
		     struct error *error);
	/* Looks at the buttons, every `poll_ns` and whenever `fd` is readable. The `show` that
	 * follows reports a failure. */
	void (*poll)(struct display *display);
	/* After any failure, also one of `open`. */
	void (*close)(struct display *display);
	void (*destroy)(struct display *display);
};

struct display {
	const struct display_ops *ops;
	size_t picture_size;
	int repair_seconds; /* 0: never */
	uint64_t poll_ns;   /* 0: never */
	struct leash *leash;

	/* Kept up to date by the ops. */
	char device[DEVICE_PATH_SIZE];
	uint64_t polled_at; /* the keeper sets it; a `show` that looks at the buttons may too */
	int fd;		    /* -1 unless it can speak unasked */
	/* Set by `open` if that may have restarted it; the keeper clears it before the last
	 * catch-up. */
	bool booting;
	struct bus_rate rate;
	struct panel_checks checks;
	struct keypad keypad;
	struct error warning; /* taken, and told, if it has a text */
};
