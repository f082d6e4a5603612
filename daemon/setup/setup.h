/* --setup: the whole first run, as a dialogue. */
#pragma once

#include <stdio.h>

/*
 * Returns the exit status. `root` goes before every path of the machine that is looked at. `path`
 * is the file to write; NULL is the one that the service reads. `in` is a descriptor.
 */
int setup_run(const char *root, const char *path, int in, FILE *out);
