/* The steps by which the table of mounts becomes the machine's disks. */
#pragma once

#include "tools/status/machine/machine.h"

/* With its space, unless asking for that may hang. */
struct disk disk_of(struct machine *machine, const struct mount *mount);
/* Appends a copy, if there is room. */
void disks_add(struct machine *machine, const struct disk *disk);
/* What all mounts of one file system have in common: a ZFS pool's name, or a device's number. */
struct phrase disk_key(const struct mount *mount);

/* Adds each ZFS pool as one disk, after those that the file names. */
void disks_add_pools(struct machine *machine, const struct mounts *mounts);
