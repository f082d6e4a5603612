/* What to check when a display shows the wrong thing, for its own kind of connection. */
#pragma once

#include "daemon/config/settings.h"

struct advice {
	const char *dark;    /* the backlight is off */
	const char *blank;   /* it shows nothing, or only blocks, at any contrast */
	const char *garbled; /* it shows other characters than it was sent */
};

const struct advice *advice_for(const struct driver_settings *display);
