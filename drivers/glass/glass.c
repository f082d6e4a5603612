#include "drivers/glass/glass.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "drivers/glass/font.h"
#include "drivers/glass/likeness.h"
#include "util.h"

#define ALL_BUT_LAST_ROW DOTS(31, 31, 31, 31, 31, 31, 31, 0)

enum { ASCII = 128 };

struct glass {
	struct glass_options options;
	struct frame *view;
	struct slots slots[2];
	int16_t ascii_codes[ASCII];
	uint8_t codes[];
};

static int sendable(const struct glass *glass, int code)
{
	const struct glass_options *options = &glass->options;
	const bool is_command = code == options->commands[0] || code == options->commands[1];

	return is_command || (options->seven_bits && code >= ASCII) ? NOT_IN_ROM : code;
}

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
	for (size_t i = 0; i < COUNT(glass->slots); i++)
		slots_init(&glass->slots[i], options->no_glyphs	  ? 0
					     : options->tall_font ? GLASS_SLOTS / 2
								  : GLASS_SLOTS);
	memset(glass->codes, ' ', cells);
	for (uint32_t character = 0; character < ASCII; character++)
		glass->ascii_codes[character] =
			(int16_t)sendable(glass, rom_code(options->rom, character));
	return glass;
}

void glass_free(struct glass *glass)
{
	if (glass)
		free(glass->view);
	free(glass);
}

