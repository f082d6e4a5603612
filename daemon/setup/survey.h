/* What on this machine might have a panel, as sysfs tells. No device is opened. */
#pragma once

#include "drivers/driver.h"

enum { PLACES_MAX = 48 };

enum place_kind {
	PLACE_I2C,
	PLACE_SERIAL,
	PLACE_USB,
	PLACE_PARALLEL,
	PLACE_HEADER,
	PLACE_GPIO,
	PLACE_NONE
};

struct panel_place {
	enum place_kind kind;
	char device[DEVICE_PATH_SIZE]; /* "" for the last and for USB */
	char about[80];
	const char *display; /* the id of one in `displays`, where a USB id names it; or NULL */
};

struct survey {
	int count, i2c_buses, smbuses; /* the last are listed only on request */
	bool is_pi;
	struct panel_place places[PLACES_MAX];
};

/* `root` goes before every path. A monitor's bus is never listed. */
void survey_take(struct survey *survey, const char *root, bool with_smbus);
