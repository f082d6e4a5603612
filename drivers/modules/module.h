/*
 * A display with a command set of its own, on a serial line. This keeps what it holds and sends
 * what differs; a dialect says how.
 */
#pragma once

#include "drivers/ports/serial/line.h"
#include "drivers/worker/display.h"

enum { MODULE_COLUMNS = 40, MODULE_ROWS = 4, MODULE_KEYS = 25 };

struct module_options {
	const struct dialect *dialect;
	const void *model; /* the dialect's own row */
	struct serial_wiring line;
	struct glass_options glass;
	struct levels levels;
	int repair_seconds;
	bool whole_rows, reboot, tell_keys;
	char keys[MODULE_KEYS][KEY_NAME_SIZE];
};

struct module_cursor {
	enum cursor_shape shape;
	int x, y;
};

struct module_picture {
	uint8_t codes[MODULE_ROWS][MODULE_COLUMNS];
	uint64_t glyphs[GLASS_SLOTS];
	uint8_t slots_used;
	struct module_cursor cursor;
	bool lit, steadily_lit, outputs_used;
	struct levels levels;
	uint32_t outputs;
};

struct serial_module {
	struct display display;
	struct module_options options;
	struct serial_line line;
	struct keypad keypad;
	struct error fault; /* a dialect's, if it has a text; it then sends no more */
	bool started;

	/* What it holds. */
	struct module_picture held;
	bool in_doubt; /* during a repair */
	uint8_t slots_known;
};

/* The ops from `put_glyph` on are optional. */
struct dialect {
	size_t size;	/* of its own struct, which begins with a struct serial_module */
	int jump_cells; /* how many unchanged cells cost less than another command */
	int longest;	/* text of one command */
	bool cursor_follows_text;
	void (*hear)(struct serial_module *module, uint8_t byte);
	/* After opening it also clears the glass; before a repair it does not. */
	void (*set_up)(struct serial_module *module, bool initialise);
	void (*put_text)(struct serial_module *module, int x, int y, const uint8_t *codes,
			 int count);
	/* Light, contrast and outputs, where they differ from `held` or are in doubt. */
	void (*put_levels)(struct serial_module *module, const struct module_picture *picture);
	void (*put_glyph)(struct serial_module *module, int slot, const uint8_t rows[CELL_HEIGHT]);
	void (*put_cursor)(struct serial_module *module, struct module_cursor cursor);
	void (*leave)(struct serial_module *module);
};

/* As worker_open(). */
struct driver *module_open(const struct module_options *options, bool lit, struct driver_host *host,
			   struct error *error);
/* Takes over `port`, which is from malloc(), also on failure. NULL if memory ran out. */
struct display *module_new(const struct module_options *options, struct serial_port *port,
			   struct clock *clock, struct leash *leash);

#define MODULE_SEND(module, ...)                                            \
	serial_line_send(&(module)->line, (const uint8_t[]){ __VA_ARGS__ }, \
			 sizeof((const uint8_t[]){ __VA_ARGS__ }))
