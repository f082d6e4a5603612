#include "drivers/mock/controller.h"

#include <string.h>

#include "common/clock.h"
#include "drivers/hd44780/codes.h"

#define POWER_UP_NS (40 * NS_PER_MS)
#define WS0010_CLEAR_NS (6200 * NS_PER_US)

void mock_controller_power_up(struct mock_controller *c, bool reset_works, uint64_t now)
{
	*c = (struct mock_controller){
		.fosc_khz = c->fosc_khz,
		.model = c->model,
		.clear_keeps_address = c->clear_keeps_address,
		.eight_bit = true,
		.oled_powered = true,
		.wakes_due = reset_works ? 0 : 3,
		.busy_until = now + (reset_works ? 0 : POWER_UP_NS),
	};
	for (size_t i = 0; i < sizeof c->ddram; i++)
		c->ddram[i] = reset_works ? ' ' : (uint8_t)(i * 89 + 7);
	for (size_t i = 0; i < sizeof c->cgram; i++)
		c->cgram[i] = (uint8_t)(i * 53 + 11);
}

static uint64_t duration(const struct mock_controller *c, uint64_t reference_ns)
{
	return reference_ns * FOSC_REFERENCE_KHZ / (uint64_t)c->fosc_khz;
}

static void step_address(struct mock_controller *c, bool backwards)
{
	const int step = backwards ? -1 : 1;

	if (c->in_cgram) {
		c->address = (c->address + step) & 0x3f;
	} else if (c->four_lines) {
		/* A KS0073's four lines have 20 cells each, 0x20 apart. */
		const bool leaves_line = (c->address & 0x1f) == (backwards ? 0 : 19);

		c->address = (c->address + (leaves_line ? 13 : 1) * step) & 0x7f;
	} else if (!c->two_lines) {
		c->address = (c->address + step + LCD_CELLS) % LCD_CELLS;
	} else {
		const int line = c->address & LCD_SECOND_LINE;
		const int column = (c->address & ~LCD_SECOND_LINE) + step;

		if (column >= 0 && column < LCD_LINE_CELLS)
			c->address = line | column;
		else
			c->address =
				(line ^ LCD_SECOND_LINE) | (backwards ? LCD_LINE_CELLS - 1 : 0);
	}
}

static void set_function(struct mock_controller *c, uint8_t byte)
{
	/* A WS0010 never goes back to eight bits, which is why the usual wake-up fails on it. */
	c->eight_bit = byte & LCD_FUNCTION_8BIT && (c->eight_bit || c->model != MODEL_WINSTAR_OLED);
	c->two_lines = byte & LCD_FUNCTION_TWO_LINES;
	c->function_low_bits = byte & 3;
	if (c->model == MODEL_EXTENDED)
		c->extended_registers = byte & KS0073_FUNCTION_EXTENDED;
	else
		c->tall_font = byte & LCD_FUNCTION_5X10;
}

static void shift(struct mock_controller *c, uint8_t byte)
{
	const bool right = byte & LCD_SHIFT_RIGHT;

	if (c->model == MODEL_WINSTAR_OLED && (byte & 3) == 3)
		c->oled_powered = right;
	else if (byte & LCD_SHIFT_DISPLAY)
		c->shift = (c->shift + (right ? LCD_CELLS - 1 : 1)) % LCD_CELLS;
	else
		step_address(c, !right);
}

static void control_display(struct mock_controller *c, uint8_t byte)
{
	if (c->extended_registers) {
		c->four_lines = byte == KS0073_FOUR_LINES;
		return;
	}
	c->blankings += c->display_on && !(byte & LCD_DISPLAY_ON);
	c->display_on = byte & LCD_DISPLAY_ON;
	c->cursor = byte & LCD_DISPLAY_CURSOR;
	c->blink = byte & LCD_DISPLAY_BLINK;
}

