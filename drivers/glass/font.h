/* The project's own dot font, drawn in font.txt. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Sets `dots` (see DOTS in frame.h) and returns true if the font has the character. */
bool font_picture(uint32_t character, uint64_t *dots);
