#include "daemon/config/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/table.h"
#include "protocol/words.h"

enum { SIZE_MOST = 256 };

void section_device(const struct section *section, char device[DEVICE_PATH_SIZE], const char *usual)
{
	const char *given = section_text(section, "Device");

	snprintf(device, DEVICE_PATH_SIZE, "%s", *given ? given : usual);
	section_note(section, "Device", "%s", device);
}

static bool parse_size(const char *text, long *width, long *height)
{
	char *end;

	*width = strtol(text, &end, 10);
	end += strspn(end, " ");
	if (!strncmp(end, "×", 2) || !strncmp(end, "х", 2))
		end++;
	else if (!*end || !strchr("xX*\xd7", *end))
		return false;
	*height = strtol(end + 1, &end, 10);
	return !*end && MIN(*width, *height) >= 1 && MAX(*width, *height) <= SIZE_MOST;
}

void section_size(const struct section *section, int *width, int *height)
{
	const char *text = section_text(section, "Size");
	long across = 0, down = 0;

	if (!parse_size(text, &across, &down)) {
		ini_complain(section->ini, true, section_entry(section, "Size"),
			     "Size=%s: expected COLUMNSxROWS, such as 20x4", text);
		parse_size(setting_find(&daemon_schema, section->kind, "Size")->fallback, &across,
			   &down);
	}
	/* Data sheets and shops often give the rows first. */
	*width = (int)(across <= 4 && down > 4 ? down : across);
	*height = (int)(across <= 4 && down > 4 ? across : down);
}

bool section_level(const struct section *section, const char *key, int *level, int makers)
{
	const int given = section_int_or(section, key, NOT_SET);

	*level = given == NOT_SET ? makers : given;
	return given != NOT_SET;
}

int32_t section_colour(const struct section *section, const char *instead)
{
	static const struct choice names[] = {
		{ "white", 0xffffff },	{ "red", 0xff0000 },	 { "orange", 0xff6000 },
		{ "yellow", 0xffff00 }, { "green", 0x00ff00 },	 { "cyan", 0x00ffff },
		{ "blue", 0x0000ff },	{ "magenta", 0xff00ff }, { 0 }
	};
	const struct entry *entry = ini_next(section->ini, section->name, "BacklightColor", NULL);
	const char *text = section_text(section, "BacklightColor"), *digits = text;
	const struct choice *named = choice_find(names, text);

	if (*text == '#')
		digits++;
	else if (!strncmp(text, "0x", 2))
		digits += 2;
	if (named)
		return named->value;
	if (strlen(digits) == 6 && strspn(digits, "0123456789abcdefABCDEF") == 6)
		return (int32_t)strtol(digits, NULL, 16);
	if (*text)
		ini_complain(section->ini, false, entry,
			     "BacklightColor=%s: expected RRGGBB in hex, or one of: %s; %s", text,
			     choice_list(names), instead);
	else if (entry)
		ini_complain(
			section->ini, false, entry,
			"BacklightColor is empty, since # begins a comment: expected RRGGBB; %s",
			instead);
	notes_drop(section->notes, "BacklightColor");
	return NO_COLOUR;
}

bool section_line(const struct section *section, const struct entry *entry, const char *word,
		  char line[GPIO_NAME_SIZE])
{
	int64_t offset;

	if (number_strict(word, &offset) == STRICT_OK && offset >= 0 && offset <= UINT16_MAX) {
		section_warn_of_octal(section, entry, word, offset);
		snprintf(line, GPIO_NAME_SIZE, "%d", (int)offset);
	} else if ((isalpha((unsigned char)*word) || *word == '_') &&
		   strlen(word) < GPIO_NAME_SIZE) {
		snprintf(line, GPIO_NAME_SIZE, "%s", word);
	} else {
		return ini_complain(
			section->ini, true, entry,
			"%s=%.120s: expected a line's offset without a leading 0, such as 17, or its name, such as GPIO17",
			entry->key, entry->value);
	}
	return true;
}
