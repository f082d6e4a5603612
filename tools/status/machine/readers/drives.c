/* The disks' own opinion of their health, as the collector has heard it. */
#include "tools/base/drives.h"

#include "tools/status/machine/readers.h"

/* Some disks count one sector as bad for a while, and then take that back. */
enum { GROWTH_LEAST = 2, HOTTEST = 150 };

static void explain(struct machine *machine, const char *name, const char *verdict)
{
	static const char *const reasons[][2] = {
		{ "hidden",
		  "its USB adapter hides whether it sleeps, and asking could wake it. Use another adapter" },
		{ "hangs", "smartctl hangs on it. See what dmesg says of it" },
		{ "none", "it gives smartctl no verdict. See what smartctl -i says of it" },
	};

	for (size_t i = 0; i < COUNT(reasons); i++) {
		if (!strcmp(verdict, reasons[i][0]) &&
		    !config_ignores(machine->config, "smart", name))
			gaps_note(&machine->gaps, GAP_SOON,
				  "the health of %s, because %s, or set Ignore=smart:%s.", name,
				  reasons[i][1], name);
	}
}

/* An answer grows old while its disk sleeps. Only bad news is kept. */
static void take_fact(struct machine *machine, struct drive *drive, const struct fact *fact)
{
	const char *verdict = fact->fields[DRIVE_VERDICT];
	const int64_t age = machine->uptime_s - fact_number(fact, DRIVE_HEARD_AT),
		      bad = fact_number(fact, DRIVE_BAD),
		      celsius = fact_number(fact, DRIVE_CELSIUS);
	const bool passed = !strcmp(verdict, "ok");

	drive->failing = !strcmp(verdict, "failing");
	drive->bad = bad;
	drive->new_bad = bad - fact_number(fact, DRIVE_LEAST_BAD);
	drive->new_bad = drive->new_bad >= GROWTH_LEAST ? drive->new_bad : 0;
	if (age <= FACTS_FRESH_S && celsius > 0 && celsius <= HOTTEST)
		drive->celsius = (int)celsius;
	if (drive->failing)
		KEEP(drive->state, "FAILING");
	else if (bad > 0)
		KEEP(drive->state, phrase("%jd bad", (intmax_t)bad).text);
	else if (passed && age <= DRIVE_IDLE_S + FACTS_FRESH_S)
		KEEP(drive->state, "ok");
	else if (passed || !strcmp(verdict, "asleep"))
		KEEP(drive->state, "asleep");
	explain(machine, drive->name, verdict);
}

void read_drives(struct machine *machine)
{
	const struct facts *facts = &machine->facts[TOPIC_SMART];
	glob_t found = drives_find(machine->root);

	machine->drives.count = 0;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		const struct fact *fact = facts_find(facts, "drive", file_name(folder));
		struct drive *drive = drive_is_there(folder) ? APPEND(machine->drives) : NULL;

		if (!drive)
			continue;
		*drive = (struct drive){ .celsius = UNKNOWN, .spins = drive_spins(folder) };
		KEEP(drive->name, file_name(folder));
		if (fact && !strcmp(fact->fields[DRIVE_IDENTITY], drive_identity(folder).text))
			take_fact(machine, drive, fact);
	}
	globfree(&found);
	if (machine->drives.count > 0 && !facts->fresh &&
	    !config_ignores(machine->config, "smart", ""))
		gaps_note(&machine->gaps, GAP_LATER,
			  "the disks' health and heat. " START_THE_COLLECTOR);
}
