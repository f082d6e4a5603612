#include "drivers/hd44780/image.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/geometry.h"

void image_from_glass(struct image *image, const struct hd44780_options *options,
		      const struct glass *glass, struct levels levels)
{
	const struct frame *view = glass_view(glass);

	*image = (struct image){ .lit = view->backlight,
				 .steadily_lit = view->steady_backlight,
				 .insists_on_backlight = view->insists_on_backlight,
				 .levels = levels };
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		struct controller_image *controller = &image->controllers[i];

		for (int address = 0; address < DDRAM_ADDRESSES; address++)
			controller->codes[address] = NO_CELL;
		controller->slots_used = glass_slots(glass, i, controller->glyphs);
		controller->display = LCD_DISPLAY | LCD_DISPLAY_ON;
	}
	for (int y = 0; y < view->height; y++) {
		for (int x = 0; x < view->width; x++) {
			const struct place at = place_of_cell(options, x, y);

			image->controllers[at.controller].codes[at.address] =
				glass_code(glass, x, y);
		}
	}
	if (view->cursor != CURSOR_NONE) {
		const struct place at = place_of_cell(options, view->cursor_x, view->cursor_y);
		struct controller_image *controller = &image->controllers[at.controller];

		controller->cursor_address = at.address;
		if (view->cursor & CURSOR_UNDERLINE)
			controller->display |= LCD_DISPLAY_CURSOR;
		if (view->cursor & CURSOR_BLOCK)
			controller->display |= LCD_DISPLAY_BLINK;
	}
}
