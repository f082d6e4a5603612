/*
 * File systems and their space. Those on local disks answer from memory. Any other may hang, so it
 * is asked only if it is chosen, and by a job.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

enum { FAR_INTERVAL_MS = 30000, FAR_LIMIT_MS = 10000, HAZARDS_MAX = 64 };

struct mount {
	const char *number, *path, *type, *source, *options;
};

/* The mount points behind which any path may hang. */
struct hazards {
	int count;
	char *paths[HAZARDS_MAX];
};

static const char *const local_types[] = { "ext2",   "ext3",  "ext4",	  "xfs",  "btrfs",
					   "zfs",    "f2fs",  "bcachefs", "jfs",  "reiserfs",
					   "nilfs2", "ubifs", "jffs2",	  "vfat", "exfat",
					   "ntfs",   "ntfs3", "hfsplus",  NULL };
static const char *const memory_types[] = { "tmpfs",  "ramfs",	 "devtmpfs", "overlay", "rootfs",
					    "sysfs",  "proc",	 "squashfs", "erofs",	"nsfs",
					    "cgroup", "cgroup2", "autofs",   NULL };
static const char *const local_fuse_types[] = { "fuseblk", "fuse.mergerfs", NULL };

/* A blank comes as \040. */
static char *unescape(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		if (*in == '\\' && strspn(in + 1, "01234567") >= 3) {
			*out++ = (char)((in[1] - '0') << 6 | (in[2] - '0') << 3 | (in[3] - '0'));
			in += 3;
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
	return text;
}

static bool parse(char *line, struct mount *mount)
{
	char *tail = strstr(line, " - "), *words[5];

	if (!tail)
		return false;
	*tail = '\0';
	tail += 3;
	for (size_t i = 0; i < COUNT(words); i++)
		words[i] = strsep(&line, " ");
	mount->type = strsep(&tail, " ");
	mount->source = strsep(&tail, " ");
	mount->options = strsep(&tail, ",\n");
	mount->number = words[2];
	mount->path = words[4] ? unescape(words[4]) : "";
	return *mount->path == '/' && mount->options && strlen(mount->path) < PHRASE_SIZE;
}

static bool lies_in(const char *path, const char *folder)
{
	const size_t size = strlen(folder);

	return size == 1 || (!strncmp(path, folder, size) && (!path[size] || path[size] == '/'));
}

/* A container's root and a Pi's read-only one are overlays. */
static bool is_real(const struct mount *mount)
{
	return name_is_among(mount->type, local_types) ||
	       name_is_among(mount->type, local_fuse_types) ||
	       (!strcmp(mount->path, "/") && !strcmp(mount->type, "overlay"));
}

static bool may_hang(const struct mount *mount)
{
	return !name_is_among(mount->type, local_types) &&
	       !name_is_among(mount->type, memory_types);
}

/* The datasets of a pool share its space, and bind mounts and subvolumes their number. */
static void describe(struct disk *disk, const struct mount *mount)
{
	disk->pooled = !strcmp(mount->type, "zfs");
	KEEP(disk->source, disk->pooled ? mount->source : mount->number);
	disk->far = may_hang(mount);
	disk->read_only = !strcmp(mount->options, "ro");
}

static struct disk *add(struct machine *machine, const char *path, bool listed)
{
	struct disk *disk = &machine->disks[MIN(machine->disk_count, DISKS_MAX - 1)];

	machine->disk_count = MIN(machine->disk_count + 1, DISKS_MAX);
	*disk = (struct disk){ .listed = listed };
	KEEP(disk->path, path);
	return disk;
}

/* One entry for each source, under its shortest path. A later mount hides one at the same place. */
static void list_mount(struct machine *machine, int first, const struct mount *mount)
{
	struct disk seen = { .listed = machine->config->disks.count == 0 };

	describe(&seen, mount);
	KEEP(seen.path, mount->path);
	for (int i = first; i < machine->disk_count; i++) {
		struct disk *disk = &machine->disks[i];

		if (!strcmp(disk->path, seen.path) && !is_real(mount))
			*disk->source = '\0';
		if (!is_real(mount) ||
		    (strcmp(disk->source, seen.source) != 0 && strcmp(disk->path, seen.path) != 0))
			continue;
		if (strlen(seen.path) < strlen(disk->path) || !strcmp(disk->path, seen.path))
			*disk = seen;
		return;
	}
	if (is_real(mount))
		*add(machine, "", true) = seen;
}

/* A Disk must be a mount point, lest an absent one show its parent's figures. A row's path need
 * not. */
static void match_mount(struct machine *machine, int count, size_t *depths,
			const struct mount *mount)
{
	for (int i = 0; i < count; i++) {
		struct disk *disk = &machine->disks[i];

		if (disk->listed
			    ? strcmp(disk->path, mount->path) != 0
			    : !lies_in(disk->path, mount->path) || strlen(mount->path) < depths[i])
			continue;
		depths[i] = strlen(mount->path);
		describe(disk, mount);
		/* Asking would mount it. */
		if (!strcmp(mount->type, "autofs"))
			*disk->source = '\0';
		/* Below a mount point a lookup may read the disk, or follow a link to anywhere. */
		disk->path_size = depths[i];
	}
}

static void read_mounts(struct machine *machine, int wanted, struct hazards *hazards)
{
	FILE *file = file_open(machine->root, "proc/self/mountinfo");
	size_t depths[2 * LIST_MAX] = { 0 }, room = 0;
	struct mount mount;
	char *line = NULL;

	while (file && getline(&line, &room, file) > 0) {
		if (!parse(line, &mount))
			continue;
		match_mount(machine, wanted, depths, &mount);
		if (machine->config->disks.count == 0 || !strcmp(mount.type, "zfs"))
			list_mount(machine, wanted, &mount);
		if (may_hang(&mount) && hazards->count < HAZARDS_MAX &&
		    (hazards->paths[hazards->count] = strdup(mount.path)))
			hazards->count++;
	}
	free(line);
	if (file)
		fclose(file);
}

/* A file that is bound over another, as in a container, is no file system. */
static void measure(struct disk *disk, const char *path)
{
	struct statvfs space;
	struct stat node;

	disk->known = stat(path, &node) == 0 && S_ISDIR(node.st_mode) &&
		      statvfs(path, &space) == 0 && space.f_blocks > 0;
	if (!disk->known)
		return;
	disk->size = (uint64_t)space.f_blocks * space.f_frsize;
	disk->used =
		(uint64_t)(space.f_blocks - MIN(space.f_bfree, space.f_blocks)) * space.f_frsize;
	disk->free = (uint64_t)space.f_bavail * space.f_frsize;
}

static bool share_pool(const char *dataset, const char *other)
{
	const size_t size = strcspn(dataset, "/");

	return size == strcspn(other, "/") && !strncmp(dataset, other, size);
}

/* Asking a suspended pool hangs. */
static bool is_suspended(const struct machine *machine, const struct disk *disk)
{
	for (int i = 0; disk->pooled && i < machine->arrays.count; i++) {
		if (!strcmp(machine->arrays.items[i].state, "SUSPENDED") &&
		    share_pool(machine->arrays.items[i].name, disk->source))
			return true;
	}
	return false;
}

/* A pool is shown once, under its shortest path, with what all its mounted datasets use. */
static void merge_pools(struct machine *machine, int first)
{
	for (int i = first; i < machine->disk_count; i++) {
		struct disk *pool = &machine->disks[i];

		for (int k = i + 1; pool->pooled && pool->known && k < machine->disk_count; k++) {
			struct disk *dataset = &machine->disks[k];

			if (!dataset->pooled || !dataset->known ||
			    !share_pool(pool->source, dataset->source))
				continue;
			if (strlen(dataset->path) < strlen(pool->path))
				KEEP(pool->path, dataset->path);
			pool->used += dataset->used;
			pool->free = MAX(pool->free, dataset->free);
			pool->size = pool->used + pool->free;
			dataset->known = false;
		}
	}
}

/* Whoever names the path that a pool is shown under means the pool. */
static void share_pools(struct machine *machine, int wanted)
{
	for (struct disk *disk = machine->disks; disk < machine->disks + wanted; disk++) {
		for (const struct disk *pool = machine->disks + wanted;
		     disk->pooled && pool < machine->disks + machine->disk_count; pool++) {
			if (!pool->known || strcmp(pool->path, disk->path) != 0)
				continue;
			disk->used = pool->used;
			disk->free = pool->free;
			disk->size = pool->size;
		}
	}
}

static void path_below_root(const struct machine *machine, const struct disk *disk,
			    char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s%.*s", machine->root,
		 disk->path_size ? (int)disk->path_size : PHRASE_SIZE, disk->path);
}

