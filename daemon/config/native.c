#include "daemon/config/native.h"

#include "daemon/config/backlight.h"
#include "daemon/config/wiring.h"
#include "drivers/hd44780/buses/backlight_chips.h"

static void read_light(const struct section *section, struct hd44780_options *options)
{
	const int kind = section_int(section, "BacklightChip");
	int32_t colour;

	backlight_read(section, options, kind != NOT_SET);
	options->has_backlight_switch = kind != NOT_SET;
	if (kind == NOT_SET || !(options->backlight & BACKLIGHT_EXTERNAL))
		return;
	options->i2c.backlight_chip = &backlight_chips[kind];
	colour = section_colour(section, "using white");
	options->i2c.colour = colour == NO_COLOUR ? 0xffffff : (uint32_t)colour;
	if (colour == NO_COLOUR)
		section_note(section, "BacklightColor", "white");
	options->levels.on = section_int_or(section, "Brightness", 1000);
	options->levels.off = section_int_or(section, "OffBrightness", 0);
}

void native_read(const struct section *section, const struct connection_type *type,
		 struct hd44780_options *options)
{
	const struct native_chip *chip = options->i2c.chip = type->native;
	struct glass_options *glass = &options->glass;

	wiring_read_address(section, options, "/dev/i2c-1", chip->address);
	options->eight_bit = chip->eight_bit;
	if (options->model != MODEL_STANDARD || options->font_bank || glass->tall_font)
		ini_complain(section->ini, true, section_entry(section, "ConnectionType"),
			     "%s is a controller of its own: expected no Model, FontBank or Font",
			     type->name);
	options->line_address = glass->height > 2 ? chip->line_address : 0;
	if (chip->has_plain_rom && !section_entry(section, "CharMap")) {
		glass->rom = ROM_ASCII;
		notes_drop(section->notes, "CharMap");
	}
	glass->draws_block |= chip->has_plain_rom;
	if (chip->set_contrast) {
		options->i2c.five_volts = section_int(section, "Supply");
		options->levels.contrast = section_int_or(section, "Contrast",
							  chip->contrast[options->i2c.five_volts]);
	}
	read_light(section, options);
}
