#include "tools/base/mounts.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "common/ini/names.h"
#include "tools/base/files.h"

/* These answer from memory. */
static const char *const local_types[] = { "ext2",   "ext3",  "ext4",	  "xfs",  "btrfs",
					   "zfs",    "f2fs",  "bcachefs", "jfs",  "reiserfs",
					   "nilfs2", "ubifs", "jffs2",	  "vfat", "exfat",
					   "ntfs",   "ntfs3", "hfsplus",  NULL };
static const char *const memory_types[] = { "tmpfs",  "ramfs",	 "devtmpfs", "overlay", "rootfs",
					    "sysfs",  "proc",	 "squashfs", "erofs",	"nsfs",
					    "cgroup", "cgroup2", "autofs",   NULL };
static const char *const local_fuse_types[] = { "fuseblk", "fuse.mergerfs", NULL };

enum { USUAL_IDLE_S = 600, IDLE_MOST_S = 7 * 86400 };

/* The fields of a line, before and after its " - ". */
enum { ID, PARENT, NUMBER, BOUND_FROM, PLACE, OWN_OPTIONS, FRONT_FIELDS };
enum { TYPE, SOURCE, OPTIONS, BACK_FIELDS };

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

/* What follows its name, or NULL if it is not among them. */
static const char *option_in(const char *options, const char *name)
{
	const size_t size = strlen(name);

	for (const char *at = options; at; at = strchr(at, ',')) {
		at += *at == ',';
		if (!strncmp(at, name, size) && strchr(",=", at[size]))
			return at + size;
	}
	return NULL;
}

static int idle_time(const char *options)
{
	const char *timeout = option_in(options, "timeout");
	const long seconds = timeout && *timeout ? strtol(timeout + 1, NULL, 10) : USUAL_IDLE_S;

	return (int)CLAMP(seconds, 0, IDLE_MOST_S);
}

static bool split(char *line, char *front[FRONT_FIELDS], char *back[BACK_FIELDS])
{
	char *tail = strstr(line, " - ");

	if (!tail)
		return false;
	*tail = '\0';
	tail += strlen(" - ");
	for (int i = 0; i < FRONT_FIELDS; i++)
		front[i] = strsep(&line, " ");
	for (int i = 0; i < BACK_FIELDS; i++)
		back[i] = strsep(&tail, " \n");
	return front[OWN_OPTIONS] && back[OPTIONS];
}

static bool parse(char *line, struct mount *mount)
{
	char *front[FRONT_FIELDS], *back[BACK_FIELDS], *at;
	const char *path, *source;

	if (!split(line, front, back))
		return false;
	path = unescape(front[PLACE]);
	source = unescape(back[SOURCE]);
	if (*path != '/' || strlen(path) >= PHRASE_SIZE || strstr(path, "/.zfs/snapshot/"))
		return false;
	mount->path = malloc(strlen(path) + strlen(back[TYPE]) + strlen(source) + 3);
	if (!mount->path)
		return false;
	mount->type = at = stpcpy(mount->path, path) + 1;
	mount->source = at = stpcpy(at, back[TYPE]) + 1;
	stpcpy(at, source);
	mount->major = (unsigned int)strtoul(front[NUMBER], &at, 10);
	mount->minor = (unsigned int)strtoul(at + (*at == ':'), NULL, 10);
	mount->idle_s = mount_is(mount, "autofs") ? idle_time(back[OPTIONS]) : 0;
	mount->read_only = option_in(back[OPTIONS], "ro");
	mount->flag_writable = option_in(front[OWN_OPTIONS], "rw");
	mount->stopped =
		option_in(back[OPTIONS], "emergency_ro") || option_in(back[OPTIONS], "shutdown");
	mount->stops_at_errors = option_in(back[OPTIONS], "errors=remount-ro");
	return true;
}

static bool answers_at_once(const struct mount *mount)
{
	return name_is_among(mount->type, local_types) || name_is_among(mount->type, memory_types);
}

