/* Who else has a device. */
#pragma once

#include "drivers/error.h"

/* Whether a program has a UUCP lock file for it, or is one that takes no lock, such as LCDd. */
bool holder_is_known(const char *device);
/* Says that it is taken, and by whom as far as /proc shows that. Returns false. */
bool holder_explain(struct error *error, const char *setting, const char *device);
