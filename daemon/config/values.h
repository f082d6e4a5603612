/* The kinds of value that several sections have. */
#pragma once

#include "common/ini/section.h"
#include "daemon/config/settings.h"

/* Device, with the default given. */
void section_device(const struct section *section, char device[DEVICE_PATH_SIZE],
		    const char *usual);
/* Leaves the default, 20x4, after a fatal complaint. */
void section_size(const struct section *section, int *width, int *height);
/* A level that the device stores. False if the file sets none; `makers` is then where its slider
 * starts. */
bool section_level(const struct section *section, const char *key, int *level, int makers);
/* BacklightColor as 0xRRGGBB, or NO_COLOUR. The complaint of a bad one ends with `instead`. */
int32_t section_colour(const struct section *section, const char *instead);
/* Stores a GPIO line as a decimal offset or a name. Complains if it is neither. */
bool section_line(const struct section *section, const struct entry *entry, const char *word,
		  char line[GPIO_NAME_SIZE]);
