/* Remembers what one controller holds, and plans the fewest writes that lead to an image. */
#pragma once

#include "drivers/hd44780/image.h"

/* An address and a byte for every cell is the worst that a stage can need. */
enum { PLAN_STEPS_MAX = 2 * DDRAM_ADDRESSES, PLAN_DATA = 0x100, UNKNOWN = -1 };

/* The order ensures that no cell shows a glyph that is being replaced. */
enum plan_stage { STAGE_VACATE, STAGE_GLYPHS, STAGE_CELLS, STAGE_CURSOR, STAGE_COUNT };

struct plan {
	int count;
	uint16_t steps[PLAN_STEPS_MAX]; /* an instruction, or PLAN_DATA with a byte */
};

struct shadow {
	bool tall_font;
	bool line_may_end_with_row; /* a KS0073's lines do, and the one line of an 80x1 */
	int jump_cells;		    /* as the bus has it */
	uint8_t codes[DDRAM_ADDRESSES];
	uint64_t glyphs[GLASS_SLOTS];
	/* What is in doubt is sent again, but still counts as on the glass: no blink. */
	int cells_in_doubt; /* the addresses below this */
	uint8_t slots_in_doubt;
	int pointer; /* the instruction that would set the present address, or UNKNOWN */
	int display; /* the last display control instruction, or UNKNOWN */
};

/* After Clear. */
void shadow_reset(struct shadow *shadow, const struct hd44780_options *options, int jump_cells);
/* Before a repair. */
void shadow_doubt(struct shadow *shadow);
/* After something else has been written to its first cells. */
void shadow_doubt_first(struct shadow *shadow, int cells);
bool shadow_has_cursor(const struct shadow *shadow);
int shadow_glyph_rows(const struct shadow *shadow);
/* The instruction that sets the address of its first row. */
int shadow_glyph_start(const struct shadow *shadow, int slot);
/* Plans one stage, and takes it as done. */
void plan_stage(struct plan *plan, enum plan_stage stage, struct shadow *shadow,
		const struct controller_image *image);
