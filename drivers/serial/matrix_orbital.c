/*
 * Three kinds of device speak this, and only an answer tells them apart. Matrix Orbital's own
 * forget their settings at a power cut. Adafruit's backpack stores each changed level in its
 * EEPROM, and SCROLL_OFF even if that is no change. Arduino sketches know only some of the
 * commands.
 */
#include "drivers/serial/matrix_orbital.h"

#include <string.h>

#include "drivers/ports/wear.h"

#define ANSWER_NS (100 * NS_PER_MS)

enum command {
	READ_TYPE = 0x37,
	BACKLIGHT_ON = 0x42,
	WRAP_ON = 0x43,
	BACKLIGHT_OFF = 0x46,
	MOVE = 0x47,
	UNDERLINE_ON = 0x4a,
	UNDERLINE_OFF = 0x4b,
	GLYPH = 0x4e,
	CONTRAST = 0x50,
	SCROLL_OFF = 0x52,
	BLOCK_ON = 0x53,
	BLOCK_OFF = 0x54,
	OUTPUT_OFF = 0x56,
	OUTPUT_ON = 0x57,
	CLEAR = 0x58,
	VKD_BRIGHTNESS = 0x59,
	BRIGHTNESS = 0x99,
	COLOUR = 0xd0,
	SIZE = 0xd1,
};

enum { OUTPUTS = 6, ARGUMENTS_MAX = 3 };

#define SEND(...) SERIAL_SEND(serial, MATRIX_ORBITAL_PREFIX, __VA_ARGS__)

#define SET(...)                                               \
	send_setting(serial, (const uint8_t[]){ __VA_ARGS__ }, \
		     sizeof((const uint8_t[]){ __VA_ARGS__ }))

struct matrix_orbital {
	struct serial_display serial;
	int contrast, brightness; /* as it was last told, or NO_LEVEL */
	bool contrast_has_moved;  /* by its slider */
	bool switched_on, switch_is_known;
	bool may_scroll;	/* when its last cell is written */
	bool last_cell_is_sent; /* during this repair */
	bool may_have_litter;
	bool is_asking, has_answered; /* for its type, which the backpack never tells */
	int answer_bytes;
	struct wear backlight_wear, start_wear, last_cell_wear;
	uint32_t buttons_told;
};

static struct matrix_orbital *self_of(struct serial_display *serial)
{
	return CONTAINER_OF(serial, struct matrix_orbital, serial);
}

static void hear(struct serial_display *serial, uint8_t byte)
{
	const int button = byte - 'A';
	uint32_t *told = &self_of(serial)->buttons_told;

	if (self_of(serial)->is_asking) {
		self_of(serial)->answer_bytes++;
		return;
	}
	if (button < 0 || button >= SERIAL_BUTTONS)
		return;
	if ((serial->options.tell_buttons ||
	     (!serial->options.keys[button][0] && !(*told >> button & 1))) &&
	    !*serial->display.warning.text) {
		error_set(&serial->display.warning, ERROR_DEVICE, NULL,
			  "a button sends %c, so name it with KeyMap_%c", byte, byte);
		*told |= UINT32_C(1) << button;
	}
	keypad_press(&serial->display.keypad, serial->options.keys[button]);
}

static const struct matrix_orbital_model *model_of(const struct serial_display *serial)
{
	return serial->options.model;
}

static uint64_t now(const struct serial_display *serial)
{
	return serial->line.clock->now(serial->line.clock);
}

static void write_at(struct serial_display *serial, int x, int y, const uint8_t *codes, int count)
{
	serial_display_hide_cursor(serial);
	SEND(MOVE, (uint8_t)(x + 1), (uint8_t)(y + 1));
	for (int i = 0; i < count; i++)
		serial_line_send(&serial->line, &codes[i], 1);
}

/*
 * A sketch that does not know a command prints its arguments, or swallows the byte that follows.
 * So each is sent at the first cell, which sweep_up() writes again. One without arguments is
 * followed by that cell's own code, and no argument is the prefix.
 */
static void send_setting(struct serial_display *serial, const uint8_t *bytes, size_t count)
{
	uint8_t command[2 + ARGUMENTS_MAX] = { MATRIX_ORBITAL_PREFIX, bytes[0],
					       serial->held.codes[0][0] };

	for (size_t i = 1; i < count; i++)
		command[1 + i] = bytes[i] == MATRIX_ORBITAL_PREFIX ? UINT8_MAX : bytes[i];
	write_at(serial, 0, 0, NULL, 0);
	serial_line_send(&serial->line, command, 1 + MAX(count, 2));
	self_of(serial)->may_have_litter = true;
}

/* A repair goes on to write every cell anyway. */
static void sweep_up(struct serial_display *serial)
{
	if (self_of(serial)->may_have_litter && !serial->in_doubt)
		write_at(serial, 0, 0, serial->held.codes[0],
			 MIN(ARGUMENTS_MAX, serial->options.glass.width));
	self_of(serial)->may_have_litter = false;
}

