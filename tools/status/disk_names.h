/* What a disk is called on the display, and in the file. */
#pragma once

#include "tools/status/machine/machine.h"

/* Fewer cells than this make no name. */
enum { NAME_LEAST = 4 };

/* It fits `room` cells, so that it need not scroll, and differs from the other disks' if it can. */
struct phrase disk_name(const struct machine *machine, const struct disk *disk, int room);
/* Whether Hide has its path, its label, its device, its pool or its name from the file. */
bool disk_is_hidden(const struct config *config, const struct disk *disk);
/* Whether Ignore has it, for that kind of alert, by another name than its path. */
bool disk_is_ignored(const struct machine *machine, const struct disk *disk, const char *kind);
