/*
 * A Pi's alarm for undervoltage lasts only 2 s, which two looks can miss. The kernel announces each
 * change of such a file, also to inotify.
 */
#include <limits.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

#define ALARM "in0_lcrit_alarm"

enum { READS_MAX = 16 };

/* Asking again for the same file changes nothing. */
static void await_change(struct machine *machine, const char *folder)
{
	char path[PATH_MAX];

	if (machine->bell < 0)
		machine->bell = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	snprintf(path, sizeof path, "%s/" ALARM, folder);
	if (machine->bell < 0 ||
	    inotify_add_watch(machine->bell, path, IN_MODIFY | IN_DELETE_SELF) < 0)
		gaps_note(
			&machine->gaps, GAP_SOON,
			"a short undervoltage: cannot wait on %s: %m. Raise fs.inotify.max_user_instances.",
			path);
}

void read_voltage(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/hwmon/hwmon*/" ALARM);
	char events[1024];

	for (int i = 0; i < READS_MAX && machine->bell >= 0; i++) {
		if (read(machine->bell, events, sizeof events) <= 0)
			break;
	}
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *folder = found.gl_pathv[i];

		*strrchr(folder, '/') = '\0';
		if (strcmp(file_line(folder, "name").text, "rpi_volt") != 0)
			continue;
		await_change(machine, folder);
		machine->undervoltage |= file_number(folder, ALARM, 0) == 1;
	}
	globfree(&found);
}
