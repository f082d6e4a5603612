/* The steps by which the table of mounts becomes the machine's disks. */
#pragma once

#include "tools/status/machine/machine.h"

/* With its space, unless asking for that may hang. */
struct disk disk_of(struct machine *machine, const struct mount *mount);
/* Appends a copy, if there is room. */
void disks_add(struct machine *machine, const struct disk *disk);
/* What all mounts of one file system have in common: a ZFS pool's name, or a device's number. */
struct phrase disk_key(const struct mount *mount);

/* The kernel's name for its block device, such as "sda1"; or "". */
struct phrase disk_device(const char *root, const struct mount *mount);
/* "" if it has none. */
struct phrase disk_label(const char *root, const struct disk *disk);
/* Of a disk that is not on ZFS, after its space was asked for. */
enum disk_trouble disk_trouble_of(struct machine *machine, const struct mount *mount,
				  const struct disk *disk);

/* Adds each ZFS pool as one disk, after those that the file names. */
void disks_add_pools(struct machine *machine, const struct mounts *mounts);
/* Marks the disks that may fill. It needs the pools' answers, so it follows read_far_disks(). */
void disks_exempt_members(struct machine *machine, const struct mounts *mounts);
/* In a job's child: those of a mergerfs, between colons; or nothing. */
void union_print_branches(const char *root, const char *path);
/* The one that asks for that mount point, or NULL. */
const struct job *far_job(const struct machine *machine, const char *path);
