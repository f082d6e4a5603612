#include "daemon/setup/saving.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A link that leads nowhere counts too. */
static bool is_taken(const char *path)
{
	struct stat status;

	return lstat(path, &status) == 0;
}

static bool fail(struct error *error, const char *path, const char *cause)
{
	return error_set(error, ERROR_ACCESS, NULL, "cannot write %.300s: %s", path, cause);
}

bool saving_is_possible(const char *path, struct error *error)
{
	const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
	char copy[PATH_MAX], *folder = copy;
	struct stat status;

	if (snprintf(copy, sizeof copy, "%s", path) >= (int)sizeof copy ||
	    strlen(name) + strlen(".XXXXXX") > NAME_MAX)
		return fail(error, path, strerror(ENAMETOOLONG));
	if (stat(path, &status) < 0) {
		if (errno != ENOENT && errno != EACCES)
			return fail(error, path, strerror(errno));
		status.st_mode = name[strspn(name, ".")] ? S_IFREG : S_IFDIR;
	}
	if (S_ISDIR(status.st_mode))
		return fail(error, path, "it is a folder. Give -c the name of a file");
	if (!S_ISREG(status.st_mode))
		return fail(error, path, "it is not an ordinary file");
	do
		folder = dirname(folder);
	while (!is_taken(folder) && strchr(folder, '/'));
	if (access(folder, W_OK | X_OK) == 0)
		return true;
	fail(error, path, strerror(errno));
	return error_append(error, ". Use sudo, or name another file with -c");
}

bool saving_old_name(const char *path, char old[OLD_NAME_SIZE])
{
	snprintf(old, OLD_NAME_SIZE, "%s.old", path);
	for (int i = 2; is_taken(old); i++)
		snprintf(old, OLD_NAME_SIZE, "%s.old%d", path, i);
	return is_taken(path);
}

/* A failure shows when the file is made. The service must get in, whatever root's umask is. */
static void make_folders(const char *path)
{
	char folder[PATH_MAX];

	for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
		snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
		if (mkdir(folder, 0755) == 0)
			chmod(folder, 0755);
	}
}

static bool put_in_place(const char *fresh, const char *path)
{
	char old[OLD_NAME_SIZE];

	if (saving_old_name(path, old) && rename(path, old) < 0)
		return false;
	return rename(fresh, path) == 0;
}

bool saving_write(const char *path, const char *text, struct error *error)
{
	char fresh[OLD_NAME_SIZE];
	bool good;
	int fd;

	if (!saving_is_possible(path, error))
		return false;
	make_folders(path);
	snprintf(fresh, sizeof fresh, "%s.XXXXXX", path);
	fd = mkstemp(fresh);
	if (fd < 0)
		return fail(error, path, strerror(errno));
	good = fchmod(fd, 0644) == 0 && dprintf(fd, "%s", text) == (int)strlen(text) &&
	       fsync(fd) == 0 && put_in_place(fresh, path);
	if (!good) {
		fail(error, path, strerror(errno));
		unlink(fresh);
	}
	close(fd);
	return good;
}
