/* --setup: the whole first run, as a dialogue. */
#pragma once

#include <stdio.h>

/*
 * Returns the exit status. `root` goes before every path of the machine. `path` is the file to
 * write; with NULL that is the one that the service reads, and the services are offered.
 */
int setup_run(const char *root, const char *path, int in, FILE *out);
