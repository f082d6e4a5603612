#include "drivers/ports/holder.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "drivers/ports/access.h"
#include "drivers/ports/sysfs.h"

enum { NAME_SIZE = 32 };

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

/* From the weakest sign to the surest. A bus is open to many, so there only a lock counts. */
enum hold { HOLD_NONE, HOLD_OPEN, HOLD_LOCK };

static bool has_lock(const char *process, const char *fd, int address)
{
	char name[48], info[1024], range[32] = "";

	snprintf(name, sizeof name, "fdinfo/%s", fd);
	if (address != WHOLE_DEVICE)
		snprintf(range, sizeof range, " %d %d", address, address);
	return sysfs_read(process, name, info, sizeof info) && strstr(info, "lock:") &&
	       strstr(strstr(info, "lock:"), range);
}

static enum hold hold_of(long pid, const char *real, struct holder_claim claim)
{
	char process[32], pattern[48], target[PATH_MAX];
	enum hold hold = HOLD_NONE;
	glob_t links;

	snprintf(process, sizeof process, "/proc/%ld", pid);
	snprintf(pattern, sizeof pattern, "%s/fd/*", process);
	if (glob(pattern, GLOB_NOSORT, NULL, &links) != 0)
		return HOLD_NONE;
	for (size_t i = 0; i < links.gl_pathc; i++) {
		const char *fd = strrchr(links.gl_pathv[i], '/') + 1;
		const ssize_t size = readlink(links.gl_pathv[i], target, sizeof target);
		const bool leads_there =
			size == (ssize_t)strlen(real) && !memcmp(target, real, (size_t)size);
		const bool is_the_asker = pid == getpid() && strtol(fd, NULL, 10) == claim.fd;

		if (!leads_there || is_the_asker)
			continue;
		if (has_lock(process, fd, claim.address))
			hold = HOLD_LOCK;
		else if (claim.address == WHOLE_DEVICE)
			hold = MAX(hold, HOLD_OPEN);
	}
	globfree(&links);
	return hold;
}

/* "" if it cannot be seen. */
static void name_of(long pid, char name[NAME_SIZE])
{
	char path[32];

	snprintf(path, sizeof path, "%ld/comm", pid);
	if (!sysfs_read("/proc", path, name, NAME_SIZE))
		*name = '\0';
}

/* agetty, mgetty and their like. Once someone types a name, it becomes login. */
static bool is_getty(const char *name)
{
	return strstr(name, "getty") || !strcmp(name, "login");
}

/* These write to a port without locking it. */
static bool is_rival(long pid)
{
	char name[NAME_SIZE];

	name_of(pid, name);
	return !strcmp(name, "LCDd") || !strcmp(name, "lcd4linux") || is_getty(name);
}

/*
 * Of those with the lock the oldest, since a child inherits it. Failing that the newest with a
 * descriptor, which is the likeliest to have taken it.
 */
static long find_holder(struct holder_claim claim, bool only_rivals)
{
	long with_lock = 0, with_descriptor = 0;
	char real[PATH_MAX];
	glob_t processes;

	if (!realpath(claim.device, real) ||
	    glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &processes) != 0)
		return 0;
	for (size_t i = 0; i < processes.gl_pathc; i++) {
		const long pid = strtol(processes.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		enum hold hold;

		if (only_rivals && (pid == getpid() || !is_rival(pid)))
			continue;
		hold = hold_of(pid, real, claim);
		if (hold == HOLD_LOCK && (!with_lock || pid < with_lock))
			with_lock = pid;
		else if (hold == HOLD_OPEN)
			with_descriptor = MAX(with_descriptor, pid);
	}
	globfree(&processes);
	return with_lock ? with_lock : with_descriptor;
}

static long pid_without_flock(const char *device)
{
	const long pid = pid_in_lock_file(device);

	return pid ? pid : find_holder((struct holder_claim){ device, -1, WHOLE_DEVICE }, true);
}

bool holder_has_getty_unit(const char *root, const char *name)
{
	char path[PATH_MAX];
	struct stat link;

	snprintf(path, sizeof path, "%s/run/systemd/units/invocation:serial-getty@%.32s.service",
		 root, name);
	return lstat(path, &link) == 0;
}

/* The service cannot see a getty's process, and on Debian 12 a getty leaves the port's group alone.
 */
static bool has_getty_unit(const char *device)
{
	char real[PATH_MAX];

	return realpath(device, real) && holder_has_getty_unit("", basename(real));
}

bool holder_is_known(const char *device)
{
	return has_getty_unit(device) || pid_without_flock(device) != 0;
}

bool holder_explain(struct error *error, const char *setting, struct holder_claim claim)
{
	long pid = claim.address == WHOLE_DEVICE ? pid_without_flock(claim.device) : 0;
	char name[NAME_SIZE];

	if (!pid)
		pid = find_holder(claim, false);
	if (claim.address == WHOLE_DEVICE)
		error_set(error, ERROR_TAKEN, setting, "%s", claim.device);
	else
		error_set(error, ERROR_TAKEN, setting, "address 0x%02x on %s", claim.address,
			  claim.device);
	if (pid == getpid())
		return error_append(
			error,
			" is still held by this lcdmuxd: for another section of its file, or by a write from before the reload that has not ended");
	error_append(error, " is in use by another program");
	name_of(pid, name);
	if (*name)
		error_append(error, ": %s, process %ld", name, pid);
	if (is_getty(name) || has_getty_unit(claim.device))
		return access_explain_console(error, claim.device);
	if (!*name)
		error_append(error, ", which sudo fuser -v %s names", claim.device);
	return false;
}
