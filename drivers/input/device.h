/* What the inputs share: a device that may be absent, or go, and is then awaited. */
#pragma once

#include "drivers/outage.h"

struct input_device;

struct input_device_ops {
	/* Also puts the node's path in driver.device. After a failure `detach` is called. */
	bool (*attach)(struct input_device *device, struct error *error);
	void (*detach)(struct input_device *device);
};

struct input_device {
	struct driver driver;
	const struct input_device_ops *ops;
	struct driver_host *host;
	struct outage outage;
	struct event *retry;
};

/* Fills in the rest, after `ops` and `host`. False for a mistake in the settings. */
bool input_device_start(struct input_device *device, struct error *error);
void input_device_failed(struct input_device *device, const struct error *error);
/* Also after a failed start. */
void input_device_stop(struct input_device *device);
/* The `health` of struct driver_ops. */
void input_device_health(struct driver *driver, struct driver_health *health);
