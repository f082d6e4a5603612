#include "drivers/hd44780/panel/start.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/panel/brightness.h"
#include "drivers/hd44780/panel/clones.h"
#include "drivers/hd44780/panel/send.h"

/* The data sheet asks for 40 ms after the supply reaches 2.7 V. */
#define POWER_UP_NS (50 * NS_PER_MS)

/* Works from eight-bit mode and from either half of a byte. None of it can act as Clear. */
static void synchronise(struct panel *panel, const struct image *image, bool maybe_cold)
{
	const struct hd44780_options *options = panel_options(panel);
	const uint8_t function = clones_function(panel, 0, image) | LCD_FUNCTION_8BIT;
	const bool oled_is_running = options->model == MODEL_WINSTAR_OLED && !maybe_cold;

	if (options->eight_bit || !oled_is_running) {
		send_wake(panel, function, wait_long(panel));
		send_wake(panel, function, wait_short(panel));
		send_wake(panel, function, wait_short(panel));
		if (!options->eight_bit)
			send_wake(panel, LCD_FUNCTION, wait_short(panel));
	}
	clones_synchronise(panel);
}

/* To a panel that is out of step this is noise like any other, and each half may take its time. */
static void hide_cursor(struct panel *panel)
{
	const uint8_t display = LCD_DISPLAY | LCD_DISPLAY_ON;

	if (!shadow_has_cursor(&panel->shadows[0]) && !shadow_has_cursor(&panel->shadows[1]))
		return;
	if (panel->bus->keeps_step) {
		send_instruction(panel, display, wait_short(panel));
		return;
	}
	send_wake(panel, display, wait_long(panel));
	if (!panel_options(panel)->eight_bit)
		send_wake(panel, (uint8_t)(display << 4), wait_short(panel));
}

void start_panel(struct panel *panel, const struct image *image, enum start start)
{
	const bool initialise = start == FROM_POWER_UP;
	struct bus *bus = panel->bus;

	bus->ops->restart(bus, initialise ? wait_stretched(panel, POWER_UP_NS) : wait_long(panel));
	if (!initialise)
		hide_cursor(panel);
	if (!bus->keeps_step && start != FROM_IN_STEP)
		synchronise(panel, image, initialise);
	clones_set_function(panel, image);
	/* An adapter may lose the end of a start, and must not be left switched off. */
	if (initialise && !bus->keeps_step)
		send_instruction(panel, LCD_DISPLAY, wait_short(panel));
	if (initialise)
		send_instruction(panel, LCD_CLEAR, wait_long(panel));
	clones_restore_power(panel, image, brightness_is_commanded_off(panel, image));
	send_instruction(panel, LCD_ENTRY | LCD_ENTRY_INCREMENT, wait_short(panel));
	/* Undoes a shift of the display. */
	send_instruction(panel, LCD_HOME, wait_long(panel));

	panel->level = UNKNOWN;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (initialise)
			shadow_reset(&panel->shadows[i], bus->options, bus->jump_cells);
		else
			shadow_doubt(&panel->shadows[i]);
	}
}
