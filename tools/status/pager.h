/* Lays rows out on as many pages as they need, and hands each piece on. Nothing is kept. */
#pragma once

#include "tools/base/phrase.h"

/* A server allows a client 256 screens. Of a larger panel, the top left corner is used. */
enum { PAGES_MAX = 250, PAGE_COLUMNS = 80, PAGE_ROWS = 8, NO_BAR = -1 };

/* A label that scrolls beside a figure needs this many cells. */
enum { SCROLLER_LEAST = 5 };

enum piece_kind { PIECE_TEXT, PIECE_SCROLLER, PIECE_BAR, PIECE_DIGIT };

/* Places count from 0. */
struct piece {
	enum piece_kind kind;
	int page, x, y, width;
	int amount; /* a bar's promille, or the digit */
	const char *text;
};

struct pager {
	int width, height;
	void (*put)(void *context, const struct piece *piece); /* optional */
	void *context;
	int page, row;
};

/* These three stay in the row. A text that is longer than `width` scrolls. */
void pager_text(struct pager *pager, int x, int width, const char *text);
void pager_bar(struct pager *pager, int x, int width, int promille);
void pager_digit(struct pager *pager, int x, int digit);

void pager_end_row(struct pager *pager);
/* Does nothing on an empty one. */
void pager_end_page(struct pager *pager);
/* Begins a page, unless that many rows fit on this one. */
void pager_keep_together(struct pager *pager, int rows);

/* Whether a label and a figure fit one row whole. */
bool pager_fits(const struct pager *pager, const char *label, const char *figure);
/* The rest end their rows. */
void pager_centre(struct pager *pager, const char *text);
/* A label that may scroll, and a figure at the right edge; on two rows if the label has no room. */
void pager_pair(struct pager *pager, const char *label, const char *figure);
/* The same with a bar between them, where there is room for one. */
void pager_gauge(struct pager *pager, const char *label, int promille, const char *figure);
