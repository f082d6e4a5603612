#include "drivers/serial/crystalfontz.h"

#include <string.h>

#define ANSWER_NS (250 * NS_PER_MS)
#define REBOOT_NS (3 * NS_PER_S)

enum type {
	REBOOT = 5,
	CLEAR = 6,
	FIRST_ROW = 7,
	GLYPH = 9,
	CURSOR_PLACE = 11,
	CURSOR_STYLE = 12,
	CONTRAST = 13,
	BACKLIGHT = 14,
	READOUT = 21,
	TEXT = 31,
	GPIO = 34,
	ANSWER = 0x40,
	BUTTON_REPORT = 0x80,
	REFUSAL = 0xc0,
};

enum { DATA_MAX = 22, FRAMING = 4, TRIES = 2, LEDS = 8 };
/* A 635's newer firmware refuses 255. */
enum { CONTRAST_MAX = 254 };

#define SEND(type, ...)                                             \
	send_packet(serial, type, (const uint8_t[]){ __VA_ARGS__ }, \
		    sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* The data sheets call 16 of 50 about right, and 95 of 255. */
#define SMALL_SCALE .most_contrast = 50, .good_contrast = 320
#define LARGE_SCALE .most_contrast = 255, .good_contrast = 373

const struct crystalfontz_model crystalfontz_models[] = {
	{ 533, .width = 16, .height = 2, .baud = 19200, SMALL_SCALE, .readouts = 8 },
	{ 631, .width = 20, .height = 2, .baud = 115200, LARGE_SCALE, .readouts = 4,
	  .has_own_rom = true },
	{ 633, .width = 16, .height = 2, .baud = 19200, SMALL_SCALE, .readouts = 8 },
	{ 635, .width = 20, .height = 4, .baud = 115200, LARGE_SCALE, .has_own_rom = true,
	  .has_leds = true },
	{ 735, .width = 20, .height = 4, .baud = 115200, LARGE_SCALE, .has_own_rom = true,
	  .has_leds = true },
	{ 0 },
};

struct crystalfontz {
	struct serial_display serial;
	uint8_t heard[DATA_MAX + FRAMING]; /* the newest byte is the last */
	uint8_t awaited;
	bool answered, told_of_refusal;
	int contrast, backlight;
};

static struct crystalfontz *self_of(struct serial_display *serial)
{
	return CONTAINER_OF(serial, struct crystalfontz, serial);
}

/* CRC-16/X-25. */
static uint16_t crc_of(const uint8_t *bytes, size_t count)
{
	uint16_t crc = UINT16_MAX;

	for (size_t bit = 0; bit < 8 * count; bit++)
		crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0x8408 : 0);
	return (uint16_t)~crc;
}

/* Releases are left out: one that was lost would leave its button repeating. */
static void hear_button(struct serial_display *serial, uint8_t code)
{
	static const char *const names[] = {
		[1] = "Up",	[2] = "Down", [3] = "Left",   [4] = "Right", [5] = "Enter",
		[6] = "Escape", [13] = "Up",  [14] = "Enter", [15] = "Down", [16] = "Escape",
	};

	if (code < COUNT(names) && names[code])
		keypad_press(&serial->display.keypad, names[code]);
}

static void hear_packet(struct serial_display *serial, const uint8_t *packet)
{
	struct crystalfontz *self = self_of(serial);

	if (packet[0] == BUTTON_REPORT && packet[1] == 1)
		hear_button(serial, packet[2]);
	self->answered |=
		packet[0] == (ANSWER | self->awaited) || packet[0] == (REFUSAL | self->awaited);
	if (packet[0] != (REFUSAL | self->awaited) || self->told_of_refusal)
		return;
	self->told_of_refusal = true;
	error_set(&serial->display.warning, ERROR_DEVICE, "Model",
		  "the display refuses command %d; check Model, Size and OldFirmware",
		  self->awaited);
}

/* Looks for a packet that ends here, so that nothing which came before it can be in its way. */
static void hear(struct serial_display *serial, uint8_t byte)
{
	uint8_t *heard = self_of(serial)->heard, *end = heard + sizeof self_of(serial)->heard;

	memmove(heard, heard + 1, (size_t)(end - 1 - heard));
	end[-1] = byte;
	for (size_t length = 0; length <= DATA_MAX; length++) {
		const uint8_t *packet = end - FRAMING - length;

		if (packet[1] == length && crc_of(packet, 2 + length) == (end[-2] | end[-1] << 8)) {
			hear_packet(serial, packet);
			return;
		}
	}
}

