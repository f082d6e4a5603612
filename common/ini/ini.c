/*
 * inih cuts long lines, takes indents for continuations and knows no quotes. So a reader of our
 * own takes each whole line, keeps the value aside, and hands inih only "[section]" or "key=".
 */
#include "common/ini/ini.h"

#include <ini.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/ini/decode.h"
#include "protocol/text.h"

enum { NAME_MAX_BYTES = 40, ENTRIES_MAX = 4096 };

struct reader {
	struct ini *ini;
	char *rest, *value;
	struct entry at;
	bool utf8;
};

bool ini_complain(struct ini *ini, bool fatal, const struct entry *where, const char *format, ...)
{
	char what[512], text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(what, sizeof what, format, arguments);
	va_end(arguments);
	if (where && where->line)
		snprintf(text, sizeof text, "%s:%d: %s", ini->path, where->line, what);
	else
		snprintf(text, sizeof text, "%s: %s",
			 where	     ? where->flag
			 : ini->path ? ini->path
				     : "with no configuration file",
			 what);
	for (int i = 0; where && i < ini->count; i++)
		ini->entries[i].mentioned |= where == &ini->entries[i];
	ini->failed |= fatal;
	ini->complain(ini->context, fatal, text);
	return false;
}

void ini_add(struct ini *ini, const char *section, const char *key, const char *value, int line,
	     const char *flag)
{
	struct entry entry = { .line = line, .flag = flag };

	if (ini->count == ini->room && ini->room < ENTRIES_MAX) {
		struct entry *more = realloc(ini->entries, (size_t)(ini->room + 32) * sizeof *more);

		ini->entries = more ? more : ini->entries;
		ini->room += more ? 32 : 0;
	}
	if (ini->count < ini->room)
		entry.section = malloc(strlen(section) + strlen(key) + strlen(value) + 3);
	if (!entry.section) {
		if (!ini->failed)
			ini_complain(ini, true, &entry, "too many settings (limit: %d)",
				     ENTRIES_MAX);
		return;
	}
	entry.key = stpcpy(entry.section, section) + 1;
	entry.value = stpcpy(entry.key, key) + 1;
	memcpy(entry.value, value, strlen(value) + 1);
	ini->entries[ini->count++] = entry;
}

void ini_release(struct ini *ini)
{
	for (int i = 0; i < ini->count; i++)
		free(ini->entries[i].section);
	free(ini->entries);
}

const struct entry *ini_next(const struct ini *ini, const char *section, const char *key,
			     const struct entry *after)
{
	for (int i = after ? (int)(after - ini->entries) + 1 : 0; i < ini->count; i++) {
		const struct entry *entry = &ini->entries[i];

		if (!strcasecmp(entry->section, section) && (!key || !strcasecmp(entry->key, key)))
			return entry;
	}
	return NULL;
}

/* The ASCII character that a word processor or web page meant, 0 for an invisible one, or -1. */
static int plain_form(const struct reader *reader, const char *text, size_t *size)
{
	static const struct {
		const char *forms;
		char plain;
	} pasted[] = {
		{ "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", ' ' },
		{ "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", '\0' },
		{ "“”„＂", '"' },
		{ "＝", '=' },
	};
	const uint8_t lead = (uint8_t)*text;
	char character[5] = "";

	*size = 1;
	if (lead < 0x80)
		return *text == '\t' || *text == '\f' || *text == '\v' ? ' ' : *text;
	if (!reader->utf8)
		return lead == 0xa0 ? ' ' : lead == 0x93 || lead == 0x94 ? '"' : -1;
	*size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
	memcpy(character, text, *size);
	for (size_t i = 0; i < COUNT(pasted); i++) {
		if (strstr(pasted[i].forms, character))
			return pasted[i].plain;
	}
	return -1;
}

static char unescape(char byte)
{
	static const char names[] = "abfnrtv", codes[] = "\a\b\f\n\r\t\v";
	const char *name = strchr(names, byte);

	return (char)(name ? codes[name - names] : byte);
}

/*
 * Cleans, in place, the text up to a comment or an unquoted `stop`. Returns what follows `stop`,
 * or NULL if there is none.
 */
