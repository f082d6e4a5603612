/* LVM, as far as sysfs shows it: a mapping's link to a pulled disk dangles. */
#include "tools/base/files.h"
#include "tools/status/machine/blocks.h"
#include "tools/status/machine/readers/arrays/arrays.h"

/* "my--group-pool-tpool" is "my-group/pool". */
static struct phrase lvm_name(const char *mapping)
{
	struct phrase name = { "" };
	size_t size = 0;
	bool has_group = false;

	for (const char *at = mapping; *at && size < PHRASE_SIZE - 1; at++) {
		const bool separates = *at == '-' && at[1] != '-';

		if (separates && has_group)
			break;
		has_group |= separates;
		at += *at == '-' && !separates;
		name.text[size++] = separates ? '/' : *at;
	}
	return name;
}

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
		array_set_trouble(array, ARRAY_BEYOND_USE, 0, array->state);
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

void arrays_read_lvm(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/block/dm-*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_mapping(machine, found.gl_pathv[i]);
	globfree(&found);
}
