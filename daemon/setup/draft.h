/* The configuration file while it is being settled. Plain data, which may be copied. */
#pragma once

#include <stdio.h>

#include "daemon/setup/samples.h"

enum { DRAFT_LINES = 64 };

/* In place of a section's name: that of the display's driver. */
#define DISPLAY NULL

struct draft_line {
	char section[NAME_SIZE], key[NAME_SIZE], value[DEVICE_PATH_SIZE];
};

struct draft {
	const struct sample *sample;
	int count;
	struct draft_line lines[DRAFT_LINES];
};

/* All of the sample's settings, but for [setup]. */
void draft_begin(struct draft *draft, const struct sample *sample);
/* "" if it is not set. */
const char *draft_get(const struct draft *draft, const char *section, const char *key);
void draft_set(struct draft *draft, const char *section, const char *key, const char *format, ...)
	PRINTF_LIKE(4);
/* Removes the settings whose names match a shell pattern. */
void draft_unset(struct draft *draft, const char *section, const char *pattern);
bool draft_has_backpack(const struct draft *draft);
/* Driver=buttons is then its second. */
bool draft_has_gpio_buttons(const struct draft *draft);
/* Removes the lines of [buttons] that were emptied, and the driver with the last of them. */
void draft_drop_unused_buttons(struct draft *draft);
/* Sets Hello and GoodBye to the host's name, for a display with that many rows. */
void draft_greet(struct draft *draft, int height);
void draft_print(const struct draft *draft, FILE *out);
/* The same, to be released with free(). NULL if memory ran out. */
char *draft_text(const struct draft *draft);
