#include "daemon/render/pictures.h"

#include <uchar.h>

#define TO_RIGHT DOTS(16, 24, 28, 30, 28, 24, 16, 0)
#define TO_LEFT DOTS(1, 3, 7, 15, 7, 3, 1, 0)
#define POST DOTS(14, 14, 14, 14, 14, 14, 14, 0)

struct picture {
	uint64_t dots;
	char16_t resembles;
	char stand_in;
};

/* An icon has a second cell if that has a stand-in. */
static const struct picture icons[ICON_COUNT][2] = {
	[ICON_BLOCK_FILLED] = { { DOTS_FULL, u'█', '#' } },
	[ICON_HEART_OPEN] = { { DOTS(0, 10, 21, 17, 17, 10, 4, 0), u'♡', '-' } },
	[ICON_HEART_FILLED] = { { DOTS(0, 10, 31, 31, 31, 14, 4, 0), u'♥', '#' } },
	[ICON_ARROW_UP] = { { DOTS(4, 14, 31, 4, 4, 4, 4, 0), u'↑', '^' } },
	[ICON_ARROW_DOWN] = { { DOTS(4, 4, 4, 4, 31, 14, 4, 0), u'↓', 'v' } },
	[ICON_ARROW_LEFT] = { { DOTS(0, 4, 12, 31, 12, 4, 0, 0), u'←', '<' } },
	[ICON_ARROW_RIGHT] = { { DOTS(0, 4, 6, 31, 6, 4, 0, 0), u'→', '>' } },
	[ICON_CHECKBOX_OFF] = { { DOTS(0, 31, 17, 17, 17, 31, 0, 0), u'☐', 'N' } },
	[ICON_CHECKBOX_ON] = { { DOTS(0, 1, 3, 22, 28, 8, 0, 0), u'✓', 'Y' } },
	[ICON_CHECKBOX_GRAY] = { { DOTS(0, 31, 17, 21, 17, 31, 0, 0), u'▣', 'o' } },
	[ICON_SELECTOR_AT_LEFT] = { { DOTS(0, 8, 12, 14, 12, 8, 0, 0), u'▸', '>' } },
	[ICON_SELECTOR_AT_RIGHT] = { { DOTS(0, 2, 6, 14, 6, 2, 0, 0), u'◂', '<' } },
	[ICON_ELLIPSIS] = { { DOTS(0, 0, 0, 0, 0, 0, 21, 0), u'…', '_' } },
	[ICON_STOP] = { { DOTS(7, 7, 7, 7, 7, 7, 7, 0), u'▐', '[' },
			{ DOTS(28, 28, 28, 28, 28, 28, 28, 0), u'▌', ']' } },
	[ICON_PAUSE] = { { POST, u'▮', '|' }, { POST, u'▮', '|' } },
	[ICON_PLAY] = { { TO_RIGHT, u'▶', '>' }, { 0, ' ', ' ' } },
	[ICON_PLAYR] = { { TO_LEFT, u'◀', '<' }, { 0, ' ', ' ' } },
	[ICON_FF] = { { TO_RIGHT, u'▶', '>' }, { TO_RIGHT, u'▶', '>' } },
	[ICON_FR] = { { TO_LEFT, u'◀', '<' }, { TO_LEFT, u'◀', '<' } },
	[ICON_NEXT] = { { TO_RIGHT, u'▶', '>' }, { POST, u'▮', '|' } },
	[ICON_PREV] = { { POST, u'▮', '|' }, { TO_LEFT, u'◀', '<' } },
	[ICON_REC] = { { DOTS(1, 3, 7, 7, 7, 3, 1, 0), u'◖', '(' },
		       { DOTS(16, 24, 28, 28, 28, 24, 16, 0), u'◗', ')' } },
};

void draw_icon(const struct canvas *canvas, int64_t x, int64_t y, enum icon icon)
{
	for (int i = 0; i < 2 && icons[icon][i].stand_in; i++) {
		const struct picture *part = &icons[icon][i];

		canvas_put(canvas, x + i, y,
			   cell_picture(part->dots, part->resembles, part->stand_in));
	}
}

void draw_hbar(const struct canvas *canvas, int64_t x, int64_t y, int64_t dots)
{
	for (int64_t at = MAX(x, canvas->left); at <= canvas->right; at++) {
		const int64_t lit = MIN(dots - (at - x) * CELL_WIDTH, CELL_WIDTH);
		uint64_t picture;

		if (lit <= 0)
			break;
		picture = DOTS(1, 1, 1, 1, 1, 1, 1, 1) * (31U << (CELL_WIDTH - lit) & 31);
		canvas_put(canvas, at, y,
			   cell_picture(picture, u"▎▍▋▊█"[lit - 1],
					2 * lit >= CELL_WIDTH ? '-' : ' '));
	}
}

