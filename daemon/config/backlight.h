/* [hd44780]'s backlight and brightness. */
#pragma once

#include "daemon/config/values.h"

/* `by_default` is whether a switch for the light is used without being asked for. */
void backlight_read(const struct section *section, struct hd44780_options *options,
		    bool by_default);
void backlight_read_brightness(const struct section *section, struct levels *levels);
/* After the wiring, which may have no line for the light. */
void backlight_note(const struct section *section, const struct hd44780_options *options);
bool backlight_can_go_out(const struct hd44780_options *options);
