#include "tools/base/lvm.h"

#include "common/ini/names.h"
#include "tools/base/files.h"

struct phrase lvm_name(const char *mapping)
{
	struct phrase name = { "" };
	size_t size = 0;
	bool has_group = false;

	for (const char *at = mapping; *at && size < PHRASE_SIZE - 1; at++) {
		const bool separates = *at == '-' && at[1] != '-';

		if (separates && has_group)
			break;
		has_group |= separates;
		at += *at == '-' && !separates;
		name.text[size++] = separates ? '/' : *at;
	}
	return name;
}

bool lvm_needs_root(const char *root)
{
	static const char *const parts[] = { "*_rimage_*", "*_mimage_*", "*_tdata", NULL };
	glob_t found = file_find(root, "sys/block/dm-*");
	bool needs = false;

	for (size_t i = 0; i < found.gl_pathc && !needs; i++)
		needs = name_matches_any(file_line(found.gl_pathv[i], "dm/name").text, parts);
	globfree(&found);
	return needs;
}
