/* Adafruit's backpack stores each level in its EEPROM, and cannot be told from the others. */
#include "drivers/serial/matrix_orbital.h"

#include <string.h>

#include "drivers/ports/wear.h"

enum command {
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
};

enum { OUTPUTS = 6 };

#define SEND(...) SERIAL_SEND(serial, MATRIX_ORBITAL_PREFIX, __VA_ARGS__)

struct matrix_orbital {
	struct serial_display serial;
	int contrast, brightness; /* as it was last told, or NO_LEVEL */
	bool switched_on, may_scroll;
	struct wear wear, opening_wear;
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

	if (button < 0 || button >= SERIAL_BUTTONS)
		return;
	if ((serial->options.tell_buttons ||
	     (!serial->options.keys[button][0] && !(*told >> button & 1))) &&
	    !*serial->display.warning.text) {
		error_set(&serial->display.warning, ERROR_DEVICE, NULL,
			  "a button sends %c, so KeyMap_%c gives it its name", byte, byte);
		*told |= UINT32_C(1) << button;
	}
	keypad_press(&serial->display.keypad, serial->options.keys[button]);
}

static void set_up(struct serial_display *serial, enum display_work work)
{
	const bool is_start = work == WORK_INITIALISE || work == WORK_CATCH_UP;
	struct matrix_orbital *self = self_of(serial);
	struct clock *clock = serial->line.clock;

	if (work == WORK_INITIALISE)
		SEND(CLEAR);
	if (is_start) {
		SEND(WRAP_ON);
		self->contrast = self->brightness = NO_LEVEL;
	}
	/* This goes into that EEPROM even if it is no change, and a loose plug would repeat it. */
	self->may_scroll |= is_start;
	if (self->may_scroll && wear_afford(&self->opening_wear, clock->now(clock))) {
		SEND(SCROLL_OFF);
		self->may_scroll = false;
	}
}

static void put_text(struct serial_display *serial, int x, int y, const uint8_t *codes, int count)
{
	SEND(MOVE, (uint8_t)(x + 1), (uint8_t)(y + 1));
	for (int i = 0; i < count; i++)
		serial_line_send(&serial->line, &codes[i], 1);
}

static void put_level(struct serial_display *serial, enum command command, int *known, int value)
{
	if (*known != value)
		SEND(command, (uint8_t)value);
	*known = value;
}

static void switch_backlight(struct serial_display *serial, bool on)
{
	if (on == self_of(serial)->switched_on && !serial->in_doubt)
		return;
	self_of(serial)->switched_on = on;
	if (on)
		SEND(BACKLIGHT_ON, 0);
	else
		SEND(BACKLIGHT_OFF);
}

/* Switching costs no EEPROM, so an LCD whose backlight goes right out keeps its level. */
static void put_backlight(struct serial_display *serial, const struct serial_picture *picture)
{
	const struct matrix_orbital_model *model = serial->options.model;
	const bool switches = !model->is_vfd && picture->levels.off == 0;
	struct matrix_orbital *self = self_of(serial);
	struct clock *clock = serial->line.clock;
	int level = picture->levels.on;

	if (level == NO_LEVEL) {
		switch_backlight(serial, picture->lit);
		return;
	}
	if (!switches && !wear_lit(&self->wear, picture->steadily_lit, clock->now(clock),
				   &serial->display.warning))
		level = picture->levels.off;
	if (model->is_vfd && model->has_keypad)
		put_level(serial, VKD_BRIGHTNESS, &self->brightness, level * 3 / 1000);
	else
		put_level(serial, BRIGHTNESS, &self->brightness, level * UINT8_MAX / 1000);
	switch_backlight(serial, !switches || picture->steadily_lit);
}

/* Under a wrong Type these print litter, so none is sent until a client uses them. */
static void put_outputs(struct serial_display *serial, const struct serial_picture *picture)
{
	const struct matrix_orbital_model *model = serial->options.model;
	const bool all = picture->outputs_used && (serial->in_doubt || !serial->held.outputs_used);
	const uint32_t held = serial->held.outputs, outputs = picture->outputs;
	const uint32_t changes = all ? UINT32_MAX : held ^ outputs;

	if (!model->has_keypad && (all || !held != !outputs))
		SEND(outputs ? OUTPUT_ON : OUTPUT_OFF);
	for (int i = 0; model->has_keypad && i < OUTPUTS; i++) {
		if (changes >> i & 1)
			SEND(outputs >> i & 1 ? OUTPUT_ON : OUTPUT_OFF, (uint8_t)(i + 1));
	}
}

static void put_levels(struct serial_display *serial, const struct serial_picture *picture)
{
	if (picture->levels.contrast != NO_LEVEL)
		put_level(serial, CONTRAST, &self_of(serial)->contrast,
			  picture->levels.contrast * UINT8_MAX / 1000);
	put_backlight(serial, picture);
	put_outputs(serial, picture);
}

static void put_glyph(struct serial_display *serial, int slot, const uint8_t rows[CELL_HEIGHT])
{
	uint8_t command[3 + CELL_HEIGHT] = { MATRIX_ORBITAL_PREFIX, GLYPH, (uint8_t)slot };

	memcpy(command + 3, rows, CELL_HEIGHT);
	serial_line_send(&serial->line, command, sizeof command);
}

static void put_cursor(struct serial_display *serial, struct serial_cursor cursor)
{
	const unsigned int changes =
		serial->in_doubt ? CURSOR_BOTH : cursor.shape ^ serial->held.cursor.shape;

	if (cursor.shape != CURSOR_NONE)
		SEND(MOVE, (uint8_t)(cursor.x + 1), (uint8_t)(cursor.y + 1));
	if (changes & CURSOR_UNDERLINE)
		SEND(cursor.shape & CURSOR_UNDERLINE ? UNDERLINE_ON : UNDERLINE_OFF);
	if (changes & CURSOR_BLOCK)
		SEND(cursor.shape & CURSOR_BLOCK ? BLOCK_ON : BLOCK_OFF);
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
