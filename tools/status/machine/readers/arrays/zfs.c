/* ZFS pools. Their file of state takes no lock, and answers even while a pool is suspended. */
#include "tools/base/files.h"
#include "tools/status/machine/readers/arrays/arrays.h"

/* A pool that is degraded is worse off than any that has only lost cache disks or spares. */
static int severity_of(bool online, int failed, int erring)
{
	enum { DEGRADED = 256 };

	return array_severity(online ? failed : DEGRADED + MAX(failed, 1), erring);
}

/* The kernel says ONLINE of a pool with checksum errors, or without its cache disk. */
static void take_health(struct array *array, const struct fact *health)
{
	const int failed = (int)MIN(fact_number(health, POOL_FAILED), INT16_MAX),
		  erring = (int)MIN(fact_number(health, POOL_ERRING), INT16_MAX);
	const bool damaged = fact_number(health, POOL_DAMAGED) > 0,
		   online = array->trouble == ARRAY_WELL;
	const char *first = health->fields[POOL_FIRST], *progress = health->fields[POOL_PROGRESS];
	struct phrase detail = array_casualties(failed, first, "failed");

	if (damaged)
		detail = phrase("data lost");
	else if (failed > 0 && erring > 0)
		detail = array_with_errors(detail, erring);
	else if (erring > 0)
		detail = erring > 1 ? phrase("%d disks", erring) : phrase("%.16s", first);
	else if (*progress && failed <= 1)
		detail = phrase("%s", progress);
	if (failed > 0 || !online)
		array_set_trouble(array, ARRAY_DEGRADED,
				  severity_of(online, failed, erring + damaged), detail.text);
	else if (erring > 0 || damaged)
		array_set_trouble(array, ARRAY_ERRORS, erring + damaged, detail.text);
	if (online && array->trouble != ARRAY_WELL)
		KEEP(array->state,
		     failed > 0 ? array_casualties(failed, first, "failed").text : "errors");
	else if (*progress)
		KEEP(array->state, progress);
}

static void take_silence(struct array *array)
{
	const bool was_well = array->trouble == ARRAY_WELL;

	if (was_well)
		KEEP(array->state, "no answer");
	array_set_trouble(array, was_well ? ARRAY_ERRORS : array->trouble, array->severity + 1,
			  "no answer");
}

static void read_pool(struct machine *machine, const char *folder)
{
	/* A pool passes through the last two while it is imported or exported. */
	static const char *const harmless[] = { "ONLINE", "TRANSITIONING", "OFFLINE", NULL };
	static const char *const beyond_use[] = { "SUSPENDED", "FAULTED", "UNAVAIL", NULL };
	const struct phrase state = file_line(folder, "state");
	const char *name = file_name(folder);
	const struct fact *health = facts_find(&machine->facts[TOPIC_ZFS], "health", name);
	const struct fact *late = facts_find(&machine->facts[TOPIC_ZFS], "late", name);
	struct array *array;

	/* An import first tries the pool under the name $import. */
	if (!*state.text || *name == '$' || !(array = array_add(machine, "ZFS", name)))
		return;
	KEEP(array->state, state.text);
	if (!name_is_among(state.text, harmless))
		array_set_trouble(array,
				  name_is_among(state.text, beyond_use) ? ARRAY_BEYOND_USE
									: ARRAY_DEGRADED,
				  severity_of(false, 0, 0), state.text);
	/* What was found in another state is out of date. */
	if (health && !strcmp(health->fields[POOL_STATE], state.text))
		take_health(array, health);
	if (late && fact_number(late, LATE_RUNS) > 1)
		take_silence(array);
	if (!machine->facts[TOPIC_ZFS].fresh)
		gaps_note(
			&machine->gaps, GAP_LATER,
			"the errors of ZFS pools, and what their zvols and snapshots use. " START_THE_COLLECTOR);
}

void arrays_read_zfs(struct machine *machine)
{
	glob_t found = file_find(machine->root, "proc/spl/kstat/zfs/*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_pool(machine, found.gl_pathv[i]);
	globfree(&found);
}