/* The way to a mount leads through all that lie above it. An automounter may keep it waiting. */
static void mark_hazards(struct mounts *mounts)
{
	FOR_EACH(const struct mount, above, mounts->list) {
		const int idle_s = mount_is(above, "autofs") ? above->idle_s : 0;

		if (answers_at_once(above) && idle_s == 0)
			continue;
		FOR_EACH(struct mount, mount, mounts->list) {
			if (!path_lies_in(mount->path, above->path))
				continue;
			mount->may_hang = true;
			mount->idle_s = MAX(mount->idle_s, idle_s);
		}
	}
}

static int by_path(const void *one, const void *other)
{
	const struct mount *first = one, *second = other;
	const int order = strverscmp(first->path, second->path);

	return order ? order : first->order - second->order;
}

static void drop_covered(struct mounts *mounts)
{
	struct mount *all = mounts->list.items;
	int kept = 0;

	qsort(all, (size_t)mounts->list.count, sizeof *all, by_path);
	for (int i = 0; i < mounts->list.count; i++) {
		if (i + 1 < mounts->list.count && !strcmp(all[i].path, all[i + 1].path))
			free(all[i].path);
		else
			all[kept++] = all[i];
	}
	mounts->list.count = kept;
}

struct mounts mounts_read(const char *root, const char *table)
{
	FILE *file = file_open(root, table);
	struct mounts mounts = { 0 };
	char *line = NULL;
	size_t room = 0;

	while (file && getline(&line, &room, file) > 0) {
		struct mount mount = { .order = mounts.list.count }, *place;

		if (!parse(line, &mount))
			continue;
		place = APPEND(mounts.list);
		if (place)
			*place = mount;
		else
			free(mount.path);
	}
	free(line);
	if (file)
		fclose(file);
	mark_hazards(&mounts);
	if (mounts.list.items)
		drop_covered(&mounts);
	return mounts;
}

void mounts_release(struct mounts *mounts)
{
	FOR_EACH(struct mount, mount, mounts->list)
		free(mount->path);
	free(mounts->list.items);
}

const struct mount *mounts_around(const struct mounts *mounts, const char *path)
{
	const struct mount *found = NULL;

	FOR_EACH(const struct mount, mount, mounts->list) {
		if (path_lies_in(path, mount->path) &&
		    (!found || strlen(mount->path) > strlen(found->path)))
			found = mount;
	}
	return found;
}

struct phrase mount_number(const struct mount *mount)
{
	return phrase("%u:%u", mount->major, mount->minor);
}

bool mount_is(const struct mount *mount, const char *type)
{
	return !strcmp(mount->type, type);
}

/* A container's root and a Pi's read-only one are overlays. A snapshot repeats its dataset. */
bool mount_is_real(const struct mount *mount)
{
	if (mount_is(mount, "zfs"))
		return !strchr(mount->source, '@');
	/* Unraid has its shares twice, with and without the cache. */
	if (mount_is(mount, "fuse.shfs"))
		return strcmp(mount->path, "/mnt/user0") != 0;
	return name_is_among(mount->type, local_types) ||
	       name_is_among(mount->type, local_fuse_types) ||
	       (!strcmp(mount->path, "/") && mount_is(mount, "overlay"));
}

int mount_measure(const char *root, const char *path, struct space *space)
{
	char whole[PATH_MAX];
	struct statvfs blocks;
	struct stat node;

	snprintf(whole, sizeof whole, "%s%s", root, path);
	if (stat(whole, &node) < 0)
		return errno;
	if (!S_ISDIR(node.st_mode))
		return ENOTDIR;
	if (statvfs(whole, &blocks) < 0)
		return errno;
	if (blocks.f_blocks == 0)
		return ENODATA;
	space->size = (uint64_t)blocks.f_blocks * blocks.f_frsize;
	space->used = (uint64_t)(blocks.f_blocks - MIN(blocks.f_bfree, blocks.f_blocks)) *
		      blocks.f_frsize;
	space->free = (uint64_t)blocks.f_bavail * blocks.f_frsize;
	return 0;
}
