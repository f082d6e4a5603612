/* The table of mounts, and the space of a file system. */
#pragma once

#include "tools/base/grow.h"
#include "tools/base/phrase.h"

struct mount {
	char *path; /* one allocation, with the two below */
	const char *type, *source;
	int order; /* in the kernel's table */
	unsigned int major, minor;
	int idle_s;	    /* an automounter takes it away after so long without use; or 0 */
	bool read_only;	    /* the file system itself is */
	bool flag_writable; /* this mount of it says "rw" */
	bool stopped;	    /* it says that errors have ended its writing */
	bool stops_at_errors;
	bool may_hang; /* asking it may, or the way to it */
};

/* Sorted by path. A mount that another covers is left out, and so is a browsed ZFS snapshot. */
struct mounts {
	ARRAY_OF(struct mount) list;
};

/* `table` is a mountinfo file below `root`. Released with mounts_release(). */
struct mounts mounts_read(const char *root, const char *table);
void mounts_release(struct mounts *mounts);
/* The one that a path lies in, going by its words alone; or NULL. */
const struct mount *mounts_around(const struct mounts *mounts, const char *path);

/* "8:1" */
struct phrase mount_number(const struct mount *mount);
bool mount_is(const struct mount *mount, const char *type);
/* Whether it has data on this machine's disks. */
bool mount_is_real(const struct mount *mount);

struct space {
	uint64_t size, used, free;
};

/* 0, or an errno. A file that is bound over another, as in a container, gives ENOTDIR. */
int mount_measure(const char *root, const char *path, struct space *space);
