/* What cannot be watched, each in a sentence with its remedy. */
#pragma once

#include <stdio.h>

#include "tools/base/grow.h"
#include "tools/base/phrase.h"

/* How long a gap must last before it is logged. The collector's first run may yet close it. */
enum gap_patience { GAP_SOON = 4000, GAP_LATER = 90000 };

#define START_THE_COLLECTOR \
	"Start lcdmux-collect.timer, or run lcdmux-collect as root every 5 minutes."

struct gap {
	char *text;
	uint64_t due_at;
	bool open, logged;
};

/* All zero at first. */
struct gaps {
	ARRAY_OF(struct gap) list;
	uint64_t now;
};

/* Begins a look, at which each gap that is still open is noted again. */
void gaps_begin(struct gaps *gaps, uint64_t now);
void gaps_note(struct gaps *gaps, enum gap_patience patience, const char *format, ...)
	PRINTF_LIKE(3);
/* Those that are due, and were never logged. */
void gaps_log(struct gaps *gaps);
void gaps_print(const struct gaps *gaps, FILE *out);
void gaps_release(struct gaps *gaps);
