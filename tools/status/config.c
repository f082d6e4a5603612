#include "tools/status/config.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/ini/rows.h"
#include "common/ini/section.h"
#include "tools/base/ups_address.h"
#include "tools/status/alerts/causes.h"
#include "tools/status/layouts.h"
#include "tools/status/row.h"
#include "tools/status/values.h"

#define SECONDS(in, key, usual)                                             \
	{                                                                   \
		in, key, SETTING_SECONDS, usual, .min = 1, .max = INT32_MAX \
	}

static const struct setting settings[] = {
	TEXT("status", "Host", "127.0.0.1", 253),
	ADDRESS("status", "Port", "13666", 1, 65535),
	LIST("status", "Screens"),
	LIST("status", "Disk"),
	LIST("status", "DiskName"),
	LIST("status", "Hide"),
	LIST("status", "Interface"),
	LIST("status", "Ups"),
	BOOLEAN("status", "Fahrenheit", "no", NULL),
	BOOLEAN("status", "Alerts", "yes", NULL),
	NUMBER("status", "FullPercent", "90", 1, 100),
	NUMBER("status", "HotCelsius", "85", 1, 150),
	NUMBER("status", "HotDiskCelsius", "55", 1, 150),
	NUMBER("status", "HotSsdCelsius", "75", 1, 150),
	LIST("status", "Ignore"),
	LIST("status", "Key"),
	BOOLEAN("status", "Power", "no", NULL),
	LIST("screen", "Row"),
	TEXT("value", "File", "", 1024),
	TEXT("value", "Command", "", 4096),
	SECONDS("value", "Interval", "10"),
	SECONDS("value", "Timeout", "5"),
	TEXT("value", "AlertAbove", "", 32),
	TEXT("value", "AlertBelow", "", 32),
	BOOLEAN("value", "AlertOnFailure", "no", NULL),
	{ 0 },
};

const struct schema config_schema = { .settings = settings, .verbatim = "Command" };

/* Units have backslashes in their names. */
static bool matches(const char *item, const char *name)
{
	return *name && (!strcmp(item, name) || fnmatch(item, name, FNM_NOESCAPE) == 0);
}

bool list_matches(const struct list *list, const char *name)
{
	for (int i = 0; i < list->count; i++) {
		if (matches(list->items[i], name))
			return true;
	}
	return false;
}

bool config_ignores_both(const struct config *config, const char *kind, const char *thing)
{
	const size_t size = strlen(kind);

	for (int i = 0; i < config->ignored.count; i++) {
		const char *item = config->ignored.items[i];

		if (!strncasecmp(item, kind, size) && item[size] == ':' &&
		    matches(item + size + 1, thing))
			return true;
	}
	return false;
}

bool config_ignores(const struct config *config, const char *kind, const char *thing)
{
	for (int i = 0; i < config->ignored.count; i++) {
		if (!strcasecmp(config->ignored.items[i], kind))
			return true;
	}
	return list_matches(&config->ignored, thing) || config_ignores_both(config, kind, thing);
}

/* The NAME of [KIND NAME], or NULL. */
static const char *name_in(const char *section, const char *kind)
{
	const size_t size = strlen(kind);

	return !strncasecmp(section, kind, size) && section[size] == ' '
		       ? section + size + strspn(section + size, " ")
		       : NULL;
}

static bool opens_section(const struct ini *ini, const struct entry *entry)
{
	return ini_next(ini, entry->section, NULL, NULL) == entry;
}

static bool has_room(struct ini *ini, const struct entry *entry, int count, int most)
{
	return count < most ||
	       ini_complain(ini, true, entry, "one too many: expected at most %d of these", most);
}

/* Without blanks around it, or a slash at its end. */
static char *trimmed(char *item)
{
	size_t size;

	item += strspn(item, " ");
	for (size = strlen(item); size > 1 && strchr(" /", item[size - 1]); size--)
		item[size - 1] = '\0';
	return item;
}

static void check_item(struct ini *ini, const struct entry *entry, const char *item)
{
	const char *kind = strcasecmp(entry->key, "Ignore") ? NULL : causes_kind_near(item);

	if (!strcasecmp(entry->key, "Disk") && *item != '/')
		ini_complain(ini, true, entry, "Disk=%.120s: expected a mount point, such as /srv",
			     item);
	else if (!strcasecmp(entry->key, "DiskName") &&
		 (*item == '/' || *item == ':' || !strchr(item, ':')))
		ini_complain(
			ini, true, entry,
			"DiskName=%.120s: expected a name, a colon and a mount point, such as Films:/srv/media",
			item);
	else if (!strcasecmp(entry->key, "Ups") &&
		 !ups_address_parse(item, &(struct ups_address){ .port = 0 }))
		ini_complain(
			ini, true, entry,
			"Ups=%.120s: expected NAME@HOST for NUT or apcupsd@HOST, and maybe :PORT; or none",
			item);
	else if (kind && strcasecmp(kind, item) != 0)
		ini_complain(ini, false, entry,
			     "Ignore=%.120s is no kind of alert; did you mean %s?", item, kind);
}

