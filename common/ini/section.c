#include "common/ini/section.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/words.h"

static const struct setting *row_of_entry(const struct section *section, const struct entry *entry)
{
	const struct setting *row = setting_find(section->ini->schema, section->kind, entry->key);
	char pin[48];

	snprintf(pin, sizeof pin, "pin_%s", entry->key);
	return row ? row : setting_find(section->ini->schema, section->kind, pin);
}

/* A row with a star stands for many keys. */
static const char *key_of(const struct setting *row, const struct entry *entry)
{
	return strchr(row->key, '*') ? entry->key : row->key;
}

static void complain_of_unknown(const struct section *section, const struct entry *entry)
{
	const char *meant = remark_on(section->ini->schema->confusions, section->kind, entry->key),
		   *nearest = NULL;
	const struct ini *ini = section->ini;
	const char *elsewhere = NULL;

	for (const struct setting *row = section->ini->schema->settings; row->key; row++) {
		if (strcmp(row->section, section->kind) != 0) {
			if (!elsewhere && !strcasecmp(row->key, entry->key))
				elsewhere = ini->name_in_use ? ini->name_in_use(ini, row->section)
							     : row->section;
		} else if (!strchr(row->key, '*') &&
			   name_is_nearer(entry->key, row->key, nearest)) {
			nearest = row->key;
		}
	}
	if (elsewhere)
		ini_complain(section->ini, false, entry,
			     "%s is ignored in [%s]; it belongs in [%s]", entry->key, section->name,
			     elsewhere);
	else if (meant || nearest)
		ini_complain(section->ini, false, entry,
			     "unknown setting %s in [%s] is ignored; did you mean %s?", entry->key,
			     section->name, meant ? meant : nearest);
	else
		ini_complain(section->ini, false, entry, "unknown setting %s in [%s] is ignored",
			     entry->key, section->name);
}

static const struct entry *first_entry(const struct section *section, const char *key)
{
	const struct entry *entry = ini_next(section->ini, section->name, key, NULL);

	if (!entry && !strncmp(key, "pin_", 4))
		entry = ini_next(section->ini, section->name, key + 4, NULL);
	return entry;
}

void section_check(const struct section *section)
{
	const struct entry *entry = NULL;

	while ((entry = ini_next(section->ini, section->name, NULL, entry))) {
		const struct setting *row = row_of_entry(section, entry);
		const struct entry *first;

		if (!row && strcasecmp(entry->key, "File") != 0)
			complain_of_unknown(section, entry);
		if (!row || row->type == SETTING_LIST || row->type == SETTING_UNUSED)
			continue;
		first = first_entry(section, key_of(row, entry));
		if (first->line && strcmp(first->value, entry->value) != 0)
			ini_complain(section->ini, false, entry,
				     "%s=%.120s is ignored: line %d has set it to %.120s",
				     entry->key, entry->value, first->line,
				     *first->value ? first->value : "the default");
	}
}

/* Samples are full of lines that switch off what is not there. */
static bool asks_for_nothing(const struct setting *row, const char *value)
{
	return !*value || !strcmp(value, "-1") ||
	       (row->type == SETTING_NUMBER && !strcmp(value, "0")) ||
	       (row->type == SETTING_BOOLEAN && boolean_of(value) == 0);
}

void section_end(const struct section *section)
{
	const struct entry *entry = NULL;

	while (!section->ini->failed &&
	       (entry = ini_next(section->ini, section->name, NULL, entry))) {
		const struct setting *row = row_of_entry(section, entry);
		const char *needs =
			row ? remark_on(section->ini->schema->needs, row->section, row->key) : NULL;

		if (needs && !entry->mentioned && !notes_have(section->notes, key_of(row, entry)) &&
		    !asks_for_nothing(row, entry->value))
			ini_complain(section->ini, false, entry,
				     "%s=%.120s has no effect: it needs %s", entry->key,
				     entry->value, needs);
	}
	notes_flush(section->notes, section->name);
}

const struct entry *section_entry(const struct section *section, const char *key)
{
	const struct entry *entry = first_entry(section, key);

	return entry && (*entry->value || entry->flag) ? entry : NULL;
}

