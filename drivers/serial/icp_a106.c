#include "drivers/serial/icp_a106.h"

#define LONG_PRESS_NS (300 * NS_PER_MS)
#define REFUSAL_NS (100 * NS_PER_MS)

enum command {
	PREFIX = 0x4d,
	TEXT = 0x0c,
	CLEAR = 0x0d,
	STOP_CLOCK = 0x28,
	START_CLOCK = 0x29,
	BACKLIGHT = 0x5e
};
/* A report is these three bytes, and one with a bit for each button. A third is QNAP's Copy. */
enum { REPORT = 0x530500, BUTTONS = 2, BUTTON_BITS = 7 };

/* An A125 has no clock, and answers a command that it does not know with 53 FB and its code. */
enum { CLOCK_REFUSED = 0x53fb00 | STOP_CLOCK };

struct icp_a106 {
	struct serial_display serial;
	uint32_t heard; /* the last four bytes */
	bool is_a125;
	uint8_t down;
	uint64_t pressed_at[BUTTONS];
};

static struct icp_a106 *self_of(struct serial_display *serial)
{
	return CONTAINER_OF(serial, struct icp_a106, serial);
}

static bool is_too_wide(struct serial_display *serial)
{
	return self_of(serial)->is_a125 && serial->options.glass.width > A125_COLUMNS;
}

static void hear_refusal(struct serial_display *serial)
{
	self_of(serial)->is_a125 = true;
	if (is_too_wide(serial))
		error_set(&serial->display.warning, ERROR_DEVICE, "Size",
			  "the display on %s is a QNAP's, so only 16 columns show; set Size=16x2",
			  serial->display.device);
}

/* Each button has two names, so it counts when it is let go. */
static void hear(struct serial_display *serial, uint8_t byte)
{
	static const char *const names[BUTTONS][2] = { { "Enter", "Escape" }, { "Down", "Up" } };
	struct icp_a106 *self = self_of(serial);
	const uint64_t now = serial->line.clock->now(serial->line.clock);

	self->heard = self->heard << 8 | byte;
	if ((self->heard & 0xffffff) == CLOCK_REFUSED)
		hear_refusal(serial);
	if (self->heard >> 8 != REPORT || byte & ~BUTTON_BITS)
		return;
	for (int button = 0; button < BUTTONS; button++) {
		const bool was_down = self->down >> button & 1;

		/* It reports each change, so none, or two at once, mean that a release was lost. */
		if (byte >> button & 1 && (!was_down || byte == self->down))
			self->pressed_at[button] = now;
		else if (!(byte >> button & 1) && was_down && !(byte & ~self->down))
			keypad_press(
				&serial->display.keypad,
				names[button][now - self->pressed_at[button] >= LONG_PRESS_NS]);
	}
	self->down = byte;
}

static void set_up(struct serial_display *serial, const struct serial_picture *picture,
		   enum display_work work)
{
	(void)picture;
	if (!self_of(serial)->is_a125)
		SERIAL_SEND(serial, PREFIX, STOP_CLOCK);
	if (work != WORK_INITIALISE)
		return;
	SERIAL_SEND(serial, PREFIX, CLEAR);
	serial_line_await(&serial->line, &self_of(serial)->is_a125, REFUSAL_NS);
}

/* With the right Size, the glass has found better stand-ins for the codes that an A125 reserves. */
static void put_text(struct serial_display *serial, int x, int y, const uint8_t *codes, int count)
{
	const uint8_t sent = (uint8_t)(is_too_wide(serial) ? A125_COLUMNS : count);
	uint8_t command[4 + SERIAL_COLUMNS] = { PREFIX, TEXT, (uint8_t)y, sent };

	(void)x;
	for (int i = 0; i < sent; i++)
		command[4 + i] = is_too_wide(serial) && codes[i] >= 0x80 ? '#' : codes[i];
	serial_line_send(&serial->line, command, 4 + (size_t)sent);
}

static void put_levels(struct serial_display *serial, const struct serial_picture *picture)
{
	if (picture->lit != serial->held.lit || serial->in_doubt)
		SERIAL_SEND(serial, PREFIX, BACKLIGHT, picture->lit);
}

static void leave(struct serial_display *serial)
{
	if (!self_of(serial)->is_a125)
		serial_line_send_last(&serial->line, (const uint8_t[]){ PREFIX, START_CLOCK }, 2);
}

const struct dialect icp_a106 = {
	.size = sizeof(struct icp_a106),
	.longest = SERIAL_COLUMNS,
	.hear = hear,
	.set_up = set_up,
	.put_text = put_text,
	.put_levels = put_levels,
	.leave = leave,
};