void read_disks(struct machine *machine)
{
	const struct config *config = machine->config;
	const int wanted = config->disks.count + config->paths.count;
	struct hazards hazards = { 0 };
	char path[PATH_MAX];

	machine->disk_count = 0;
	for (int i = 0; i < config->paths.count; i++)
		add(machine, config->paths.items[i], false);
	for (int i = 0; i < config->disks.count; i++)
		add(machine, config->disks.items[i], true);
	read_mounts(machine, wanted, &hazards);
	for (struct disk *disk = machine->disks; disk < machine->disks + machine->disk_count;
	     disk++) {
		for (int i = 0; i < hazards.count; i++)
			disk->far |= lies_in(disk->path, hazards.paths[i]);
		disk->far &= *disk->source != '\0';
		path_below_root(machine, disk, path);
		if (*disk->source && !disk->far && !is_suspended(machine, disk))
			measure(disk, path);
	}
	merge_pools(machine, wanted);
	share_pools(machine, wanted);
	for (int i = 0; i < hazards.count; i++)
		free(hazards.paths[i]);
}

static void print_space(const char *path)
{
	struct disk disk;

	measure(&disk, path);
	if (disk.known)
		dprintf(STDOUT_FILENO, "%ju %ju %ju", (uintmax_t)disk.size, (uintmax_t)disk.used,
			(uintmax_t)disk.free);
}

