#include "drivers/ports/holder.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "drivers/ports/sysfs.h"

static long pid_in_lock_file(const char *device)
{
	char real[PATH_MAX], path[PATH_MAX + 32], line[32];
	long pid;

	if (!realpath(device, real))
		return 0;
	snprintf(path, sizeof path, "LCK..%s", strrchr(real, '/') + 1);
	pid = sysfs_read("/run/lock", path, line, sizeof line) ? strtol(line, NULL, 10) : 0;
	return pid > 0 && pid <= INT_MAX && (kill((pid_t)pid, 0) == 0 || errno == EPERM) ? pid : 0;
}

static bool has_open(const char *process, const char *real)
{
	char pattern[64], target[PATH_MAX];
	bool found = false;
	glob_t links;

	snprintf(pattern, sizeof pattern, "%s/fd/*", process);
	if (glob(pattern, GLOB_NOSORT, NULL, &links) != 0)
		return false;
	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		const ssize_t size = readlink(links.gl_pathv[i], target, sizeof target);

		found = size == (ssize_t)strlen(real) && !memcmp(target, real, (size_t)size);
	}
	globfree(&links);
	return found;
}

/* These write to a port without locking it. */
static bool is_rival(const char *process)
{
	char name[32];

	return sysfs_read(process, "comm", name, sizeof name) &&
	       (!strcmp(name, "LCDd") || !strcmp(name, "lcd4linux") || !strcmp(name, "agetty"));
}

/* The newest, which is the likeliest to have taken it. */
static long pid_with_descriptor(const char *device, bool only_rivals)
{
	char real[PATH_MAX];
	glob_t processes;
	long newest = 0;

	if (!realpath(device, real) || glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &processes) != 0)
		return 0;
	for (size_t i = 0; i < processes.gl_pathc; i++) {
		const char *process = processes.gl_pathv[i];
		const long pid = strtol(process + strlen("/proc/"), NULL, 10);

		if (pid > newest && pid != getpid() && (!only_rivals || is_rival(process)) &&
		    has_open(process, real))
			newest = pid;
	}
	globfree(&processes);
	return newest;
}

static long pid_without_flock(const char *device)
{
	const long pid = pid_in_lock_file(device);

	return pid ? pid : pid_with_descriptor(device, true);
}

bool holder_is_known(const char *device)
{
	return pid_without_flock(device) != 0;
}

bool holder_explain(struct error *error, const char *setting, const char *device)
{
	long pid = pid_without_flock(device);
	char path[48], name[32];

	pid = pid ? pid : pid_with_descriptor(device, false);
	snprintf(path, sizeof path, "%ld/comm", pid);
	error_set(error, ERROR_ACCESS, setting, "%s is in use by another program", device);
	if (sysfs_read("/proc", path, name, sizeof name))
		return error_append(error, ": %s, process %ld", name, pid);
	return error_append(error, ", which sudo fuser -v %s names", device);
}
