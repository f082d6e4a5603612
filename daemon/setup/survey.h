/* Where on this machine a display might be, as sysfs tells. No device is opened. */
#pragma once

#include "drivers/driver.h"

enum { PLACES_MAX = 96, USB_ID_SIZE = 10 };

enum place_kind {
	PLACE_I2C,
	PLACE_SERIAL,
	PLACE_USB,
	PLACE_PARALLEL,
	PLACE_GPIO,
	PLACE_HEADER, /* a Raspberry Pi's, which the driver finds by itself */
	PLACE_NONE,
};

struct display_place {
	enum place_kind kind;
	char node[32];		       /* such as /dev/ttyUSB0; "" for a bare USB device */
	char device[DEVICE_PATH_SIZE]; /* the same, or a name for it that stays */
	char about[128];
	char usb_id[USB_ID_SIZE]; /* or "" */
	bool is_header_bus, is_smbus, is_console;
};

struct survey {
	bool is_pi;
	int count;
	struct display_place places[PLACES_MAX];
};

/* `root` goes before every path that it reads. A monitor's bus is never listed. */
void survey_take(struct survey *survey, const char *root);
