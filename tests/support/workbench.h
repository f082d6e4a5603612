/*
 * One simulated display of any kind behind the product's real ports, as a person sees and presses
 * it. A program that uses this is linked with WORKBENCH_WRAPS.
 */
#pragma once

#include "drivers/mock/expander.h"
#include "drivers/mock/native.h"
#include "tests/support/firmware/firmware.h"
#include "tests/support/parallel.h"

enum hardware { EXPANDER, BUILT_IN_I2C, SERIAL, LCD2USB, PARALLEL, PINS };
enum lamp { ALWAYS_LIT, LIT_WHEN_HIGH, LIT_WHEN_LOW, LIT_BY_COMMAND, NEVER_LIT, NO_LAMP };

struct unit {
	enum hardware hardware;
	int width, height;
	enum lamp lamp;
	const char *device; /* on I2C or serial; on any other, nothing is there */
	bool is_linear;	    /* a single row that is not two halves */
	int fosc_khz;	    /* 0: 270 */
	/* The device's own contrast values at which text can be read; 0 and 0 if it has none. */
	int least_contrast, most_contrast;
	int stored_contrast; /* 0: as it is made */

	const char *wiring; /* on I2C: the settings of [hd44780] that describe it */
	int lamp_address;
	const struct firmware_kind *firmware;
	int baud, wires;
	struct plug plug;
	uint8_t idle_status;
	uint8_t gpios[SIGNAL_COUNT]; /* 0 where not wired */

	/* The code is the device's own. A matrix's row, or a knob's first line, is its high byte.
	 */
	struct unit_button {
		const char *marking;
		int code;
	} buttons[7];
};

extern struct workbench {
	struct unit unit;
	struct mock_expander expander;
	struct mock_native native;
	struct firmware firmware;
	bool screw_is_wrong;
	const char *unplugged_by; /* the marking of a button whose press pulls a serial cable out */
	int openings;		  /* of a serial port */
	int held_address;	  /* on I2C, by someone else */
	enum error_kind held_as;
	char log[8192];
} workbench;

void workbench_plug(const struct unit *unit);
/* Takes the power away and gives it back. What is stored stays. */
void workbench_replug(void);
/* Whether anything has been sent to it, or to where it is not. */
bool workbench_was_touched(void);
int workbench_eeprom_writes(void);
bool workbench_is_lit(void);
/* Negative if it is too faint to read, positive if too dark. */
int workbench_contrast_fault(void);
/* What a row holds, whatever the contrast. It stays valid until the next call. */
const char *workbench_row(int y);
/* Lets go of any other button first. False if none has its marking in that text. */
bool workbench_press(const char *text);
void workbench_let_go(void);
