/* Which characters a controller has built in. */
#pragma once

#include <stdint.h>

enum rom {
	ROM_A00,   /* Japanese, the usual one */
	ROM_A02,   /* European */
	ROM_CLONE, /* one whose table we have not seen: only what every such ROM shares */
};

enum { NOT_IN_ROM = -1, FULL_BLOCK = 0x2588 };

/* The code of exactly this character, or NOT_IN_ROM. */
int rom_code(enum rom rom, uint32_t character);
/* What a code shows; a space if it is blank or not known. */
uint32_t rom_character(enum rom rom, uint8_t code);