static bool try_packet(struct serial_display *serial, enum type type, const uint8_t *data,
		       size_t length)
{
	uint8_t packet[DATA_MAX + FRAMING] = { type, (uint8_t)length };
	struct crystalfontz *self = self_of(serial);
	uint16_t crc;

	memcpy(packet + 2, data, length);
	crc = crc_of(packet, 2 + length);
	packet[2 + length] = (uint8_t)crc;
	packet[3 + length] = (uint8_t)(crc >> 8);
	self->awaited = type;
	self->answered = false;
	serial_line_send(&serial->line, packet, length + FRAMING);
	serial_line_await(&serial->line, &self->answered, ANSWER_NS);
	return self->answered || serial->line.leash->pulled;
}

static void send_packet(struct serial_display *serial, enum type type, const uint8_t *data,
			size_t length)
{
	const struct crystalfontz_model *model = serial->options.model;

	if (*serial->fault.text)
		return;
	for (int i = 0; i < TRIES; i++) {
		if (try_packet(serial, type, data, length))
			return;
	}
	error_set(&serial->fault, ERROR_DEVICE, "Speed",
		  "the display on %s does not answer; check Speed (%d) and Model (%d)",
		  serial->display.device, serial->options.line.baud, model->number);
}

/* A display on USB may leave the bus as it reboots, so that is done only once. */
static void set_up(struct serial_display *serial, const struct serial_picture *picture,
		   enum display_work work)
{
	const struct crystalfontz_model *model = serial->options.model;

	(void)picture;
	if (!serial->started && serial->options.reboot) {
		try_packet(serial, REBOOT, (const uint8_t[]){ 8, 18, 99 }, 3);
		serial_line_pause(&serial->line, REBOOT_NS);
	}
	for (int slot = 0; slot < model->readouts; slot++)
		SEND(READOUT, (uint8_t)slot, 0);
	if (work == WORK_INITIALISE)
		send_packet(serial, CLEAR, (const uint8_t[]){ 0 }, 0);
	self_of(serial)->contrast = self_of(serial)->backlight = NO_LEVEL;
}

static void put_text(struct serial_display *serial, int x, int y, const uint8_t *codes, int count)
{
	uint8_t data[DATA_MAX] = { (uint8_t)x, (uint8_t)y };

	memcpy(data + 2, codes, (size_t)count);
	if (serial->options.whole_rows)
		send_packet(serial, FIRST_ROW + y, codes, (size_t)count);
	else
		send_packet(serial, TEXT, data, 2 + (size_t)count);
}

static void put_level(struct serial_display *serial, enum type type, int *known, int value)
{
	if (*known != value)
		SEND(type, (uint8_t)value);
	*known = value;
}

static void put_levels(struct serial_display *serial, const struct serial_picture *picture)
{
	/* Green from the top, then red. */
	static const uint8_t pins[LEDS] = { 11, 9, 7, 5, 12, 10, 8, 6 };
	const struct crystalfontz_model *model = serial->options.model;
	const struct levels *levels = &picture->levels;

	put_level(serial, CONTRAST, &self_of(serial)->contrast,
		  MIN(levels->contrast * model->most_contrast / 1000, CONTRAST_MAX));
	put_level(serial, BACKLIGHT, &self_of(serial)->backlight,
		  (picture->lit ? levels->on : levels->off) / 10);
	for (int i = 0; model->has_leds && i < LEDS; i++) {
		if (serial->in_doubt || (picture->outputs ^ serial->held.outputs) >> i & 1)
			SEND(GPIO, pins[i], picture->outputs >> i & 1 ? 100 : 0);
	}
}

static void put_glyph(struct serial_display *serial, int slot, const uint8_t rows[CELL_HEIGHT])
{
	uint8_t data[1 + CELL_HEIGHT] = { (uint8_t)slot };

	memcpy(data + 1, rows, CELL_HEIGHT);
	send_packet(serial, GLYPH, data, sizeof data);
}

static void put_cursor(struct serial_display *serial, struct serial_cursor cursor)
{
	enum { HIDDEN, BLINKING_BLOCK, UNDERLINE };

	if (cursor.shape != CURSOR_NONE)
		SEND(CURSOR_PLACE, (uint8_t)cursor.x, (uint8_t)cursor.y);
	if (cursor.shape != serial->held.cursor.shape || serial->in_doubt)
		SEND(CURSOR_STYLE, cursor.shape & CURSOR_BLOCK ? BLINKING_BLOCK
				   : cursor.shape	       ? UNDERLINE
							       : HIDDEN);
}

const struct dialect crystalfontz = {
	.size = sizeof(struct crystalfontz),
	.jump_cells = 10,
	.longest = DATA_MAX - 2,
	.answers = true,
	.hear = hear,
	.set_up = set_up,
	.put_text = put_text,
	.put_levels = put_levels,
	.put_glyph = put_glyph,
	.put_cursor = put_cursor,
};
