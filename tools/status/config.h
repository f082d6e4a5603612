/* lcdmux-status.conf, with the flags laid over it. */
#pragma once

#include <math.h>
#include <stdio.h>

#include "common/ini/ini.h"

enum { LIST_MAX = 64, OWN_MAX = 32 };

/* The strings belong to the config. */
struct list {
	int count;
	const char *items[LIST_MAX];
};

/* Whether an item is that name, or a shell pattern for it. */
bool list_matches(const struct list *list, const char *name);

struct own_value {
	const char *name;
	const char *file, *command; /* one of them is "" */
	uint64_t interval_ms, limit_ms;
	double above, below; /* where it alerts; infinite if it does not */
	bool alerts_on_failure;
};

static inline bool value_has_threshold(const struct own_value *value)
{
	return isfinite(value->above) || isfinite(value->below);
}

/* What is read only if a row shows it. Some firmware stalls the machine to count a fan. */
enum extra { EXTRA_FANS = 1, EXTRA_GUESTS = 2, EXTRA_ALL = 3 };

struct config_screen {
	int built_in;	     /* a place in `layouts`, or NOT_SET */
	const char *section; /* of one's own, which has its rows */
};

struct config {
	const char *host, *root;
	int port;
	int screen_count, value_count;
	struct config_screen screens[LIST_MAX];
	struct own_value values[OWN_MAX];
	struct list disks, disk_names, hidden, interfaces, upses, ignored, keys;
	struct list paths; /* those that rows ask about; each is an allocation */
	unsigned int extras;
	int full_percent, hot_celsius, hot_disk_celsius, hot_ssd_celsius;
	bool alerts, fahrenheit, power;

	bool flawed; /* it has an error, but can be used */
	struct ini ini;
	char *in_force; /* in the file's own format */
};

extern const struct schema config_schema;

/*
 * `config` is zero but for `root` and its ini's `complain`, `path` (NULL for no file) and the
 * entries of any flags. False if a problem was fatal. It must be released either way.
 */
bool config_load(struct config *config);
/* Whether Ignore has that kind of alert, that thing, or both as KIND:THING. */
bool config_ignores(const struct config *config, const char *kind, const char *thing);
/* Only the last of those. */
bool config_ignores_both(const struct config *config, const char *kind, const char *thing);
void config_release(struct config *config);
