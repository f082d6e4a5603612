/* Text for a terminal of 80 columns, broken between words. */
#pragma once

#include <stdio.h>

enum { PARAGRAPH_COLUMNS = 79 };

/*
 * Prints one paragraph, which has no newline, after `lead`. Later lines get `indent` blanks. No
 * newline ends it; returns the width of its last line.
 */
int paragraph_print(FILE *out, const char *lead, int indent, const char *text);
