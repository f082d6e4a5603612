/* A parallel port's registers, with a cable to the pin-level simulation, and a matrix of buttons.
 */
#pragma once

#include "drivers/mock/board.h"
#include "drivers/ports/parport/parport.h"

/* Pins of the DB-25, or 0. */
struct plug {
	int data_lines, rs, rw, en, en2, light;
	bool light_when_high;
};

extern struct parallel {
	struct mock_board board;
	const struct plug *plug;
	bool pins[18];
	uint8_t status;		 /* raw, while no key of the matrix is held */
	int row_pin, column_pin; /* the key that is held; row 0 is ground */
	bool gone;
} parallel;

extern const struct parport_port parallel_port;

void parallel_plug(const struct plug *plug, uint8_t status);
