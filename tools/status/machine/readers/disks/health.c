/* Whether a mounted file system still works. A pulled disk stays mounted, and goes on answering. */
#include <errno.h>
#include <limits.h>

#include "tools/base/files.h"
#include "tools/status/machine/blocks.h"
#include "tools/status/machine/readers/disks/disks.h"

static struct phrase folder_by_number(const struct mount *mount)
{
	return phrase("sys/dev/block/%s", mount_number(mount).text);
}

static struct phrase mapping_named(const char *root, const char *name)
{
	glob_t found = file_find(root, "sys/block/dm-*");
	struct phrase device = { "" };

	for (size_t i = 0; i < found.gl_pathc && !*device.text; i++) {
		if (!strcmp(file_line(found.gl_pathv[i], "dm/name").text, name))
			device = phrase("%s", file_name(found.gl_pathv[i]));
	}
	globfree(&found);
	return device;
}

struct phrase disk_device(const char *root, const struct mount *mount)
{
	const struct phrase target = file_link(root, folder_by_number(mount).text);

	if (*target.text)
		return target;
	if (!strncmp(mount->source, "/dev/mapper/", 12))
		return mapping_named(root, file_name(mount->source));
	return phrase("%s", strncmp(mount->source, "/dev/", 5) ? "" : file_name(mount->source));
}

/* Its mounts have no device's number. On several disks it is judged as an array. */
static bool btrfs_is_gone(const char *root, const char *device)
{
	glob_t links = file_find(root, "sys/fs/btrfs/*/devices/*");
	bool gone = false;

	for (size_t i = 0; i < links.gl_pathc; i++) {
		char *link = links.gl_pathv[i];

		if (strcmp(file_name(link), device) != 0 || !*block_lost(link).text)
			continue;
		*strrchr(link, '/') = '\0';
		gone = file_count(link, "*") == 1;
	}
	globfree(&links);
	return gone;
}

static bool is_gone(const char *root, const struct mount *mount, const char *device,
		    struct history *history)
{
	char folder[PATH_MAX];

	if (mount_is(mount, "btrfs"))
		return btrfs_is_gone(root, device);
	if (mount->major == 0)
		return false;
	snprintf(folder, sizeof folder, "%s/%s", root, folder_by_number(mount).text);
	history->had_device |= file_exists(folder, "");
	/* A container may be shown no block devices at all. */
	if (!history->had_device && file_count(root, "sys/dev/block/*") == 0)
		return false;
	return *block_lost(folder).text;
}

/*
 * The kernel makes only the file system read-only, while a person's remount also changes the
 * mount's own flag. Under the unit that flag is always "ro", and tells nothing.
 */
static bool was_made_read_only(const struct mount *mount, struct history *history)
{
	const bool by_a_person = history->flag_was_writable && !mount->flag_writable;
	const bool only_the_file_system = mount->flag_writable && mount->stops_at_errors;

	if (!history->seen_before) {
		history->began_writable = !mount->read_only;
		history->flag_was_writable = mount->flag_writable;
	}
	if (!mount->read_only)
		return mount->stopped;
	return mount->stopped || only_the_file_system || (history->began_writable && !by_a_person);
}

enum disk_trouble disk_trouble_of(struct machine *machine, const struct mount *mount,
				  const struct disk *disk)
{
	struct history *history = history_of(&machine->histories, disk->key);
	const int64_t errors = file_number(
		machine->root, phrase("sys/fs/ext4/%s/errors_count", disk->device).text, UNKNOWN);
	const bool made_read_only = was_made_read_only(mount, history) ||
				    (mount->read_only && facts_find(&machine->facts[TOPIC_MOUNTS],
								    "read-only", disk->key));

	if (is_gone(machine->root, mount, disk->device, history))
		return DISK_GONE;
	/* Where ext4 has counted no error, it was a person after all. */
	if (made_read_only && (errors != 0 || mount->stopped))
		return DISK_READ_ONLY;
	/* Newer kernels leave a broken ext4 "rw". An XFS that has shut down answers with EIO. */
	return errors > 0 || disk->error == EIO ? DISK_ERRORS : DISK_WELL;
}
