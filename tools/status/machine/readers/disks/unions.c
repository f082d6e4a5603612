/*
 * mergerfs and Unraid fill their disks one after another, so a full member is as it should be.
 * Only the pool is judged.
 */
#include <fnmatch.h>
#include <limits.h>
#include <mntent.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers/disks/disks.h"

void union_print_branches(const char *root, const char *path)
{
	static const char *const names[] = { "user.mergerfs.branches", "user.mergerfs.srcmounts" };
	char control[PATH_MAX], branches[JOB_LINE_SIZE - 128];
	ssize_t size = -1;

	snprintf(control, sizeof control, "%s%s/.mergerfs", root, path);
	for (size_t i = 0; i < COUNT(names) && size < 0; i++)
		size = getxattr(control, names[i], branches, sizeof branches);
	dprintf(STDOUT_FILENO, "%.*s", (int)MAX(size, 0), branches);
}

/* The system's own file system is never exempt. */
static void exempt(struct machine *machine, const struct mount *mount)
{
	const struct phrase key = disk_key(mount);

	FOR_EACH(struct disk, disk, machine->disks) {
		if (!strcmp(disk->key, key.text) && strcmp(disk->path, "/") != 0 && !disk->is_union)
			disk->may_fill = true;
	}
}

/* NULL unless it lies on a disk of its own. */
static const struct mount *mount_of_branch(const struct mounts *mounts, const char *branch)
{
	const struct mount *mount = mounts_around(mounts, branch);

	return mount && strcmp(mount->path, "/") != 0 ? mount : NULL;
}

static bool is_in_fstab(const char *root, const char *branch)
{
	FILE *file = file_open(root, "etc/fstab");
	bool found = false;

	for (const struct mntent *entry; file && !found && (entry = getmntent(file));)
		found = strlen(entry->mnt_dir) > 1 && path_lies_in(branch, entry->mnt_dir) &&
			!hasmntopt(entry, "noauto");
	if (file)
		fclose(file);
	return found;
}

/* The pool then borrows the system's own disk, and counts that disk's space. */
static void miss_branch(struct machine *machine, const struct disk *pool, const char *branch,
			bool was_mounted)
{
	struct disk absent = { .listed = true, .trouble = DISK_NOT_MOUNTED };

	if (!was_mounted && !is_in_fstab(machine->root, branch)) {
		gaps_note(
			&machine->gaps, GAP_SOON,
			"the branch %s of the pool %s lies on the system's own disk, and adds that disk's space to the pool. If it should be a disk of its own, mount it.",
			branch, pool->path);
		return;
	}
	FOR_EACH(struct disk, disk, machine->disks)
		disk->partial |= !strcmp(disk->key, pool->key);
	KEEP(absent.path, branch);
	if (!list_matches(&machine->config->disks, branch))
		disks_add(machine, &absent);
}

/* "/mnt/a=RW:/mnt/b=RW" */
static void exempt_branches(struct machine *machine, const struct mounts *mounts,
			    const struct disk *pool, const char *branches)
{
	for (const char *at = branches; *at; at += strspn(at, ":")) {
		const struct phrase branch = phrase("%.*s", (int)strcspn(at, ":="), at);
		const struct mount *mount = mount_of_branch(mounts, branch.text);
		struct history *history = history_of(&machine->histories, branch.text);

		history->was_there |= mount != NULL;
		if (mount)
			exempt(machine, mount);
		else
			miss_branch(machine, pool, branch.text, history->was_there);
		at += strcspn(at, ":");
	}
}

/* The mount of the branch that `*ends` begins with, or NULL. It moves on to the next. */
static const struct mount *next_branch(const struct mounts *mounts, const char *beginning,
				       const char **ends)
{
	const int size = (int)strcspn(*ends, ":");
	const struct phrase branch = phrase("%s%.*s", beginning, size, *ends);

	*ends += size + strspn(*ends + size, ":");
	return mount_of_branch(mounts, branch.text);
}

static uint64_t size_of(const struct machine *machine, const struct mount *mount)
{
	const struct disk *disk = machine_disk(machine, mount->path);

	return disk ? disk->space.size : 0;
}

