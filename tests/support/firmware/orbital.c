/* Matrix Orbital's displays, Adafruit's backpack, and two Arduino sketches that imitate them. */
#include <string.h>

#include "tests/support/firmware/firmware.h"

/* Adafruit's backpack goes by the size that it has stored, whatever display it is on. */
static int columns(const struct firmware *f)
{
	return f->stored_width ? f->stored_width : f->width;
}

static int rows(const struct firmware *f)
{
	return f->stored_height ? f->stored_height : f->height;
}

static void move_to(struct firmware *f, int x, int y)
{
	f->x = x % columns(f);
	f->y = (y + x / columns(f)) % rows(f);
	f->lcd.address = firmware_address(f, f->x, f->y);
}

static void scroll(struct firmware *f)
{
	uint8_t *cells = f->lcd.ddram;

	for (int y = 1; y < f->height; y++)
		memmove(cells + firmware_address(f, 0, y - 1), cells + firmware_address(f, 0, y),
			(size_t)f->width);
	memset(cells + firmware_address(f, 0, f->height - 1), ' ', (size_t)f->width);
	move_to(f, 0, f->height - 1);
}

static void print(struct firmware *f, uint8_t code)
{
	const bool is_last = f->x == columns(f) - 1 && f->y == rows(f) - 1;

	firmware_put(f, f->x, f->rows_set_up ? MIN(f->y, f->rows_set_up - 1) : f->y, &code, 1);
	if (is_last && f->levels.scrolls)
		scroll(f);
	else
		move_to(f, f->x + 1, f->y);
}

static size_t arguments_of(const struct firmware *f, uint8_t command)
{
	if (command == 0x47)
		return 2;
	if (f->kind == &imitation_that_prints)
		return 0;
	if (command == 0x4e)
		return 9;
	if (f->kind == &imitation_that_swallows)
		return !strchr("HJKSTX", command);
	if (command == 0xd0)
		return f->kind == &adafruit ? 3 : 0;
	if (command == 0xd1)
		return f->kind == &adafruit ? 2 : 0;
	if (command == 0x56 || command == 0x57)
		return f->kind != &orbital_lcd;
	return strchr("BPY\x99", command) != NULL;
}

/* What both imitations know. */
static bool run_common(struct firmware *f, uint8_t command, const uint8_t *given)
{
	if (command == 0x47)
		move_to(f, (uint8_t)(given[0] - 1), (uint8_t)(given[1] - 1));
	else if (command == 0x58)
		firmware_clear(f);
	return command == 0x47 || command == 0x58;
}

static bool run_glyph_or_cursor(struct firmware *f, uint8_t command, const uint8_t *given)
{
	const bool ends_both = f->kind == &adafruit || f->kind == &imitation_that_swallows;

	if (command == 0x4e)
		memcpy(f->lcd.cgram + (size_t)given[0] % 8 * 8, given + 1, 8);
	else if (command == 0x4a)
		f->lcd.cursor = true;
	else if (command == 0x53)
		f->lcd.blink = true;
	else if (command != 0x4b && command != 0x54)
		return false;
	f->lcd.cursor &= !(command == 0x4b || (command == 0x54 && ends_both));
	f->lcd.blink &= !(command == 0x54 || (command == 0x4b && ends_both));
	return true;
}

static void run_setting(struct firmware *f, uint8_t command, const uint8_t *given)
{
	const uint32_t output = f->kind == &orbital_lcd ? 1 : UINT32_C(1) << ((given[0] - 1) & 7);

	if (command == 0x42 || command == 0x46)
		f->switched_on = command == 0x42;
	else if (command == 0x50)
		f->levels.contrast = given[0];
	else if (command == 0x99 || command == 0x59)
		f->levels.brightness = given[0];
	else if (command == 0x37 && f->kind != &adafruit)
		firmware_say(f, (const uint8_t *)"E", 1); /* some types have the code of a button */
	else if (command == 0x52)
		f->levels.scrolls = false;
	else if (command == 0x56)
		f->outputs &= ~output;
	else if (command == 0x57)
		f->outputs |= output;
	else if (command == 0xd0 && f->kind == &adafruit)
		f->levels.colour = (uint32_t)(given[0] << 16 | given[1] << 8 | given[2]);
}

/* It compares before it writes, but for the scrolling. A level or a colour also lights it. */
static void store_as_adafruit(struct firmware *f, uint8_t command)
{
	f->eeprom_writes += command == 0x52 || f->levels.contrast != f->stored.contrast ||
			    f->levels.brightness != f->stored.brightness ||
			    f->levels.colour != f->stored.colour;
	f->stored = f->levels;
	if (command == 0xd1) {
		f->eeprom_writes += (f->command[2] != columns(f)) + (f->command[3] != rows(f));
		f->stored_width = f->command[2];
		f->stored_height = f->command[3];
	}
	f->switched_on |= command == 0x99 || command == 0xd0;
}

static bool take(struct firmware *f)
{
	const uint8_t command = f->command[1], *given = f->command + 2;

	if (f->command[0] != 0xfe) {
		print(f, f->command[0]);
		return true;
	}
	if (f->length < 2 || f->length < 2 + arguments_of(f, command))
		return false;
	if (run_common(f, command, given) || f->kind == &imitation_that_prints ||
	    run_glyph_or_cursor(f, command, given) || f->kind == &imitation_that_swallows)
		return true;
	run_setting(f, command, given);
	if (f->kind == &adafruit)
		store_as_adafruit(f, command);
	return true;
}

static void blink_at_first(struct firmware *f)
{
	f->lcd.blink = true;
}

static void set_up_rows(struct firmware *f)
{
	f->rows_set_up = rows(f);
}

static void never_scroll(struct firmware *f)
{
	f->levels.scrolls = false;
}

const struct firmware_kind orbital_lcd = { take, .power_up = blink_at_first };
const struct firmware_kind orbital_lkd = { take, .power_up = blink_at_first };
const struct firmware_kind adafruit = { take, .power_up = set_up_rows };
const struct firmware_kind imitation_that_swallows = { take, .power_up = never_scroll };
const struct firmware_kind imitation_that_prints = { take, .power_up = never_scroll };
