#include "daemon/setup/handover.h"

#include <string.h>
#include <unistd.h>

#define USUAL_FILE SYSCONFDIR "/lcdmuxd.conf"
#define INSTANCES SYSCONFDIR "/lcdmux/"
#define SERVICE "lcdmuxd.service"
#define SOCKET "lcdmuxd.socket"
#define STATUS "lcdmux-status.service"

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
	static const char allowed[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
	size_t size;

	if (strncmp(path, INSTANCES, strlen(INSTANCES)) != 0)
		return 0;
	path += strlen(INSTANCES);
	size = strspn(path, allowed);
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

void handover_make_way(struct handover *self)
{
	struct units units = { 0 }, programs;

	if (has_systemd(self))
		services_running(&units);
	services_started_by_hand(self->root, &units, &programs);
	for (int i = 0; i < programs.count; i++)
		SAY("\n%s is running, but not as a service. If it has this display, end it before you go on.",
		    programs.names[i]);
	for (int i = 0; i < units.count; i++) {
		const char *unit = units.names[i];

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
	cross_off(self, unit);
	if (service_do("enable", unit) && service_do("restart", unit))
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
	if (!dialogue_confirm(self->dialogue, "Show this machine's address and health on it?", YES))
		SAY("To do that later:\n    sudo systemctl enable --now lcdmux-status");
	else if (start(self, STATUS) && has_its_display(self))
		SAY("Done. The display shows the address within a few seconds.");
}

void handover_offer_start(struct handover *self, const char *port)
{
	if (!*self->unit) {
		SAY("\nStart the display with the first command. The second then shows this machine's address and health on it.\n"
		    "    sudo lcdmuxd -c %s\n    lcdmux-status%s%s",
		    self->path, *port ? " -p " : "", port);
		return;
	}
	SAY("%s", "");
	if (!dialogue_confirm(self->dialogue, "Start the display now, and at every boot?", YES)) {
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
		if (*self->stopped.names[i])
			service_do("start", self->stopped.names[i]);
	}
}
