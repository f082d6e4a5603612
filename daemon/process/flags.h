/* The command line. */
#pragma once

#include "daemon/config/settings.h"

/* A service manager restarts after the second, and must not after the first. */
enum { EXIT_MISTAKE = 1, EXIT_TROUBLE = 2 };

enum task { TASK_SERVE, TASK_CHECK_CONFIG, TASK_TEST_PATTERN, TASK_DETECT, TASK_SETUP };

struct flags {
	enum task task;
	const char *bus; /* for TASK_DETECT */
	char *path;	 /* absolute, for reloading from another folder; or NULL */
	char *folder;	 /* the working one at the start; NULL if it has no name */
	int override_count;
	struct override overrides[32];
};

/* Exits for help, the version and mistakes. */
void flags_parse(struct flags *flags, int argc, char **argv);
