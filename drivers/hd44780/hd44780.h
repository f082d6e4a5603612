/* The HD44780 display driver. */
#pragma once

#include "drivers/hd44780/options.h"

/*
 * NULL for a mistake in the settings. A device that is absent, denied or taken is reported to
 * the host and awaited. The light starts as `lit` says; all else waits for the first frame.
 */
struct driver *hd44780_open(const struct hd44780_options *options, bool lit,
			    struct driver_host *host, struct error *error);
