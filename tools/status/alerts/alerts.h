/* The life of an alert: when it takes the display, steps back and ends. Times are in milliseconds.
 */
#pragma once

#include "tools/base/grow.h"
#include "tools/base/phrase.h"

/* Most causes are confirmed by a second look. */
enum { SETTLE_MS = 1500 };

/* A cause of this severity takes the display however often it returns. */
enum { SEVERITY_BEYOND_USE = 1 << 28 };

struct alert_kind {
	const char *name;		 /* for Ignore */
	const char *title, *short_title; /* for 16 and 8 columns */
	bool of_a_disk;			 /* its subject is a disk's path */
	bool always_news;		 /* however often it returns */
	bool wavers;			 /* its severity follows a figure that goes up and down */
};

/* Something that is wrong at this look. Its kind and subject tell it from the others. */
struct cause {
	const struct alert_kind *kind;
	const char *subject;
	const char *detail; /* optional */
	int severity;	    /* when it rises, the alert takes the display again */
	int settle_ms;	    /* how long the cause must last */
};

enum alert_state { ALERT_SUSPECTED, ALERT_RAISED, ALERT_OVER };

struct alert {
	enum alert_state state;
	const struct alert_kind *kind;
	char *subject, detail[32];
	uint64_t changed_at, seen_at, worst_at;
	uint64_t urgent_from; /* for a minute; or NEVER, once it is acknowledged */
	bool reminds;	      /* that minute is only a reminder's */
	bool muted;	      /* this return has not taken the display yet */
	int returns, worst;
	int severity; /* the highest at this look, since two things may have one name */
};

/* All zero at first. The oldest comes first. */
struct alerts {
	ARRAY_OF(struct alert) list;
};

/* At each look at everything: once for each cause, and then alerts_age(). */
void alerts_notice(struct alerts *alerts, struct cause cause, uint64_t now);
void alerts_age(struct alerts *alerts, uint64_t now);
bool alerts_has_raised(const struct alerts *alerts, const struct alert_kind *kind,
		       const char *subject);
/* Whether a cause has just come, so that another look soon should settle it. */
bool alerts_in_doubt(const struct alerts *alerts, uint64_t now);
bool alert_is_urgent(const struct alert *alert, uint64_t now);
int alerts_urgent(const struct alerts *alerts, uint64_t now);
/* The urgent ones step back into the rotation, and remind no more. */
void alerts_acknowledge(struct alerts *alerts, uint64_t now);
void alerts_release(struct alerts *alerts);
