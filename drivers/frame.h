/* What a display is asked to show: a grid of cells, a cursor and the backlight. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { CELL_WIDTH = 5, CELL_HEIGHT = 8 };

/* A 5x8 picture has one row in each byte, the top row lowest. Bit 4 is the leftmost dot. */
#define DOTS(a, b, c, d, e, f, g, h)                                                      \
	((uint64_t)(a) | (uint64_t)(b) << 8 | (uint64_t)(c) << 16 | (uint64_t)(d) << 24 | \
	 (uint64_t)(e) << 32 | (uint64_t)(f) << 40 | (uint64_t)(g) << 48 | (uint64_t)(h) << 56)
#define DOTS_FULL DOTS(31, 31, 31, 31, 31, 31, 31, 31)

enum cell_kind {
	CELL_CHARACTER,
	CELL_ROM_CODE,
	CELL_PICTURE,
	CELL_BYTE, /* a control or FF, which scripts written for LCDd send for a picture of the ROM
		    */
};

/* How badly a cell needs one of the few glyphs that a display can hold; the weakest first. */
enum need {
	NEED_HEART, /* it rests without one */
	NEED_LETTER,
	NEED_PLAIN_ICON,  /* it has a good stand-in */
	NEED_LONE_LETTER, /* its stand-in would mislead */
	NEED_ICON,
	NEED_DIGIT,
	NEED_BAR,
};

/* Has no padding, so cells compare with memcmp. */
struct cell {
	uint64_t dots; /* pictures only */
	uint32_t code; /* the character, the ROM code, or a character that resembles the picture */
	uint8_t stand_in; /* pictures only: ASCII, for where dots cannot be shown */
	uint8_t need;	  /* pictures only: enum need */
	uint16_t kind;	  /* enum cell_kind */
};

enum cursor_shape { CURSOR_NONE = 0, CURSOR_UNDERLINE = 1, CURSOR_BLOCK = 2, CURSOR_BOTH = 3 };

struct frame {
	int width, height;
	enum cursor_shape cursor;
	int cursor_x, cursor_y; /* from 0; both 0 without a cursor */
	bool backlight;
	bool steady_backlight;	   /* the same, but on throughout if it blinks or flashes */
	bool insists_on_backlight; /* even where the display would put it out to spare it */
	bool outputs_used;
	uint32_t outputs;	 /* the bits of the `output` command */
	struct cell under_heart; /* what shows in its place where it rests */
	struct cell cells[];	 /* row by row */
};

/* A blank frame, released with free(). NULL if memory ran out. */
struct frame *frame_new(int width, int height);
void frame_clear(struct frame *frame);
/* These three take frames of one size. */
bool frame_equal(const struct frame *a, const struct frame *b);
void frame_copy(struct frame *to, const struct frame *from);
/* Whether a cell that shows something in `before` is blank in `after`. */
bool frame_takes_away(const struct frame *before, const struct frame *after);
/* Blank outside the frame. */
struct cell frame_cell(const struct frame *frame, int x, int y);

/* The Braille pattern nearest to a picture, for terminals. */
uint32_t dots_as_braille(uint64_t dots);

static inline uint8_t dots_row(uint64_t dots, int row)
{
	return row < CELL_HEIGHT ? (uint8_t)(dots >> 8 * row) : 0;
}

static inline struct cell cell_character(uint32_t character)
{
	return (struct cell){ .kind = CELL_CHARACTER, .code = character };
}

static inline struct cell cell_picture(uint64_t dots, uint32_t resembles, char stand_in,
				       enum need need)
{
	return (struct cell){
		.kind = CELL_PICTURE,
		.dots = dots,
		.code = resembles,
		.stand_in = (uint8_t)stand_in,
		.need = (uint8_t)need,
	};
}

/* What a CELL_BYTE is to a display without a ROM. */
static inline struct cell cell_of_plain_byte(uint32_t byte)
{
	return cell_character(byte == UINT8_MAX ? byte : ' ');
}

static inline bool cell_is_heart(struct cell cell)
{
	return cell.kind == CELL_PICTURE && cell.need == NEED_HEART;
}
