/* Adapters, which pass instructions and data on to their HD44780. */
#include "drivers/hd44780/codes.h"
#include "tests/support/firmware/firmware.h"

/* On four wires the other data lines read high, whatever mode the controller is in. */
static void pass_on(struct firmware *f, bool rs, uint8_t byte)
{
	const uint8_t strobes[] = { f->wires == 8 ? byte : byte | 0x0f,
				    (uint8_t)(byte << 4 | 0x0f) };
	int executed;

	f->clears += !rs && byte == LCD_CLEAR;
	f->blankings += !rs && (byte & 0xfc) == LCD_DISPLAY;
	f->function_sets += !rs && (byte & 0xe0) == LCD_FUNCTION;
	for (int i = 0; i < (f->wires == 8 ? 1 : 2); i++)
		mock_controller_write(&f->lcd, rs, strobes[i], f->lcd.busy_until, &executed);
}

static bool take_plain(struct firmware *f)
{
	const uint8_t first = f->command[0];
	const bool is_instruction = first == f->kind->prefix;
	const bool is_escaped = f->kind->escape && first == f->kind->escape;

	if ((is_instruction || is_escaped) && f->length < 2)
		return false;
	pass_on(f, !is_instruction, f->command[f->length - 1]);
	return true;
}

static bool take_los(struct firmware *f)
{
	if (f->command[0] != 0xfd)
		return take_plain(f);
	if (f->length == 2)
		f->levels.brightness = f->command[1];
	return f->length == 2;
}

static bool take_picanlcd(struct firmware *f)
{
	const uint8_t first = f->command[0];

	if (first >= ' ' || first == f->kind->prefix || first == f->kind->escape)
		return take_plain(f);
	firmware_complain(f, "a control code");
	return true;
}

static bool take_vdr_wakeup(struct firmware *f)
{
	const uint8_t first = f->command[0];

	if (first >> 4 != 0xc || first == f->kind->prefix || first == f->kind->escape)
		return take_plain(f);
	if (first == 0xc8 || first == 0xc9)
		f->switched_on = first == 0xc8;
	else
		firmware_complain(f, "a command for the wake-up timer");
	return true;
}

static bool take_pertelian(struct firmware *f)
{
	if (f->length < 2 || (f->command[1] != 2 && f->command[1] != 3))
		return take_plain(f);
	f->switched_on = f->command[1] == 3;
	return true;
}

static void answer_question(struct firmware *f)
{
	if (f->questions++ > 0)
		f->longest_unasked_ns = MAX(f->longest_unasked_ns, f->now - f->asked_at);
	f->asked_at = f->now;
	firmware_say(f, (const uint8_t[]){ 0xfd, f->button ? f->button : f->kind->no_button }, 2);
	/* An owner reports that the question disturbs the display. */
	f->address_is_lost = true;
}

/* It is deaf until it is started, and one driver takes the start to clear it. */
static bool take_ezio(struct firmware *f)
{
	const uint8_t instruction = f->command[1];

	if (f->length == 1 && f->instructed_at)
		f->shortest_rest_ns = MIN(f->shortest_rest_ns, f->now - f->instructed_at);
	f->instructed_at = 0;
	if (f->command[0] != 0xfe) {
		if (f->address_is_lost)
			firmware_complain(f, "text after a question, with no address between");
		return !f->started || take_plain(f);
	}
	if (f->length < 2)
		return false;
	f->started |= instruction == 0x28;
	if (!f->started)
		return true;
	if (instruction == 0x06) {
		answer_question(f);
		return true;
	}
	if (instruction == 0x0f)
		firmware_complain(f, "both cursors");
	if (instruction == 0x28)
		firmware_clear(f);
	f->address_is_lost &= instruction < LCD_CGRAM;
	f->instructed_at = f->now;
	return take_plain(f);
}

#define COLD .leaves_panel_cold = true

const struct firmware_kind sketch = { take_plain, .prefix = 0xfe };
const struct firmware_kind los_sketch = { take_los, .prefix = 0xfe };
const struct firmware_kind picanlcd = { take_picanlcd, COLD, .wires = 8, .prefix = 0x11,
					.escape = 0x12 };
const struct firmware_kind vdr_lcd = { take_plain, COLD, .prefix = 0xfe };
const struct firmware_kind vdr_wakeup = { take_vdr_wakeup, COLD, .prefix = 0xc0, .escape = 0xc4 };
const struct firmware_kind pertelian = { take_pertelian, COLD, .wires = 8, .prefix = 0xfe };
const struct firmware_kind ezio_100 = { take_ezio, COLD, .prefix = 0xfe, .no_button = 0x4f };
const struct firmware_kind ezio_300 = { take_ezio, COLD, .prefix = 0xfe, .no_button = 0xbf };
