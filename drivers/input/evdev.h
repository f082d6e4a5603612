/* Keys from a Linux input device: a keyboard, a remote control or the gpio-keys driver. */
#pragma once

#include "drivers/driver.h"

enum { EVDEV_KEYS_MAX = 64 };

struct evdev_key {
	int code;
	char name[KEY_NAME_SIZE];
};

struct evdev_options {
	char device[DEVICE_PATH_SIZE]; /* a path, or the device's own name */
	int key_count;
	struct evdev_key keys[EVDEV_KEYS_MAX];
};

/* NULL on failure. A device that is absent is reported and awaited. */
struct driver *evdev_open(const struct evdev_options *options, struct driver_host *host,
			  struct error *error);
