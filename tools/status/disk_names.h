/* What a disk is called on the display, and in the file. */
#pragma once

#include "tools/status/machine/machine.h"

/* Fewer cells than this make no name. */
enum { NAME_LEAST = 4 };

/* It fits `room` cells, so that it need not scroll, and differs from the other disks' if it can. */
struct phrase disk_name(const struct machine *machine, const struct disk *disk, int room);
/* Whether an item matches its path, its label, its device or its name from the file. */
bool disk_is_among(const struct config *config, const struct disk *disk, const struct list *list);
