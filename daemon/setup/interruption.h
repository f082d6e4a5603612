/* Ctrl-C and the like, for work that blocks and must still tidy up after such a signal. */
#pragma once

#include "drivers/worker/leash.h"

/* From now on those signals pull the leash, and do not end the program. */
void interruption_catch(void);
/* Gives the signals back to whoever handled them before. */
void interruption_release(void);
struct leash *interruption_leash(void);
bool interruption_came(void);
