/* Cuts short system calls that only a signal can end, such as closing a stalled tty. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <time.h>

struct impatience {
	timer_t timer;
	sigset_t mask; /* the thread's, before */
};

/* From now on, a call of this thread that blocks is interrupted within 50 ms. Sets errno on
 * failure. */
bool impatience_begin(struct impatience *impatience);
/* Only after a success. */
void impatience_end(struct impatience *impatience);
