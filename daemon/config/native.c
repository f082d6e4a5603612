#include "daemon/config/native.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/backlight.h"
#include "daemon/config/wiring.h"
#include "drivers/hd44780/buses/backlight_chips.h"

static uint32_t read_colour(const struct section *section)
{
	static const struct choice names[] = {
		{ "white", 0xffffff },	{ "red", 0xff0000 },	 { "orange", 0xff6000 },
		{ "yellow", 0xffff00 }, { "green", 0x00ff00 },	 { "cyan", 0x00ffff },
		{ "blue", 0x0000ff },	{ "magenta", 0xff00ff }, { 0 }
	};
	const char *text = section_text(section, "BacklightColor");
	const struct entry *entry = ini_next(section->ini, section->name, "BacklightColor", NULL);
	const struct choice *named = choice_find(names, text);
	const char *digits = text + (*text == '#' ? 1 : strncmp(text, "0x", 2) ? 0 : 2);

	if (entry && !*entry->value)
		ini_complain(
			section->ini, false, entry,
			"BacklightColor is empty, since # begins a comment: expected RRGGBB; using white");
	if (named)
		return (uint32_t)named->value;
	if (strlen(digits) == 6 && strspn(digits, "0123456789abcdefABCDEF") == 6)
		return (uint32_t)strtoul(digits, NULL, 16);
	ini_complain(section->ini, false, section_entry(section, "BacklightColor"),
		     "BacklightColor=%s: expected RRGGBB in hex, or one of: %s; using white", text,
		     choice_list(names));
	section_note(section, "BacklightColor", "white");
	return (uint32_t)names[0].value;
}

static void read_light(const struct section *section, struct hd44780_options *options)
{
	const int kind = section_int(section, "BacklightChip");

	backlight_read(section, options, kind != NOT_SET);
	options->has_backlight_switch = kind != NOT_SET;
	if (kind == NOT_SET || !(options->backlight & BACKLIGHT_EXTERNAL))
		return;
	options->i2c.backlight_chip = &backlight_chips[kind];
	options->i2c.colour = read_colour(section);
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
