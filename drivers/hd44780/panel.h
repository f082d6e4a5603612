/* Takes a panel's controllers, in whatever state, to an image. It waits, so it has a thread. */
#pragma once

#include "drivers/hd44780/read_back.h"

struct panel {
	struct bus *bus; /* not owned */
	struct shadow shadows[CONTROLLERS_MAX];
	int level;	   /* the brightness that the controllers were last told, or UNKNOWN */
	bool switched_off; /* by the user's backlight commands */
	struct read_back read_back;
};

/* Only initialises it, and reads nothing. */
void panel_initialise(struct panel *panel);

bool panel_show(struct panel *panel, const struct image *image, enum display_work work,
		struct error *error);
