#include "tools/status/machine/blocks.h"

#include <fnmatch.h>
#include <string.h>

#include "common/ini/names.h"
#include "tools/base/files.h"

enum { LAYERS_MOST = 8 };

/* The kernel has given up on it, though it is still plugged in. */
static bool is_offline(const char *folder)
{
	static const char *const states[] = { "offline", "transport-offline", "dead", NULL };
	const char *file = file_exists(folder, "partition") ? "../device/state" : "device/state";

	return name_is_among(file_line(folder, file).text, states);
}

static bool has_redundancy(const char *folder, const glob_t *lower)
{
	for (size_t i = 0; i < lower->gl_pathc; i++) {
		if (block_image_suffix(file_line(lower->gl_pathv[i], "dm/name").text))
			return true;
	}
	return !strncmp(file_line(folder, "dm/uuid").text, "mpath-", 6);
}

const char *block_image_suffix(const char *name)
{
	const char *suffix = strstr(name, "_rimage_");
	const char *digits;

	suffix = suffix ? suffix : strstr(name, "_mimage_");
	digits = suffix ? suffix + strlen("_rimage_") : NULL;
	return digits && !digits[strspn(digits, "0123456789")] ? suffix : NULL;
}

static struct phrase lost_within(const char *folder, int layers)
{
	const struct phrase mapping = file_line(folder, "dm/name");
	struct phrase lost = { "" };
	glob_t lower;
	bool redundant;

	if (!file_exists(folder, "") || is_offline(folder))
		return phrase("%s", file_name(folder));
	/* LVM puts such a mapping in the place of a disk that was absent at the start. */
	if (fnmatch("*[!-]-[!-]*-missing_[0-9]*_[0-9]*", mapping.text, 0) == 0)
		return phrase("disk");
	if (!*mapping.text || layers == 0)
		return lost;
	lower = file_find(folder, "slaves/*");
	redundant = has_redundancy(folder, &lower);
	for (size_t i = 0; i < lower.gl_pathc && !redundant && !*lost.text; i++)
		lost = lost_within(lower.gl_pathv[i], layers - 1);
	globfree(&lower);
	return lost;
}

struct phrase block_lost(const char *folder)
{
	return lost_within(folder, LAYERS_MOST);
}
