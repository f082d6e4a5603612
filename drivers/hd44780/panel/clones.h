/* The Function Set, and all else that the KS0073, the WS0010 and the PT6314 do differently. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

/* The brightness from which something that can only be switched is on. */
enum { BRIGHT_FROM = 500 };

uint8_t clones_function(const struct panel *panel, int controller, const struct image *image);
/* Sends the Function Set, with a KS0073's extended one before it. */
void clones_set_function(struct panel *panel, const struct image *image);
/* After the usual wake-up, which does not bring a WS0010 into step. */
void clones_synchronise(struct panel *panel);
/* `switched_off` is whether the user's backlight commands have it dark. */
void clones_restore_power(struct panel *panel, const struct image *image, bool switched_off);
/* For an OLED or a VFD. */
void clones_set_brightness(struct panel *panel, const struct image *image);