static bool answers_with_one_byte(struct serial_display *serial)
{
	struct matrix_orbital *self = self_of(serial);

	self->answer_bytes = 0;
	self->is_asking = true;
	SET(READ_TYPE);
	serial_line_await(&serial->line, NULL, ANSWER_NS);
	self->is_asking = false;
	return self->answer_bytes == 1;
}

/* Twice, since a backpack greets when it gets power, and the last byte of that may come just now.
 */
static void ask_for_type(struct serial_display *serial)
{
	bool answers = true;

	for (int i = 0; i < 2 && answers; i++)
		answers = answers_with_one_byte(serial);
	self_of(serial)->has_answered = answers;
}

static bool is_surely_no_backpack(struct serial_display *serial)
{
	return model_of(serial)->is_vfd || self_of(serial)->has_answered;
}

static void stop_scrolling(struct serial_display *serial, struct wear *budget)
{
	if (!self_of(serial)->may_scroll)
		return;
	if (is_surely_no_backpack(serial) || wear_afford(budget, now(serial))) {
		SET(SCROLL_OFF);
		self_of(serial)->may_scroll = false;
	}
}

/*
 * While it may scroll, the last cell is written first: if the rows then move up, they are about to
 * be written anyway. Only a last cell that is not blank needs SCROLL_OFF.
 */
static void put_last_cell_first(struct serial_display *serial, const struct serial_picture *picture)
{
	const int x = serial->options.glass.width - 1, y = serial->options.glass.height - 1;
	struct matrix_orbital *self = self_of(serial);

	if (picture->codes[y][x] != ' ')
		stop_scrolling(serial, &self->last_cell_wear);
	self->last_cell_is_sent = self->may_scroll;
	if (self->last_cell_is_sent)
		write_at(serial, x, y, &picture->codes[y][x], 1);
}

/* Only Adafruit's backpack has a colour, and it remembers everything. */
static bool may_have_forgotten(const struct serial_display *serial)
{
	return !serial->line.port->is_usb_device && serial->options.colour == NO_COLOUR;
}

