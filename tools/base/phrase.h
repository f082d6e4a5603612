/* A short text as a value, and the figures that are written as one. */
#pragma once

#include <stdbool.h>

#include "util.h"

enum { PHRASE_SIZE = 256 };

struct phrase {
	char text[PHRASE_SIZE];
};

/* Printable UTF-8, cut to fit. */
struct phrase phrase(const char *format, ...) PRINTF_LIKE(1);
int phrase_cells(const char *text);
/* As much of its beginning as fits that many cells. */
struct phrase phrase_cut(const char *text, int cells);
/* The number that a text begins with, and in `size` its bytes; or NAN. "0,5" is one; "1,000" could
 * be two.
 */
double phrase_number(const char *text, int *size);
/* In powers of 1024, rounded up as by df -h, and in at most four cells. */
struct phrase phrase_size(uint64_t bytes);
struct phrase phrase_rate(int64_t bytes_a_second); /* a dash if negative */
struct phrase phrase_percent(int promille);
struct phrase phrase_heat(int millidegrees, bool fahrenheit);
/* In its largest unit, or its largest two. */
struct phrase phrase_span(int64_t seconds, bool two_units);
/* The local time, in a format of strftime(). */
struct phrase phrase_time(int64_t when, const char *format);

/* Copies a string into an array, cut to fit. */
#define KEEP(array, text) phrase_keep(array, sizeof(array), text)
void phrase_keep(char *room, size_t size, const char *text);
