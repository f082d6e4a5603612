/* The HD44780 as a display: a panel on a bus. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

struct hd44780 {
	struct display display;
	struct panel panel;
};

/* As worker_open(). */
struct driver *hd44780_open(const struct hd44780_options *options, bool lit,
			    struct driver_host *host, struct error *error);
/* The caller then gives `panel` a bus that was made for `display`. That bus stays the caller's. */
void hd44780_init(struct hd44780 *self, const struct hd44780_options *options, struct leash *leash);