void section_note(const struct section *section, const char *key, const char *format, ...)
{
	const struct setting *row = setting_find(section->ini->schema, section->kind, key);
	char value[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(value, sizeof value, format, arguments);
	va_end(arguments);
	if (!row || row->type != SETTING_LIST)
		notes_drop(section->notes, key);
	notes_add(section->notes, key, value);
}

const struct entry *section_list(const struct section *section, const char *key,
				 const struct entry *after)
{
	const struct entry *entry = ini_next(section->ini, section->name, key, after);

	while (entry && !*entry->value && !entry->flag)
		entry = ini_next(section->ini, section->name, key, entry);
	return entry && after && after->flag && !entry->flag ? NULL : entry;
}

static const char *text_of(const struct section *section, const char *key)
{
	const struct setting *row = setting_find(section->ini->schema, section->kind, key);
	const struct entry *entry = section_entry(section, key);

	if (entry && strlen(entry->value) > (size_t)row->max)
		ini_complain(section->ini, true, entry, "%s is too long: expected at most %d bytes",
			     key, (int)row->max);
	else if (entry)
		return entry->value;
	return row->fallback;
}

const char *section_text(const struct section *section, const char *key)
{
	const char *value = text_of(section, key);

	if (*value)
		section_note(section, key, "%s", value);
	return value;
}

static bool parse_seconds(const char *word, int64_t *ms)
{
	char number[24], *end, *comma;
	double seconds;

	if (strlen(word) >= sizeof number || !(isdigit((unsigned char)*word) || *word == '.'))
		return false;
	memcpy(number, word, strlen(word) + 1);
	comma = strchr(number, ',');
	if (comma)
		*comma = '.';
	seconds = strtod(number, &end);
	*ms = (int64_t)(MIN(seconds, 1e9) * 1000 + 0.5);
	return !*end;
}

static bool parse(const struct setting *row, const char *word, int64_t *value)
{
	const struct choice *choice = row->choices ? choice_find(row->choices, word) : NULL;

	if (row->type == SETTING_CHOICE) {
		*value = choice ? choice->value : NOT_SET;
	} else if (row->type == SETTING_BOOLEAN) {
		*value = choice ? choice->value : boolean_of(word);
	} else {
		return (row->type == SETTING_SECONDS ? parse_seconds(word, value)
						     : number_strict(word, value) == STRICT_OK) &&
		       *value >= row->min && *value <= row->max;
	}
	return *value != NOT_SET;
}

static void complain_of_value(const struct section *section, const struct setting *row,
			      const struct entry *entry)
{
	const bool fatal = row->vital || entry->flag;
	const char *near =
		row->type == SETTING_CHOICE ? choice_near(row->choices, entry->value) : NULL;
	char expected[480];

	if (row->type == SETTING_NUMBER)
		snprintf(expected, sizeof expected, "a whole number from %jd to %jd",
			 (intmax_t)row->min, (intmax_t)row->max);
	else if (row->type == SETTING_SECONDS)
		snprintf(expected, sizeof expected, "seconds, such as 4 or 2.5");
	else if (near)
		snprintf(expected, sizeof expected, "%s, or another of: %s", near,
			 choice_list(row->choices));
	else if (row->type == SETTING_CHOICE)
		snprintf(expected, sizeof expected, "one of: %s", choice_list(row->choices));
	else
		snprintf(expected, sizeof expected, "yes or no%s%s", row->choices ? " or " : "",
			 row->choices ? row->choices->name : "");
	ini_complain(section->ini, fatal, entry, "%s=%.120s: expected %s%s", row->key, entry->value,
		     expected, fatal ? "" : "; using the default");
}

/* One spelling for each value, but a choice keeps the name that the user knows it by. */
static void note_value(const struct section *section, const struct setting *row, int64_t value)
{
	const struct entry *entry = section_entry(section, row->key);
	const struct choice *choice = NULL;

	if (row->type == SETTING_BOOLEAN) {
		section_note(section, row->key, "%s",
			     value > 1 ? row->choices->name
			     : value   ? "yes"
				       : "no");
	} else if (row->type == SETTING_CHOICE) {
		choice = entry ? choice_find(row->choices, entry->value) : NULL;
		for (const struct choice *at = row->choices; !choice && at->name; at++)
			choice = at->value == value ? at : NULL;
		section_note(section, row->key, "%s", choice ? choice->name : "");
	} else if (row->type == SETTING_NUMBER) {
		section_note(section, row->key, strchr(row->fallback, 'x') ? "0x%02jx" : "%jd",
			     (intmax_t)value);
	}
}

void section_warn_of_octal(const struct section *section, const struct entry *entry,
			   const char *word, int64_t value)
{
	if (word[0] == '0' && isdigit((unsigned char)word[1]) && value > 7)
		ini_complain(section->ini, false, entry,
			     "%s: the leading 0 makes %.120s octal, as in LCDd, so it means %jd",
			     entry->key, word, (intmax_t)value);
}

static int64_t value_or(const struct section *section, const char *key, int64_t value)
{
	const struct setting *row = setting_find(section->ini->schema, section->kind, key);
	const struct entry *entry = section_entry(section, key);
	int64_t given;

	if (entry && parse(row, entry->value, &given)) {
		value = given;
		if (row->type == SETTING_NUMBER)
			section_warn_of_octal(section, entry, entry->value, value);
	} else if (entry) {
		complain_of_value(section, row, entry);
	}
	if (value != NOT_SET)
		note_value(section, row, value);
	return value;
}

int64_t section_value(const struct section *section, const char *key)
{
	const struct setting *row = setting_find(section->ini->schema, section->kind, key);
	int64_t fallback;

	return value_or(section, key, parse(row, row->fallback, &fallback) ? fallback : NOT_SET);
}

int section_int(const struct section *section, const char *key)
{
	return (int)section_value(section, key);
}

int section_int_or(const struct section *section, const char *key, int fallback)
{
	return (int)value_or(section, key, fallback);
}
