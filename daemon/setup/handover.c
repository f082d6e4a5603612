#include "daemon/setup/handover.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/ini/ini.h"
#include "daemon/config/table.h"

#define USUAL_FILE SYSCONFDIR "/lcdmuxd.conf"
#define INSTANCES SYSCONFDIR "/lcdmux/"
#define SERVICE "lcdmuxd.service"
#define SOCKET "lcdmuxd.socket"
#define STATUS "lcdmux-status.service"

enum { FIRST_DISPLAYS_PORT = 13666 };

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

#define SAY(...) dialogue_say(self->dialogue, __VA_ARGS__)

static bool exists(const struct handover *self, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof path, "%s%s", self->root, name);
	return access(path, F_OK) == 0;
}

static bool has_systemd(const struct handover *self)
{
	return exists(self, "/run/systemd/system");
}

/* 0 if it is no instance's file, or has characters that a unit's name cannot have. */
static int instance_name_size(const char *path)
{
	size_t size;

	if (strncmp(path, INSTANCES, strlen(INSTANCES)) != 0)
		return 0;
	path += strlen(INSTANCES);
	size = strspn(path, NAME_CHARACTERS);
	return size <= UNIT_NAME_SIZE / 2 && !strcmp(path + size, ".conf") ? (int)size : 0;
}

void handover_init(struct handover *self, struct dialogue *dialogue, const char *root,
		   const char *path)
{
	const char *name = path ? path : USUAL_FILE;
	const int size = instance_name_size(name);

	*self = (struct handover){ .dialogue = dialogue, .root = root, .is_instance = size > 0 };
	snprintf(self->path, sizeof self->path, "%s%s", root, name);
	if (!has_systemd(self))
		return;
	if (self->is_instance)
		snprintf(self->unit, sizeof self->unit, "lcdmuxd@%.*s.service", size,
			 name + strlen(INSTANCES));
	else if (!strcmp(name, USUAL_FILE))
		strcpy(self->unit, SERVICE);
}

bool handover_hides_lcdds_file(const struct handover *self)
{
	return !strcmp(self->path + strlen(self->root), USUAL_FILE) &&
	       exists(self, "/etc/LCDd.conf");
}

static void ignore(void *context, bool fatal, const char *text)
{
	(void)context, (void)fatal, (void)text;
}

static long port_of(const char *path)
{
	struct ini ini = { .schema = &daemon_schema, .complain = ignore, .path = path };
	const struct entry *entry;
	long port;

	ini_read(&ini);
	entry = ini_next(&ini, "server", "Port", NULL);
	port = entry ? strtol(entry->value, NULL, 0) : FIRST_DISPLAYS_PORT;
	ini_release(&ini);
	return port;
}

bool handover_port_is_taken(const struct handover *self, int port)
{
	bool taken = port == FIRST_DISPLAYS_PORT;
	char pattern[PATH_MAX];
	glob_t files = { 0 };

	snprintf(pattern, sizeof pattern, "%s" INSTANCES "*.conf", self->root);
	glob(pattern, 0, NULL, &files);
	snprintf(pattern, sizeof pattern, "%s" USUAL_FILE, self->root);
	glob(pattern, GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc && !taken; i++)
		taken = strcmp(files.gl_pathv[i], self->path) != 0 &&
			port_of(files.gl_pathv[i]) == port;
	globfree(&files);
	return taken;
}

int handover_usual_port(const struct handover *self)
{
	const long present = port_of(self->path);
	int port = present > 0 && present < UINT16_MAX ? (int)present : FIRST_DISPLAYS_PORT;

	while (handover_port_is_taken(self, port))
		port++;
	return port;
}

void handover_make_way(struct handover *self)
{
	struct units programs;

	if (has_systemd(self))
		services_running(&self->running);
	services_started_by_hand(self->root, &self->running, &programs);
	for (int i = 0; i < programs.count; i++)
		SAY("\n%s is running, but not as a service. If it has this display, end it before you go on.",
		    programs.names[i]);
	for (int i = 0; i < self->running.count; i++) {
		const char *unit = self->running.names[i];

		SAY("\n%s is running. Only one program at a time can use a display.", unit);
		if (!dialogue_confirm(self->dialogue, "Stop it during the setup?", YES))
			continue;
		/* Also if that fails: Ctrl-C ends systemctl, but not its job. */
		memcpy(self->stopped.names[self->stopped.count++], unit, UNIT_NAME_SIZE);
		if (!service_do("stop", unit))
			SAY("It could not be stopped.");
	}
}

