/* Reads a rotary encoder's two contacts. A bounce undoes itself, so it needs no timer. */
#pragma once

#include <stdbool.h>

struct encoder {
	int steps_per_detent; /* 4, 2 or 1 */
	int phase;	      /* 0 with both contacts open; rises as A leads B */
	int travel;
};

void encoder_start(struct encoder *encoder, int steps_per_detent, bool a_closed, bool b_closed);
/* Returns 1 on reaching a detent with A leading, -1 with B leading, else 0. */
int encoder_step(struct encoder *encoder, bool a_closed, bool b_closed);
