#include "drivers/input/encoder.h"

#include <stdlib.h>

static int phase_of(bool a, bool b)
{
	return b ? 3 - a : a;
}

void encoder_start(struct encoder *encoder, int steps_per_detent, bool a_closed, bool b_closed)
{
	*encoder = (struct encoder){ steps_per_detent, phase_of(a_closed, b_closed), 0 };
}

int encoder_step(struct encoder *encoder, bool a_closed, bool b_closed)
{
	const int phase = phase_of(a_closed, b_closed);
	const int change = (phase - encoder->phase) & 3;
	int travel;

	encoder->phase = phase;
	encoder->travel += change == 1 ? 1 : change == 3 ? -1 : 0;
	if (phase % encoder->steps_per_detent != 0)
		return 0;
	travel = encoder->travel;
	encoder->travel = 0;
	/* Half the way is enough, in case an edge was lost. */
	if (2 * abs(travel) < encoder->steps_per_detent)
		return 0;
	return travel > 0 ? 1 : -1;
}
