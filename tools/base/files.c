#include "tools/base/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
	return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

FILE *file_open(const char *folder, const char *name)
{
	char path[PATH_MAX];

	return join(path, folder, name) ? fopen(path, "re") : NULL;
}

bool file_exists(const char *folder, const char *name)
{
	char path[PATH_MAX];

	return join(path, folder, name) && access(path, F_OK) == 0;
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

size_t file_count(const char *folder, const char *pattern)
{
	glob_t found = file_find(folder, pattern);
	const size_t count = found.gl_pathc;

	globfree(&found);
	return count;
}

struct phrase file_link(const char *folder, const char *name)
{
	char path[PATH_MAX], target[PATH_MAX];
	const ssize_t size =
		join(path, folder, name) ? readlink(path, target, sizeof target - 1) : -1;

	target[MAX(size, 0)] = '\0';
	return phrase("%s", file_name(target));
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

struct phrase file_parent_name(const char *path)
{
	const char *end = strrchr(path, '/');
	const char *start = end ? memrchr(path, '/', (size_t)(end - path)) : NULL;

	return start ? phrase("%.*s", (int)(end - start - 1), start + 1) : (struct phrase){ "" };
}

bool path_lies_in(const char *path, const char *folder)
{
	const size_t size = strlen(folder);

	return size == 1 || (!strncmp(path, folder, size) && (!path[size] || path[size] == '/'));
}
