#include "daemon/config/drivers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/driver_types.h"

/* A section of any name may say which driver it is for, as File=hd44780.so. */
static const struct driver_type *type_of(const struct ini *ini, const char *name)
{
	const struct entry *file = ini_next(ini, name, "File", NULL);
	char stem[64];

	if (file)
		name = strrchr(file->value, '/') ? strrchr(file->value, '/') + 1 : file->value;
	snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, file ? "." : ""), name);
	return driver_type_find(stem);
}

static void add_driver(const struct section *server, struct settings *settings, const char *name,
		       const struct driver_type *type)
{
	struct driver_settings *driver = &settings->drivers[settings->driver_count];
	const char *other_name =
		type->alias && strcasecmp(name, type->alias) != 0 ? type->alias : type->name;

	if (type->alias && !ini_next(server->ini, name, NULL, NULL) &&
	    ini_next(server->ini, other_name, NULL, NULL))
		name = other_name;
	if (!strcasecmp(name, type->name))
		name = type->name;
	for (int i = 0; i < settings->driver_count; i++) {
		if (!strcasecmp(settings->drivers[i].section, name))
			return;
	}
	driver->type = type;
	snprintf(driver->section, sizeof driver->section, "%s", name);
	settings->driver_count++;
	section_note(server, "Driver", "%s", name);
}

/* LCDd's own sample has a whole [hd44780], for the parallel port, which no one filled in. */
static void imply_driver(const struct section *server, struct settings *settings)
{
	const struct entry *type = ini_next(server->ini, "hd44780", "ConnectionType", NULL);

	if (!settings->path) {
		add_driver(server, settings, "hd44780", driver_type_find("hd44780"));
		return;
	}
	add_driver(server, settings, "terminal", driver_type_find("terminal"));
	settings->drivers[0].console.implied = true;
	if (type && *type->value && strcasecmp(type->value, "4bit") != 0)
		ini_complain(
			server->ini, false, type,
			"Driver=hd44780 is missing from [server], so [hd44780] is not in use and the display is simulated");
	else
		ini_complain(
			server->ini, false, NULL,
			"[server] has no Driver, so the display is simulated; lcdmuxctl watch shows it");
}

static void drop_driver(const struct section *server, const struct entry *entry, bool fatal)
{
	const bool has_only_keys =
		name_is_among(entry->value, (const char *[]){ "lirc", "joy", "irman", NULL });
	const struct entry *file = ini_next(server->ini, entry->value, "File", NULL);
	const char *near = choice_near(driver_choices(), entry->value),
		   *ours = choice_list(driver_choices());

	if (file)
		ini_complain(
			server->ini, fatal, file,
			"File=%.120s is not supported, so [%s] does nothing; the drivers are %s",
			file->value, file->section, ours);
	else if (near)
		ini_complain(server->ini, fatal, entry,
			     "Driver=%.120s is not supported; did you mean %s?", entry->value,
			     near);
	else
		ini_complain(
			server->ini, fatal, entry,
			"Driver=%.120s is not supported, so %s; the drivers are %s", entry->value,
			has_only_keys ? "its buttons do nothing" : "that display shows nothing",
			ours);
}

void drivers_choose(const struct section *server, struct settings *settings)
{
	const struct entry *entry = NULL;
	bool has_display = false;
	size_t count = 1;

	while ((entry = section_list(server, "Driver", entry))) {
		const struct driver_type *type = type_of(server->ini, entry->value);

		has_display |= type && type->traits & DRIVER_SHOWS;
		count++;
	}
	settings->drivers = calloc(MIN(count, DRIVERS_MAX), sizeof *settings->drivers);
	if (!settings->drivers) {
		ini_complain(server->ini, true, NULL, "%s", strerror(ENOMEM));
		return;
	}
	if (count == 1)
		imply_driver(server, settings);
	while ((entry = section_list(server, "Driver", entry))) {
		const struct driver_type *type = type_of(server->ini, entry->value);

		if (!type)
			drop_driver(server, entry, !has_display);
		else if (settings->driver_count == DRIVERS_MAX)
			ini_complain(server->ini, true, entry, "Driver: expected at most %d",
				     DRIVERS_MAX);
		else
			add_driver(server, settings, entry->value, type);
	}
	if (count > 1 && !has_display && !server->ini->failed)
		ini_complain(
			server->ini, true, section_list(server, "Driver", NULL),
			"no Driver drives a display: add one that does, such as Driver=hd44780");
}

static void read_driver(struct section *section, struct driver_settings *driver,
			struct settings *settings)
{
	section->name = driver->section;
	section->kind = driver->type->name;
	if (strcasecmp(section->name, section->kind) != 0 &&
	    ini_next(section->ini, section->name, "File", NULL))
		section_note(section, "File", "%s", section->kind);
	if (driver->type->read(section, driver, settings))
		section_check(section);
	section_end(section);
}

/* Panels come first, because the others follow the first of them. */
void drivers_read(struct section section, struct settings *settings)
{
	const struct driver_settings *panel = settings_first_panel(settings);

	for (int i = 0; i < settings->driver_count; i++) {
		if (settings->drivers[i].type->traits & DRIVER_PANEL)
			read_driver(&section, &settings->drivers[i], settings);
	}
	for (int i = 0; i < settings->driver_count; i++) {
		struct driver_settings *driver = &settings->drivers[i];

		if (!(driver->type->traits & DRIVER_PANEL))
			read_driver(&section, driver, settings);
		if (!settings->width) {
			settings->width = driver->glass.width;
			settings->height = driver->glass.height;
		}
	}
	if (panel)
		settings->encoding = panel->encoding;
}
