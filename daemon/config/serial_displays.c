#include "daemon/config/serial_displays.h"

#include <string.h>
#include <strings.h>

#include "daemon/config/backlight.h"
#include "daemon/config/serial.h"
#include "daemon/config/table.h"
#include "drivers/serial/crystalfontz.h"
#include "drivers/serial/icp_a106.h"
#include "drivers/serial/matrix_orbital.h"
#include "protocol/words.h"

/* After the size, ROM and levels. */
static bool read_the_rest(const struct section *section, struct driver_settings *driver,
			  const struct dialect *dialect, int baud)
{
	struct serial_options *options = &driver->serial;
	struct glass_options *glass = &options->glass;

	options->dialect = dialect;
	serial_read(section, &options->line, baud);
	options->repair_seconds = section_int(section, "RefreshDisplay");
	if (glass->width > SERIAL_COLUMNS || glass->height > SERIAL_ROWS)
		ini_complain(section->ini, true, section_entry(section, "Size"),
			     "Size=%dx%d: expected at most %dx%d", glass->width, glass->height,
			     SERIAL_COLUMNS, SERIAL_ROWS);
	section_note(section, "Size", "%dx%d", glass->width, glass->height);
	glass->upper_rows = glass->height;
	glass->no_glyphs = !dialect->put_glyph;
	driver->glass = *glass;
	driver->has_backlight = true;
	return true;
}

/* LCDd sends these modules a client's bytes as they are, and scripts rely on that. */
static void read_size_and_rom(const struct section *section, struct driver_settings *driver)
{
	struct serial_options *options = &driver->serial;
	const int map = section_int(section, "CharMap");

	section_size(section, &options->glass.width, &options->glass.height);
	options->glass.rom = map == NOT_SET ? ROM_A00 : CHAR_MAP_ROM(map);
	driver->encoding = map == NOT_SET ? ENCODING_ROM_UNLESS_UTF8 : CHAR_MAP_ENCODING(map);
	options->glass.draws_block = driver->encoding == ENCODING_ROM;
	options->levels = (struct levels){ NO_LEVEL, NO_LEVEL, NO_LEVEL };
}

/*
 * Adafruit's backpack stores its levels, and is made with a contrast of 200 of 255. The brightness
 * is always sent, since the last program may have left it at 0.
 */
static void read_orbital_levels(const struct section *section, struct serial_options *options)
{
	enum { ADAFRUITS_CONTRAST = 785, MATRIX_ORBITALS_CONTRAST = 500 };
	const struct matrix_orbital_model *model = options->model;
	const int makers = model->may_be_backpack ? ADAFRUITS_CONTRAST : MATRIX_ORBITALS_CONTRAST;

	if (!model->is_vfd)
		options->leaves_contrast =
			!section_level(section, "Contrast", &options->levels.contrast, makers);
	if (section_int(section, "hasAdjustableBacklight"))
		backlight_read_brightness(section, &options->levels);
}

bool serial_displays_read_matrix_orbital(const struct section *section,
					 struct driver_settings *driver,
					 const struct settings *settings)
{
	static const struct matrix_orbital_model models[] = {
		[TYPE_HAS_KEYPAD] = { .has_keypad = true, .may_be_backpack = true },
		[TYPE_IS_VFD] = { .is_vfd = true },
		[TYPE_IS_VFD | TYPE_HAS_KEYPAD] = { .is_vfd = true, .has_keypad = true },
	};
	const struct matrix_orbital_model *model = &models[section_int(section, "Type")];
	struct serial_options *options = &driver->serial;
	char key[16];

	(void)settings;
	options->model = model;
	read_size_and_rom(section, driver);
	options->glass.commands[0] = MATRIX_ORBITAL_PREFIX;
	read_orbital_levels(section, options);
	options->colour = section_colour(section, "the stored colour stays");
	options->tell_buttons = section_int(section, "keypad_test_mode");
	for (int i = 0; i < SERIAL_BUTTONS; i++) {
		snprintf(key, sizeof key, "KeyMap_%c", 'A' + i);
		snprintf(options->keys[i], KEY_NAME_SIZE, "%s", section_text(section, key));
	}
	return read_the_rest(section, driver, &matrix_orbital, 19200);
}

/* NULL if there is none. */
static const struct crystalfontz_model *find_crystalfontz(const char *name)
{
	int64_t number;

	if (!strncasecmp(name, "CFA", 3))
		name += 3 + strspn(name + 3, "- ");
	if (number_strict(name, &number) != STRICT_OK)
		return NULL;
	for (const struct crystalfontz_model *model = crystalfontz_models; model->number; model++) {
		if (model->number == number)
			return model;
	}
	return NULL;
}

static const struct crystalfontz_model *read_crystalfontz_model(const struct section *section)
{
	const struct entry *entry = section_entry(section, "Model");
	const struct crystalfontz_model *model = entry ? find_crystalfontz(entry->value) : NULL;

	if (entry && !model)
		ini_complain(section->ini, false, entry,
			     "Model=%.120s: expected 533, 631, 633, 635 or 735; using 633",
			     entry->value);
	if (!model)
		model = find_crystalfontz("633");
	section_note(section, "Model", "%d", model->number);
	return model;
}

bool serial_displays_read_crystalfontz(const struct section *section,
				       struct driver_settings *driver,
				       const struct settings *settings)
{
	const struct crystalfontz_model *model = read_crystalfontz_model(section);
	struct serial_options *options = &driver->serial;
	struct glass_options *glass = &options->glass;

	(void)settings;
	options->model = model;
	glass->width = model->width;
	glass->height = model->height;
	if (section_entry(section, "Size"))
		section_size(section, &glass->width, &glass->height);
	if (glass->width > model->width || glass->height > model->height)
		ini_complain(section->ini, false, section_entry(section, "Size"),
			     "Size is more than the %dx%d of Model=%d", model->width, model->height,
			     model->number);
	glass->rom = model->has_own_rom ? ROM_CRYSTALFONTZ : ROM_A00;
	glass->rows_touch = model->has_own_rom;
	options->levels.contrast = section_int_or(section, "Contrast", model->good_contrast);
	backlight_read_brightness(section, &options->levels);
	/* The old commands take both rows of the glass, whole. */
	options->whole_rows = model->number == 633 && section_int(section, "OldFirmware");
	if (options->whole_rows) {
		glass->width = model->width;
		glass->height = model->height;
	}
	options->reboot = section_int(section, "Reboot");
	return read_the_rest(section, driver, &crystalfontz, model->baud);
}

bool serial_displays_read_icp_a106(const struct section *section, struct driver_settings *driver,
				   const struct settings *settings)
{
	(void)settings;
	read_size_and_rom(section, driver);
	driver->serial.whole_rows = true;
	driver->serial.glass.seven_bits =
		driver->serial.glass.width <= A125_COLUMNS && !section_entry(section, "CharMap");
	return read_the_rest(section, driver, &icp_a106, ICP_A106_BAUD);
}