void draw_vbar(const struct canvas *canvas, int64_t x, int64_t y, int64_t dots)
{
	dots = MIN(dots, (int64_t)CELL_HEIGHT * canvas->frame->height);
	for (int64_t at = MIN(y, canvas->bottom); at >= canvas->top; at--) {
		const int64_t lit = MIN(dots - (y - at) * CELL_HEIGHT, CELL_HEIGHT);

		if (lit <= 0)
			break;
		canvas_put(canvas, x, at,
			   cell_picture(DOTS_FULL << 8 * (CELL_HEIGHT - lit), u"▁▂▃▄▅▆▇█"[lit - 1],
					2 * lit >= CELL_HEIGHT ? '|' : ' '));
	}
}

void draw_share(const struct canvas *canvas, int64_t x, int64_t y, int64_t cells, int64_t promille)
{
	draw_hbar(canvas, x, y, (2 * cells * CELL_WIDTH + 1) * CLAMP(promille, 0, 1000) / 2000);
}

/*
 * The digits, three columns and a gap each, then the colon. '#' is a full block; 'u' and 'l' are
 * its upper and lower halves; '^', '_' and '=' are bars at the top, the bottom and both. So a clock
 * needs at most four glyphs. The stand-ins of the tall ones are seven-segment figures.
 */
static const char tall_shapes[4][42] = {
	"lll  l  lll lll l l lll lll lll lll lll  ",
	"# # u#  ll#  l# #l# #ll #ll   # #l# #l# o",
	"# #  #  #     #   #   # # #   # # #   # o",
	"uuu uuu uuu uuu   u uuu uuu   u uuu uuu  ",
};
static const char tall_stand_ins[4][42] = {
	" _       _   _       _   _   _   _   _   ",
	"| |   |  _|  _| |_| |_  |_    | |_| |_| .",
	"|_|   | |_   _|   |  _| |_|   | |_|  _| .",
	"                                         ",
};
static const char short_shapes[2][42] = {
	"#^# ^#  ==# ^=# #_# #== #== ^^# #=# #=# o",
	"#_# _#_ #__ __#   # __# #_#   # #_# __# o",
};

static struct picture digit_part(char shape)
{
	switch (shape) {
	case '#':
		return (struct picture){ DOTS_FULL, u'█', '|' };
	case 'u':
		return (struct picture){ DOTS(31, 31, 31, 31, 0, 0, 0, 0), u'▀', '-' };
	case 'l':
		return (struct picture){ DOTS(0, 0, 0, 0, 31, 31, 31, 31), u'▄', '_' };
	case '^':
		return (struct picture){ DOTS(31, 31, 0, 0, 0, 0, 0, 0), u'▔', '-' };
	case '_':
		return (struct picture){ DOTS(0, 0, 0, 0, 0, 0, 31, 31), u'▂', '_' };
	case '=':
		return (struct picture){ DOTS(31, 31, 0, 0, 0, 0, 31, 31), u'⣉', '=' };
	case 'o':
		return (struct picture){ DOTS(0, 0, 14, 14, 14, 0, 0, 0), u'▪', '.' };
	default:
		return (struct picture){ 0, ' ', ' ' };
	}
}

void draw_big_digit(const struct canvas *canvas, int64_t x, int32_t digit)
{
	const bool tall = canvas->frame->height >= 4;

	if (digit > 10 || canvas->frame->height < 2)
		return;
	for (int row = 0; row < (tall ? 4 : 2); row++) {
		for (int column = 0; column < (digit == 10 ? 1 : 3); column++) {
			const int at = 4 * digit + column;
			struct picture part =
				digit_part((tall ? tall_shapes : short_shapes)[row][at]);

			if (tall)
				part.stand_in = tall_stand_ins[row][at];
			canvas_put(canvas, x + column, 1 + row,
				   cell_picture(part.dots, part.resembles, part.stand_in));
		}
	}
}

void draw_glyph(const struct canvas *canvas, int64_t x, int64_t y, const uint8_t rows[GLYPH_ROWS])
{
	const uint64_t dots =
		DOTS(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]);

	canvas_put(canvas, x, y, cell_picture(dots, dots_as_braille(dots), dots ? '*' : ' '));
}
