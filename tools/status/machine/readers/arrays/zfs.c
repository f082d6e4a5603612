/* ZFS pools. Their file of state takes no lock, and answers even while a pool is suspended. */
#include "tools/base/files.h"
#include "tools/status/machine/readers/arrays/arrays.h"

static void read_pool(struct machine *machine, const char *folder)
{
	/* A pool passes through the last two while it is imported or exported. */
	static const char *const harmless[] = { "ONLINE", "TRANSITIONING", "OFFLINE", NULL };
	static const char *const beyond_use[] = { "SUSPENDED", "FAULTED", "UNAVAIL", NULL };
	const struct phrase state = file_line(folder, "state");
	const char *name = file_name(folder);
	struct array *array;

	/* An import first tries the pool under the name $import. */
	if (!*state.text || *name == '$' || !(array = array_add(machine, "ZFS", name)))
		return;
	KEEP(array->state, state.text);
	if (!name_is_among(state.text, harmless))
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
