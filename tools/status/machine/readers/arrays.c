/* md arrays, ZFS pools and btrfs on several devices. None of these files touches a disk. */
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

static void add(struct machine *machine, const char *kind, const char *name, const char *state,
		bool degraded)
{
	struct array *array;

	if (machine->array_count == ARRAYS_MAX)
		return;
	array = &machine->arrays[machine->array_count++];
	*array = (struct array){ .kind = kind, .degraded = degraded };
	KEEP(array->name, name);
	KEEP(array->state, state);
}

static void read_md(struct machine *machine, char *folder)
{
	const struct phrase action = file_line(folder, "sync_action"),
			    state = file_line(folder, "array_state");
	const struct phrase progress = file_line(folder, "sync_completed"),
			    metadata = file_line(folder, "metadata_version");
	const bool broken = !strcmp(state.text, "broken") || !strcmp(state.text, "inactive"),
		   degraded = broken || file_number(folder, "degraded", 0) > 0;
	char *slash;
	const uint64_t done = strtoull(progress.text, &slash, 10);
	const uint64_t whole = strncmp(slash, " / ", 3) ? 0 : strtoull(slash + 3, NULL, 10);
	struct phrase text = phrase("%s", broken ? state.text : degraded ? "degraded" : "ok");

	/* The container of a BIOS RAID is always inactive. */
	if (!strcmp(state.text, "clear") || !strcmp(file_line(folder, "level").text, "container") ||
	    (!strncmp(metadata.text, "external:", 9) && !strchr(metadata.text, '/')))
		return;
	if (whole && strcmp(action.text, "idle") != 0 && strcmp(action.text, "frozen") != 0)
		text = phrase("%s %d%%", strcmp(action.text, "recover") ? action.text : "rebuild",
			      promille_of(MIN(done, whole), whole) / 10);
	add(machine, "RAID", file_name(dirname(folder)), text.text, degraded);
}

static void read_pool(struct machine *machine, char *path)
{
	const char *folder = dirname(path);
	const struct phrase state = file_line(folder, "state");

	if (*state.text)
		add(machine, "ZFS", file_name(folder), state.text,
		    strcmp(state.text, "ONLINE") != 0);
}

static void read_btrfs(struct machine *machine, char *path)
{
	const char *folder = dirname(path);
	const struct phrase label = file_line(folder, "label");
	glob_t devices = file_find(machine->root,
				   phrase("sys/fs/btrfs/%s/devinfo/*", file_name(folder)).text);
	bool missing = false;

	for (size_t i = 0; i < devices.gl_pathc; i++)
		missing |= file_number(devices.gl_pathv[i], "missing", 0) > 0;
	if (devices.gl_pathc > 1 || missing)
		add(machine, "Btrfs",
		    *label.text ? label.text : phrase("%.8s", file_name(folder)).text,
		    missing ? "degraded" : "ok", missing);
	globfree(&devices);
}

void read_arrays(struct machine *machine)
{
	static const struct {
		const char *pattern;
		void (*read)(struct machine *machine, char *path);
	} kinds[] = {
		{ "sys/block/md*/md", read_md },
		{ "proc/spl/kstat/zfs/*/state", read_pool },
		{ "sys/fs/btrfs/*/devinfo", read_btrfs },
	};

	machine->array_count = 0;
	for (size_t kind = 0; kind < COUNT(kinds); kind++) {
		glob_t found = file_find(machine->root, kinds[kind].pattern);

		for (size_t i = 0; i < found.gl_pathc; i++)
			kinds[kind].read(machine, found.gl_pathv[i]);
		globfree(&found);
	}
}
