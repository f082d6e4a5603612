#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

#include "tools/base/say.h"
#include "tools/status/machine/manager.h"

#define SYSTEMD "org.freedesktop.systemd1", "/org/freedesktop/systemd1"
#define SYSTEMD_MANAGER SYSTEMD, "org.freedesktop.systemd1.Manager"
#define LOGIND_MANAGER \
	"org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager"
#define OWNER_CHANGES \
	"type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='org.freedesktop.systemd1'"

enum { MESSAGES_AT_A_TIME = 256, PATIENCE = 10 };

static const char *const methods[POWER_ACTIONS] = { "Reboot", "PowerOff" };

struct permission {
	struct manager *manager;
	const char *method;
	bool granted;
};

struct manager {
	struct machine *machine;
	sd_bus *bus;
	int unanswered, patience; /* in looks, for which an answer is worth waking */
	bool subscribed, list_is_current;
	struct permission permissions[POWER_ACTIONS];
};

bool manager_is_built_in(void)
{
	return true;
}

static int on_units(sd_bus_message *reply, void *context, sd_bus_error *error)
{
	struct manager *self = context;
	struct machine *machine = self->machine;
	const char *name;

	(void)error;
	self->unanswered--;
	if (sd_bus_message_is_method_error(reply, NULL) ||
	    sd_bus_message_enter_container(reply, 'a', "(ssssssouso)") < 0)
		return 0;
	machine->failed.count = 0;
	while (sd_bus_message_read(reply, "(ssssssouso)", &name, NULL, NULL, NULL, NULL, NULL, NULL,
				   NULL, NULL, NULL) > 0) {
		struct unit *unit = APPEND(machine->failed);

		if (unit)
			KEEP(unit->name, name);
	}
	machine->failed_count = machine->failed.count;
	return 0;
}

/* Of the manager's properties, NFailedUnits is the one that changes. */
static int on_change(sd_bus_message *signal, void *context, sd_bus_error *error)
{
	struct manager *self = context;

	(void)error;
	self->list_is_current = false;
	self->subscribed &= !sd_bus_message_is_signal(signal, NULL, "NameOwnerChanged");
	return 0;
}

static int on_permission(sd_bus_message *reply, void *context, sd_bus_error *error)
{
	struct permission *permission = context;
	const sd_bus_error *failure = sd_bus_message_get_error(reply);
	const char *answer = "nothing";

	(void)error;
	permission->manager->unanswered--;
	if (failure)
		answer = failure->name;
	else
		sd_bus_message_read(reply, "s", &answer);
	permission->granted = !strcmp(answer, "yes");
	if (!permission->granted)
		say("Power=yes, but %s is not offered: logind says %s. Install the sample polkit rule, and restart this program",
		    permission->method, answer);
	return 0;
}

static int on_outcome(sd_bus_message *reply, void *context, sd_bus_error *error)
{
	struct manager *self = context;
	const sd_bus_error *failure = sd_bus_message_get_error(reply);

	(void)error;
	self->unanswered--;
	if (failure)
		KEEP(self->machine->refusal, failure->message ? failure->message : failure->name);
	return 0;
}

static void await(struct manager *self, int result)
{
	self->unanswered += result >= 0;
	self->patience = PATIENCE;
}

void manager_connect(struct machine *machine)
{
	struct manager *self;
	sd_bus *bus;

	if (machine->manager || sd_bus_open_system(&bus) < 0)
		return;
	self = machine->manager = malloc(sizeof *self);
	if (!self) {
		sd_bus_close_unref(bus);
		return;
	}
	*self = (struct manager){ .machine = machine, .bus = bus };
	sd_bus_match_signal_async(bus, NULL, SYSTEMD, "org.freedesktop.DBus.Properties",
				  "PropertiesChanged", on_change, NULL, self);
	sd_bus_add_match_async(bus, NULL, OWNER_CHANGES, on_change, NULL, self);
	for (enum power_action i = 0; machine->config->power && i < POWER_ACTIONS; i++) {
		self->permissions[i] = (struct permission){ self, methods[i], false };
		await(self, sd_bus_call_method_async(bus, NULL, LOGIND_MANAGER,
						     phrase("Can%s", methods[i]).text,
						     on_permission, &self->permissions[i], ""));
	}
}

void manager_listen(struct machine *machine)
{
	struct manager *self = machine->manager;
	int result = 1;

	if (!self)
		return;
	self->patience -= self->patience > 0;
	for (int i = 0; i < MESSAGES_AT_A_TIME && result > 0; i++)
		result = sd_bus_process(self->bus, NULL);
	if (result < 0) {
		manager_close(machine);
		return;
	}
	if (!self->subscribed)
		sd_bus_call_method_async(self->bus, NULL, SYSTEMD_MANAGER, "Subscribe", NULL, NULL,
					 "");
	if (!self->list_is_current)
		await(self, sd_bus_call_method_async(self->bus, NULL, SYSTEMD_MANAGER,
						     "ListUnitsFiltered", on_units, self, "as", 1,
						     "failed"));
	self->subscribed = self->list_is_current = true;
}

bool manager_is_asking(const struct machine *machine)
{
	return machine->manager && machine->manager->unanswered > 0 &&
	       machine->manager->patience > 0;
}

bool manager_allows(const struct machine *machine, enum power_action action)
{
	return machine->manager && machine->manager->permissions[action].granted;
}

void manager_request(struct machine *machine, enum power_action action)
{
	struct manager *self = machine->manager;

	if (!manager_allows(machine, action))
		return;
	say("the menu asks for %s", methods[action]);
	await(self, sd_bus_call_method_async(self->bus, NULL, LOGIND_MANAGER, methods[action],
					     on_outcome, self, "b", 0));
}

void manager_close(struct machine *machine)
{
	if (machine->manager)
		sd_bus_close_unref(machine->manager->bus);
	free(machine->manager);
	machine->manager = NULL;
}
