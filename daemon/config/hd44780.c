#include "daemon/config/hd44780.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/backlight.h"
#include "daemon/config/connections.h"
#include "daemon/config/table.h"
#include "drivers/hd44780/codes.h"

static void read_size(const struct section *section, struct driver_settings *driver)
{
	const struct entry *name = section_entry(section, "Module");
	const struct entry *size = section_entry(section, "Size");
	struct glass_options *glass = &driver->hd44780.glass;
	struct error known = { .text = "" };

	section_size(section, &glass->width, &glass->height);
	driver->module = name ? module_find(name->value) : NULL;
	if (name && !driver->module) {
		for (const struct module *module = modules; module->name; module++)
			error_append(&known, " %s", module->name);
		ini_complain(section->ini, true, name,
			     "Module=%.120s: expected one of%s; or use Size", name->value,
			     known.text);
	} else if (name) {
		if (size && (glass->width != driver->module->width ||
			     glass->height != driver->module->height))
			ini_complain(section->ini, false, size,
				     "Size is ignored: Module=%s is %dx%d", driver->module->name,
				     driver->module->width, driver->module->height);
		glass->width = driver->module->width;
		glass->height = driver->module->height;
		section_note(section, "Module", "%s", driver->module->name);
	}
	section_note(section, "Size", "%dx%d", glass->width, glass->height);
}

static void read_vspan(const struct section *section, struct glass_options *glass)
{
	const struct entry *entry = section_entry(section, "vspan");
	const bool too_big = glass->width * glass->height > LCD_CELLS || glass->height > 4;
	long upper, lower = 0;
	char *end;

	glass->upper_rows = too_big ? (glass->height + 1) / 2 : glass->height;
	if (entry) {
		upper = strtol(entry->value, &end, 10);
		end += strspn(end, " ,.");
		if (*end)
			lower = strtol(end, &end, 10);
		if (!*end && upper > 0 && upper <= glass->height && lower == glass->height - upper)
			glass->upper_rows = (int)upper;
		else
			ini_complain(
				section->ini, false, entry,
				"vspan=%.120s is ignored: expected the rows of one or two controllers, adding up to %d",
				entry->value, glass->height);
	}
	if (glass_controllers(glass) == 2)
		section_note(section, "vspan", "%d,%d", glass->upper_rows,
			     glass->height - glass->upper_rows);
}

static bool cells_fit(const struct hd44780_options *options)
{
	const struct glass_options *glass = &options->glass;
	bool used[CONTROLLERS_MAX][256] = { { false } };

	if (glass->width > LCD_CELLS || glass->upper_rows > 4 ||
	    glass->height - glass->upper_rows > 4)
		return false;
	for (int i = 0; i < glass->width * glass->height; i++) {
		const struct place at = place_of_cell(options, i % glass->width, i / glass->width);
		const bool beyond_line = options->model != MODEL_EXTENDED &&
					 uses_two_lines(options, at.controller) &&
					 (at.address & ~LCD_SECOND_LINE) >= LCD_LINE_CELLS;

		if (at.address >= LCD_DDRAM || beyond_line || used[at.controller][at.address])
			return false;
		used[at.controller][at.address] = true;
	}
	return true;
}

static void read_geometry(const struct section *section, struct driver_settings *driver)
{
	struct hd44780_options *options = &driver->hd44780;
	struct glass_options *glass = &options->glass;

	read_size(section, driver);
	read_vspan(section, glass);
	options->sequential_segments = driver->module && driver->module->sequential_segments;
	glass->tall_font =
		section_int_or(section, "Font", driver->module && driver->module->tall_font);
	if (glass->upper_rows == 1 || glass->height - glass->upper_rows == 1)
		options->split =
			section_int_or(section, "Layout", glass->width == 16 && !glass->tall_font);
	if (glass->tall_font && (uses_two_lines(options, 0) || uses_two_lines(options, 1)))
		glass->tall_font =
			ini_complain(section->ini, false, section_entry(section, "Font"),
				     "Font=5x10 is ignored: it needs one row, with Layout=linear");
	if (!glass->tall_font)
		section_note(section, "Font", "5x8");
	if (!cells_fit(options))
		ini_complain(
			section->ini, true, section_entry(section, "Size"),
			"Size=%dx%d does not fit: expected one or two controllers (see vspan), each with at most 80x1, 40x2 or 20x4",
			glass->width, glass->height);
}

static void read_model(const struct section *section, struct hd44780_options *options)
{
	options->model = (enum lcd_model)section_int(section, "Model");
	if (section_int(section, "ExtendedMode")) {
		if (options->model > MODEL_EXTENDED)
			ini_complain(section->ini, true, section_entry(section, "ExtendedMode"),
				     "ExtendedMode=yes contradicts Model");
		if (options->model != MODEL_EXTENDED)
			section_note(section, "Model", "extended");
		options->model = MODEL_EXTENDED;
	}
	if (options->model == MODEL_EXTENDED)
		options->line_address = section_int(section, "LineAddress");
	options->font_bank = section_int(section, "FontBank");
}

static void read_timing(const struct section *section, struct hd44780_options *options)
{
	const int refresh = section_int(section, "RefreshDisplay");
	const int keep_alive = section_int(section, "KeepAliveDisplay");

	options->repair_seconds =
		refresh && keep_alive ? MIN(refresh, keep_alive) : refresh + keep_alive;
	options->fosc_khz = section_int(section, "Fosc");
	options->delay_mult = section_int(section, "DelayMult");
}

static enum encoding read_rom(const struct section *section, struct hd44780_options *options)
{
	static const enum rom banks[] = { [1] = ROM_WINSTAR, [2] = ROM_CYRILLIC, [3] = ROM_0B };
	const int map = section_int(section, "CharMap");
	const enum encoding encoding = CHAR_MAP_ENCODING(map);
	struct glass_options *glass = &options->glass;

