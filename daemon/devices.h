/* The drivers that the settings name, opened and kept together. */
#pragma once

#include <sys/types.h>

#include "daemon/config/settings.h"

struct device {
	struct driver_host host;
	struct devices *devices;
	struct driver_settings settings;
	struct driver *driver;
	bool had_access; /* to its node, when it was opened */
};

struct devices {
	struct event_base *base;
	const struct settings *settings;
	void (*key)(struct devices *devices, const char *name);
	void (*health_changed)(struct devices *devices);
	bool gives_up; /* so the report of a fault must not promise more tries */
	int count;
	struct device *list[DRIVERS_MAX];
};

/*
 * Whether devices_configure() could open again each device that it would close. If not, as when
 * only root may open one and root has been given up, the cause has been logged.
 */
bool devices_can_change(const struct devices *devices, const struct settings *settings);
/*
 * Makes the open drivers those of `settings`, keeping the ones that are unchanged. On failure
 * the cause has been logged, and some may be open.
 */
bool devices_configure(struct devices *devices, const struct settings *settings, bool lit);
/* Each display first finishes its last frame. */
void devices_close(struct devices *devices);
/* `with_cursor_drawn` goes to the displays that have no cursor. */
void devices_show(struct devices *devices, const struct frame *frame,
		  const struct frame *with_cursor_drawn);
void devices_repair(struct devices *devices);
/* All zero for a driver that cannot fail. */
struct driver_health device_health(const struct device *device);
/* Whether a panel is simulated, and no real one is driven beside it. */
bool devices_simulated(const struct devices *devices);
/* The first display's last frame, as a person sees it. */
const struct frame *devices_view(const struct devices *devices);
/* "hd44780", "terminal" and so on. */
const char *device_kind(const struct device *device);
/* Those that the devices belong to, for reopening them without root. Returns how many. */
size_t devices_groups(const struct devices *devices, gid_t groups[DRIVERS_MAX]);
/* The callback for a watchdog. */
bool devices_hang(void *devices, uint64_t ms);
