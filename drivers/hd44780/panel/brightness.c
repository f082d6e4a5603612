#include "drivers/hd44780/panel/brightness.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/panel/clones.h"
#include "drivers/hd44780/panel/send.h"

bool brightness_is_commanded_off(const struct panel *panel, const struct image *image)
{
	return panel_options(panel)->backlight & BACKLIGHT_COMMANDS &&
	       image_brightness(image) < BRIGHT_FROM;
}

static void send_users_commands(struct panel *panel, uint32_t bytes)
{
	int display = UNKNOWN;

	for (int shift = 24; shift >= 0; shift -= 8) {
		const uint8_t byte = (uint8_t)(bytes >> shift);
		const bool is_slow = byte < LCD_ENTRY;

		if (byte)
			send_instruction(panel, byte,
					 is_slow ? wait_long(panel) : wait_short(panel));
		if (is_display_control(byte))
			display = byte;
	}
	panel->switched_off = display != UNKNOWN && !(display & LCD_DISPLAY_ON);
	/* They are the user's own, and may have moved the address. */
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		panel->shadows[i].pointer = UNKNOWN;
		if (display != UNKNOWN)
			panel->shadows[i].display = display;
	}
}

void brightness_set(struct panel *panel, const struct image *image)
{
	const struct hd44780_options *options = panel_options(panel);
	const int level = image_brightness(image);
	const bool start_has_set_clone = panel->level == UNKNOWN;

	if (!options_have_brightness(options) || level == panel->level)
		return;
	panel->level = level;
	if (!start_has_set_clone)
		clones_set_brightness(panel, image);
	if (brightness_is_commanded_off(panel, image))
		send_users_commands(panel, options->backlight_off_bytes);
	else if (options->backlight & BACKLIGHT_COMMANDS)
		send_users_commands(panel, options->backlight_on_bytes);
}