	glass->rom = CHAR_MAP_ROM(map);
	glass->draws_block = encoding == ENCODING_ROM;
	/* Only a Winstar OLED has banks, and none of the upper three is one of Hitachi's ROMs. */
	if (options->font_bank && options->model != MODEL_PT6314_VFD &&
	    (glass->rom == ROM_A00 || glass->rom == ROM_A02))
		glass->rom = banks[options->font_bank];
	return encoding;
}

static void read_matrix(const struct section *section, struct key_names *keys)
{
	static const char usual[][MATRIX_COLUMNS + 1] = { "123AE", "456BF", "789CG", "*0#DH" };
	char key[40];

	for (int x = 0; x < MATRIX_COLUMNS; x++) {
		for (int y = 0; y < MATRIX_ROWS; y++) {
			snprintf(key, sizeof key, "KeyMatrix_%d_%d", x + 1, y + 1);
			snprintf(keys->matrix[x][y], KEY_NAME_SIZE, "%s",
				 section_text(section, key));
			if (!keys->matrix[x][y][0] && y < (int)COUNT(usual))
				keys->matrix[x][y][0] = usual[y][x];
		}
	}
}

/* LCDd's own sample names an EZIO's four buttons, whatever the connection. */
static bool is_from_sample(const struct entry *entry)
{
	static const char *const sample[][2] = {
		{ "KeyMatrix_4_1", "Enter" },
		{ "KeyMatrix_4_2", "Up" },
		{ "KeyMatrix_4_3", "Down" },
		{ "KeyMatrix_4_4", "Escape" },
	};

	for (size_t i = 0; i < COUNT(sample); i++) {
		if (!strcasecmp(entry->key, sample[i][0]) && !strcmp(entry->value, sample[i][1]))
			return true;
	}
	return false;
}

/* One warning serves for all. */
static void warn_of_unused_matrix(const struct section *section, const struct connection_type *type)
{
	const bool is_ezio = !strcmp(type->name, "ezio");
	const struct entry *entry = NULL;

	while ((entry = ini_next(section->ini, section->name, NULL, entry))) {
		const bool names_button =
			!strncasecmp(entry->key, "KeyMatrix_", strlen("KeyMatrix_")) &&
			*entry->value;

		if (!names_button || (is_from_sample(entry) && !is_ezio))
			continue;
		ini_complain(section->ini, false, entry, "%s=%.120s has no effect: it needs %s",
			     entry->key, entry->value,
			     type->can & CAN_BUTTON_MATRIX
				     ? "Keypad=yes"
				     : "a connection with a matrix of buttons");
		return;
	}
}

static void read_keypad(const struct section *section, const struct connection_type *type,
			struct hd44780_options *options)
{
	char key[16];

	options->keypad = (type->direct_buttons || type->can & CAN_BUTTON_MATRIX) &&
			  section_int(section, "Keypad");
	if (!options->keypad || !(type->can & CAN_BUTTON_MATRIX))
		warn_of_unused_matrix(section, type);
	if (!options->keypad)
		return;
	for (int i = 0; i < type->direct_buttons; i++) {
		snprintf(key, sizeof key, "KeyDirect_%c", '1' + i);
		snprintf(options->keys.direct[i], KEY_NAME_SIZE, "%s", section_text(section, key));
	}
	if (type->can & CAN_BUTTON_MATRIX)
		read_matrix(section, &options->keys);
}

static void connect_with(const struct connection_type *type, struct hd44780_options *options)
{
	options->bus = type->bus;
	options->group = type->group;
	options->levels = (struct levels){ NO_LEVEL, NO_LEVEL, NO_LEVEL };
}

bool hd44780_read(const struct section *section, struct driver_settings *driver,
		  const struct settings *settings)
{
	const struct connection_type *type = connection_type_of(section);
	struct hd44780_options *options = &driver->hd44780;

	(void)settings;
	if (!type)
		return false;
	connect_with(type, options);
	read_model(section, options);
	read_geometry(section, driver);
	driver->encoding = read_rom(section, options);
	options->glass.blank_last_row = !section_int(section, "Lastline");
	read_timing(section, options);
	type->read(section, type, options);
	read_keypad(section, type, options);
	if (!(type->can & CAN_SECOND_CONTROLLER) && glass_controllers(&options->glass) == 2)
		ini_complain(section->ini, true, section_entry(section, "Size"),
			     "Size is too large: %s drives at most 80 characters", type->name);
	backlight_note(section, options);
	driver->glass = options->glass;
	driver->has_backlight = backlight_can_go_out(options);
	return true;
}

bool hd44780_read_sdeclcd(const struct section *section, struct driver_settings *driver,
			  const struct settings *settings)
{
	static const char names[][KEY_NAME_SIZE] = { "Up", "Right", "Down", "Left" };
	struct hd44780_options *options = &driver->hd44780;

	(void)settings;
	connect_with(&connection_sdeclcd, options);
	options->glass.width = 20;
	options->glass.height = options->glass.upper_rows = 2;
	options->fosc_khz = FOSC_SLOWEST_KHZ;
	options->delay_mult = 1;
	options->repair_seconds = section_int(section, "RefreshDisplay");
	options->backlight = BACKLIGHT_EXTERNAL;
	options->keypad = true;
	memcpy(options->keys.direct, names, sizeof names);
	connection_sdeclcd.read(section, &connection_sdeclcd, options);
	driver->glass = options->glass;
	driver->encoding = ENCODING_ROM_UNLESS_UTF8;
	driver->has_backlight = true;
	return true;
}
