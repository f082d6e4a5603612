/* Says why a device's node cannot be had, and what to do about it. */
#pragma once

#include "drivers/error.h"

/* For a failed open(). Both return false. */
bool access_explain(struct error *error, const char *setting, const char *path, int cause);
/* Appends how to free a serial port of its login prompt. */
bool access_explain_console(struct error *error, const char *path);
/* `name` is a port's, such as ttyS0. `root` goes before /sys. */
bool access_is_kernel_console(const char *root, const char *name);
