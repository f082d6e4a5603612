/* btrfs. */
#include "tools/base/files.h"
#include "tools/status/machine/readers/arrays/arrays.h"

static void read_btrfs(struct machine *machine, const char *folder)
{
	const struct phrase label = file_line(folder, "label");
	glob_t devices = file_find(folder, "devinfo/*");
	struct array *array = NULL;
	int missing = 0;

	for (size_t i = 0; i < devices.gl_pathc; i++)
		missing += file_number(devices.gl_pathv[i], "missing", 0) > 0;
	if (devices.gl_pathc > 1 || missing)
		array = array_add(machine, "Btrfs",
				  *label.text ? label.text
					      : phrase("%.8s", file_name(folder)).text);
	if (array && missing) {
		KEEP(array->state, "degraded");
		array_set_trouble(array, ARRAY_DEGRADED, missing, array->state);
	}
	globfree(&devices);
}

void arrays_read_btrfs(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/fs/btrfs/*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_btrfs(machine, found.gl_pathv[i]);
	globfree(&found);
}
