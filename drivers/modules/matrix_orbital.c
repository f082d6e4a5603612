/* Adafruit's backpack stores each level in its EEPROM, and cannot be told from the others. */
#include "drivers/modules/matrix_orbital.h"

#include <string.h>

#include "drivers/ports/wear.h"

enum command {
	LIGHT_ON = 0x42,
	WRAP_ON = 0x43,
	LIGHT_OFF = 0x46,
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

#define SEND(...) MODULE_SEND(module, MATRIX_ORBITAL_PREFIX, __VA_ARGS__)

struct matrix_orbital {
	struct serial_module module;
	int contrast, brightness; /* as it was last told, or NO_LEVEL */
	bool switched_on, may_scroll;
	struct wear wear, opening_wear;
	uint32_t keys_told;
};

static struct matrix_orbital *self_of(struct serial_module *module)
{
	return CONTAINER_OF(module, struct matrix_orbital, module);
}

static void hear(struct serial_module *module, uint8_t byte)
{
	const int key = byte - 'A';
	uint32_t *told = &self_of(module)->keys_told;

	if (key < 0 || key >= MODULE_KEYS)
		return;
	if ((module->options.tell_keys || (!module->options.keys[key][0] && !(*told >> key & 1))) &&
	    !*module->display.warning.text) {
		error_set(&module->display.warning, ERROR_DEVICE, NULL,
			  "a key sends %c, so KeyMap_%c gives it its name", byte, byte);
		*told |= UINT32_C(1) << key;
	}
	keypad_press(&module->keypad, module->options.keys[key]);
}

static void set_up(struct serial_module *module, bool initialise)
{
	struct matrix_orbital *self = self_of(module);
	struct clock *clock = module->line.clock;

	if (initialise) {
		SEND(CLEAR);
		SEND(WRAP_ON);
		self->contrast = self->brightness = NO_LEVEL;
	}
	/* This goes into that EEPROM even if it is no change, and a loose plug would repeat it. */
	self->may_scroll |= initialise;
	if (self->may_scroll && wear_afford(&self->opening_wear, clock->now(clock))) {
		SEND(SCROLL_OFF);
		self->may_scroll = false;
	}
}

static void put_text(struct serial_module *module, int x, int y, const uint8_t *codes, int count)
{
	SEND(MOVE, (uint8_t)(x + 1), (uint8_t)(y + 1));
	for (int i = 0; i < count; i++)
		serial_line_send(&module->line, &codes[i], 1);
}

static void put_level(struct serial_module *module, enum command command, int *known, int value)
{
	if (*known != value)
		SEND(command, (uint8_t)value);
	*known = value;
}

static void switch_light(struct serial_module *module, bool on)
{
	if (on == self_of(module)->switched_on && !module->in_doubt)
		return;
	self_of(module)->switched_on = on;
	if (on)
		SEND(LIGHT_ON, 0);
	else
		SEND(LIGHT_OFF);
}

/* Switching costs no EEPROM, so an LCD whose light goes right out keeps its level. */
static void put_light(struct serial_module *module, const struct module_picture *picture)
{
	const struct matrix_orbital_model *model = module->options.model;
	const bool switches = !model->is_vfd && picture->levels.off == 0;
	struct matrix_orbital *self = self_of(module);
	struct clock *clock = module->line.clock;
	int level = picture->levels.on;

	if (level == NO_LEVEL) {
		switch_light(module, picture->lit);
		return;
	}
	if (!switches && !wear_lit(&self->wear, picture->steadily_lit, clock->now(clock),
				   &module->display.warning))
		level = picture->levels.off;
	if (model->is_vfd && model->has_keypad)
		put_level(module, VKD_BRIGHTNESS, &self->brightness, level * 3 / 1000);
	else
		put_level(module, BRIGHTNESS, &self->brightness, level * UINT8_MAX / 1000);
	switch_light(module, !switches || picture->steadily_lit);
}

/* Under a wrong Type these print litter, so none is sent until a client uses them. */
static void put_outputs(struct serial_module *module, const struct module_picture *picture)
{
	const struct matrix_orbital_model *model = module->options.model;
	const bool all = picture->outputs_used && (module->in_doubt || !module->held.outputs_used);
	const uint32_t held = module->held.outputs, outputs = picture->outputs;
	const uint32_t changes = all ? UINT32_MAX : held ^ outputs;

	if (!model->has_keypad && (all || !held != !outputs))
		SEND(outputs ? OUTPUT_ON : OUTPUT_OFF);
	for (int i = 0; model->has_keypad && i < OUTPUTS; i++) {
		if (changes >> i & 1)
			SEND(outputs >> i & 1 ? OUTPUT_ON : OUTPUT_OFF, (uint8_t)(i + 1));
	}
}

static void put_levels(struct serial_module *module, const struct module_picture *picture)
{
	if (picture->levels.contrast != NO_LEVEL)
		put_level(module, CONTRAST, &self_of(module)->contrast,
			  picture->levels.contrast * UINT8_MAX / 1000);
	put_light(module, picture);
	put_outputs(module, picture);
}

static void put_glyph(struct serial_module *module, int slot, const uint8_t rows[CELL_HEIGHT])
{
	uint8_t command[3 + CELL_HEIGHT] = { MATRIX_ORBITAL_PREFIX, GLYPH, (uint8_t)slot };

	memcpy(command + 3, rows, CELL_HEIGHT);
	serial_line_send(&module->line, command, sizeof command);
}

static void put_cursor(struct serial_module *module, struct module_cursor cursor)
{
	const unsigned int changes =
		module->in_doubt ? CURSOR_BOTH : cursor.shape ^ module->held.cursor.shape;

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
	.longest = MODULE_COLUMNS,
	.cursor_follows_text = true,
	.hear = hear,
	.set_up = set_up,
	.put_text = put_text,
	.put_levels = put_levels,
	.put_glyph = put_glyph,
	.put_cursor = put_cursor,
};
