#include "tests/support/folder.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/ini/decode.h"

static char top[] = "/tmp/lcdmux-test-XXXXXX", newest[sizeof top + 12];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
	(void)status, (void)kind, (void)place;
	return remove(path);
}

void folder_remove(const char *path)
{
	nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void remove_all(void)
{
	folder_remove(top);
}

const char *folder_new(void)
{
	static int count;

	if (count == 0 && (!mkdtemp(top) || atexit(remove_all) != 0))
		abort();
	snprintf(newest, sizeof newest, "%s/%d", top, ++count);
	mkdir(newest, 0700);
	return newest;
}

const char *folder_path(const char *name)
{
	static char paths[4][256];
	static size_t count;
	char *path = paths[count++ % COUNT(paths)];

	snprintf(path, sizeof *paths, "%s/%s", newest, name);
	return path;
}

const char *folder_write_bytes(const char *name, const void *bytes, size_t size)
{
	const char *path = folder_path(name);
	char parent[256];
	FILE *file;

	for (const char *end = strchr(path + strlen(newest), '/'); end;
	     end = strchr(end + 1, '/')) {
		snprintf(parent, sizeof parent, "%.*s", (int)(end - path), path);
		mkdir(parent, 0700);
	}
	file = fopen(path, "w");
	if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
		abort();
	return path;
}

const char *folder_write(const char *name, const char *text)
{
	return folder_write_bytes(name, text, strlen(text));
}

const char *folder_read(const char *name)
{
	static char *text;
	const char *problem;

	free(text);
	text = decode_file(folder_path(name), &problem);
	return text ? text : "";
}