/* By how much those branches differ from the pool's size; or UINT64_MAX if one is no disk. */
static uint64_t misfit(const struct machine *machine, const struct mounts *mounts,
		       const struct disk *pool, const char *beginning, const char *ends)
{
	uint64_t sum = 0;

	while (*ends) {
		const struct mount *mount = next_branch(mounts, beginning, &ends);

		if (!mount || !mount_is_real(mount))
			return UINT64_MAX;
		sum += size_of(machine, mount);
	}
	return MAX(sum, pool->space.size) - MIN(sum, pool->space.size);
}

/*
 * A pool may hide its branches. Its source then tells their paths without their common beginning,
 * such as "1:2:3". Of the beginnings that would do, the one with the right size counts.
 */
static void exempt_by_source(struct machine *machine, const struct mounts *mounts,
			     const struct disk *pool, const char *ends)
{
	const size_t first_size = strcspn(ends, ":/");
	struct phrase best = { "" };
	uint64_t least = misfit(machine, mounts, pool, "", ends);

	FOR_EACH(const struct mount, mount, mounts->list) {
		const size_t size = strlen(mount->path) - MIN(first_size, strlen(mount->path));
		const struct phrase beginning = phrase("%.*s", (int)size, mount->path);
		uint64_t difference;

		if (!mount_is_real(mount) || strncmp(mount->path + size, ends, first_size) != 0)
			continue;
		difference = misfit(machine, mounts, pool, beginning.text, ends);
		if (difference < least) {
			least = difference;
			best = beginning;
		}
	}
	while (least != UINT64_MAX && *ends)
		exempt(machine, next_branch(mounts, best.text, &ends));
}

static void exempt_matching(struct machine *machine, const struct mounts *mounts,
			    const char *pattern)
{
	FOR_EACH(const struct mount, mount, mounts->list) {
		if (fnmatch(pattern, mount->path, 0) == 0 && mount_is_real(mount))
			exempt(machine, mount);
	}
}

/* "parity FILE" or "2-parity FILE,FILE". Such a disk is as full as the fullest of the others. */
static void exempt_parity_in(struct machine *machine, const struct mounts *mounts, const char *path)
{
	FILE *file = fopen(path, "re");
	char line[1024];

	while (file && fgets(line, sizeof line, file)) {
		char *rest = line + strspn(line, " \t");
		const char *key = strsep(&rest, " \t");
		const bool is_parity = !strcmp(key, "parity") || fnmatch("?-parity", key, 0) == 0;

		while (is_parity && rest) {
			const char *name = strsep(&rest, ",\r\n");
			const struct mount *mount =
				mount_of_branch(mounts, name + strspn(name, " \t"));

			if (mount)
				exempt(machine, mount);
		}
	}
	if (file)
		fclose(file);
}

static void exempt_snapraid_parity(struct machine *machine, const struct mounts *mounts)
{
	static const char *const patterns[] = { "etc/snapraid*.conf", "etc/snapraid/*.conf" };

	for (size_t i = 0; i < COUNT(patterns); i++) {
		glob_t found = file_find(machine->root, patterns[i]);

		for (size_t k = 0; k < found.gl_pathc; k++)
			exempt_parity_in(machine, mounts, found.gl_pathv[k]);
		globfree(&found);
	}
}

static void exempt_members(struct machine *machine, const struct mounts *mounts,
			   const struct disk *pool)
{
	const struct mount *mount = mounts_around(mounts, pool->path);
	const struct job *job = far_job(machine, pool->path);
	const char *branches = job ? strchr(job_line(job), '/') : NULL;

	/* Until its first answer nobody knows its members. If it gives none, they are judged. */
	if (job && job_is_first(job))
		exempt_matching(machine, mounts, "*");
	if (!pool->known || !mount)
		return;
	if (mount_is(mount, "fuse.shfs"))
		exempt_matching(machine, mounts, "/mnt/disk[0-9]*");
	else if (branches)
		exempt_branches(machine, mounts, pool, branches);
	else if (strchr(mount->source, ':'))
		exempt_by_source(machine, mounts, pool, mount->source);
	/* SnapRAID's file may be closed to us. */
	exempt_matching(machine, mounts, "*/parity*");
}

void disks_exempt_members(struct machine *machine, const struct mounts *mounts)
{
	/* The list may grow and move meanwhile. */
	for (int i = 0; i < machine->disks.count; i++) {
		const struct disk disk = machine->disks.items[i];

		if (disk.listed && disk.is_union)
			exempt_members(machine, mounts, &disk);
	}
	exempt_snapraid_parity(machine, mounts);
}
