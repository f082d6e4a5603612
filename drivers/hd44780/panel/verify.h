/* Reads a whole panel back, keeps the verdict, and counts what was found wrong. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

/* Whether the panel answered when it was last started. Only then may the last two be called. */
bool verify_is_possible(const struct panel *panel);
/*
 * After a start: finds out whether the panel can be read, if the settings allow that. False if it
 * was tried in vain; each of those reads may have been a write of who knows what.
 */
bool verify_probe(struct panel *panel);
/* Reads the controllers' addresses. False if one was wrong. `hurried` makes do with one read. */
bool verify_addresses(struct panel *panel, bool hurried);
/* Reads cells and glyphs, so that only the wrong ones are sent again. `unwritten` glyphs are not
 * read. */
void verify_memory(struct panel *panel, const struct image *image,
		   const uint8_t unwritten[CONTROLLERS_MAX]);
