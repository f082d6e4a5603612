/* Brings a panel's controllers into step, and sets all their modes. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

enum start { FROM_POWER_UP, FROM_ANY_STATE, FROM_IN_STEP };

/*
 * No mode can be read, so all of them are sent even to a panel that seems right. Only
 * FROM_POWER_UP clears it; after the others, all that it holds is in doubt.
 */
void start_panel(struct panel *panel, const struct image *image, enum start start);
