#include "drivers/glass/glass.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "drivers/glass/font.h"
#include "drivers/glass/likeness.h"
#include "util.h"

/* As many as one controller has cells. */
enum { WISHES_MAX = 80, NO_SLOT = -1, ASCII = 128 };

struct slot {
	uint64_t dots;
	uint64_t shown_in; /* the number of the last update that used it; 0 for none */
};

/* A picture that cells of one controller would like to show. */
struct wish {
	uint64_t dots;
	bool widget; /* a bar, digit or icon: these come before letters */
	bool on_glass, granted;
	int cells, slot;
};

struct wishes {
	int count;
	struct wish list[WISHES_MAX];
};

struct glass {
	struct glass_options options;
	struct frame *view;
	uint64_t updates;
	struct slot slots[2][GLASS_SLOTS];
	int16_t ascii_codes[ASCII];
	uint8_t codes[];
};

struct glass *glass_new(const struct glass_options *options)
{
	const size_t cells = (size_t)options->width * (size_t)options->height;
	struct glass *glass = calloc(1, sizeof *glass + cells);

	if (!glass)
		return NULL;
	glass->options = *options;
	glass->view = frame_new(options->width, options->height);
	if (!glass->view) {
		free(glass);
		return NULL;
	}
	glass->updates = 1;
	memset(glass->codes, ' ', cells);
	for (uint32_t character = 0; character < ASCII; character++)
		glass->ascii_codes[character] = (int16_t)rom_code(options->rom, character);
	return glass;
}

void glass_free(struct glass *glass)
{
	if (glass)
		free(glass->view);
	free(glass);
}

static int slot_count(const struct glass *glass)
{
	return glass->options.tall_font ? GLASS_SLOTS / 2 : GLASS_SLOTS;
}

/* The ROM's own glyph for a character, or one of the same shape. */
static int code_of_character(const struct glass *glass, uint32_t character)
{
	uint32_t twin = character;

	if (character < ASCII && glass->ascii_codes[character] != NOT_IN_ROM)
		return glass->ascii_codes[character];
	for (size_t i = 0; twin; twin = likeness_twin(character, i++)) {
		const int code = rom_code(glass->options.rom, twin);

		if (code != NOT_IN_ROM)
			return code;
	}
	return NOT_IN_ROM;
}

static bool draw_character(uint32_t character, uint64_t *dots)
{
	uint32_t twin = character;

	for (size_t i = 0; twin; twin = likeness_twin(character, i++)) {
		if (font_picture(twin, dots))
			return true;
	}
	return false;
}

/* For a cell that neither the ROM nor a slot can show. */
static int code_of_stand_in(const struct glass *glass, const struct cell *cell)
{
	int code;

	if (cell->kind == CELL_PICTURE) {
		code = code_of_character(glass, cell->stand_in);
	} else {
		code = code_of_character(glass, likeness_plain(cell->code));
		if (code == NOT_IN_ROM)
			code = code_of_character(glass, likeness_ascii(cell->code));
	}
	return code == NOT_IN_ROM ? '?' : code;
}

/* Returns the cell's ROM code, or NOT_IN_ROM after giving it the dots that it needs. */
static int look_up(const struct glass *glass, struct cell *cell)
{
	int code;

	if (cell->kind == CELL_ROM_CODE) {
		/* The codes below 16 are the slots, which hold other cells' glyphs. */
		return cell->code < 2 * GLASS_SLOTS ? ' ' : (int)cell->code;
	}
	if (cell->kind == CELL_CHARACTER) {
		code = code_of_character(glass, cell->code);
		if (code != NOT_IN_ROM)
			return code;
		if (!draw_character(cell->code, &cell->dots))
			return code_of_stand_in(glass, cell);
	}
	code = cell->dots == DOTS_FULL ? rom_code(glass->options.rom, FULL_BLOCK) : NOT_IN_ROM;
	if (code == NOT_IN_ROM && glass->options.blank_last_row)
		cell->dots &= DOTS(31, 31, 31, 31, 31, 31, 31, 0);
	return cell->dots ? code : ' ';
}

static void use_rom(struct glass *glass, int index, int code)
{
	struct cell *cell = &glass->view->cells[index];

	glass->codes[index] = (uint8_t)code;
	*cell = cell_character(rom_character(glass->options.rom, (uint8_t)code));
	if (!draw_character(cell->code, &cell->dots))
		font_picture('?', &cell->dots);
}

static struct wish *find_wish(struct wishes *wishes, uint64_t dots)
{
	for (int i = 0; i < wishes->count; i++) {
		if (wishes->list[i].dots == dots)
			return &wishes->list[i];
	}
	return NULL;
}

