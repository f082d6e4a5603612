/* A scratch folder for tests that need files. */
#pragma once

#include "util.h"

/* Each call makes a new one, and all go when the program ends. */
const char *folder_new(void);
/* A path within the newest. The last four results stay valid. */
const char *folder_path(const char *name);
/* Makes the folders on the way too. Returns the path. */
const char *folder_write(const char *name, const char *text);
const char *folder_write_bytes(const char *name, const void *bytes, size_t size);
/* "" if there is no such file. It stays valid until the next call. */
const char *folder_read(const char *name);
/* A whole path, with all that is below it. */
void folder_remove(const char *path);