static char *clean(struct reader *reader, char *text, char stop)
{
	char *out = text, *end = text, *in = text, *rest = NULL;
	bool quoted = false, typographic = false;
	size_t size;

	for (; *in; in += size) {
		const int plain = plain_form(reader, in, &size);

		if (!quoted && (plain == '#' || plain == ';' || (stop && plain == stop))) {
			rest = plain == stop ? in + size : NULL;
			break;
		}
		if (plain == '"' && (!quoted || typographic || *in == '"')) {
			typographic = *in != '"';
			quoted = !quoted;
		} else if (quoted && *in == '\\' && in[1] && (uint8_t)in[1] < 0x80) {
			*out++ = unescape(in[size++]);
		} else if (quoted || plain < 0) {
			memmove(out, in, size);
			out += size;
		} else if (plain && (plain != ' ' || out > text)) {
			*out++ = (char)plain;
		}
		if (quoted || (plain && plain != ' '))
			end = out;
	}
	*end = '\0';
	if (quoted)
		ini_complain(reader->ini, true, &reader->at, "a quote is not closed");
	return rest;
}

static char *take_line(struct reader *reader)
{
	char *line = reader->rest;
	char *end = line + strcspn(line, "\r\n");

	reader->rest = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
	*end = '\0';
	reader->at.line++;
	reader->utf8 = text_is_utf8(line);
	return line;
}

static bool is_name(const char *name)
{
	return *name && strlen(name) <= NAME_MAX_BYTES && !strpbrk(name, "[]:=;#\"\r\n");
}

static void clean_value(struct reader *reader, const char *key)
{
	const char *verbatim = reader->ini->schema->verbatim;
	char *start = reader->value + strspn(reader->value, " \t");

	if (!verbatim || strcasecmp(key, verbatim) != 0 || *start == '"') {
		clean(reader, reader->value, '\0');
		return;
	}
	reader->value = start;
	for (char *end = start + strlen(start); end > start && strchr(" \t", end[-1]);)
		*--end = '\0';
}

static char *read_line(char *out, int room, void *context)
{
	struct reader *reader = context;
	char *name;

	if (!*reader->rest)
		return NULL;
	name = take_line(reader);
	reader->value = clean(reader, name, '=');
	*out = '\0';
	/* The fence of a code block comes along when one is pasted. */
	if (!reader->value && (!*name || !strncmp(name, "```", 3)))
		return out;
	if (!reader->value && *name == '[' && name[strlen(name) - 1] == ']') {
		name[strlen(name) - 1] = '\0';
		clean(reader, ++name, '\0');
		if (is_name(name))
			snprintf(out, (size_t)room, "[%s]", name);
	} else if (reader->value && is_name(name)) {
		clean_value(reader, name);
		snprintf(out, (size_t)room, "%s=", name);
	}
	if (!*out)
		ini_complain(
			reader->ini, true, &reader->at,
			"cannot read \"%.50s\": expected [section], Setting=value or # comment",
			name);
	return out;
}

static int take_entry(void *context, const char *section, const char *key, const char *value)
{
	struct reader *reader = context;

	(void)value;
	if (*section)
		ini_add(reader->ini, section, key, reader->value, reader->at.line, NULL);
	else
		ini_complain(reader->ini, true, &reader->at,
			     "%s stands before any section, such as [%s]", key,
			     reader->ini->schema->settings[0].section);
	return 1;
}

/* Changes `text`, and frees it. */
static void read_and_free(struct ini *ini, char *text)
{
	struct reader reader = { .ini = ini, .rest = text };

	if (!strncmp(text, "\ufeff", 3))
		reader.rest += 3;
	reader.at.line = ini_parse_stream(read_line, &reader, take_entry, &reader);
	if (reader.at.line != 0)
		ini_complain(ini, true, reader.at.line > 0 ? &reader.at : NULL, "cannot read this");
	free(text);
}

void ini_read(struct ini *ini)
{
	const char *problem;
	char *text = decode_file(ini->path, &problem);

	if (text)
		read_and_free(ini, text);
	else
		ini_complain(ini, true, NULL, "cannot read the file: %s", problem);
}

void ini_read_text(struct ini *ini, const char *text)
{
	char *copy = strdup(text);

	if (copy)
		read_and_free(ini, copy);
	else
		ini_complain(ini, true, NULL, "out of memory");
}