static void add_wish(struct glass *glass, const struct slot *slots, struct wishes *wishes,
		     const struct cell *cell)
{
	struct wish *wish = find_wish(wishes, cell->dots);

	if (!wish) {
		if (wishes->count == WISHES_MAX)
			return;
		wish = &wishes->list[wishes->count++];
		*wish = (struct wish){ .dots = cell->dots, .slot = NO_SLOT };
		for (int slot = 0; slot < slot_count(glass); slot++) {
			if (slots[slot].dots == cell->dots) {
				wish->slot = slot;
				wish->on_glass = slots[slot].shown_in + 1 == glass->updates;
			}
		}
	}
	wish->widget |= cell->kind == CELL_PICTURE;
	wish->cells++;
}

static bool outranks(const struct wish *a, const struct wish *b)
{
	if (a->widget != b->widget)
		return a->widget;
	if (a->on_glass != b->on_glass)
		return a->on_glass;
	return a->cells > b->cells;
}

static void grant(struct glass *glass, struct slot *slots, struct wishes *wishes)
{
	for (int n = 0; n < MIN(slot_count(glass), wishes->count); n++) {
		struct wish *best = NULL;

		for (struct wish *wish = wishes->list; wish < wishes->list + wishes->count;
		     wish++) {
			if (!wish->granted && (!best || outranks(wish, best)))
				best = wish;
		}
		if (!best)
			break;
		best->granted = true;
		if (best->slot != NO_SLOT)
			slots[best->slot].shown_in = glass->updates;
	}
	/* New glyphs take the slots unused for longest, so a heartbeat loads its two only once. */
	for (struct wish *wish = wishes->list; wish < wishes->list + wishes->count; wish++) {
		if (!wish->granted || wish->slot != NO_SLOT)
			continue;
		wish->slot = 0;
		for (int slot = 1; slot < slot_count(glass); slot++) {
			if (slots[slot].shown_in < slots[wish->slot].shown_in)
				wish->slot = slot;
		}
		slots[wish->slot] = (struct slot){ wish->dots, glass->updates };
	}
}

static void update_controller(struct glass *glass, struct slot *slots, int first, int end)
{
	struct cell *cells = glass->view->cells;
	struct wishes wishes;

	wishes.count = 0;
	for (int i = first; i < end; i++) {
		const int code = look_up(glass, &cells[i]);

		if (code != NOT_IN_ROM) {
			use_rom(glass, i, code);
		} else {
			glass->codes[i] = 0;
			add_wish(glass, slots, &wishes, &cells[i]);
		}
	}
	grant(glass, slots, &wishes);
	for (int i = first; i < end; i++) {
		const struct wish *wish;

		if (glass->codes[i])
			continue;
		wish = find_wish(&wishes, cells[i].dots);
		if (wish && wish->granted)
			glass->codes[i] = (uint8_t)(wish->slot * GLASS_SLOTS / slot_count(glass));
		else
			use_rom(glass, i, code_of_stand_in(glass, &cells[i]));
	}
}

void glass_update(struct glass *glass, const struct frame *frame)
{
	struct frame *view = glass->view;
	const int divide = glass->options.upper_rows * view->width;

	frame_clear(view);
	view->backlight = frame->backlight;
	if (frame->cursor_x < view->width && frame->cursor_y < view->height) {
		view->cursor = frame->cursor;
		view->cursor_x = frame->cursor_x;
		view->cursor_y = frame->cursor_y;
	}
	for (int y = 0; y < view->height; y++) {
		for (int x = 0; x < view->width; x++)
			view->cells[y * view->width + x] = frame_cell(frame, x, y);
	}
	glass->updates++;
	update_controller(glass, glass->slots[0], 0, divide);
	update_controller(glass, glass->slots[1], divide, view->width * view->height);
}

const struct frame *glass_view(const struct glass *glass)
{
	return glass->view;
}

uint32_t glass_terminal_character(struct cell cell)
{
	if (utf8proc_charwidth((utf8proc_int32_t)cell.code) == 1)
		return cell.code;
	return dots_as_braille(cell.dots);
}

uint8_t glass_code(const struct glass *glass, int x, int y)
{
	return glass->codes[y * glass->view->width + x];
}

uint8_t glass_slots(const struct glass *glass, int controller, uint64_t glyphs[GLASS_SLOTS])
{
	uint8_t used = 0;

	for (int slot = 0; slot < GLASS_SLOTS; slot++) {
		glyphs[slot] = glass->slots[controller][slot].dots;
		if (glass->slots[controller][slot].shown_in == glass->updates)
			used |= (uint8_t)(1U << slot);
	}
	return used;
}
