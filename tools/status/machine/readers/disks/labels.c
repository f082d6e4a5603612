/* A file system's label. Under the unit /dev is hidden, but udev's records are not. */
#include <ctype.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers/disks/disks.h"

#define KEY "E:ID_FS_LABEL_ENC="

/* udev writes a blank as \x20. */
static struct phrase decoded(const char *text)
{
	struct phrase plain = { "" };

	for (size_t size = 0; *text && *text != '\n' && size < PHRASE_SIZE - 1; size++) {
		const bool is_escape = text[0] == '\\' && text[1] == 'x' &&
				       isxdigit((unsigned char)text[2]) &&
				       isxdigit((unsigned char)text[3]);

		plain.text[size] =
			is_escape ? (char)strtol(phrase("%.2s", text + 2).text, NULL, 16) : *text;
		text += is_escape ? 4 : 1;
	}
	return phrase("%s", plain.text);
}

static struct phrase label_in_record(FILE *record)
{
	char line[PHRASE_SIZE];

	while (fgets(line, sizeof line, record)) {
		if (!strncmp(line, KEY, strlen(KEY)))
			return decoded(line + strlen(KEY));
	}
	return (struct phrase){ "" };
}

static struct phrase label_by_link(const char *root, const char *device)
{
	glob_t links = file_find(root, "dev/disk/by-label/*");
	struct phrase label = { "" };

	for (size_t i = 0; i < links.gl_pathc && !*label.text; i++) {
		const char *name = file_name(links.gl_pathv[i]);

		if (!strcmp(file_link(root, phrase("dev/disk/by-label/%s", name).text).text,
			    device))
			label = decoded(name);
	}
	globfree(&links);
	return label;
}

struct phrase disk_label(const char *root, const struct disk *disk)
{
	/* A btrfs mount has a number of its own, which is not its device's. */
	const struct phrase number =
		file_line(root, phrase("sys/class/block/%s/dev", disk->device).text);
	FILE *record = file_open(
		root, phrase("run/udev/data/b%s", *number.text ? number.text : disk->key).text);
	struct phrase label = { "" };

	if (record) {
		label = label_in_record(record);
		fclose(record);
	} else if (*disk->device) {
		label = label_by_link(root, disk->device);
	}
	return label;
}
