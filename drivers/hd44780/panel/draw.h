/* Sends a panel what differs from an image. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

/* Returns how many bytes it sent. */
int draw_image(struct panel *panel, const struct image *image);
/* How many it would send. */
int draw_cost(const struct panel *panel, const struct image *image);