/* NULL if all places are taken. */
static struct far_disk *far_disk_for(struct machine *machine, const char *path)
{
	struct far_disk *vacant = NULL;

	for (int i = FAR_DISKS_MAX - 1; i >= 0; i--) {
		if (!strcmp(machine->far_disks[i].path, path))
			return &machine->far_disks[i];
		vacant = *machine->far_disks[i].path ? vacant : &machine->far_disks[i];
	}
	if (vacant)
		KEEP(vacant->path, path);
	return vacant;
}

void read_far_disks(struct machine *machine, uint64_t now)
{
	bool in_use[FAR_DISKS_MAX] = { false };
	char path[PATH_MAX], *at;

	for (struct disk *disk = machine->disks; disk < machine->disks + machine->disk_count;
	     disk++) {
		struct far_disk *far = disk->far ? far_disk_for(machine, disk->path) : NULL;

		if (!far)
			continue;
		in_use[far - machine->far_disks] = true;
		path_below_root(machine, disk, path);
		job_tend(&far->job,
			 &(struct task){ print_space, path, disk->path, FAR_INTERVAL_MS,
					 FAR_LIMIT_MS },
			 now);
		disk->size = strtoull(far->job.line, &at, 10);
		disk->used = strtoull(at, &at, 10);
		disk->free = strtoull(at, &at, 10);
		disk->known = disk->size > 0;
	}
	for (int i = 0; i < FAR_DISKS_MAX; i++) {
		if (!in_use[i] && *machine->far_disks[i].path &&
		    job_end(&machine->far_disks[i].job))
			memset(&machine->far_disks[i], 0, sizeof *machine->far_disks);
	}
}
