/*
 * The mock GPIO port. It has one chip, labelled "mock", whose line n is signal n of a simulated
 * panel and is named "LINEn". The lines after those are free for buttons. A call that breaks the
 * panel's timing fails with EPROTO.
 */
#pragma once

#include "drivers/mock/board.h"
#include "drivers/ports/gpio/gpio.h"

#define MOCK_CHIP_LABEL "mock"

enum { MOCK_LINES = 32 };

struct mock_chip {
	struct gpio_port port;
	struct gpio_chip chip;
	struct gpio_chip
		other; /* if `has_other`: "other", whose line n, OTHERn, is the same wire */
	bool has_other;
	struct mock_board board;
	uint64_t call_ns; /* what each call costs; its lines change half way through */
	/* After 10 us without a call the link sleeps; changes then wait this long, and calls do
	 * not. */
	uint64_t waking_ns, awake_at, called_at;
	uint64_t calls;
	uint64_t idle_calls; /* those that set lines and changed none */
	int failure;	     /* an errno value with which every call fails, or 0 */
	uint32_t taken, inputs;
	struct mock_lines *watchers[MOCK_LINES];
};

/* A panel wired and clocked as the options say. Released with free(). */
struct mock_chip *mock_chip_new(const struct hd44780_options *options);
/* Sets the chip and pins of options whose size is known: four data lines and a backlight. */
void mock_chip_wire(struct hd44780_options *options);
/* Changes a line from outside, as a button does. */
void mock_chip_set_input(struct mock_chip *mock, unsigned int offset, bool level);