/* It is stored only if it differs. */
static void put_colour(struct serial_display *serial)
{
	const int32_t colour = serial->options.colour;

	if (colour != NO_COLOUR)
		SET(COLOUR, (uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour);
}

/* Likewise. Rows that it did not have before work only after its next power-up. */
static void put_size(struct serial_display *serial)
{
	const struct glass_options *glass = &serial->options.glass;

	if (serial->options.tells_size)
		SET(SIZE, (uint8_t)glass->width, (uint8_t)glass->height);
}

static void set_up(struct serial_display *serial, const struct serial_picture *picture,
		   enum display_work work)
{
	const bool is_start = work == WORK_INITIALISE || work == WORK_CATCH_UP;
	/* Not by a timer, and not while it may still be deaf. */
	const bool is_occasion = work != WORK_REFRESH && !serial->display.booting;
	struct matrix_orbital *self = self_of(serial);

	if (work == WORK_INITIALISE)
		SEND(CLEAR);
	if (is_start) {
		put_colour(serial);
		put_size(serial);
		self->has_answered = false;
	}
	if (is_occasion && !self->has_answered && may_have_forgotten(serial))
		ask_for_type(serial);
	if (is_start || may_have_forgotten(serial)) {
		SET(WRAP_ON);
		self->may_scroll = true;
		self->contrast = self->brightness = NO_LEVEL;
	}
	/* The program before us may have switched the backlight off; a power cut switches it on. */
	if (is_start || !self->switched_on)
		self->switch_is_known = false;
	if (is_surely_no_backpack(serial) || is_occasion)
		stop_scrolling(serial, &self->start_wear);
	put_last_cell_first(serial, picture);
}

static void put_text(struct serial_display *serial, int x, int y, const uint8_t *codes, int count)
{
	const struct glass_options *glass = &serial->options.glass;
	const bool has_last_cell = y == glass->height - 1 && x + count == glass->width;
	struct matrix_orbital *self = self_of(serial);

	if (has_last_cell && serial->in_doubt && self->last_cell_is_sent)
		count--;
	else if (has_last_cell)
		stop_scrolling(serial, &self->last_cell_wear);
	sweep_up(serial);
	write_at(serial, x, y, codes, count);
}

static void put_level(struct serial_display *serial, enum command command, int *known, int value)
{
	if (*known != value)
		SET(command, (uint8_t)value);
	*known = value;
}

static void put_brightness(struct serial_display *serial, int level)
{
	int *known = &self_of(serial)->brightness;

	if (model_of(serial)->is_vfd && model_of(serial)->has_keypad)
		put_level(serial, VKD_BRIGHTNESS, known, level * 3 / 1000);
	else
		put_level(serial, BRIGHTNESS, known, level * UINT8_MAX / 1000);
}

static void switch_backlight(struct serial_display *serial, bool on)
{
	struct matrix_orbital *self = self_of(serial);

	if (self->switch_is_known && on == self->switched_on)
		return;
	self->switched_on = on;
	self->switch_is_known = true;
	if (on)
		SET(BACKLIGHT_ON, 0);
	else
		SET(BACKLIGHT_OFF);
}

/*
 * It is dimmed as LCDd dims it, since some sketches know no other way. Switching stores nothing, so
 * one that is to go right out is switched if it may be a backpack, or once the budget is spent.
 */
static void dim_backlight(struct serial_display *serial, const struct serial_picture *picture)
{
	const bool can_switch = !model_of(serial)->is_vfd && picture->levels.off == 0;
	struct error unneeded, *warning = can_switch ? &unneeded : &serial->display.warning;
	bool stays_bright = true;

	if (!can_switch || !model_of(serial)->may_be_backpack)
		stays_bright = wear_lit(&self_of(serial)->backlight_wear, picture->steadily_lit,
					now(serial), warning);
	if (can_switch && stays_bright && !picture->steadily_lit) {
		switch_backlight(serial, false);
		return;
	}
	put_brightness(serial, stays_bright ? picture->levels.on : picture->levels.off);
	switch_backlight(serial, true);
}

static void put_backlight(struct serial_display *serial, const struct serial_picture *picture)
{
	if (picture->levels.on == NO_LEVEL)
		switch_backlight(serial, picture->lit);
	else
		dim_backlight(serial, picture);
}

static void put_contrast(struct serial_display *serial, int level)
{
	struct matrix_orbital *self = self_of(serial);

	self->contrast_has_moved |= level != serial->options.levels.contrast;
	if (level != NO_LEVEL && (!serial->options.leaves_contrast || self->contrast_has_moved))
		put_level(serial, CONTRAST, &self->contrast, level * UINT8_MAX / 1000);
}

/* None is sent until a client uses them. */
static void put_outputs(struct serial_display *serial, const struct serial_picture *picture)
{
	const struct matrix_orbital_model *model = serial->options.model;
	const bool all = picture->outputs_used && (serial->in_doubt || !serial->held.outputs_used);
	const uint32_t held = serial->held.outputs, outputs = picture->outputs;
	const uint32_t changes = all ? UINT32_MAX : held ^ outputs;

	if (!model->has_keypad && (all || !held != !outputs))
		SET(outputs ? OUTPUT_ON : OUTPUT_OFF);
	for (int i = 0; model->has_keypad && i < OUTPUTS; i++) {
		if (changes >> i & 1)
			SET(outputs >> i & 1 ? OUTPUT_ON : OUTPUT_OFF, (uint8_t)(i + 1));
	}
}

static void put_levels(struct serial_display *serial, const struct serial_picture *picture)
{
	put_contrast(serial, picture->levels.contrast);
	put_backlight(serial, picture);
	put_outputs(serial, picture);
	sweep_up(serial);
}

static void put_glyph(struct serial_display *serial, int slot, const uint8_t rows[CELL_HEIGHT])
{
	uint8_t command[3 + CELL_HEIGHT] = { MATRIX_ORBITAL_PREFIX, GLYPH, (uint8_t)slot };

	memcpy(command + 3, rows, CELL_HEIGHT);
	serial_line_send(&serial->line, command, sizeof command);
}

/* Adafruit's backpack ends both cursors on either command, so those come first. */
static void put_cursor(struct serial_display *serial, struct serial_cursor cursor)
{
	const unsigned int shown = serial->in_doubt ? CURSOR_BOTH : serial->held.cursor.shape;
	const unsigned int ending = shown & ~cursor.shape;
	const unsigned int beginning =
		ending || serial->in_doubt ? cursor.shape : cursor.shape & ~shown;

	if (ending & CURSOR_UNDERLINE)
		SEND(UNDERLINE_OFF);
	if (ending & CURSOR_BLOCK)
		SEND(BLOCK_OFF);
	if (cursor.shape != CURSOR_NONE)
		SEND(MOVE, (uint8_t)(cursor.x + 1), (uint8_t)(cursor.y + 1));
	if (beginning & CURSOR_UNDERLINE)
		SEND(UNDERLINE_ON);
	if (beginning & CURSOR_BLOCK)
		SEND(BLOCK_ON);
}

const struct dialect matrix_orbital = {
	.size = sizeof(struct matrix_orbital),
	.jump_cells = 4,
	.longest = SERIAL_COLUMNS,
	.cursor_follows_text = true,
	.takes_bare_text = true,
	.hear = hear,
	.set_up = set_up,
	.put_text = put_text,
	.put_levels = put_levels,
	.put_glyph = put_glyph,
	.put_cursor = put_cursor,
};
