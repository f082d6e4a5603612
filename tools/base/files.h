/* The kernel's text files. A folder is taken as it stands, and may be "" for the root. */
#pragma once

#include <glob.h>
#include <stdio.h>

#include "tools/base/phrase.h"

/* NULL if it is absent. */
FILE *file_open(const char *folder, const char *name);
/* Links are followed. */
bool file_exists(const char *folder, const char *name);
/* Whole paths, dangling links among them, sorted, and maybe none. Released with globfree(). */
glob_t file_find(const char *folder, const char *pattern);
size_t file_count(const char *folder, const char *pattern);
/* The last part of where a symbolic link points, or "". */
struct phrase file_link(const char *folder, const char *name);
/* Its first line, or "". */
struct phrase file_line(const char *folder, const char *name);
int64_t file_number(const char *folder, const char *name, int64_t fallback);
/* What follows the last slash. */
const char *file_name(const char *path);
/* The name of the folder that it lies in. */
struct phrase file_parent_name(const char *path);
/* Going by its words alone. A folder lies in itself. */
bool path_lies_in(const char *path, const char *folder);
