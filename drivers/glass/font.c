#include "drivers/glass/font.h"

#include <stddef.h>

#include "drivers/frame.h"
#include "util.h"

/* Sorted by character. Without pointers it needs no relocation and stays in read-only pages. */
static const struct glyph {
	uint32_t character;
	uint64_t dots;
} glyphs[] = {
#include "font-table.h"
};

bool font_picture(uint32_t character, uint64_t *dots)
{
	size_t low = 0, high = COUNT(glyphs);

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (glyphs[middle].character == character) {
			*dots = glyphs[middle].dots;
			return true;
		}
		if (glyphs[middle].character < character)
			low = middle + 1;
		else
			high = middle;
	}
	return false;
}