/* Whether we had stopped it. It is then no longer ours to give back. */
static bool cross_off(struct handover *self, const char *unit)
{
	for (int i = 0; i < self->stopped.count; i++) {
		if (!strcmp(self->stopped.names[i], unit)) {
			*self->stopped.names[i] = '\0';
			return true;
		}
	}
	return false;
}

static bool start(struct handover *self, const char *unit)
{
	/* A socket cannot start once its service runs. */
	if (!strcmp(unit, SERVICE) && cross_off(self, SOCKET))
		service_do("start", SOCKET);
	if (!service_do("enable", unit)) {
		SAY("%s could not be enabled, so it was not started.", unit);
		return false;
	}
	cross_off(self, unit);
	if (service_do("restart", unit))
		return true;
	SAY("%s did not start. This says why:\n    sudo journalctl -u %s", unit, unit);
	return false;
}

/* The service is not root, so it may be refused a device that the setup could open. */
static bool has_its_display(struct handover *self)
{
	char status[600];

	service_status(self->unit, status, sizeof status);
	if (strncmp(status, "Waiting", strlen("Waiting")) != 0)
		return true;
	SAY("The service runs, but cannot use the display yet. %s", status);
	return false;
}

static void offer_status(struct handover *self)
{
	if (!dialogue_confirm(self->dialogue,
			      "Show this machine's IP address and health on the display?", YES))
		SAY("To do that later:\n    sudo systemctl enable --now lcdmux-status");
	else if (start(self, STATUS) && has_its_display(self))
		SAY("Done. The display shows the IP address within a few seconds.");
}

/* As one word for a shell. */
static void quote(const char *text, char *word, size_t size)
{
	enum { LONGEST_STEP = 4, ENDING = 2 };
	const char *mark = text[strspn(text, NAME_CHARACTERS "./")] ? "'" : "";
	size_t length = (size_t)snprintf(word, size, "%s", mark);

	for (; *text && length + LONGEST_STEP + ENDING <= size; text++)
		length += (size_t)snprintf(word + length, size - length,
					   *text == '\'' ? "'\\'%c" : "%c", *text);
	snprintf(word + length, size - length, "%s", mark);
}

static void tell_how_to_start(struct handover *self, const char *port)
{
	char path[1024];

	quote(self->path, path, sizeof path);
	SAY("\nNo service reads that file. To use it, run:");
	for (int i = 0; i < self->running.count && !*port; i++) {
		if (!strchr(self->running.names[i], '@'))
			SAY("    sudo systemctl stop %s", self->running.names[i]);
	}
	SAY("    sudo lcdmuxd -c %s\nTo show this machine's IP address and health, then run:\n"
	    "    lcdmux-status%s%s",
	    path, *port ? " -p " : "", port);
}

void handover_offer_start(struct handover *self, const char *port)
{
	if (!*self->unit) {
		tell_how_to_start(self, port);
		return;
	}
	SAY("%s", "");
	if (!dialogue_confirm(self->dialogue, "Start lcdmuxd now, and at every boot?", YES)) {
		SAY("To do that later:\n    sudo systemctl enable --now %s%s", self->unit,
		    self->is_instance ? "" : " " STATUS);
		return;
	}
	if (!start(self, self->unit))
		return;
	if (!self->is_instance)
		offer_status(self);
	else if (has_its_display(self))
		SAY("Done. To try it:\n    lcdmuxctl -p %s show Hello", port);
}

void handover_give_back(struct handover *self)
{
	for (int i = 0; i < self->stopped.count; i++) {
		const char *unit = self->stopped.names[i];

		if (*unit && !service_do("start", unit))
			fprintf(self->dialogue->out, "%s could not be started again.\n", unit);
	}
}
