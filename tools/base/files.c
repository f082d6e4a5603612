#include "tools/base/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

FILE *file_open(const char *folder, const char *name)
{
	char path[PATH_MAX];

	return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re")
									     : NULL;
}

glob_t file_find(const char *folder, const char *pattern)
{
	char whole[2 * PATH_MAX];
	size_t used = 0;
	glob_t found = { 0 };

	for (const char *at = folder; *at && used < PATH_MAX; at++) {
		if (strchr("*?[\\", *at))
			whole[used++] = '\\';
		whole[used++] = *at;
	}
	snprintf(whole + used, sizeof whole - used, "/%s", pattern);
	glob(whole, 0, NULL, &found);
	return found;
}

struct phrase file_line(const char *folder, const char *name)
{
	FILE *file = file_open(folder, name);
	struct phrase line = { "" };

	if (!file)
		return line;
	if (!fgets(line.text, sizeof line.text, file))
		*line.text = '\0';
	fclose(file);
	line.text[strcspn(line.text, "\n")] = '\0';
	return line;
}

int64_t file_number(const char *folder, const char *name, int64_t fallback)
{
	const struct phrase line = file_line(folder, name);
	char *end;
	const int64_t number = strtoll(line.text, &end, 10);

	return end == line.text ? fallback : number;
}

const char *file_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash && slash[1] ? slash + 1 : path;
}
