#include "drivers/frame.h"

#include <stdlib.h>
#include <string.h>

static size_t cell_bytes(int width, int height)
{
	return (size_t)width * (size_t)height * sizeof(struct cell);
}

struct frame *frame_new(int width, int height)
{
	struct frame *frame = malloc(sizeof *frame + cell_bytes(width, height));

	if (frame) {
		*frame = (struct frame){ .width = width, .height = height };
		frame_clear(frame);
	}
	return frame;
}

void frame_clear(struct frame *frame)
{
	frame->cursor = CURSOR_NONE;
	frame->under_heart = cell_character(' ');
	frame->cursor_x = frame->cursor_y = 0;
	for (int i = 0; i < frame->width * frame->height; i++)
		frame->cells[i] = cell_character(' ');
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
	return a->backlight == b->backlight && a->steady_backlight == b->steady_backlight &&
	       a->insists_on_backlight == b->insists_on_backlight && a->outputs == b->outputs &&
	       a->outputs_used == b->outputs_used && a->cursor == b->cursor &&
	       a->cursor_x == b->cursor_x && a->cursor_y == b->cursor_y &&
	       memcmp(&a->under_heart, &b->under_heart, sizeof a->under_heart) == 0 &&
	       memcmp(a->cells, b->cells, cell_bytes(a->width, a->height)) == 0;
}

void frame_copy(struct frame *to, const struct frame *from)
{
	memcpy(to, from, sizeof *from + cell_bytes(from->width, from->height));
}

static bool is_blank(struct cell cell)
{
	return cell.kind == CELL_PICTURE ? !cell.dots : cell.code == ' ';
}

bool frame_takes_away(const struct frame *before, const struct frame *after)
{
	for (int i = 0; i < before->width * before->height; i++) {
		if (is_blank(after->cells[i]) && !is_blank(before->cells[i]))
			return true;
	}
	return false;
}

struct cell frame_cell(const struct frame *frame, int x, int y)
{
	if (x >= frame->width || y >= frame->height)
		return cell_character(' ');
	return frame->cells[y * frame->width + x];
}

uint32_t dots_as_braille(uint64_t dots)
{
	static const uint8_t left[] = { 0x01, 0x02, 0x04, 0x40 };
	static const uint8_t right[] = { 0x08, 0x10, 0x20, 0x80 };
	uint32_t pattern = 0;

	for (int row = 0; row < CELL_HEIGHT; row++) {
		if (dots_row(dots, row) & 0x1c)
			pattern |= left[row / 2];
		if (dots_row(dots, row) & 0x07)
			pattern |= right[row / 2];
	}
	return pattern ? 0x2800 + pattern : ' ';
}
