/* A frame in the controllers' own terms: what their memories and registers should hold. */
#pragma once

#include "drivers/hd44780/options.h"

enum { DDRAM_ADDRESSES = 128, NO_CELL = -1 };

struct controller_image {
	int16_t codes[DDRAM_ADDRESSES]; /* NO_CELL where the glass has none */
	uint64_t glyphs[GLASS_SLOTS];
	uint8_t slots_used; /* a bit for each glyph that a cell shows */
	uint8_t display;    /* the display control instruction, with the cursor's bits */
	uint8_t cursor_address;
};

struct image {
	struct controller_image controllers[CONTROLLERS_MAX];
	bool lit, steadily_lit, insists_on_backlight;
	struct levels levels;
};

void image_from_glass(struct image *image, const struct hd44780_options *options,
		      const struct glass *glass, struct levels levels);

static inline int image_brightness(const struct image *image)
{
	return image->lit ? image->levels.on : image->levels.off;
}