/* The ROM's own glyph for a character, or one of the same shape. */
static int code_of_character(const struct glass *glass, uint32_t character)
{
	uint32_t twin = character;

	if (character < ASCII && glass->ascii_codes[character] != NOT_IN_ROM)
		return glass->ascii_codes[character];
	for (size_t i = 0; twin; twin = likeness_twin(character, i++)) {
		const int code = sendable(glass, rom_code(glass->options.rom, twin));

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

static uint64_t as_loaded(const struct glass *glass, uint64_t dots)
{
	return glass->options.blank_last_row ? dots & ALL_BUT_LAST_ROW : dots;
}

/* 0 if the font lacks it. */
static uint64_t glyph_of(const struct glass *glass, uint32_t character)
{
	uint64_t dots;

	return draw_character(character, &dots) ? as_loaded(glass, dots) : 0;
}

/* Returns the cell's ROM code, or NOT_IN_ROM after giving it the dots that it needs. */
static int look_up(const struct glass *glass, struct cell *cell)
{
	int code;

	if (cell->kind == CELL_ROM_CODE) {
		/* The codes below 16 are the slots, which hold other cells' glyphs. */
		return cell->code < 2 * GLASS_SLOTS ||
				       sendable(glass, (int)cell->code) == NOT_IN_ROM
			       ? ' '
			       : (int)cell->code;
	}
	if (cell->kind == CELL_BYTE) {
		code = rom_code_of_byte(glass->options.rom, (uint8_t)cell->code);
		if (code != NOT_IN_ROM)
			return code;
		*cell = cell_character(cell->code == UINT8_MAX ? FULL_BLOCK : ' ');
	}
	if (cell->kind == CELL_CHARACTER) {
		code = code_of_character(glass, cell->code);
		if (code != NOT_IN_ROM)
			return code;
		if (!draw_character(cell->code, &cell->dots))
			return code_of_stand_in(glass, cell);
	}
	if (cell->dots == DOTS_FULL && glass->options.seven_bits)
		return '#';
	code = cell->dots == DOTS_FULL && !glass->options.draws_block
		       ? rom_code(glass->options.rom, FULL_BLOCK)
		       : NOT_IN_ROM;
	if (code == NOT_IN_ROM)
		cell->dots = as_loaded(glass, cell->dots);
	if (glass->options.rows_touch && cell->need == NEED_BAR && dots_row(cell->dots, 0))
		cell->dots &= ALL_BUT_LAST_ROW;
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

/* Й is a letter of its own, so И is only its last resort. */
static enum need need_of_character(const struct glass *glass, uint32_t character)
{
	const size_t good_ones = character == U'й' || character == U'Й' ? 1 : RELATIVES;

	if (!likeness_relative(character, 0))
		return character < ASCII || character == U'°' ? NEED_LONE_LETTER : NEED_LETTER;
	for (size_t i = 0; i < good_ones; i++) {
		if (code_of_character(glass, likeness_relative(character, i)) != NOT_IN_ROM)
			return NEED_LETTER;
	}
	return NEED_LONE_LETTER;
}

static void add_wish(const struct glass *glass, struct wishes *wishes, const struct cell *cell)
{
	const bool picture = cell->kind == CELL_PICTURE;
	struct wish *wish = wish_add(wishes, cell->dots, picture ? cell->need : NEED_LETTER);

	if (!wish || picture || wish->cells > 1)
		return;
	wish->need = need_of_character(glass, cell->code);
	wish->twin = glyph_of(glass, likeness_relative(cell->code, 0));
}

/* False if that picture has no slot. */
static bool use_slot(struct glass *glass, int index, struct wishes *wishes, uint64_t dots)
{
	const struct wish *wish = wish_find(wishes, dots);

	if (!wish || !wish->granted)
		return false;
	glass->codes[index] = (uint8_t)(wish->slot * GLASS_SLOTS / glass->slots[0].count);
	glass->view->cells[index].dots = dots;
	return true;
}

static void use_stand_in(struct glass *glass, int index, struct wishes *wishes)
{
	struct cell *cell = &glass->view->cells[index];

	for (size_t i = 0; cell->kind == CELL_CHARACTER && likeness_relative(cell->code, i); i++) {
		const uint32_t relative = likeness_relative(cell->code, i);
		const int code = code_of_character(glass, relative);

		if (code != NOT_IN_ROM) {
			use_rom(glass, index, code);
			return;
		}
		if (use_slot(glass, index, wishes, glyph_of(glass, relative))) {
			cell->code = relative;
			return;
		}
	}
	use_rom(glass, index, code_of_stand_in(glass, cell));
}

/* The code 0 marks a cell that waits for a slot. */
static void place(struct glass *glass, int index, struct wishes *wishes)
{
	const int code = look_up(glass, &glass->view->cells[index]);

	glass->codes[index] = 0;
	if (code != NOT_IN_ROM)
		use_rom(glass, index, code);
	else
		add_wish(glass, wishes, &glass->view->cells[index]);
}

static void update_controller(struct glass *glass, struct slots *slots, int first, int end)
{
	struct cell *cells = glass->view->cells;
	struct wishes wishes;
	int heart = -1;

	wishes.count = 0;
	for (int i = first; i < end; i++) {
		if (cell_is_heart(cells[i]))
			heart = i;
		else
			place(glass, i, &wishes);
	}
	if (heart >= 0 && wishes.count >= slots->count)
		cells[heart] = glass->view->under_heart;
	if (heart >= 0)
		place(glass, heart, &wishes);
	slots_grant(slots, &wishes);
	for (int i = first; i < end; i++) {
		if (!glass->codes[i] && !use_slot(glass, i, &wishes, cells[i].dots))
			use_stand_in(glass, i, &wishes);
	}
}

void glass_update(struct glass *glass, const struct frame *frame)
{
	struct frame *view = glass->view;
	const int divide = glass->options.upper_rows * view->width;

	frame_clear(view);
	view->backlight = frame->backlight;
	view->steady_backlight = frame->steady_backlight;
	view->insists_on_backlight = frame->insists_on_backlight;
	view->outputs = frame->outputs;
	view->outputs_used = frame->outputs_used;
	view->under_heart = frame->under_heart;
	if (frame->cursor_x < view->width && frame->cursor_y < view->height) {
		view->cursor = frame->cursor;
		view->cursor_x = frame->cursor_x;
		view->cursor_y = frame->cursor_y;
	}
	for (int y = 0; y < view->height; y++) {
		for (int x = 0; x < view->width; x++)
			view->cells[y * view->width + x] = frame_cell(frame, x, y);
	}
	update_controller(glass, &glass->slots[0], 0, divide);
	update_controller(glass, &glass->slots[1], divide, view->width * view->height);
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
	const struct slots *slots = &glass->slots[controller];
	uint8_t used = 0;

	for (int slot = 0; slot < GLASS_SLOTS; slot++) {
		glyphs[slot] = slots->dots[slot];
		if (slots->shown_in[slot] == slots->round)
			used |= (uint8_t)(1U << slot);
	}
	return used;
}
