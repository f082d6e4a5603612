/* The servers that may have the display, and the units that --setup stops and starts. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { UNITS_MAX = 16, UNIT_NAME_SIZE = 128 };

struct units {
	int count;
	char names[UNITS_MAX][UNIT_NAME_SIZE];
};

/* Whether systemctl succeeded. */
bool service_do(const char *verb, const char *unit);
/* What the service last said of itself, or "". */
void service_status(const char *unit, char *text, size_t size);
/* Those of lcdmuxd and LCDd that are active. A socket comes before its service. */
void services_running(struct units *units);
/* The same programs where none of `units` has started them, as "lcdmuxd (process 12)". */
void services_started_by_hand(const char *root, const struct units *units, struct units *programs);
