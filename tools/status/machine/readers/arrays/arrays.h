/* A reader for each kind of array, and what they share. None of their files touches a disk. */
#pragma once

#include "tools/status/machine/machine.h"

/* In the state "ok". NULL if there is no room. */
struct array *array_add(struct machine *machine, const char *kind, const char *name);
/* NULL if there is none. */
struct array *array_find(const struct machine *machine, const char *kind, const char *name);
/* `detail` is for the alert. */
void array_set_trouble(struct array *array, enum array_trouble trouble, int severity,
		       const char *detail);
/* Of a degraded array. Errors on the disks that are left are news too: that is when data is lost.
 */
int array_severity(int failed, int erring);
/* "sdb lost" of one, "2 lost" of several, and "degraded" of one without a name. */
struct phrase array_casualties(int count, const char *first, const char *word);
/* What has failed comes first, since that is the disk to replace. */
struct phrase array_with_errors(struct phrase casualties, int erring);

void arrays_read_md(struct machine *machine);
void arrays_read_zfs(struct machine *machine);
void arrays_read_btrfs(struct machine *machine);
void arrays_read_lvm(struct machine *machine);
void arrays_read_unraid(struct machine *machine);
