#include "drivers/ports/access.h"

#include <errno.h>
#include <fnmatch.h>
#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "drivers/ports/sysfs.h"

/* What the kernel shows for a group outside the service's user namespace. */
enum { UNMAPPED_GROUP = 65534 };
enum { NAME_SIZE = 64, GETTY_MODE = 0620 };

/* The groups that the service has, by the kind of node. */
static const struct {
	const char *pattern, *group;
	const char *match; /* for udev, where the node's name is no good */
} kinds[] = {
	{ "*/gpiochip*", "gpio", NULL },
	{ "*/i2c-*", "i2c", NULL },
	{ "*/parport*", "lp", NULL },
	{ "*/event*", "input", NULL },
	{ "*/bus/usb/*", "dialout", "ATTR{idVendor}==\"0403\", ATTR{idProduct}==\"c630\"" },
	{ "*", "dialout", NULL },
};

static void follow_links(const char *path, char real[PATH_MAX])
{
	if (!realpath(path, real))
		snprintf(real, PATH_MAX, "%s", path);
}

/* "" if it has none. */
static void name_group(gid_t gid, char name[NAME_SIZE])
{
	struct group entry, *group = NULL;
	char storage[4096];

	getgrgid_r(gid, &entry, storage, sizeof storage, &group);
	snprintf(name, NAME_SIZE, "%s", group ? group->gr_name : "");
}

static void name_user(char name[NAME_SIZE])
{
	struct passwd entry, *user = NULL;
	char storage[4096];

	getpwuid_r(geteuid(), &entry, storage, sizeof storage, &user);
	snprintf(name, NAME_SIZE, "%s", user ? user->pw_name : "USER");
}

bool access_is_kernel_console(const char *root, const char *name)
{
	char consoles[256], *rest = consoles;

	if (!sysfs_read(root, "sys/class/tty/console/active", consoles, sizeof consoles))
		return false;
	while (rest) {
		if (!strcmp(strsep(&rest, " "), name))
			return true;
	}
	return false;
}

bool access_explain_console(struct error *error, const char *path)
{
	char real[PATH_MAX];

	follow_links(path, real);
	return error_append(
		error,
		"; it is a serial console, with a login prompt. To free it, run sudo systemctl mask serial-getty@%.32s.service, take any console= for it off the kernel's command line (on a Raspberry Pi, with raspi-config), and reboot",
		basename(real));
}

static bool advise_rule(struct error *error, const char *real)
{
	struct group entry, *group = NULL;
	char storage[4096];
	size_t kind = 0;

	while (fnmatch(kinds[kind].pattern, real, 0) != 0)
		kind++;
	error_append(error, "; only its owner may open it. Put the line ");
	if (kinds[kind].match)
		error_append(error, "%s", kinds[kind].match);
	else
		error_append(error, "KERNEL==\"%.32s\"", basename(real));
	error_append(error, ", GROUP=\"%s\", MODE=\"0660\" in /etc/udev/rules.d/99-lcdmux.rules",
		     kinds[kind].group);
	getgrnam_r(kinds[kind].group, &entry, storage, sizeof storage, &group);
	if (!group)
		error_append(error, ", run sudo groupadd --system %s", kinds[kind].group);
	return error_append(error, ", and reboot");
}

static bool advise(struct error *error, const char *path)
{
	char real[PATH_MAX], group[NAME_SIZE], user[NAME_SIZE];
	struct stat node;
	bool group_may, is_gettys;

	if (stat(path, &node) < 0)
		return error_append(error, "; a folder on the way to it is closed to this user");
	follow_links(path, real);
	name_group(node.st_gid, group);
	name_user(user);
	group_may = (node.st_mode & (S_IRGRP | S_IWGRP)) == (S_IRGRP | S_IWGRP);
	is_gettys = (node.st_mode & 0777) == GETTY_MODE || (!group_may && !strcmp(group, "tty"));
	if (!group_may && strstr(real, "/pts/"))
		return error_append(
			error,
			"; it is a pseudo-terminal, which only its owner may open, like a console with a getty. Have the program that makes it give it the group dialout and the mode 0660");
	if (is_gettys || access_is_kernel_console("", basename(real)))
		return access_explain_console(error, path);
	if (group_may && node.st_gid == UNMAPPED_GROUP)
		return error_append(
			error,
			"; the service cannot see its group, which ls -lL shows: add that to the unit's SupplementaryGroups=, and restart the service");
	if (group_may && node.st_gid != 0 && *group)
		return error_append(
			error,
			"; it belongs to the group %s. Run sudo usermod -aG %s %s, and restart lcdmuxd; if you start it by hand, log in again first",
			group, group, user);
	return advise_rule(error, real);
}

bool access_explain(struct error *error, const char *setting, const char *path, int cause)
{
	const bool denied = cause == EACCES || cause == EPERM;

	error_set(error, denied ? ERROR_ACCESS : error_kind_of(cause), setting,
		  "cannot open %s: %s", path, strerror(cause));
	if (cause == EPERM)
		return error_append(error, "; the service's DeviceAllow= may not cover it");
	return denied ? advise(error, path) : false;
}
