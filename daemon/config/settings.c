/* [server] and [menu], and the drivers that they name. */
#include "daemon/config/settings.h"

#include <errno.h>
#include <netdb.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/config/drivers.h"
#include "daemon/config/table.h"

enum { WAIT_LEAST_MS = 2000, WAIT_DEFAULT_MS = 4000 };

struct settings_storage {
	struct settings settings;
	struct ini ini;
	char *path, *in_force;
	size_t in_force_size;
};

const char *const driver_names[] = { "hd44780", "terminal", "text", "buttons", "linux_input" };

static void read_binds(const struct section *section, struct settings *settings)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST };
	const struct entry *entry = NULL;
	struct addrinfo *address;

	while ((entry = section_list(section, "Bind", entry))) {
		char *host = entry->value;
		const char *numeric;
		bool repeated = false;

		if (*host == '[' && host[strlen(host) - 1] == ']')
			(++host)[strlen(entry->value) - 2] = '\0';
		numeric = strcasecmp(host, "localhost") != 0 ? host : "127.0.0.1";
		for (int i = 0; i < settings->bind_count; i++)
			repeated |= !strcmp(settings->binds[i], numeric);
		/* The library also takes "1" and "127.1", which are surely slips. */
		if (settings->bind_count == BINDS_MAX ||
		    (!strchr(numeric, ':') && strchr(numeric, '.') == strrchr(numeric, '.')) ||
		    getaddrinfo(numeric, NULL, &hints, &address) != 0) {
			ini_complain(section->ini, true, entry,
				     "Bind=%.60s: expected an IPv4 or IPv6 address, such as "
				     "127.0.0.1 or ::1, "
				     "at most %d times",
				     host, BINDS_MAX);
			continue;
		}
		freeaddrinfo(address);
		if (!repeated)
			settings->binds[settings->bind_count++] = numeric;
	}
	if (settings->bind_count == 0)
		settings->binds[settings->bind_count++] = "127.0.0.1";
	for (int i = 0; i < settings->bind_count; i++)
		section_note(section, "Bind", "%s", settings->binds[i]);
}

static void read_rows(const struct section *section, const char *key, struct rows *rows)
{
	const struct entry *entry = NULL;
	size_t count = 0;

	while ((entry = section_list(section, key, entry)))
		count++;
	rows->rows = count ? calloc(count, sizeof *rows->rows) : NULL;
	while (rows->rows && (entry = section_list(section, key, entry))) {
		rows->rows[rows->count++] = entry->value;
		section_note(section, key, "%s", entry->value);
	}
}

static int read_wait_time(const struct section *section)
{
	const struct entry *entry = section_entry(section, "WaitTime");
	int ms = section_int(section, "WaitTime");

	if (entry && ms < WAIT_LEAST_MS && (ms > 0 || entry->flag))
		ini_complain(section->ini, entry->flag != NULL, entry,
			     "WaitTime=%.120s: expected at least 2 seconds%s", entry->value,
			     entry->flag ? "" : "; using 2");
	ms = ms ? MAX(ms, WAIT_LEAST_MS) : WAIT_DEFAULT_MS;
	section_note(section, "WaitTime", "%.10g", ms / 1000.0);
	return ms;
}

static void read_server(const struct section *section, struct settings *settings)
{
	int title_speed;

	read_binds(section, settings);
	settings->port = section_int(section, "Port");
	settings->max_clients = section_int(section, "MaxClients");
	settings->control_socket = section_text(section, "ControlSocket");
	settings->user = section_text(section, "User");
	if (geteuid() == 0 && !getpwnam(settings->user))
		ini_complain(section->ini, true, section_entry(section, "User"),
			     "User=%s: expected a user of this machine", settings->user);
	settings->foreground = section_int(section, "Foreground");
	settings->syslog = section_int(section, "ReportToSyslog");
	settings->report_level = section_int(section, "ReportLevel");
	settings->frame_interval_us = section_int(section, "FrameInterval");
	settings->wait_time_ms = read_wait_time(section);
	title_speed = section_int(section, "TitleSpeed");
	settings->title_speed = CLAMP(title_speed, 0, 10);
	settings->auto_rotate = section_int(section, "AutoRotate");
	settings->server_screen = (enum server_screen)section_int(section, "ServerScreen");
	settings->heartbeat = (enum level)section_int(section, "Heartbeat");
	settings->backlight = (enum level)section_int(section, "Backlight");
	settings->backlight_timeout_s = section_int(section, "BacklightTimeout");
	settings->backlight_at_exit = (enum level)section_int(section, "BacklightAtExit");
	read_rows(section, "Hello", &settings->hello);
	read_rows(section, "GoodBye", &settings->goodbye);
	settings->toggle_rotate_key = section_text(section, "ToggleRotateKey");
	settings->previous_screen_key = section_text(section, "PrevScreenKey");
	settings->next_screen_key = section_text(section, "NextScreenKey");
}

