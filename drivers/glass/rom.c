/* The two tables are table 4 of Hitachi's HD44780U data sheet. */
#include "drivers/glass/rom.h"

#include <stdbool.h>
#include <string.h>
#include <uchar.h>

#include "util.h"

/* Codes from `first` on. A space marks a code that is blank. */
struct run {
	enum rom rom;
	uint8_t first;
	char32_t characters[17];
};

/*
 * Where the ROMs depart from ASCII, katakana and ISO 8859-1. A00 has g, j, p, q and y a second
 * time with tails, and two glyphs with no character of their own: "-1" and x with a bar.
 */
static const struct run runs[] = {
	{ ROM_A00, 0x5c, U"¥" },
	{ ROM_A00, 0x7e, U"→←" },
	{ ROM_A00, 0xe0, U"αäβεμσρg√⁻jˣ¢£ñö" },
	{ ROM_A00, 0xf0, U"pqθ∞ΩüΣπ\u0304y千万円÷ █" },
	{ ROM_A02, 0x10, U"▶◀“”⏫⏬●↵↑↓→←≤≥▲▼" },
	{ ROM_A02, 0x7f, U"⌂" },
	{ ROM_A02, 0x80, U"БДЖЗИЙЛПУЦЧШЩЪЫЭ" },
	{ ROM_A02, 0x90, U"α♪ГπΣσ♬τ🔔ΘΩδ∞♥ε∩" },
	{ ROM_A02, 0xa0, U"⏸" },
	{ ROM_A02, 0xa8, U"ƒ" },
	{ ROM_A02, 0xac, U"ЮЯ®‘" },
	{ ROM_A02, 0xb4, U"₧" },
	{ ROM_A02, 0xb8, U"ω" },
};

/* Glyphs that also serve as another character in this ROM alone. */
static const struct {
	enum rom rom;
	uint8_t code;
	char32_t character;
} second_uses[] = {
	{ ROM_A00, 0xa5, U'·' }, { ROM_A00, 0xdf, U'°' }, { ROM_A00, 0xe2, U'ß' },
	{ ROM_A02, 0xd8, U'Ф' }, { ROM_A02, 0xf8, U'ф' },
};

enum { KATAKANA_FIRST = 0xa1, KATAKANA_LAST = 0xdf, KATAKANA_OFFSET = 0xff61 - KATAKANA_FIRST };
enum { A00_DEGREE = 0xdf, A00_MIDDLE_DOT = 0xa5 };

/* The positions that ISO 646 leaves to each country are those that clones fill differently. */
static bool in_every_rom(uint8_t code)
{
	return code >= ' ' && code <= 'z' && !strchr("#$@[\\]^_`", code);
}

static uint32_t own_character(enum rom rom, uint8_t code)
{
	if (rom == ROM_CLONE)
		return in_every_rom(code) ? code : ' ';
	for (const struct run *run = runs; run < runs + COUNT(runs); run++) {
		const unsigned int index = (unsigned int)code - run->first;

		if (run->rom == rom && index < COUNT(run->characters) && run->characters[index])
			return run->characters[index];
	}
	if (code >= ' ' && code <= '~')
		return code;
	if (rom == ROM_A00)
		return code >= KATAKANA_FIRST ? (uint32_t)code + KATAKANA_OFFSET : ' ';
	return code >= 0xa0 ? code : ' ';
}

uint32_t rom_character(enum rom rom, uint8_t code)
{
	/* Nearly always meant as these, and not as the Japanese marks. */
	if (rom == ROM_A00 && code == A00_DEGREE)
		return U'°';
	if (rom == ROM_A00 && code == A00_MIDDLE_DOT)
		return U'·';
	return own_character(rom, code);
}

int rom_code(enum rom rom, uint32_t character)
{
	if (character <= UINT8_MAX && own_character(rom, (uint8_t)character) == character)
		return (int)character;
	if (rom == ROM_A00 && character >= KATAKANA_FIRST + KATAKANA_OFFSET &&
	    character <= KATAKANA_LAST + KATAKANA_OFFSET)
		return (int)character - KATAKANA_OFFSET;
	/* These two draw more than the character says. */
	if (character == U'⁻' || character == U'\u0304')
		return NOT_IN_ROM;
	for (const struct run *run = runs; run < runs + COUNT(runs); run++) {
		for (int i = 0; run->rom == rom && run->characters[i]; i++) {
			if (run->characters[i] == character)
				return run->first + i;
		}
	}
	for (size_t i = 0; i < COUNT(second_uses); i++) {
		if (second_uses[i].rom == rom && second_uses[i].character == character)
			return second_uses[i].code;
	}
	return NOT_IN_ROM;
}
