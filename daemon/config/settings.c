/* [server] and [menu], and the loading of the whole. */
#include "daemon/config/settings.h"

#include <arpa/inet.h>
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
	const struct settings_source *source; /* while it is loaded */
	struct ini ini;
	char *path, *in_force;
	size_t in_force_size;
	char control_socket[108];
};

static bool is_ipv6(const char *address, const struct in6_addr *wanted)
{
	struct in6_addr parsed;

	return inet_pton(AF_INET6, address, &parsed) == 1 && IN6_ARE_ADDR_EQUAL(&parsed, wanted);
}

static bool is_loopback(const char *address)
{
	return !strncmp(address, "127.", 4) || is_ipv6(address, &in6addr_loopback);
}

/* The kernel refuses to listen on both of such a pair. */
static bool covers(const char *wide, const char *narrow)
{
	if (!strcmp(wide, narrow) || !strcmp(wide, BIND_EVERYWHERE))
		return true;
	if (strchr(narrow, ':'))
		return is_ipv6(wide, &in6addr_any);
	return !strcmp(wide, "0.0.0.0") && strcmp(narrow, BIND_EVERYWHERE) != 0;
}

/* NULL if it is none. The library also takes "1" and "127.1", which are surely slips. */
static const char *address_of(char *host)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST };
	struct addrinfo *address;

	if (*host == '[' && host[strlen(host) - 1] == ']') {
		host[strlen(host) - 1] = '\0';
		host++;
	}
	if (!strcasecmp(host, "localhost"))
		return "127.0.0.1";
	if (!strcmp(host, BIND_EVERYWHERE))
		return host;
	if ((!strchr(host, ':') && strchr(host, '.') == strrchr(host, '.')) ||
	    getaddrinfo(host, NULL, &hints, &address) != 0)
		return NULL;
	freeaddrinfo(address);
	return host;
}

static void add_bind(const struct section *section, struct settings *settings,
		     const struct entry *entry, const char *address)
{
	int kept = 0;

	for (int i = 0; i < settings->bind_count; i++) {
		if (covers(settings->binds[i], address))
			return;
	}
	if (settings->bind_count > 0 && !entry->flag && !is_loopback(address))
		ini_complain(
			section->ini, false, entry,
			"Bind=%s lets other machines in. LCDd ignored every Bind but the first, and lcdmuxd does not",
			address);
	for (int i = 0; i < settings->bind_count; i++) {
		if (!covers(address, settings->binds[i]))
			settings->binds[kept++] = settings->binds[i];
	}
	settings->bind_count = kept;
	if (settings->bind_count == BINDS_MAX)
		ini_complain(section->ini, true, entry, "Bind: expected at most %d", BINDS_MAX);
	else
		settings->binds[settings->bind_count++] = address;
}

static void read_binds(const struct section *section, struct settings *settings)
{
	const struct entry *entry = NULL;

	while ((entry = section_list(section, "Bind", entry))) {
		const char *address = address_of(entry->value);

		if (address)
			add_bind(section, settings, entry, address);
		else
			ini_complain(
				section->ini, true, entry,
				"Bind=%.60s: expected an address, such as 127.0.0.1 or ::1, or * for all",
				entry->value);
	}
	if (settings->bind_count == 0)
		settings->binds[settings->bind_count++] = "127.0.0.1";
	for (int i = 0; i < settings->bind_count; i++)
		section_note(section, "Bind", "%s", settings->binds[i]);
}

/* The daemon changes its folder when it detaches. */
static void read_control_socket(const struct section *section, struct settings *settings)
{
	const char *path = section_text(section, "ControlSocket"),
		   *folder = settings->storage->source->folder;
	char *whole = settings->storage->control_socket;
	const int room = sizeof settings->storage->control_socket;

	settings->control_socket = path;
	if (!*path || *path == '/' || !folder)
		return;
	if (snprintf(whole, room, "%s/%s", folder, path) >= room)
		ini_complain(
			section->ini, true, section_entry(section, "ControlSocket"),
			"ControlSocket is too long with the folder %.200s: expected at most %d bytes",
			folder, room - 1);
	settings->control_socket = whole;
	section_note(section, "ControlSocket", "%s", whole);
}