static void read_list(const struct section *section, const char *key, struct list *list)
{
	for (const struct entry *entry = NULL; (entry = section_list(section, key, entry));) {
		for (char *rest = entry->value; rest;) {
			const char *item = trimmed(strsep(&rest, ","));

			if (!*item || !has_room(section->ini, entry, list->count, LIST_MAX))
				continue;
			check_item(section->ini, entry, item);
			list->items[list->count++] = item;
			section_note(section, key, "%s", item);
		}
	}
}

static void add_screen(const struct section *status, struct config *config,
		       const struct entry *entry, struct config_screen screen)
{
	if (!has_room(status->ini, entry, config->screen_count, LIST_MAX))
		return;
	config->screens[config->screen_count++] = screen;
	section_note(status, "Screens", "%s",
		     screen.section ? name_in(screen.section, "screen")
				    : layouts[screen.built_in].name);
}

/* One's own screen replaces a built-in one of its name. */
static struct config_screen screen_named(const struct ini *ini, const char *word,
					 const char **nearest)
{
	for (int i = 0; i < ini->count; i++) {
		const char *name = name_in(ini->entries[i].section, "screen");

		if (name && !strcasecmp(name, word))
			return (struct config_screen){ NOT_SET, ini->entries[i].section };
		*nearest = name && name_is_nearer(word, name, *nearest) ? name : *nearest;
	}
	for (int i = 0; layouts[i].name; i++) {
		if (!strcasecmp(layouts[i].name, word))
			return (struct config_screen){ i, NULL };
		*nearest = name_is_nearer(word, layouts[i].name, *nearest) ? layouts[i].name
									   : *nearest;
	}
	return (struct config_screen){ NOT_SET, NULL };
}

static void choose_screens(const struct section *status, struct config *config,
			   const struct entry *entry)
{
	char *rest = entry->value;

	while (rest) {
		const char *word = strsep(&rest, ", "), *nearest = NULL;
		const struct config_screen screen = screen_named(status->ini, word, &nearest);

		if (screen.section || screen.built_in != NOT_SET)
			add_screen(status, config, entry, screen);
		else if (!strcasecmp(word, "none"))
			section_note(status, "Screens", "none");
		else if (nearest)
			ini_complain(status->ini, false, entry,
				     "there is no screen %.40s; did you mean %s?", word, nearest);
		else if (*word)
			ini_complain(
				status->ini, false, entry,
				"there is no screen %.40s: expected a built-in one, or the NAME of a [screen NAME]",
				word);
	}
}

static void read_screens(const struct section *status, struct config *config)
{
	const struct entry *entry = section_list(status, "Screens", NULL);
	const struct ini *ini = status->ini;
	const char *nearest = NULL;

	if (entry) {
		for (; entry; entry = section_list(status, "Screens", entry))
			choose_screens(status, config, entry);
		return;
	}
	for (int i = 0; layouts[i].name; i++) {
		if (!screen_named(ini, layouts[i].name, &nearest).section)
			add_screen(status, config, NULL, (struct config_screen){ i, NULL });
	}
	for (entry = ini->entries; entry < ini->entries + ini->count; entry++) {
		if (name_in(entry->section, "screen") && opens_section(ini, entry))
			add_screen(status, config, entry,
				   (struct config_screen){ NOT_SET, entry->section });
	}
}

static void read_status(const struct section *section, struct config *config)
{
	config->host = section_text(section, "Host");
	config->port = section_int(section, "Port");
	read_screens(section, config);
	read_list(section, "Disk", &config->disks);
	read_list(section, "DiskName", &config->disk_names);
	read_list(section, "Hide", &config->hidden);
	read_list(section, "Interface", &config->interfaces);
	read_list(section, "Ups", &config->upses);
	config->fahrenheit = section_int(section, "Fahrenheit");
	config->alerts = section_int(section, "Alerts");
	config->full_percent = section_int(section, "FullPercent");
	config->hot_celsius = section_int(section, "HotCelsius");
	config->hot_disk_celsius = section_int(section, "HotDiskCelsius");
	config->hot_ssd_celsius = section_int(section, "HotSsdCelsius");
	read_list(section, "Ignore", &config->ignored);
	read_list(section, "Key", &config->keys);
	config->power = section_int(section, "Power");
}

static double read_threshold(const struct section *section, const char *key, double absent)
{
	const char *text = section_text(section, key);
	int size;
	const double number = phrase_number(text, &size);

	if (*text && (isnan(number) || text[size]))
		ini_complain(section->ini, true, section_entry(section, key),
			     "%s=%s: expected a number, such as 30 or -2.5", key, text);
	return *text ? number : absent;
}

static void read_alerting(const struct section *section, struct own_value *value)
{
	value->above = read_threshold(section, "AlertAbove", INFINITY);
	value->below = read_threshold(section, "AlertBelow", -INFINITY);
	value->alerts_on_failure =
		section_int_or(section, "AlertOnFailure", value_has_threshold(value));
	if (!section->ini->failed && value->below > value->above)
		ini_complain(section->ini, true, section_entry(section, "AlertBelow"),
			     "AlertBelow is more than AlertAbove, so every value would alert");
}

