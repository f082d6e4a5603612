/* What the daemon sees of a display or an input. Every call is made on the loop's thread. */
#pragma once

#include "drivers/error.h"
#include "drivers/frame.h"

struct event_base;
struct glass;

enum { DEVICE_PATH_SIZE = 128, KEY_NAME_SIZE = 41 };

enum driver_news { NEWS_FAULT, NEWS_RECOVERY, NEWS_WARNING };

/* What a driver sees of the daemon. */
struct driver_host {
	struct event_base *base;
	void (*report)(struct driver_host *host, enum driver_news news, const struct error *what);
	void (*key)(struct driver_host *host, const char *name);
};

struct bus_rate {
	int khz;	    /* 0 if the device has none, or has not answered yet */
	const char *source; /* "set", "stated", "measured" or "assumed" */
};

enum verdict { VERDICT_NONE, /* it is no HD44780 */ VERDICT_UNREAD, VERDICT_VERIFIED };

struct panel_checks {
	enum verdict verdict;
	uint64_t found_wrong; /* addresses, cells and glyphs */
};

struct driver_health {
	bool down;
	uint64_t faults, repairs;
	uint64_t stuck_ms; /* for how long its thread has been seen not to move */
	struct bus_rate rate;
	struct panel_checks checks;
	struct error last_fault;
};

struct driver;

struct driver_ops {
	void (*close)(struct driver *driver);
	/* The rest are optional. `show` makes a display; it never waits for the device. */
	void (*show)(struct driver *driver, const struct frame *frame);
	/* Before the exit: gives the last frame a few seconds to reach the display. */
	void (*finish)(struct driver *driver);
	void (*repair)(struct driver *driver);
	void (*health)(struct driver *driver, struct driver_health *health);
};

enum { NO_LEVEL = -1, NO_COLOUR = -1 };

/* From 0 to 1000, or NO_LEVEL where the device has none. */
struct levels {
	int on, off; /* the brightness with the backlight on and off */
	int contrast;
};

struct driver {
	const struct driver_ops *ops;
	struct glass *glass;   /* a display's: the last frame as the device has it */
	bool simulated;	       /* a display that no one can see but through lcdmuxctl */
	bool lacks_cursor;     /* the daemon must blink one into the frames */
	struct levels *levels; /* read at each `show`; NULL if it has none */
	/* For keeping access without root: the node at start if known, else its usual group. */
	char device[DEVICE_PATH_SIZE];
	const char *usual_group;
};
