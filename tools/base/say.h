/* The log, on standard error. Control characters never reach it. */
#pragma once

#include "util.h"

void say(const char *format, ...) PRINTF_LIKE(1);
