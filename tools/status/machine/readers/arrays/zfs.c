/* ZFS pools. Their file of state takes no lock, and answers even while a pool is suspended. */
#include "tools/base/files.h"
#include "tools/status/machine/readers/arrays/arrays.h"

static void read_pool(struct machine *machine, const char *folder)
{
	static const char *const beyond_use[] = { "SUSPENDED", "FAULTED", "UNAVAIL", NULL };
	const struct phrase state = file_line(folder, "state");
	struct array *array = *state.text ? array_add(machine, "ZFS", file_name(folder)) : NULL;

	if (!array)
		return;
	KEEP(array->state, state.text);
	if (strcmp(state.text, "ONLINE") != 0)
		array_set_trouble(array,
				  name_is_among(state.text, beyond_use) ? ARRAY_BEYOND_USE
									: ARRAY_DEGRADED,
				  1, state.text);
}

void arrays_read_zfs(struct machine *machine)
{
	glob_t found = file_find(machine->root, "proc/spl/kstat/zfs/*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_pool(machine, found.gl_pathv[i]);
	globfree(&found);
}