/* Unlike other lists, these keep their empty values. */
static void read_rows(const struct section *section, const char *key, struct rows *rows)
{
	const struct entry *entry = NULL;
	size_t count = 0;

	while ((entry = ini_next(section->ini, section->name, key, entry)))
		count++;
	rows->rows = count ? calloc(count, sizeof *rows->rows) : NULL;
	while (rows->rows && (entry = ini_next(section->ini, section->name, key, entry))) {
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
	read_control_socket(section, settings);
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
	section_note(section, "TitleSpeed", "%d", settings->title_speed);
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

	section_check(section);
	for (size_t i = 0; i < COUNT(keys); i++)
		settings->menu_keys[i] = section_text(section, keys[i]);
	settings->permissive_goto = section_int(section, "PermissiveGoto");
	section_end(section);
}

static const char *name_in_use(const struct ini *ini, const char *kind)
{
	const struct settings *settings =
		&CONTAINER_OF(ini, struct settings_storage, ini)->settings;

	if (!strcmp(kind, "server") || !strcmp(kind, "menu"))
		return kind;
	for (int i = 0; i < settings->driver_count; i++) {
		if (!strcmp(settings->drivers[i].type->name, kind))
			return settings->drivers[i].section;
	}
	return NULL;
}

static void warn_of_fixed_light(const struct section *server, const struct settings *settings)
{
	const char *const keys[] = { settings->backlight_at_exit != LEVEL_OPEN ? "BacklightAtExit"
									       : NULL,
				     settings->backlight_timeout_s ? "BacklightTimeout" : NULL };
	const char *hd44780 = name_in_use(server->ini, "hd44780");
	char hint[80] = "";

	if (hd44780)
		snprintf(hint, sizeof hint, ", as with Backlight=yes in [%s]", hd44780);
	for (int i = 0; i < settings->driver_count; i++) {
		if (settings->drivers[i].has_backlight)
			return;
	}
	for (size_t i = 0; i < COUNT(keys) && !server->ini->failed; i++) {
		if (keys[i])
			ini_complain(
				server->ini, false, section_entry(server, keys[i]),
				"%s has no effect: it needs a backlight that can be switched%s",
				keys[i], hint);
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
					     "[%s] is not in use; did you mean [%s]?",
					     entry->section, known[k]);
		}
	}
}

static const char *find_file(const struct settings_source *source)
{
	static const char *const usual[] = { SYSCONFDIR "/lcdmuxd.conf", SYSCONFDIR "/LCDd.conf",
					     "/etc/LCDd.conf" };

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
	struct notes notes;
	const struct section server = { ini, "server", "server", &notes };

	/* The first entry of a key wins, so flags come first, and of those that are no list the
	 * last. */
	for (int list = 0, count = storage->source->override_count; list < 2; list++) {
		for (int i = 0; i < count; i++) {
			const struct override *flag =
				&storage->source->overrides[list ? i : count - 1 - i];

			if ((setting_find(&daemon_schema, "server", flag->key)->type ==
			     SETTING_LIST) == list)
				ini_add(ini, "server", flag->key, flag->value, 0, flag->flag);
		}
	}
	if (storage->source->text)
		ini_read_text(ini, storage->source->text);
	else if (ini->path)
		ini_read(ini);
	warn_of_misspelt_sections(ini);
	notes_init(&notes, in_force);
	drivers_choose(&server, settings);
	section_check(&server);
	read_server(&server, settings);
	section_end(&server);
	read_menu(&(struct section){ ini, "menu", "menu", &notes }, settings);
	drivers_read(server, settings);
	warn_of_fixed_light(&server, settings);
}

struct settings *settings_load(const struct settings_source *source)
{
	const char *path = find_file(source);
	struct settings_storage *storage = calloc(1, sizeof *storage);
	FILE *in_force;

	if (!storage)
		return NULL;
	storage->path = path ? strdup(path) : NULL;
	storage->source = source;
	storage->ini = (struct ini){ .schema = &daemon_schema,
				     .complain = source->complain,
				     .context = source->context,
				     .name_in_use = name_in_use,
				     .path = storage->path };
	storage->settings = (struct settings){ .path = storage->path, .storage = storage };
	in_force = open_memstream(&storage->in_force, &storage->in_force_size);
	if (in_force && !path == !storage->path)
		read_all(storage, in_force);
	else
		ini_complain(&storage->ini, true, NULL, "%s", strerror(ENOMEM));
	if (in_force)
		fclose(in_force);
	storage->source = NULL;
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

const struct driver_settings *settings_first_panel(const struct settings *settings)
{
	for (int i = 0; i < settings->driver_count; i++) {
		if (settings->drivers[i].type->traits & DRIVER_PANEL)
			return &settings->drivers[i];
	}
	return NULL;
}

bool settings_use(const struct settings *settings, enum driver_trait trait)
{
	for (int i = 0; i < settings->driver_count; i++) {
		if (settings->drivers[i].type->traits & trait)
			return true;
	}
	return false;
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
