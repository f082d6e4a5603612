#include "tools/base/drives.h"

#include "common/ini/names.h"

glob_t drives_find(const char *root)
{
	return file_find(root, "sys/block/[sn][dv]*");
}

bool drive_is_there(const char *folder)
{
	static const char *const names[] = { "sd*", "nvme*", NULL };

	return name_matches_any(file_name(folder), names) && file_number(folder, "size", 0) > 0 &&
	       file_number(folder, "hidden", 0) == 0;
}

bool drive_spins(const char *folder)
{
	return file_number(folder, "queue/rotational", 1) != 0;
}

struct phrase drive_identity(const char *folder)
{
	return phrase("%s-%s", file_line(folder, "diskseq").text, file_line(folder, "size").text);
}
