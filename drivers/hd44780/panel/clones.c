#include "drivers/hd44780/panel/clones.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/geometry.h"
#include "drivers/hd44780/panel/send.h"

#define WS0010_POWER_NS (500 * NS_PER_US)

enum { WS0010_SYNC_NIBBLES = 5 };

/* The level that a clone's own commands should give. */
static int own_level(const struct panel *panel, const struct image *image)
{
	const bool follows_backlight = panel_options(panel)->backlight & BACKLIGHT_INTERNAL;

	return follows_backlight ? image_brightness(image) : image->levels.on;
}

/* The PT6314 has 100, 75, 50 and 25 %. LCDd's lowest step differs between its two uses. */
static int vfd_dimming(const struct panel *panel, int level)
{
	const int lowest = panel_options(panel)->backlight & BACKLIGHT_INTERNAL ? 250 : 300;

	if (level >= 750)
		return 0;
	if (level >= 500)
		return 1;
	return level > lowest ? 2 : 3;
}

uint8_t clones_function(const struct panel *panel, int controller, const struct image *image)
{
	const struct hd44780_options *options = panel_options(panel);
	int function = LCD_FUNCTION;

	if (options->eight_bit)
		function |= LCD_FUNCTION_8BIT;
	if (uses_two_lines(options, controller))
		function |= LCD_FUNCTION_TWO_LINES;
	if (options->glass.tall_font)
		function |= LCD_FUNCTION_5X10;
	if (options->model == MODEL_PT6314_VFD)
		return (uint8_t)(function | vfd_dimming(panel, own_level(panel, image)));
	return (uint8_t)(function | options->font_bank);
}

static void send_function(struct panel *panel, const struct image *image, uint8_t extra)
{
	struct plan plans[CONTROLLERS_MAX] = { 0 };

	for (int i = 0; i < panel_controllers(panel); i++)
		plans[i].steps[plans[i].count++] = clones_function(panel, i, image) | extra;
	send_plans(panel, plans, wait_short(panel));
}

void clones_set_function(struct panel *panel, const struct image *image)
{
	if (panel_options(panel)->omits_function_set)
		return;
	if (panel_options(panel)->model == MODEL_EXTENDED) {
		send_function(panel, image, KS0073_FUNCTION_EXTENDED);
		send_instruction(panel, KS0073_FOUR_LINES, wait_short(panel));
	}
	send_function(panel, image, 0);
}

/* LCDd 0.5.9 has no Model, so many a file calls a Winstar OLED a standard panel. */
static bool may_be_oled(const struct panel *panel)
{
	const enum lcd_model model = panel_options(panel)->model;

	return model == MODEL_WINSTAR_OLED || (model == MODEL_STANDARD && !panel->bus->keeps_step);
}

/*
 * A WS0010 that is already running keeps its nibble phase through all but this. An HD44780, which
 * is in step by now, takes it as two empty instructions and Home.
 */
void clones_synchronise(struct panel *panel)
{
	if (panel_options(panel)->eight_bit || !may_be_oled(panel))
		return;
	for (int i = 0; i < WS0010_SYNC_NIBBLES; i++)
		send_wake(panel, 0x00, wait_short(panel));
	send_wake(panel, LCD_FUNCTION, wait_long(panel));
}

static void set_oled_power(struct panel *panel, bool on)
{
	send_instruction(panel, on ? WS0010_POWER_ON : WS0010_POWER_OFF,
			 wait_stretched(panel, WS0010_POWER_NS));
}

/* A stray 1 and the wake-up's 3 switch an OLED off. To an HD44780 this moves the cursor. */
void clones_restore_power(struct panel *panel, const struct image *image, bool switched_off)
{
	const struct hd44780_options *options = panel_options(panel);
	const bool user_has_commands = options->backlight & BACKLIGHT_COMMANDS;

	if (options->model == MODEL_WINSTAR_OLED && !switched_off)
		set_oled_power(panel, own_level(panel, image) >= BRIGHT_FROM);
	else if (may_be_oled(panel) && !user_has_commands)
		set_oled_power(panel, true);
}

void clones_set_brightness(struct panel *panel, const struct image *image)
{
	const enum lcd_model model = panel_options(panel)->model;

	if (model == MODEL_WINSTAR_OLED)
		set_oled_power(panel, own_level(panel, image) >= BRIGHT_FROM);
	else if (model == MODEL_PT6314_VFD)
		clones_set_function(panel, image);
}