static void read_value(const struct section *section, struct config *config)
{
	const struct entry *first = ini_next(section->ini, section->name, NULL, NULL);
	const char *name = section->name + strlen("value");
	struct own_value value = { .name = name + strspn(name, " ") };

	value.file = section_text(section, "File");
	value.command = section_text(section, "Command");
	value.interval_ms = (uint64_t)section_value(section, "Interval");
	value.limit_ms = (uint64_t)section_value(section, "Timeout");
	section_note(section, "Interval", "%.10g", (double)value.interval_ms / 1000);
	section_note(section, "Timeout", "%.10g", (double)value.limit_ms / 1000);
	read_alerting(section, &value);
	if (!*value.file == !*value.command)
		ini_complain(section->ini, true, first, "[%s] needs either File or Command",
			     section->name);
	else if (value_is_taken(config, value.name) || strpbrk(value.name, "{}| "))
		ini_complain(section->ini, true, first,
			     "[%s]: expected a name of one word that --list does not have yet",
			     section->name);
	else if (has_room(section->ini, first, config->value_count, OWN_MAX))
		config->values[config->value_count++] = value;
}

static void want_path(struct config *config, const struct entry *entry, const char *path)
{
	struct list *paths = &config->paths;

	for (int i = 0; i < paths->count; i++) {
		if (!strcmp(paths->items[i], path))
			return;
	}
	if (*path != '/')
		ini_complain(&config->ini, true, entry,
			     "Row: expected a path that begins with /, not %.120s", path);
	else if (has_room(&config->ini, entry, paths->count, LIST_MAX) &&
		 (paths->items[paths->count] = strdup(path)))
		paths->count++;
}

/* Earlier releases took such a file, and a monitor must not stop because it was upgraded. */
static void refuse_argument(struct config *config, const struct entry *entry,
			    const struct field *field)
{
	const bool had_failed = config->ini.failed;

	ini_complain(&config->ini, true, entry,
		     "Row: %s takes no argument, so {%s:%.40s} shows a dash; write {%s}",
		     field->name, field->name, field->text, field->name);
	config->ini.failed = had_failed;
	config->flawed = true;
}

static void check_row(struct config *config, const struct entry *entry)
{
	struct field field;

	for (const char *at = entry->value; row_next(&at, &field);) {
		const char *nearest = *field.name ? value_near(config, field.name) : NULL;

		config->extras |= value_extras(config, field.name);
		if (field.problem)
			ini_complain(&config->ini, true, entry, "Row=%.120s: %s", entry->value,
				     field.problem);
		else if (*field.name && !value_is_known(config, field.name))
			ini_complain(&config->ini, true, entry, "Row: there is no value %s; %s%s%s",
				     field.name,
				     nearest ? "did you mean "
					     : "--list prints those that there are",
				     nearest ? nearest : "", nearest ? "?" : "");
		else if (*field.name && *field.text && !value_takes_argument(config, field.name))
			refuse_argument(config, entry, &field);
		else if (*field.name && value_takes_path(config, field.name))
			want_path(config, entry, *field.text ? field.text : "/");
	}
}

static void read_screen(const struct section *section, struct config *config)
{
	const struct entry *entry = NULL;

	while ((entry = ini_next(section->ini, section->name, "Row", entry))) {
		check_row(config, entry);
		section_note(section, "Row", "%s", entry->value);
	}
}

static void read_section(struct section section, struct config *config,
			 void (*read)(const struct section *section, struct config *config))
{
	section_check(&section);
	read(&section, config);
	section_end(&section);
}

static void read_all(struct config *config, struct notes *notes)
{
	struct ini *ini = &config->ini;

	read_section((struct section){ ini, "status", "status", notes }, config, read_status);
	/* Rows name values, so those come first. */
	for (int i = 0; i < 2 * ini->count; i++) {
		const struct entry *entry = &ini->entries[i % ini->count];
		const char *kind = i < ini->count ? "value" : "screen";

		if (!opens_section(ini, entry) || !strcasecmp(entry->section, "status"))
			continue;
		if (name_in(entry->section, kind))
			read_section((struct section){ ini, entry->section, kind, notes }, config,
				     i < ini->count ? read_value : read_screen);
		else if (i < ini->count && !name_in(entry->section, "screen"))
			ini_complain(
				ini, false, entry,
				"[%s] is ignored: expected [status], [screen NAME] or [value NAME]",
				entry->section);
	}
}

bool config_load(struct config *config)
{
	struct notes notes;
	size_t size;
	FILE *in_force = open_memstream(&config->in_force, &size);

	config->ini.schema = &config_schema;
	if (!in_force)
		return ini_complain(&config->ini, true, NULL, "out of memory");
	if (config->ini.path)
		ini_read(&config->ini);
	notes_init(&notes, in_force);
	read_all(config, &notes);
	fclose(in_force);
	return !config->ini.failed;
}

void config_release(struct config *config)
{
	for (int i = 0; i < config->paths.count; i++)
		free((char *)config->paths.items[i]);
	ini_release(&config->ini);
	free(config->in_force);
}
