/* --detect: finds a backpack, and prints its settings. */
#pragma once

#include <stdio.h>

#include "drivers/hd44780/detect.h"

/* Prints the keys of [hd44780], or logs why not. */
bool detect_print_keys(const char *device, FILE *out, struct detection *found);
/* Returns the exit status. */
int detect_run(const char *device);
/* False, with the cause logged, if a program that locks no address, such as LCDd, has the bus open.
 */
bool detect_bus_is_free(const char *device);
