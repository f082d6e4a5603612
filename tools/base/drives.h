/* The disks that may have SMART: SATA, SAS, USB and NVMe. */
#pragma once

#include "tools/base/files.h"

/* Their folders in sysfs. Released with globfree(). */
glob_t drives_find(const char *root);
/* Whether that folder is one: not a card reader without a card, or one path to a disk among others.
 */
bool drive_is_there(const char *folder);
bool drive_spins(const char *folder);
/* It differs when another disk has taken the name. */
struct phrase drive_identity(const char *folder);
