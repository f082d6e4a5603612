/* LVM, as far as sysfs shows it: a mapping's link to a pulled disk dangles. */
#include "tools/base/lvm.h"
#include "tools/base/files.h"
#include "tools/status/machine/blocks.h"
#include "tools/status/machine/readers/arrays/arrays.h"

static struct array *array_named(struct machine *machine, const char *name)
{
	struct array *array = array_find(machine, "LVM", name);

	return array ? array : array_add(machine, "LVM", name);
}

/* A leg may have failed although its disk is there, so this alone never says "ok". */
static void read_leg(struct machine *machine, const char *folder, const char *mapping,
		     const char *suffix)
{
	const struct phrase raid = lvm_name(phrase("%.*s", (int)(suffix - mapping), mapping).text);
	const struct phrase lost = block_lost(folder);
	struct array *array = array_named(machine, raid.text);

	if (!array)
		return;
	array->members++;
	if (*lost.text)
		array_set_trouble(array, ARRAY_DEGRADED, array->severity + 1,
				  array_casualties(array->severity + 1, lost.text, "lost").text);
	KEEP(array->state, array->severity ? "degraded" : phrase("%d disks", array->members).text);
}

/* A guest's volume or a thin pool is mounted nowhere, so its group stands for it. */
static void read_volume(struct machine *machine, const char *folder, const char *mapping)
{
	const struct phrase lost = block_lost(folder);
	struct phrase group = lvm_name(mapping);
	struct array *array;

	group.text[strcspn(group.text, "/")] = '\0';
	array = *lost.text ? array_named(machine, group.text) : NULL;
	if (array) {
		KEEP(array->state, array_casualties(1, lost.text, "lost").text);
		array_set_trouble(array, ARRAY_BEYOND_USE, array->severity + 1, array->state);
	}
}

static void read_mapping(struct machine *machine, const char *folder)
{
	const struct phrase mapping = file_line(folder, "dm/name");
	const char *name = mapping.text, *suffix = block_image_suffix(name);
	const bool serves_a_raid = strstr(name, "_rimage_") || strstr(name, "_mimage_") ||
				   strstr(name, "_rmeta_") || strstr(name, "_mlog");

	if (suffix)
		read_leg(machine, folder, name, suffix);
	else if (!serves_a_raid && !strncmp(file_line(folder, "dm/uuid").text, "LVM-", 4))
		read_volume(machine, folder, name);
}

static void take_raid(struct machine *machine, const struct fact *fact)
{
	struct array *array = array_find(machine, "LVM", fact->fields[FACT_ABOUT]);
	const int dead = (int)MIN(fact_number(fact, RAID_DEAD), INT16_MAX);
	const char *progress = fact->fields[RAID_PROGRESS];

	if (!array || dead < array->severity)
		return;
	if (dead > array->severity)
		array_set_trouble(array, ARRAY_DEGRADED, dead,
				  array_casualties(dead, "", "failed").text);
	if (dead > 0)
		KEEP(array->state, "degraded");
	else
		KEEP(array->state, *progress ? progress : "ok");
}

/* Its data is judged as a disk's. It stops as well when its metadata is full. */
static void take_thin_pool(struct machine *machine, const struct fact *fact)
{
	const int64_t metadata = fact_number(fact, THIN_METADATA);
	const char *fault = fact->fields[THIN_FAULT];
	struct array *array;

	if (!*fault && metadata < machine->config->full_percent)
		return;
	array = array_named(machine, fact->fields[FACT_ABOUT]);
	if (!array)
		return;
	KEEP(array->state, *fault ? fault : phrase("meta %jd%%", (intmax_t)metadata).text);
	array_set_trouble(array, *fault ? ARRAY_BEYOND_USE : ARRAY_DEGRADED, metadata >= 99,
			  array->state);
}

void arrays_read_lvm(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/block/dm-*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_mapping(machine, found.gl_pathv[i]);
	globfree(&found);
	FOR_EACH(const struct fact, fact, machine->facts[TOPIC_LVM].list) {
		if (fact_is(fact, "raid"))
			take_raid(machine, fact);
		else if (fact_is(fact, "thin"))
			take_thin_pool(machine, fact);
	}
	if (!machine->facts[TOPIC_LVM].fresh && lvm_needs_root(machine->root))
		gaps_note(&machine->gaps, GAP_LATER,
			  "LVM's thin pools, and errors in its RAID. " START_THE_COLLECTOR);
}
