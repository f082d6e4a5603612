/* The modules known by name, and where any panel's cells lie in its controllers' memory. */
#pragma once

#include "drivers/hd44780/options.h"

struct module {
	const char *name;
	int width, height;
	bool tall_font;
	bool sequential_segments; /* of a US2066, whose usual ones alternate */
	/* The connector's pin for each signal up to SIGNAL_EN2; NULL if it is the usual one. */
	const uint8_t *connector;
};

extern const struct module modules[]; /* ends with a NULL name */

/* Ignores case, blanks and hyphens. NULL if there is none. */
const struct module *module_find(const char *name);
/* `module` may be NULL. Returns 0 where panels differ. */
int module_connector_pin(const struct module *module, enum signal signal);

struct place {
	int controller;
	uint8_t address;
};

struct place place_of_cell(const struct hd44780_options *options, int x, int y);
bool uses_two_lines(const struct hd44780_options *options, int controller);
