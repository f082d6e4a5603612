#include "daemon/setup/draft.h"

#include <assert.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/ini/notes.h"

static void add(struct draft *draft, const char *section, const char *key, const char *value)
{
	struct draft_line line;

	assert(draft->count < DRAFT_LINES);
	snprintf(line.section, sizeof line.section, "%s", section);
	snprintf(line.key, sizeof line.key, "%s", key);
	snprintf(line.value, sizeof line.value, "%s", value);
	draft->lines[draft->count++] = line;
}

void draft_begin(struct draft *draft, const struct sample *sample)
{
	*draft = (struct draft){ .sample = sample };
	for (int i = 0; i < sample->ini.count; i++) {
		const struct entry *entry = &sample->ini.entries[i];

		if (strcasecmp(entry->section, "setup") != 0)
			add(draft, entry->section, entry->key, entry->value);
	}
}

static const char *name_of(const struct draft *draft, const char *section)
{
	return section ? section : sample_driver(draft->sample);
}

static bool is_in(const struct draft_line *line, const char *section)
{
	return !strcasecmp(line->section, section);
}

/* NOT_SET if there is none. */
static int find(const struct draft *draft, const char *section, const char *key)
{
	for (int i = 0; i < draft->count; i++) {
		if (is_in(&draft->lines[i], name_of(draft, section)) &&
		    !strcasecmp(draft->lines[i].key, key))
			return i;
	}
	return NOT_SET;
}

const char *draft_get(const struct draft *draft, const char *section, const char *key)
{
	const int at = find(draft, section, key);

	return at == NOT_SET ? "" : draft->lines[at].value;
}

void draft_set(struct draft *draft, const char *section, const char *key, const char *format, ...)
{
	const int at = find(draft, section, key);
	char value[DEVICE_PATH_SIZE] = "";
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(value, sizeof value, format, arguments);
	va_end(arguments);
	if (at == NOT_SET)
		add(draft, name_of(draft, section), key, value);
	else
		memcpy(draft->lines[at].value, value, sizeof value);
}

/* `key` and `value` are shell patterns. */
static void remove_lines(struct draft *draft, const char *section, const char *key,
			 const char *value)
{
	int kept = 0;

	for (int i = 0; i < draft->count; i++) {
		const struct draft_line line = draft->lines[i];
		const bool matches = is_in(&line, section) &&
				     fnmatch(key, line.key, FNM_CASEFOLD) == 0 &&
				     fnmatch(value, line.value, FNM_CASEFOLD) == 0;

		if (!matches)
			draft->lines[kept++] = line;
	}
	draft->count = kept;
}

void draft_unset(struct draft *draft, const char *section, const char *pattern)
{
	remove_lines(draft, name_of(draft, section), pattern, "*");
}

bool draft_has_backpack(const struct draft *draft)
{
	return !strcasecmp(draft_get(draft, DISPLAY, "ConnectionType"), "i2c");
}

bool draft_has_gpio_buttons(const struct draft *draft)
{
	return *draft_get(draft, "buttons", "key") || *draft_get(draft, "buttons", "encoder");
}

void draft_drop_unused_buttons(struct draft *draft)
{
	remove_lines(draft, "buttons", "*", "");
	if (draft_has_gpio_buttons(draft))
		return;
	remove_lines(draft, "server", "Driver", "buttons");
	/* Nothing would light the backlight again. */
	draft_unset(draft, "server", "BacklightTimeout");
}

void draft_greet(struct draft *draft, int height)
{
	char name[HOST_NAME_MAX + 1] = "";

	gethostname(name, sizeof name - 1);
	name[strcspn(name, ".")] = '\0';
	draft_unset(draft, "server", "Hello");
	draft_unset(draft, "server", "GoodBye");
	add(draft, "server", "Hello", name);
	if (height == 1) {
		draft_set(draft, "server", "GoodBye", "Bye %s", name);
		return;
	}
	add(draft, "server", "Hello", "Hello");
	add(draft, "server", "GoodBye", name);
	add(draft, "server", "GoodBye", "Goodbye");
}

static bool begins_its_section(const struct draft *draft, int at)
{
	for (int i = 0; i < at; i++) {
		if (is_in(&draft->lines[i], draft->lines[at].section))
			return false;
	}
	return true;
}

void draft_print(const struct draft *draft, FILE *out)
{
	struct notes notes;

	notes_init(&notes, out);
	fprintf(out, "# %s\n# \"man lcdmuxd.conf\" explains every setting.\n",
		draft->sample->title);
	for (int first = 0; first < draft->count; first++) {
		const char *section = draft->lines[first].section;

		if (!begins_its_section(draft, first))
			continue;
		for (int i = first; i < draft->count; i++) {
			if (is_in(&draft->lines[i], section))
				notes_add(&notes, draft->lines[i].key, draft->lines[i].value);
		}
		fputc('\n', out);
		notes_flush(&notes, section);
	}
}

char *draft_text(const struct draft *draft)
{
	char *text = NULL;
	size_t size;
	FILE *memory = open_memstream(&text, &size);

	if (!memory)
		return NULL;
	draft_print(draft, memory);
	fclose(memory);
	return text;
}
