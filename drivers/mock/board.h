/* A simulated panel at its connector: one or two controllers, and the rules of the bus. */
#pragma once

#include "common/clock.h"
#include "drivers/mock/controller.h"

/* Signals are given as masks, with bit n for enum signal n. */
struct mock_board {
	struct fake_clock clock;
	struct mock_controller controllers[CONTROLLERS_MAX];
	uint32_t wired;	 /* the rest: R/W is grounded, DB0-DB3 are pulled up */
	uint32_t levels; /* as the host last drove them */
	bool host_drives_data;
	bool busy_flag_stuck;
	uint32_t stuck_high, stuck_low; /* faults of the wiring; an open line is high */
	bool tolerant;			/* a broken rule has its effect, but is not counted */
	uint64_t control_at, data_at, fell_at, rose_at[CONTROLLERS_MAX];

	uint64_t bytes, reads, backlight_changes, violations;
	const char *first_violation;
	/* Optional: called after each byte that a controller has executed. */
	void (*observe)(void *context, int controller, bool rs, uint8_t byte);
	void *context;
};

/* Freshly powered, with a failed reset. */
void mock_board_init(struct mock_board *board, uint32_t wired, enum lcd_model model, int fosc_khz);
/* The signals of one call may change in any order. False if that breaks a rule. */
bool mock_board_drive(struct mock_board *board, uint32_t mask, uint32_t levels);
/* The levels of all signals, with the data that a controller drives. */
uint32_t mock_board_sense(struct mock_board *board);
