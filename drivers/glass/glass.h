/*
 * What a panel makes of a frame: each cell becomes a ROM code or one of the few glyphs that its
 * controller can hold. No device is involved, so terminals and snapshots use it too.
 */
#pragma once

#include "drivers/frame.h"
#include "drivers/glass/rom.h"
#include "drivers/glass/slots.h"

struct glass_options {
	int width, height;
	int upper_rows; /* those of the first controller; a second one has the rest */
	enum rom rom;
	bool tall_font;	  /* 5x10: four slots, with the codes 0, 2, 4 and 6 */
	bool draws_block; /* since the ROM is not known */
	bool no_glyphs;
	bool seven_bits;     /* the device reserves the codes from 80 on */
	bool rows_touch;     /* so bars leave their last dot row empty */
	uint8_t commands[2]; /* codes that the device would take for one, or 0 */
	bool blank_last_row; /* of every glyph */
};

struct glass;

struct glass *glass_new(const struct glass_options *options);
void glass_free(struct glass *glass); /* NULL is allowed */
/* A frame of another size is cut or padded. */
void glass_update(struct glass *glass, const struct frame *frame);

/* The last frame as a person sees it: every cell has its dots and the character it shows. */
const struct frame *glass_view(const struct glass *glass);
/* A character one column wide for a cell of that view. */
uint32_t glass_terminal_character(struct cell cell);
uint8_t glass_code(const struct glass *glass, int x, int y);
/* Copies a controller's glyphs, and returns a bit for each one that a cell shows. */
uint8_t glass_slots(const struct glass *glass, int controller, uint64_t glyphs[GLASS_SLOTS]);

static inline int glass_controllers(const struct glass_options *options)
{
	return options->upper_rows < options->height ? 2 : 1;
}
