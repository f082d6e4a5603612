#include "daemon/config/backlight.h"

static bool switches_backlight(const struct hd44780_options *options)
{
	return options->backlight & BACKLIGHT_EXTERNAL && options->has_backlight_switch;
}

void backlight_read(const struct section *section, struct hd44780_options *options, bool by_default)
{
	static const struct choice kinds[] = {
		{ "none", 0 },
		{ "external", BACKLIGHT_EXTERNAL },
		{ "internal", BACKLIGHT_INTERNAL },
		{ "internalCmds", BACKLIGHT_COMMANDS },
		{ 0 },
	};
	const struct entry *entry = section_list(section, "Backlight", NULL);
	bool given = false;

	for (; entry; entry = section_list(section, "Backlight", entry)) {
		const struct choice *named = choice_find(kinds, entry->value);
		const int kind = named				 ? named->value
				 : boolean_of(entry->value) == 1 ? BACKLIGHT_EXTERNAL
								 : boolean_of(entry->value);

		if (kind == NOT_SET)
			ini_complain(
				section->ini, false, entry,
				"Backlight=%.120s is ignored: expected yes, no, external, internal or internalCmds",
				entry->value);
		options->backlight |= MAX(kind, 0);
		given |= kind != NOT_SET;
	}
	if (!given)
		options->backlight = (by_default ? BACKLIGHT_EXTERNAL : 0) |
				     (options->model > MODEL_EXTENDED ? BACKLIGHT_INTERNAL : 0);
	if (options->backlight & BACKLIGHT_INTERNAL && options->model <= MODEL_EXTENDED)
		ini_complain(
			section->ini, false, section_list(section, "Backlight", NULL),
			"Backlight=internal switches nothing: it needs an OLED or VFD as Model");
	if (options->backlight & BACKLIGHT_COMMANDS) {
		options->backlight_on_bytes = (uint32_t)section_value(section, "BacklightCmdOn");
		options->backlight_off_bytes = (uint32_t)section_value(section, "BacklightCmdOff");
		if (!options->backlight_on_bytes || !options->backlight_off_bytes) {
			ini_complain(
				section->ini, false, section_entry(section, "Backlight"),
				"Backlight=internalCmds is ignored: it needs BacklightCmdOn and BacklightCmdOff");
			options->backlight &= ~BACKLIGHT_COMMANDS;
		}
	}
	if (options_have_brightness(options))
		backlight_read_brightness(section, &options->levels);
}

void backlight_read_brightness(const struct section *section, struct levels *levels)
{
	levels->on = section_int(section, "Brightness");
	levels->off = section_int(section, "OffBrightness");
}

void backlight_note(const struct section *section, const struct hd44780_options *options)
{
	const struct entry *entry = section_list(section, "Backlight", NULL);
	const struct entry *mask = section_entry(section, "i2c_line_BL");

	if (switches_backlight(options))
		section_note(section, "Backlight", "external");
	else if (options->backlight & BACKLIGHT_EXTERNAL && entry && !entry->mentioned &&
		 !(mask && mask->mentioned))
		ini_complain(
			section->ini, false, entry,
			"Backlight=%s has no effect: it needs a line or bit of its own for the backlight",
			entry->value);
	if (options->backlight & BACKLIGHT_INTERNAL)
		section_note(section, "Backlight", "internal");
	if (options->backlight & BACKLIGHT_COMMANDS)
		section_note(section, "Backlight", "internalCmds");
	if (!notes_have(section->notes, "Backlight"))
		section_note(section, "Backlight", "none");
}

bool backlight_can_go_out(const struct hd44780_options *options)
{
	return switches_backlight(options) || options->backlight & BACKLIGHT_COMMANDS ||
	       (options->backlight & BACKLIGHT_INTERNAL && options_have_brightness(options));
}
