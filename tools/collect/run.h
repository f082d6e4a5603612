/* Runs what may hang, with a time limit. */
#pragma once

#include "tools/base/facts.h"

struct collector {
	const char *root;
	int limit_s; /* for each run */
};

/* Statuses beside a tool's own. */
enum { RUN_LATE = -1, RUN_MISSING = 127 };

struct run {
	int status;
	char *output;		 /* valid until the next run */
	struct phrase complaint; /* the first line of its standard error */
};

/*
 * What hangs in the kernel cannot be killed. Until it has gone, no other run of the same `subject`
 * starts, also not in a later collector, and each counts as late.
 */
struct run run_function(const struct collector *collector, const char *subject,
			int (*work)(const void *argument), const void *argument);
/* `words` ends with NULL. No shell reads them. */
struct run run_tool(const struct collector *collector, const char *subject,
		    const char *const *words);
/* If it did not succeed, writes a gap that says why `what` is not known, and returns false. */
bool run_succeeded(const struct run *run, FILE *out, const char *what, const char *tool);
