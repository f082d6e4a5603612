/* Block devices, by their folders in sysfs. Nothing here reaches a disk. */
#pragma once

#include "tools/base/phrase.h"

/*
 * The name of the disk that this device has lost, or "". That is the device itself, or one that it
 * lies on. What an array below it makes up for does not count.
 */
struct phrase block_lost(const char *folder);
/* Where "_rimage_0" or the like begins in the name of one leg of an LVM RAID; else NULL. */
const char *block_image_suffix(const char *name);
