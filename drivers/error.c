#include "drivers/error.h"

#include <errno.h>
#include <grp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* What the kernel shows for a group outside the service's user namespace. */
enum { UNMAPPED_GROUP = 65534 };

bool error_set(struct error *error, enum error_kind kind, const char *setting, const char *format,
	       ...)
{
	va_list arguments;

	*error = (struct error){ .kind = kind, .setting = setting };
	va_start(arguments, format);
	vsnprintf(error->text, sizeof error->text, format, arguments);
	va_end(arguments);
	return false;
}

bool error_append(struct error *error, const char *format, ...)
{
	const size_t used = strlen(error->text);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
	va_end(arguments);
	return false;
}

bool error_cannot_open(struct error *error, const char *setting, const char *path, int cause)
{
	const bool denied = cause == EACCES || cause == EPERM;
	struct group entry, *group = NULL;
	struct stat node;
	char storage[4096];

	error_set(error, denied ? ERROR_ACCESS : ERROR_DEVICE, setting, "cannot open %s: %s", path,
		  strerror(cause));
	if (cause == EPERM)
		return error_append(error, "; the service's DeviceAllow= may not cover it");
	if (!denied || stat(path, &node) < 0)
		return false;
	if (node.st_gid == UNMAPPED_GROUP)
		return error_append(
			error,
			"; the service cannot see its group, which ls -l shows: add that to the unit's SupplementaryGroups=");
	getgrgid_r(node.st_gid, &entry, storage, sizeof storage, &group);
	if (group)
		error_append(error, "; it belongs to group %s", group->gr_name);
	else
		error_append(error, "; it belongs to group %lu", (unsigned long)node.st_gid);
	if (node.st_gid == 0 || !(node.st_mode & S_IRGRP))
		return error_append(
			error,
			" and only its owner may open it: install lcdmux's udev rule, which hands it to a group of the service");
	return error_append(error, ": add the user that runs lcdmuxd to that group");
}
