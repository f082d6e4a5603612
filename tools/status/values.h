/* The names that a row can have in braces. */
#pragma once

#include "tools/status/machine/machine.h"

struct value {
	struct phrase phrase; /* a dash where the machine does not tell */
	int promille;	      /* for a bar; or UNKNOWN */
};

bool value_is_known(const struct config *config, const char *name);
/* Whether a [value] cannot have that name. */
bool value_is_taken(const struct config *config, const char *name);
/* What must be read for it, of `enum extra`. */
unsigned int value_extras(const struct config *config, const char *name);
/* The name that this could be a slip for, or NULL. */
const char *value_near(const struct config *config, const char *name);
bool value_takes_argument(const struct config *config, const char *name);
bool value_takes_path(const struct config *config, const char *name);
/* `argument` is what follows the colon, or "". */
struct value value_of(const struct machine *machine, const char *name, const char *argument);
/* Every name, with each argument that this machine has. */
void values_print(const struct machine *machine, FILE *out);