static void read_menu(const struct section *section, struct settings *settings)
{
	static const char *const keys[MENU_KEY_OTHER] = { "MenuKey", "EnterKey", "UpKey",
							  "DownKey", "LeftKey",	 "RightKey" };

	section_begin(section);
	for (size_t i = 0; i < COUNT(keys); i++)
		settings->menu_keys[i] = section_text(section, keys[i]);
	settings->permissive_goto = section_int(section, "PermissiveGoto");
}

/* A section of any name may say which driver it is for, as File=hd44780.so. */
static int kind_of(const struct ini *ini, const char *name)
{
	const struct entry *file = ini_next(ini, name, "File", NULL);
	char stem[64];

	if (file)
		name = strrchr(file->value, '/') ? strrchr(file->value, '/') + 1 : file->value;
	snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, file ? "." : ""), name);
	return choice_of("hd44780 terminal|curses text buttons linux_input", stem);
}

static void add_driver(const struct section *server, struct settings *settings, const char *name,
		       int kind)
{
	struct driver_settings *driver = &settings->drivers[settings->driver_count];
	const char *other_name = strcasecmp(name, "curses") != 0 ? "curses" : "terminal";

	if (kind == DRIVER_TERMINAL && !ini_next(server->ini, name, NULL, NULL) &&
	    ini_next(server->ini, other_name, NULL, NULL))
		name = other_name;
	if (!strcasecmp(name, driver_names[kind]))
		name = driver_names[kind];
	for (int i = 0; i < settings->driver_count; i++) {
		if (!strcasecmp(settings->drivers[i].section, name))
			return;
	}
	driver->kind = (enum driver_kind)kind;
	snprintf(driver->section, sizeof driver->section, "%s", name);
	settings->driver_count++;
	section_note(server, "Driver", "%s", name);
}

static void choose_drivers(const struct section *server, struct settings *settings)
{
	const struct entry *entry = NULL;
	bool has_display = false;
	size_t count = 1;

	while ((entry = section_list(server, "Driver", entry))) {
		has_display |= (unsigned int)kind_of(server->ini, entry->value) <= DRIVER_TEXT;
		count++;
	}
	settings->drivers = calloc(MIN(count, DRIVERS_MAX), sizeof *settings->drivers);
	if (!settings->drivers) {
		ini_complain(server->ini, true, NULL, "%s", strerror(ENOMEM));
		return;
	}
	if (count == 1)
		add_driver(server, settings, settings->path ? "terminal" : "hd44780",
			   settings->path ? DRIVER_TERMINAL : DRIVER_HD44780);
	while ((entry = section_list(server, "Driver", entry))) {
		const int kind = kind_of(server->ini, entry->value);

		if (kind == NOT_SET)
			ini_complain(server->ini, !has_display, entry,
				     "Driver=%.120s is not supported; there are hd44780, terminal "
				     "(or curses), "
				     "text, buttons and linux_input",
				     entry->value);
		else if (settings->driver_count == DRIVERS_MAX)
			ini_complain(server->ini, true, entry, "Driver: expected at most %d",
				     DRIVERS_MAX);
		else
			add_driver(server, settings, entry->value, kind);
	}
	if (count > 1 && !has_display && !server->ini->failed)
		ini_complain(server->ini, true, section_list(server, "Driver", NULL),
			     "no Driver is a display: expected hd44780, terminal or text too");
}

static void read_console(const struct section *section, struct driver_settings *driver,
			 const struct glass_options *panel, struct settings *settings)
{
	struct console_options *options = &driver->console;
	struct glass_options *glass = &options->glass;

	if (panel)
		memcpy(glass, panel, sizeof *glass);
	if (!settings->width)
		section_size(section, &settings->width, &settings->height);
	if (glass->width != settings->width || glass->height != settings->height) {
		glass->width = settings->width;
		glass->height = settings->height;
		glass->upper_rows = glass->height == 4 && glass->width > 20 ? 2 : glass->height;
	}
	section_note(section, "Size", "%dx%d", glass->width, glass->height);
	if (driver->kind == DRIVER_TEXT)
		return;
	options->ink = (enum colour)section_int(section, "Foreground");
	options->paper_dark = (enum colour)section_int(section, "Background");
	options->paper_lit = (enum colour)section_int(section, "Backlight");
	options->left = section_int(section, "TopLeftX");
	options->top = section_int(section, "TopLeftY");
	options->border = section_int(section, "DrawBorder");
	text_printable(options->caption, sizeof options->caption, section_text(section, "Caption"),
		       ENCODING_LATIN_1);
}

