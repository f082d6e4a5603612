#include "tests/support/firmware/firmware.h"

#include <string.h>

void firmware_init(struct firmware *f, const struct firmware_kind *kind, int width, int height)
{
	*f = (struct firmware){
		.kind = kind,
		.width = width,
		.height = height,
		.wires = kind->wires ? kind->wires : 4,
		.lcd.fosc_khz = 270,
		.stored = { .contrast = 200,
			    .brightness = 180,
			    .colour = 0xffffff,
			    .scrolls = true },
		.shortest_rest_ns = NEVER,
	};
}

void firmware_restart(struct firmware *f, uint64_t now)
{
	mock_controller_power_up(&f->lcd, true, 0);
	f->lcd.eight_bit = f->wires == 8;
	f->lcd.display_on = !f->kind->leaves_panel_cold;
	f->lcd.two_lines = !f->kind->leaves_panel_cold;
	firmware_put(f, 0, 0, (const uint8_t *)"Hi!", MIN(f->width, 3));
	f->levels = f->stored;
	f->switched_on = true;
	f->started = false;
	f->outputs = 0;
	f->x = f->y = 0;
	f->buffered = f->length = 0;
	f->listens_at = now + f->deaf_ns;
	f->now = f->wakes_at = f->listens_at + f->banner_ns;
	if (f->kind->power_up)
		f->kind->power_up(f);
}

void firmware_run(struct firmware *f, uint64_t until)
{
	while (f->buffered > 0 && f->now <= until) {
		f->command[f->length++] = f->buffer[0];
		memmove(f->buffer, f->buffer + 1, --f->buffered);
		if (f->kind->take(f) || f->length == sizeof f->command)
			f->length = 0;
		f->now += f->byte_ns;
	}
}

void firmware_receive(struct firmware *f, uint8_t byte, uint64_t at)
{
	if (at < f->listens_at)
		return;
	firmware_run(f, at);
	f->now = MAX(f->now, at);
	if (f->buffered < FIRMWARE_BUFFER)
		f->buffer[f->buffered++] = byte;
	else if (at > f->wakes_at + f->byte_ns)
		f->overruns++;
	firmware_run(f, at);
}

void firmware_say(struct firmware *f, const uint8_t *bytes, size_t count)
{
	count = f->is_mute ? 0 : MIN(count, FIRMWARE_SAID - f->said_count);
	memcpy(f->said + f->said_count, bytes, count);
	f->said_count += count;
	f->said_at = f->now;
}

int firmware_address(const struct firmware *f, int x, int y)
{
	return y % 2 * 0x40 + y / 2 * f->width + x;
}

int firmware_code(const struct firmware *f, int x, int y)
{
	const struct mock_controller *lcd = &f->lcd;
	const bool lacks_second_line = f->height > 1 && !lcd->two_lines;

	if (!lcd->display_on || lcd->shift || lacks_second_line ||
	    lcd->eight_bit != (f->wires == 8))
		return NO_VALUE;
	return lcd->ddram[lcd->four_lines ? 0x20 * y + x : firmware_address(f, x, y)];
}

uint64_t firmware_glyph(const struct firmware *f, int slot)
{
	uint64_t dots = 0;

	for (int row = 7; row >= 0; row--)
		dots = dots << 8 | f->lcd.cgram[slot * 8 + row];
	return dots;
}

bool firmware_is_lit(const struct firmware *f)
{
	return f->switched_on && f->levels.brightness > 0;
}

void firmware_clear(struct firmware *f)
{
	memset(f->lcd.ddram, ' ', sizeof f->lcd.ddram);
	f->x = f->y = 0;
	f->clears++;
}

void firmware_put(struct firmware *f, int x, int y, const uint8_t *codes, int count)
{
	if (x + count > f->width || y >= f->height)
		firmware_complain(f, "text beyond the display");
	else
		memcpy(f->lcd.ddram + firmware_address(f, x, y), codes, (size_t)count);
}

void firmware_complain(struct firmware *f, const char *fault)
{
	if (!f->fault)
		f->fault = fault;
}
