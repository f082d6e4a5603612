/* LVM, by the names of its mappings. */
#pragma once

#include "tools/base/phrase.h"

/* "my--group-pool-tpool" is "my-group/pool". */
struct phrase lvm_name(const char *mapping);
/* Whether there is a RAID or a thin pool, whose state only root may ask for. */
bool lvm_needs_root(const char *root);
