/* The first part of --test-pattern, for a display that can be read. */
#pragma once

#include <stdio.h>

#include "drivers/hd44780/options.h"

enum self_test_outcome { SELF_TEST_NO_FAULT, SELF_TEST_FAILED, SELF_TEST_INTERRUPTED };

/* Prints what it finds. A device that does not open is no finding. Ctrl-C ends it at once. */
enum self_test_outcome self_test_run(const struct hd44780_options *options, FILE *out);
