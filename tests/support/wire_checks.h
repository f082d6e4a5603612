/* What the tests of serial displays share. */
#pragma once

#include "tests/support/test.h"
#include "tests/support/wire.h"

#define BAR cell_picture(DOTS(0, 16, 16, 16, 16, 16, 16, 16), '|', '|', NEED_BAR)

#define assert_right(w)                                               \
	do {                                                          \
		if (wire_flaw(w))                                     \
			fail_msg("the display has %s", wire_flaw(w)); \
	} while (0)

static inline struct wire *started(const struct firmware_kind *kind, const char *name,
				   const char *keys)
{
	struct wire *w = wire_new(kind, name, keys);

	wire_show(w, false);
	assert_right(w);
	wire_take(w);
	return w;
}

/* Returns how many bytes it took. */
static inline size_t show(struct wire *w)
{
	wire_take(w);
	wire_show(w, false);
	wire_idle(w, 50);
	assert_right(w);
	return w->sent_count;
}

/* With letters and digits that differ from cell to cell, and from those of another `seed`. */
static inline void fill(struct wire *w, uint32_t seed)
{
	static const char codes[] = "a0b1c2 d3e4f5g6h7i8j9";

	for (uint32_t i = 0; i < (uint32_t)(w->frame->width * w->frame->height); i++)
		w->frame->cells[i] =
			cell_character((uint8_t)codes[(i + seed) % (sizeof codes - 1)]);
}

static inline void set_backlight(struct wire *w, bool on)
{
	w->frame->backlight = w->frame->steady_backlight = on;
}

static inline void set_cursor(struct wire *w, enum cursor_shape shape)
{
	w->frame->cursor = shape;
	w->frame->cursor_x = shape ? 2 : 0;
	w->frame->cursor_y = shape ? 1 : 0;
}
