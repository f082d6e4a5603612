/* Puts a new file in place, whole or not at all. It deletes nothing, and moves no folder. */
#pragma once

#include <limits.h>

#include "drivers/error.h"

enum { OLD_NAME_SIZE = PATH_MAX + 16 };

/* Whether saving_write() has a chance. It changes nothing. */
bool saving_is_possible(const char *path, struct error *error);
/* The free name that the present file would get. False if there is no present file. */
bool saving_old_name(const char *path, char old[OLD_NAME_SIZE]);
/* Makes the folders on the way too. Everyone may read what it makes. */
bool saving_write(const char *path, const char *text, struct error *error);
