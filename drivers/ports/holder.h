/* Who else has a device. */
#pragma once

#include "drivers/error.h"

enum { WHOLE_DEVICE = -1 };

/* What was asked for in vain. */
struct holder_claim {
	const char *device;
	int fd;	     /* the descriptor that asked, or -1 */
	int address; /* on an I2C bus; else WHOLE_DEVICE */
};

/* Whether a program has a UUCP lock file for it, or is one that takes no lock, such as LCDd or a
 * getty. */
bool holder_is_known(const char *device);
/* Says that it is taken, and by whom as far as /proc shows that. Returns false. */
bool holder_explain(struct error *error, const char *setting, struct holder_claim claim);
/* Whether systemd runs a getty on a port, such as ttyS0. `root` goes before /run. */
bool holder_has_getty_unit(const char *root, const char *name);