static uint64_t clear_or_home(struct mock_controller *c, uint8_t byte)
{
	const bool clear = byte == LCD_CLEAR;

	if (clear) {
		memset(c->ddram, ' ', sizeof c->ddram);
		c->decrement = false;
		c->blankings++;
	}
	if (!clear || !c->clear_keeps_address) {
		c->address = 0;
		c->in_cgram = false;
	}
	c->shift = 0;
	return clear && c->model == MODEL_WINSTAR_OLED ? WS0010_CLEAR_NS
						       : duration(c, EXECUTE_CLEAR_NS);
}

/* Returns how long it takes. */
static uint64_t instruct(struct mock_controller *c, uint8_t byte)
{
	if (byte & (LCD_DDRAM | LCD_CGRAM)) {
		c->in_cgram = !(byte & LCD_DDRAM);
		c->address = byte & (c->in_cgram ? 0x3f : 0x7f);
	} else if (byte & LCD_FUNCTION) {
		set_function(c, byte);
	} else if (byte & LCD_SHIFT) {
		shift(c, byte);
	} else if (byte & LCD_DISPLAY) {
		control_display(c, byte);
	} else if (byte & LCD_ENTRY) {
		c->decrement = !(byte & LCD_ENTRY_INCREMENT);
		c->shift_on_write = byte & LCD_ENTRY_SHIFT;
	} else if (byte) {
		return clear_or_home(c, byte);
	}
	return duration(c, EXECUTE_NS);
}

static uint64_t store(struct mock_controller *c, uint8_t byte)
{
	(c->in_cgram ? c->cgram : c->ddram)[c->address] = byte;
	step_address(c, c->decrement);
	if (c->shift_on_write && !c->in_cgram)
		c->shift = (c->shift + (c->decrement ? LCD_CELLS - 1 : 1)) % LCD_CELLS;
	return duration(c, EXECUTE_NS);
}

static const char *execute(struct mock_controller *c, bool rs, uint8_t byte, uint64_t now)
{
	static const uint64_t after_wake[] = { 0, 100 * NS_PER_US, 4100 * NS_PER_US };

	if (c->wakes_due && (rs || (byte & 0xf0) != (LCD_FUNCTION | LCD_FUNCTION_8BIT)))
		return "initialisation by instruction was skipped";
	c->busy_until = now + (rs ? store(c, byte) : instruct(c, byte));
	if (c->wakes_due) {
		c->wakes_due--;
		c->busy_until = MAX(c->busy_until, now + after_wake[c->wakes_due]);
	}
	return NULL;
}

const char *mock_controller_write(struct mock_controller *c, bool rs, uint8_t bus, uint64_t now,
				  int *executed)
{
	const bool after_sync = c->model == MODEL_WINSTAR_OLED && c->zero_nibbles >= 5;

	*executed = -1;
	if (now < c->busy_until)
		return "written while busy";
	c->zero_nibbles = !rs && bus >> 4 == 0 ? c->zero_nibbles + 1 : 0;
	/* A WS0010 takes the nibble after five zeros as a whole instruction. */
	if (c->eight_bit || (after_sync && !c->zero_nibbles)) {
		c->half_done = false;
		*executed = bus;
	} else if (c->half_done) {
		c->half_done = false;
		*executed = c->high_half | bus >> 4;
	} else {
		c->half_done = true;
		c->high_half = bus & 0xf0;
		return NULL;
	}
	return execute(c, rs, (uint8_t)*executed, now);
}

uint8_t mock_controller_output(const struct mock_controller *c, bool rs, uint64_t now)
{
	const int byte = rs ? (c->in_cgram ? c->cgram : c->ddram)[c->address]
			    : (now < c->busy_until ? LCD_STATUS_BUSY : 0) | c->address;

	return (uint8_t)(c->half_done ? byte << 4 : byte);
}

const char *mock_controller_end_read(struct mock_controller *c, bool rs, uint64_t now)
{
	if (rs && now < c->busy_until)
		return "memory read while busy";
	c->half_done = !c->eight_bit && !c->half_done;
	if (rs && !c->half_done) {
		step_address(c, c->decrement);
		c->busy_until = now + duration(c, EXECUTE_NS);
	}
	return NULL;
}
