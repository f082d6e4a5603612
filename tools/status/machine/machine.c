#include "tools/status/machine/machine.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

#include "tools/base/files.h"
#include "tools/status/machine/manager.h"
#include "tools/status/machine/readers.h"

enum { BOOTING_S = 120 };

void machine_init(struct machine *machine, const struct config *config)
{
	machine->config = config;
	machine->bell = -1;
	machine->root = config->root;
	machine->cpu_promille = machine->failed_count = UNKNOWN;
	machine->containers = machine->virtual_machines = UNKNOWN;
}

static void read_facts(struct machine *machine)
{
	for (enum topic topic = 0; topic < TOPICS; topic++) {
		facts_release(&machine->facts[topic]);
		machine->facts[topic] = facts_read(machine->root, topic, false);
		FOR_EACH(const struct fact, fact, machine->facts[topic].list) {
			if (fact_is(fact, "gap"))
				gaps_note(&machine->gaps, GAP_SOON, "%s", fact->fields[FACT_ABOUT]);
		}
	}
}

static void note_missing_manager(struct machine *machine)
{
	if (!machine->manager && file_exists(machine->root, "run/systemd/system"))
		gaps_note(&machine->gaps, GAP_LATER, "failed units, because %s.",
			  manager_is_built_in()
				  ? "there is no system bus. Install dbus"
				  : "this build lacks libsystemd. Build it with that");
}

void machine_look(struct machine *machine, bool everything, uint64_t now)
{
	const struct config *config = machine->config;

	machine->time = time(NULL);
	read_system(machine);
	if (everything) {
		tzset();
		gaps_begin(&machine->gaps, now);
		read_facts(machine);
		read_heat(machine);
		read_voltage(machine);
		read_battery(machine);
		if (config->extras & EXTRA_FANS)
			read_fans(machine);
		if (config->extras & EXTRA_GUESTS)
			read_guests(machine);
		read_drives(machine);
		read_arrays(machine);
		read_address(machine);
		read_cables(machine);
		read_disks(machine, now);
		history_age(&machine->histories);
		manager_connect(machine);
		note_missing_manager(machine);
	} else {
		read_far_disks(machine, now);
	}
	read_upses(machine, everything, now);
	read_traffic(machine, now);
	manager_listen(machine);
	for (int i = 0; i < config->value_count; i++) {
		const struct own_value *value = &config->values[i];
		const struct phrase name = phrase("[value %s]", value->name);
		const struct task task = { *value->file ? job_read_file : job_run_command,
					   *value->file ? value->file : value->command, name.text,
					   value->interval_ms, value->limit_ms };

		job_tend(&machine->values[i], &task, now);
	}
}

int machine_bell(const struct machine *machine)
{
	return machine->undervoltage ? -1 : machine->bell;
}

void machine_answer_bell(struct machine *machine)
{
	read_voltage(machine);
}

bool machine_is_asking(const struct machine *machine)
{
	bool asking = manager_is_asking(machine);

	for (int i = 0; i < OWN_MAX; i++)
		asking |= job_is_first(&machine->values[i]);
	FOR_EACH(const struct far_disk, far, machine->far_disks)
		asking |= job_is_first(&far->job);
	FOR_EACH(const struct ups, ups, machine->upses)
		asking |= job_is_first(&ups->job);
	return asking;
}

bool machine_is_booting(const struct machine *machine)
{
	return machine->uptime_s != UNKNOWN && machine->uptime_s < BOOTING_S;
}

void machine_release(struct machine *machine)
{
	for (int i = 0; i < OWN_MAX; i++)
		job_end(&machine->values[i]);
	FOR_EACH(struct far_disk, far, machine->far_disks)
		job_end(&far->job);
	free(machine->far_disks.items);
	FOR_EACH(struct ups, ups, machine->upses)
		job_end(&ups->job);
	free(machine->upses.items);
	free(machine->disks.items);
	free(machine->drives.items);
	free(machine->fans.items);
	free(machine->netdevs.list.items);
	if (machine->bell >= 0)
		close(machine->bell);
	manager_close(machine);
	free(machine->failed.items);
	free(machine->arrays.items);
	free(machine->histories.list.items);
	for (enum topic topic = 0; topic < TOPICS; topic++)
		facts_release(&machine->facts[topic]);
	gaps_release(&machine->gaps);
}

static bool matters_more(const struct battery *battery, const struct battery *other)
{
	return battery->in_use != other->in_use ? battery->in_use
						: battery->percent < other->percent;
}

const struct battery *machine_battery(const struct machine *machine)
{
	const struct battery *found = machine->battery.present ? &machine->battery : NULL;

	FOR_EACH(const struct ups, ups, machine->upses) {
		if (ups->battery.present && (!found || matters_more(&ups->battery, found)))
			found = &ups->battery;
	}
	return found;
}

const struct disk *machine_disk(const struct machine *machine, const char *path)
{
	for (int i = 0; i < machine->disks.count; i++) {
		if (machine->disks.items[i].known && !strcmp(machine->disks.items[i].path, path))
			return &machine->disks.items[i];
	}
	return NULL;
}

/* Bad sectors come before a disk that is not known, and that before one that is well. */
static int concern_about(const struct drive *drive)
{
	if (drive->failing)
		return 4;
	if (drive->bad > 0)
		return drive->new_bad > 0 ? 3 : 2;
	return strcmp(drive->state, "ok") != 0;
}

const struct drive *machine_worst_drive(const struct machine *machine)
{
	const struct drive *worst = NULL;

	FOR_EACH(const struct drive, drive, machine->drives) {
		if (!config_ignores(machine->config, "smart", drive->name) &&
		    (!worst || concern_about(drive) > concern_about(worst)))
			worst = drive;
	}
	return worst;
}

const struct drive *machine_hottest_drive(const struct machine *machine)
{
	const struct drive *hottest = NULL;

	FOR_EACH(const struct drive, drive, machine->drives) {
		if (drive->celsius > (hottest ? hottest->celsius : UNKNOWN))
			hottest = drive;
	}
	return hottest;
}

const struct interface *machine_interface(const struct machine *machine, const char *name)
{
	for (int i = 0; i < machine->interface_count; i++) {
		if (!strcmp(machine->interfaces[i].name, name))
			return &machine->interfaces[i];
	}
	return NULL;
}