/* Panels come first, because the others follow the first of them. */
static void read_drivers(struct section section, struct settings *settings)
{
	const struct hd44780_options *panel = NULL;

	for (int n = 0; n < 2 * settings->driver_count; n++) {
		struct driver_settings *driver = &settings->drivers[n % settings->driver_count];
		const bool is_panel = driver->kind == DRIVER_HD44780;

		if (is_panel && n >= settings->driver_count && !settings->width) {
			settings->width = driver->hd44780.glass.width;
			settings->height = driver->hd44780.glass.height;
		}
		if (is_panel != (n < settings->driver_count))
			continue;
		section.name = driver->section;
		section.kind = driver_names[driver->kind];
		section_begin(&section);
		if (is_panel) {
			const enum encoding encoding = read_hd44780(&section, driver);

			settings->encoding = panel ? settings->encoding : encoding;
			panel = panel ? panel : &driver->hd44780;
		} else if (driver->kind == DRIVER_BUTTONS) {
			read_buttons(&section, &driver->buttons, panel);
		} else if (driver->kind == DRIVER_LINUX_INPUT) {
			read_linux_input(&section, &driver->evdev);
		} else {
			read_console(&section, driver, panel ? &panel->glass : NULL, settings);
		}
	}
}

static void warn_of_misspelt_sections(struct ini *ini)
{
	static const char *const known[] = { "server", "menu", "hd44780", "buttons",
					     "linux_input" };

	for (int i = 0; i < ini->count; i++) {
		const struct entry *entry = &ini->entries[i];

		for (size_t k = 0; k < COUNT(known); k++) {
			if (name_distance(entry->section, known[k]) == 1 &&
			    ini_next(ini, entry->section, NULL, NULL) == entry &&
			    !ini_next(ini, entry->section, "File", NULL))
				ini_complain(ini, false, entry,
					     "[%s] is not in use; the nearest is [%s]",
					     entry->section, known[k]);
		}
	}
}

static const char *find_file(const struct settings_source *source)
{
	static const char *const usual[] = { SYSCONFDIR "/lcdmuxd.conf", SYSCONFDIR "/LCDd.conf" };

	for (size_t i = 0; i < COUNT(usual) && !source->path; i++) {
		if (access(usual[i], F_OK) == 0)
			return usual[i];
	}
	return source->path;
}

static void read_all(struct settings_storage *storage, FILE *in_force)
{
	struct ini *ini = &storage->ini;
	struct settings *settings = &storage->settings;
	const struct section server = { ini, "server", "server", in_force };

	/* The first entry of a key wins, so flags come first, and of those that are no list the
	 * last. */
	for (int list = 0, count = ini->source->override_count; list < 2; list++) {
		for (int i = 0; i < count; i++) {
			const struct override *flag =
				&ini->source->overrides[list ? i : count - 1 - i];

			if ((setting_find("server", flag->key)->type == SETTING_LIST) == list)
				ini_add(ini, "server", flag->key, flag->value, 0, flag->flag);
		}
	}
	if (ini->path)
		ini_read(ini);
	warn_of_misspelt_sections(ini);
	section_begin(&server);
	choose_drivers(&server, settings);
	read_server(&server, settings);
	read_menu(&(struct section){ ini, "menu", "menu", in_force }, settings);
	read_drivers(server, settings);
}

struct settings *settings_load(const struct settings_source *source)
{
	const char *path = find_file(source);
	struct settings_storage *storage = calloc(1, sizeof *storage);
	FILE *in_force;

	if (!storage)
		return NULL;
	storage->path = path ? strdup(path) : NULL;
	storage->ini = (struct ini){ .source = source, .path = storage->path };
	storage->settings = (struct settings){ .path = storage->path, .storage = storage };
	in_force = open_memstream(&storage->in_force, &storage->in_force_size);
	if (in_force && !path == !storage->path)
		read_all(storage, in_force);
	else
		ini_complain(&storage->ini, true, NULL, "%s", strerror(ENOMEM));
	if (in_force)
		fclose(in_force);
	storage->ini.source = NULL;
	if (!storage->ini.failed)
		return &storage->settings;
	settings_free(&storage->settings);
	return NULL;
}

void settings_free(struct settings *settings)
{
	if (!settings)
		return;
	ini_release(&settings->storage->ini);
	free(settings->drivers);
	free(settings->hello.rows);
	free(settings->goodbye.rows);
	free(settings->storage->in_force);
	free(settings->storage->path);
	free(settings->storage);
}

int settings_line(const struct settings *settings, const char *section, const char *key, int nth)
{
	const struct section place = { .ini = &settings->storage->ini, .name = section };
	const struct entry *entry = section_entry(&place, key);

	for (; entry && nth > 0; nth--)
		entry = section_list(&place, key, entry);
	return entry ? entry->line : 0;
}

void settings_print(const struct settings *settings, FILE *out)
{
	fputs(settings->storage->in_force, out);
}
