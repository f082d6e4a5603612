/* The two displays on standard output. Both return NULL on failure. */
#pragma once

#include "drivers/driver.h"
#include "drivers/glass/glass.h"

enum { CAPTION_SIZE = 201 };

/* In the order of their ANSI codes. */
enum colour { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE };

struct console_options {
	struct glass_options glass;
	/* The terminal's alone. */
	enum colour ink, paper_dark, paper_lit;
	int left, top;
	bool border;
	bool implied;		    /* the file names no driver */
	char caption[CAPTION_SIZE]; /* printable UTF-8 */
};

/* Prints each frame below the last, in a box. */
struct driver *text_open(const struct console_options *options, struct driver_host *host,
			 struct error *error);
/* Draws the display in place, and takes keys from the keyboard. With no terminal it simulates. */
struct driver *terminal_open(const struct console_options *options, struct driver_host *host,
			     struct error *error);
