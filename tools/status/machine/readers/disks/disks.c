/* Which file systems count: those that the file names, else each real one once. */
#include "tools/status/machine/readers/disks/disks.h"

#include <errno.h>

#include "tools/status/machine/readers.h"
#include "tools/status/machine/readers/arrays/arrays.h"

struct phrase disk_key(const struct mount *mount)
{
	if (mount_is(mount, "zfs"))
		return phrase("%.*s", (int)strcspn(mount->source, "/@"), mount->source);
	return mount_number(mount);
}

/* Asking a suspended pool may hang. */
static bool is_suspended(const struct machine *machine, const struct disk *disk)
{
	const struct array *pool = disk->pooled ? array_find(machine, "ZFS", disk->key) : NULL;

	return pool && !strcmp(pool->state, "SUSPENDED");
}

struct disk disk_of(struct machine *machine, const struct mount *mount)
{
	struct disk disk = { .path_size = strlen(mount->path),
			     .far = mount->may_hang,
			     .idle_s = mount->idle_s,
			     .is_union = mount_is(mount, "fuse.mergerfs") ||
					 mount_is(mount, "fuse.shfs"),
			     .pooled = mount_is(mount, "zfs") };

	KEEP(disk.path, mount->path);
	KEEP(disk.key, disk_key(mount).text);
	/* A read-only dataset still fills, since the others share its space. */
	disk.may_fill = mount->read_only && !disk.pooled;
	if (!disk.far && !is_suspended(machine, &disk)) {
		disk.error = mount_measure(machine->root, mount->path, &disk.space);
		disk.known = !disk.error;
	}
	if (!disk.pooled) {
		KEEP(disk.device, disk_device(machine->root, mount).text);
		KEEP(disk.label, disk_label(machine->root, &disk).text);
		disk.trouble = disk_trouble_of(machine, mount, &disk);
	}
	disk.known &= disk.trouble != DISK_GONE;
	return disk;
}

void disks_add(struct machine *machine, const struct disk *disk)
{
	struct disk *place = APPEND(machine->disks);

	if (place)
		*place = *disk;
}

/* Asking an automount point would mount it. */
static bool can_be_asked(const struct mount *mount)
{
	return mount && !mount_is(mount, "autofs");
}

/* Only its mount point is asked: below that a lookup may read the disk, or follow a link. */
static void add_rows_path(struct machine *machine, const struct mounts *mounts, const char *path)
{
	const struct mount *mount = mounts_around(mounts, path);
	struct disk disk;

	if (!can_be_asked(mount))
		return;
	disk = disk_of(machine, mount);
	KEEP(disk.path, path);
	disks_add(machine, &disk);
}

static void explain_absence(struct machine *machine, const struct mounts *mounts,
			    const struct mount *around, const char *path)
{
	const char *nearest = NULL;

	FOR_EACH(const struct mount, mount, mounts->list) {
		if (mount_is_real(mount) && name_is_nearer(path, mount->path, nearest))
			nearest = mount->path;
	}
	if (!nearest && around && strcmp(around->path, "/") != 0)
		nearest = around->path;
	gaps_note(&machine->gaps, GAP_SOON,
		  "Disk=%s is no mount point. Mount it, or correct the setting%s", path,
		  nearest ? phrase("; did you mean %s?", nearest).text : ".");
}

/* It must be a mount point, lest an absent one show its parent's figures. */
static void add_chosen(struct machine *machine, const struct mounts *mounts, const char *path)
{
	const struct mount *mount = mounts_around(mounts, path);
	struct disk disk = { .trouble = DISK_NOT_MOUNTED };

	/* An idle automount is as it should be. */
	if (mount && !can_be_asked(mount))
		return;
	if (mount && !strcmp(mount->path, path))
		disk = disk_of(machine, mount);
	else
		explain_absence(machine, mounts, mount, path);
	KEEP(disk.path, path);
	disk.listed = true;
	disks_add(machine, &disk);
}

/* A mount that answers comes before one that may, and then the shorter path. */
static bool serves_better(const struct disk *disk, const struct disk *other)
{
	const int rank = 2 * disk->known + disk->far, other_rank = 2 * other->known + other->far;

	return rank != other_rank ? rank > other_rank : strlen(disk->path) < strlen(other->path);
}

/* Bind mounts and subvolumes are one disk. */
static void add_real(struct machine *machine, const struct mount *mount)
{
	struct disk disk = disk_of(machine, mount);

	disk.listed = true;
	if (disk.error == ENOTDIR)
		return;
	FOR_EACH(struct disk, other, machine->disks) {
		if (other->listed && !strcmp(other->key, disk.key)) {
			if (serves_better(&disk, other))
				*other = disk;
			return;
		}
	}
	disks_add(machine, &disk);
}

/* A file system in a thin pool may look empty while the pool is full. */
static void add_thin_pools(struct machine *machine)
{
	FOR_EACH(const struct fact, fact, machine->facts[TOPIC_LVM].list) {
		struct disk pool = {
			.listed = true, .is_pool = true, .known = true, .space = fact_space(fact)
		};

		KEEP(pool.path, fact->fields[FACT_ABOUT]);
		KEEP(pool.key, pool.path);
		if (fact_is(fact, "space"))
			disks_add(machine, &pool);
	}
}

static void fill_refused(struct machine *machine, struct disk *disk)
{
	const struct fact *fact = facts_find(&machine->facts[TOPIC_MOUNTS], "space", disk->key);
	const bool collector_will = machine->facts[TOPIC_MOUNTS].fresh && !disk->far;

	if (fact) {
		disk->space = fact_space(fact);
		disk->known = disk->trouble != DISK_GONE;
	} else if (disk->listed && !collector_will &&
		   !config_ignores(machine->config, "disk", disk->path)) {
		gaps_note(&machine->gaps, GAP_SOON,
			  "how full %s is, because this user may not look there. %s", disk->path,
			  disk->far ? "Grant the user lcdmux-status access to it."
				    : START_THE_COLLECTOR);
	}
}

/* In the order of their paths, which does not change from boot to boot. */
static int by_path(const void *one, const void *other)
{
	return strverscmp(((const struct disk *)one)->path, ((const struct disk *)other)->path);
}

void read_disks(struct machine *machine, uint64_t now)
{
	const struct config *config = machine->config;
	struct mounts mounts = mounts_read(machine->root, "proc/self/mountinfo");
	int named;

	machine->disks.count = 0;
	for (int i = 0; i < config->paths.count; i++)
		add_rows_path(machine, &mounts, config->paths.items[i]);
	for (int i = 0; i < config->disks.count; i++)
		add_chosen(machine, &mounts, config->disks.items[i]);
	named = machine->disks.count;
	disks_add_pools(machine, &mounts);
	add_thin_pools(machine);
	FOR_EACH(const struct mount, mount, mounts.list) {
		if (config->disks.count == 0 && mount_is_real(mount) && !mount_is(mount, "zfs"))
			add_real(machine, mount);
	}
	if (machine->disks.count > named)
		qsort(machine->disks.items + named, (size_t)(machine->disks.count - named),
		      sizeof *machine->disks.items, by_path);
	read_far_disks(machine, now);
	disks_exempt_members(machine, &mounts);
	FOR_EACH(struct disk, disk, machine->disks) {
		if (disk->error == EACCES)
			fill_refused(machine, disk);
	}
	mounts_release(&mounts);
}
