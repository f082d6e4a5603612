#include "drivers/hd44780/geometry.h"

#include <ctype.h>

#include "drivers/hd44780/codes.h"

static const uint8_t usual_connector[SIGNAL_BL] = {
	[SIGNAL_D0] = 7, 8, 9, 10, 11, 12, 13, 14, [SIGNAL_RS] = 4, [SIGNAL_RW] = 5,
	[SIGNAL_EN] = 6,
};
static const uint8_t lm2444_connector[SIGNAL_BL] = {
	[SIGNAL_D0] = 7,   8, 5, 6, 3, 4, 1, 2, [SIGNAL_RS] = 11, [SIGNAL_RW] = 12, [SIGNAL_EN] = 9,
	[SIGNAL_EN2] = 10,
};

static const uint8_t no_connector[SIGNAL_BL] = { 0 };

const struct module modules[] = {
	{ "DM0811", .width = 8, .height = 1 },
	{ "LM041L", .width = 16, .height = 4 },
	{ "DMC-50218", .width = 20, .height = 2 },
	{ "DMC-20434", .width = 20, .height = 4 },
	{ "DM4021", .width = 40, .height = 2 },
	{ "DMC-2079", .width = 40, .height = 2 },
	{ "DMC-40202", .width = 40, .height = 2 },
	{ "LM2444", .width = 40, .height = 4, .connector = lm2444_connector },
	{ "DMC-16106A", .width = 16, .height = 1, .tall_font = true },
	{ "DMC-24138", .width = 24, .height = 1, .tall_font = true },
	{ "DMC-32132", .width = 32, .height = 1, .tall_font = true },
	{ "DMC-40131", .width = 40, .height = 1, .tall_font = true },
	{ "NHD-0216AW", .width = 16, .height = 2, .sequential_segments = true,
	  .connector = no_connector },
	{ "NHD-0216MW", .width = 16, .height = 2, .sequential_segments = true,
	  .connector = no_connector },
	{ 0 },
};

static bool same_name(const char *a, const char *b)
{
	for (;; a++, b++) {
		while (*a == '-' || *a == ' ')
			a++;
		while (*b == '-' || *b == ' ')
			b++;
		if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
			return false;
		if (!*a)
			return true;
	}
}

const struct module *module_find(const char *name)
{
	for (const struct module *module = modules; module->name; module++) {
		if (same_name(module->name, name))
			return module;
	}
	return NULL;
}

int module_connector_pin(const struct module *module, enum signal signal)
{
	if (signal == SIGNAL_BL)
		return 0;
	return (module && module->connector ? module->connector : usual_connector)[signal];
}

static int rows_of(const struct glass_options *glass, int controller)
{
	return controller ? glass->height - glass->upper_rows : glass->upper_rows;
}

bool uses_two_lines(const struct hd44780_options *options, int controller)
{
	return rows_of(&options->glass, controller) > 1 || options->split ||
	       options->model == MODEL_EXTENDED;
}

struct place place_of_cell(const struct hd44780_options *options, int x, int y)
{
	const struct glass_options *glass = &options->glass;
	const int controller = y >= glass->upper_rows;
	const int row = controller ? y - glass->upper_rows : y;
	const int half = (glass->width + 1) / 2;
	int address;

	if (options->split && rows_of(glass, controller) == 1)
		address = x < half ? x : LCD_SECOND_LINE + x - half;
	else if (options->model == MODEL_EXTENDED || options->line_address)
		address = row * options->line_address + x;
	else
		address = row % 2 * LCD_SECOND_LINE + row / 2 * glass->width + x;
	return (struct place){ controller, (uint8_t)address };
}
