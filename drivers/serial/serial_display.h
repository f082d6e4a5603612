/*
 * A display with a command set of its own, on a serial line. This keeps what it holds and sends
 * what differs; a dialect says how.
 */
#pragma once

#include "drivers/ports/serial/line.h"
#include "drivers/worker/display.h"

enum { SERIAL_COLUMNS = 40, SERIAL_ROWS = 4, SERIAL_BUTTONS = 25 };

struct serial_options {
	const struct dialect *dialect;
	const void *model; /* the dialect's own row */
	struct serial_wiring line;
	struct glass_options glass;
	struct levels levels;
	bool leaves_contrast; /* as the device has stored it, until its slider moves */
	int32_t colour;	      /* of Adafruit's backpack: 0xRRGGBB, or NO_COLOUR */
	bool tells_size;      /* to Adafruit's backpack, which stores it; only --setup does that */
	int repair_seconds;
	bool whole_rows, reboot, tell_buttons;
	char keys[SERIAL_BUTTONS][KEY_NAME_SIZE];
};

struct serial_cursor {
	enum cursor_shape shape;
	int x, y;
};

struct serial_picture {
	uint8_t codes[SERIAL_ROWS][SERIAL_COLUMNS];
	uint64_t glyphs[GLASS_SLOTS];
	uint8_t slots_used;
	struct serial_cursor cursor;
	bool lit, steadily_lit, outputs_used;
	struct levels levels;
	uint32_t outputs;
};

struct serial_display {
	struct display display;
	struct serial_options options;
	struct serial_line line;
	struct error fault; /* a dialect's, if it has a text; it then sends no more */
	bool started;

	/* What it holds. */
	struct serial_picture held;
	bool in_doubt; /* during a repair */
	uint8_t slots_known;
};

/* The ops from `put_glyph` on are optional. */
struct dialect {
	size_t size;	/* of its own struct, which begins with a struct serial_display */
	int jump_cells; /* how many unchanged cells cost less than another command */
	int longest;	/* text of one command */
	bool cursor_follows_text;
	bool answers, takes_bare_text; /* as a serial line has them */
	void (*hear)(struct serial_display *serial, uint8_t byte);
	/* Before all work but an update. Only WORK_INITIALISE clears the display. */
	void (*set_up)(struct serial_display *serial, const struct serial_picture *picture,
		       enum display_work work);
	void (*put_text)(struct serial_display *serial, int x, int y, const uint8_t *codes,
			 int count);
	/* Backlight, contrast and outputs, where they differ from `held` or are in doubt. */
	void (*put_levels)(struct serial_display *serial, const struct serial_picture *picture);
	void (*put_glyph)(struct serial_display *serial, int slot, const uint8_t rows[CELL_HEIGHT]);
	void (*put_cursor)(struct serial_display *serial, struct serial_cursor cursor);
	void (*leave)(struct serial_display *serial);
};

/* As worker_open(). */
struct driver *serial_display_open(const struct serial_options *options, bool lit,
				   struct driver_host *host, struct error *error);
/* Takes over `port`, which is from malloc(), also on failure. NULL if memory ran out. */
struct display *serial_display_new(const struct serial_options *options, struct serial_port *port,
				   struct clock *clock, struct leash *leash);

/* For a dialect that is about to move the place where text goes. The cursor comes back by itself.
 */
void serial_display_hide_cursor(struct serial_display *serial);

#define SERIAL_SEND(serial, ...)                                            \
	serial_line_send(&(serial)->line, (const uint8_t[]){ __VA_ARGS__ }, \
			 sizeof((const uint8_t[]){ __VA_ARGS__ }))
