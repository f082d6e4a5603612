/* What is remembered of an array, a disk or a network device from one look to the next. */
#pragma once

#include "tools/base/grow.h"
#include "tools/base/phrase.h"

struct history {
	char key[PHRASE_SIZE / 2];
	bool in_use, seen_before;

	/* Of an array */
	bool troubled;
	int good; /* how many working members it should have */
	int64_t old_errors;

	/* Of a pool */
	uint64_t told_free; /* by the collector */
	bool datasets_agreed;

	/* Of the others */
	bool was_there, had_device, began_writable, flag_was_writable;
};

/* All zero at first. */
struct histories {
	ARRAY_OF(struct history) list;
};

/* What earlier looks left under that key; else all zero. Valid until the next call. */
struct history *history_of(struct histories *histories, const char *key);
/* After each look at everything. What was not asked for is forgotten. */
void history_age(struct histories *histories);
