/* A brightness that the controller itself sets, by a clone's instructions or the user's. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

/* Whether BacklightCmdOff is what that image needs. */
bool brightness_is_commanded_off(const struct panel *panel, const struct image *image);
/* Sends nothing if it is unchanged. */
void brightness_set(struct panel *panel, const struct image *image);
