#include "tools/status/pager.h"

enum { BAR_LEAST = 3, BRACKETS_FROM = 8 };

static void put(struct pager *pager, struct piece piece)
{
	piece.page = pager->page;
	piece.y = pager->row;
	piece.width = MIN(piece.width, pager->width - piece.x);
	if (pager->put && piece.width > 0 && piece.page < PAGES_MAX)
		pager->put(pager->context, &piece);
}

void pager_text(struct pager *pager, int x, int width, const char *text)
{
	const bool fits = phrase_cells(text) <= MIN(width, pager->width - x);

	put(pager, (struct piece){ .kind = fits ? PIECE_TEXT : PIECE_SCROLLER,
				   .x = x,
				   .width = width,
				   .text = text });
}

void pager_bar(struct pager *pager, int x, int width, int promille)
{
	put(pager, (struct piece){ .kind = PIECE_BAR,
				   .x = x,
				   .width = width,
				   .amount = CLAMP(promille, 0, 1000) });
}

void pager_digit(struct pager *pager, int x, int digit)
{
	put(pager, (struct piece){ .kind = PIECE_DIGIT, .x = x, .width = 1, .amount = digit });
}

void pager_end_row(struct pager *pager)
{
	if (++pager->row == pager->height)
		pager_end_page(pager);
}

void pager_end_page(struct pager *pager)
{
	pager->page += pager->row > 0;
	pager->row = 0;
}

void pager_keep_together(struct pager *pager, int rows)
{
	if (pager->row + rows > pager->height)
		pager_end_page(pager);
}

bool pager_fits(const struct pager *pager, const char *label, const char *figure)
{
	return phrase_cells(label) + (*label && *figure) + phrase_cells(figure) <= pager->width;
}

void pager_centre(struct pager *pager, const char *text)
{
	const int spare = pager->width - phrase_cells(text);

	pager_text(pager, MAX(spare / 2, 0), pager->width, text);
	pager_end_row(pager);
}

static void end_with(struct pager *pager, const char *figure)
{
	const int spare = pager->width - phrase_cells(figure);

	if (*figure)
		pager_text(pager, MAX(spare, 0), pager->width, figure);
	pager_end_row(pager);
}

void pager_pair(struct pager *pager, const char *label, const char *figure)
{
	const int room = pager->width - phrase_cells(figure) - (*figure != '\0');

	if (pager_fits(pager, label, figure) || room >= SCROLLER_LEAST || !*label) {
		if (*label)
			pager_text(pager, 0, room, label);
	} else {
		pager_keep_together(pager, 2);
		pager_text(pager, 0, pager->width, label);
		pager_end_row(pager);
	}
	end_with(pager, figure);
}

void pager_gauge(struct pager *pager, const char *label, int promille, const char *figure)
{
	const int left = phrase_cells(label) + (*label != '\0');
	const int room = pager->width - left - phrase_cells(figure) - 1;
	const bool brackets = room >= BRACKETS_FROM;

	if (room < BAR_LEAST || promille == NO_BAR) {
		pager_pair(pager, label, figure);
		return;
	}
	pager_text(pager, 0, pager->width,
		   phrase("%s%s%s", label, *label ? " " : "", brackets ? "[" : "").text);
	pager_bar(pager, left + brackets, room - 2 * brackets, promille);
	end_with(pager, phrase("%s%s", brackets ? "] " : "", figure).text);
}
