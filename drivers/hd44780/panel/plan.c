#include "drivers/hd44780/panel/plan.h"

#include <string.h>

#include "drivers/hd44780/codes.h"

void shadow_reset(struct shadow *shadow, const struct hd44780_options *options, int jump_cells)
{
	/* Some clones keep their address through Clear, so it stays unknown. */
	*shadow = (struct shadow){ .tall_font = options->glass.tall_font,
				   .line_may_end_with_row = options->model == MODEL_EXTENDED ||
							    options->line_address ||
							    options->glass.width == LCD_CELLS,
				   .jump_cells = jump_cells };
	memset(shadow->codes, ' ', sizeof shadow->codes);
	shadow_doubt(shadow);
	shadow->cells_in_doubt = 0;
}

void shadow_doubt(struct shadow *shadow)
{
	shadow->cells_in_doubt = DDRAM_ADDRESSES;
	shadow->slots_in_doubt = UINT8_MAX;
	shadow->pointer = shadow->display = UNKNOWN;
}

void shadow_doubt_first(struct shadow *shadow, int cells)
{
	shadow->cells_in_doubt = MAX(shadow->cells_in_doubt, cells);
	shadow->pointer = UNKNOWN;
}

bool shadow_has_cursor(const struct shadow *shadow)
{
	return shadow->display != UNKNOWN && shadow->display & LCD_DISPLAY_CURSORS;
}

/* In the 5x10 font a glyph has eleven rows, the cursor's included, in sixteen bytes. */
int shadow_glyph_rows(const struct shadow *shadow)
{
	return shadow->tall_font ? 11 : CELL_HEIGHT;
}

int shadow_glyph_start(const struct shadow *shadow, int slot)
{
	return LCD_CGRAM | slot * (shadow->tall_font ? 16 : CELL_HEIGHT);
}

static void point_at(struct plan *plan, struct shadow *shadow, int pointer)
{
	if (shadow->pointer != pointer)
		plan->steps[plan->count++] = (uint16_t)pointer;
	shadow->pointer = pointer;
}

/* A lit cursor would run along with the address. */
static void hide_cursor(struct plan *plan, struct shadow *shadow)
{
	if (!shadow_has_cursor(shadow))
		return;
	shadow->display &= ~LCD_DISPLAY_CURSORS;
	plan->steps[plan->count++] = (uint16_t)shadow->display;
}

static void store(struct plan *plan, struct shadow *shadow, int pointer, uint8_t byte)
{
	const bool ends_glyphs = pointer == LCD_DDRAM - 1;

	hide_cursor(plan, shadow);
	point_at(plan, shadow, pointer);
	plan->steps[plan->count++] = PLAN_DATA | byte;
	shadow->pointer = ends_glyphs ? UNKNOWN : pointer + 1;
}

/* Where the address goes after the end of a line differs between clones and modes. */
static bool may_end_line(const struct shadow *shadow, const struct controller_image *image,
			 int address)
{
	const bool ends_row =
		address + 1 == DDRAM_ADDRESSES || image->codes[address + 1] == NO_CELL;

	return (address & ~LCD_SECOND_LINE) == LCD_LINE_CELLS - 1 ||
	       (ends_row && shadow->line_may_end_with_row);
}

static void store_cell(struct plan *plan, struct shadow *shadow,
		       const struct controller_image *image, int address, uint8_t code)
{
	store(plan, shadow, LCD_DDRAM | address, code);
	shadow->codes[address] = code;
	if (may_end_line(shadow, image, address))
		shadow->pointer = UNKNOWN;
}

static bool being_replaced(const struct shadow *shadow, const struct controller_image *image,
			   int code)
{
	const int slot = shadow->tall_font ? code / 2 : code;

	return code < GLASS_SLOTS && image->slots_used >> slot & 1 &&
	       image->glyphs[slot] != shadow->glyphs[slot];
}

static void plan_vacate(struct plan *plan, struct shadow *shadow,
			const struct controller_image *image)
{
	for (int address = 0; address < DDRAM_ADDRESSES; address++) {
		const int code = image->codes[address];

		if (code != NO_CELL && being_replaced(shadow, image, shadow->codes[address]))
			store_cell(plan, shadow, image, address,
				   being_replaced(shadow, image, code) ? ' ' : (uint8_t)code);
	}
}

static void plan_glyph(struct plan *plan, struct shadow *shadow, int slot, uint64_t dots)
{
	const int start = shadow_glyph_start(shadow, slot);
	const uint64_t changes = dots ^ shadow->glyphs[slot];
	int first = 0, last = shadow_glyph_rows(shadow) - 1;

	if (!(shadow->slots_in_doubt >> slot & 1)) {
		while (first <= last && !dots_row(changes, first))
			first++;
		while (first <= last && !dots_row(changes, last))
			last--;
	}
	for (int row = first; row <= last; row++)
		store(plan, shadow, start + row, dots_row(dots, row));
	shadow->glyphs[slot] = dots;
	shadow->slots_in_doubt &= (uint8_t) ~(1U << slot);
}

static void plan_glyphs(struct plan *plan, struct shadow *shadow,
			const struct controller_image *image)
{
	for (int slot = 0; slot < GLASS_SLOTS; slot++) {
		if (image->slots_used >> slot & 1)
			plan_glyph(plan, shadow, slot, image->glyphs[slot]);
	}
}

/* Whether it is quicker to send this cell again than to jump over it to the next that differs. */
static bool lies_on_the_way(const struct shadow *shadow, const struct controller_image *image,
			    int address)
{
	if (shadow->pointer != (LCD_DDRAM | address))
		return false;
	for (int next = address + 1; next <= address + shadow->jump_cells &&
				     next < DDRAM_ADDRESSES && image->codes[next] != NO_CELL;
	     next++) {
		if (image->codes[next] != shadow->codes[next])
			return true;
	}
	return false;
}

static void plan_cells(struct plan *plan, struct shadow *shadow,
		       const struct controller_image *image)
{
	for (int address = 0; address < DDRAM_ADDRESSES; address++) {
		const int code = image->codes[address];

		if (code != NO_CELL &&
		    (address < shadow->cells_in_doubt || code != shadow->codes[address] ||
		     lies_on_the_way(shadow, image, address)))
			store_cell(plan, shadow, image, address, (uint8_t)code);
	}
	shadow->cells_in_doubt = 0;
}

static void plan_cursor(struct plan *plan, struct shadow *shadow,
			const struct controller_image *image)
{
	if (image->display & LCD_DISPLAY_CURSORS)
		point_at(plan, shadow, LCD_DDRAM | image->cursor_address);
	if (shadow->display != image->display)
		plan->steps[plan->count++] = image->display;
	shadow->display = image->display;
}

void plan_stage(struct plan *plan, enum plan_stage stage, struct shadow *shadow,
		const struct controller_image *image)
{
	static void (*const stages[STAGE_COUNT])(struct plan *, struct shadow *,
						 const struct controller_image *) = {
		[STAGE_VACATE] = plan_vacate,
		[STAGE_GLYPHS] = plan_glyphs,
		[STAGE_CELLS] = plan_cells,
		[STAGE_CURSOR] = plan_cursor,
	};

	plan->count = 0;
	stages[stage](plan, shadow, image);
}
