/* Takes a panel's controllers, in whatever state, to an image. It waits, so it has a thread. */
#pragma once

#include "drivers/hd44780/panel/read_back.h"

struct panel {
	struct bus *bus; /* not owned */
	struct shadow shadows[CONTROLLERS_MAX];
	int level;	   /* the brightness that the controllers were last told, or UNKNOWN */
	bool switched_off; /* by the user's backlight commands */
	bool has_answered; /* a read, ever */
	bool is_silent;	   /* at the last start; if it has never answered, its R/W is grounded */
};

static inline const struct hd44780_options *panel_options(const struct panel *panel)
{
	return panel->bus->options;
}

static inline int panel_controllers(const struct panel *panel)
{
	return glass_controllers(&panel_options(panel)->glass);
}

/* Only initialises it, and reads nothing. */
void panel_initialise(struct panel *panel);

bool panel_show(struct panel *panel, const struct image *image, enum display_work work,
		struct error *error);
