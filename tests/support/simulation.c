#include "tests/support/simulation.h"

#include <stdlib.h>

#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/gpio.h"
#include "tests/support/stage.h"
#include "tests/support/test.h"

static void note(struct keeper *keeper, enum driver_news news, const struct error *what)
{
	struct simulation *s = CONTAINER_OF(keeper, struct simulation, keeper);

	s->news[news]++;
	s->last_news = *what;
}

struct simulation *simulation_begin(struct settings *settings)
{
	struct simulation *s = calloc(1, sizeof *s);

	if (!settings || !s)
		abort();
	s->options = settings->drivers[0].hd44780;
	settings_free(settings);
	hd44780_init(&s->hd44780, &s->options, &s->leash);
	return s;
}

void simulation_attach(struct simulation *s, struct mock_board *board, struct bus *bus)
{
	s->board = board;
	s->hd44780.panel.bus = bus;
	s->hd44780.display.keypad = (struct keypad){ .press = note_press, .context = s->keys };
	s->keeper = (struct keeper){ .display = &s->hd44780.display, .report = note };
	s->glass = glass_new(&s->options.glass);
	s->frame = frame_new(s->options.glass.width, s->options.glass.height);
	s->frame->backlight = s->frame->steady_backlight = true;
}

struct simulation *simulation_new(const char *keys, bool eight_bit, uint32_t i2c_hz)
{
	struct simulation *s = simulation_begin(
		settings_from("[server]\nDriver=hd44780\n[hd44780]\n%s\nConnectionType=%s\n", keys,
			      i2c_hz ? "i2c" : "mock"));

	s->options.eight_bit = eight_bit;
	for (int i = 0; i < 4 && eight_bit; i++)
		s->options.gpio.pins[i][0] = (char)('0' + i);
	if (i2c_hz) {
		mock_expander_init(&s->expander, &s->options, i2c_hz);
		simulation_attach(s, &s->expander.board,
				  expander_bus_new(&s->options, &s->expander.port,
						   &s->expander.board.clock.clock,
						   &s->hd44780.display));
	} else {
		s->chip = mock_chip_new(&s->options);
		simulation_attach(s, &s->chip->board,
				  gpio_bus_new(&s->options, &s->chip->port,
					       &s->chip->board.clock.clock, &s->hd44780.display));
	}
	return s;
}

void simulation_free(struct simulation *s)
{
	s->hd44780.panel.bus->ops->destroy(s->hd44780.panel.bus);
	glass_free(s->glass);
	free(s->frame);
	free(s->chip);
	free(s);
}

void simulation_show(struct simulation *s, bool repair)
{
	struct image image;

	glass_update(s->glass, s->frame);
	image_from_glass(&image, &s->options, s->glass, s->options.levels);
	s->due = keeper_run(&s->keeper, &(struct keeper_job){ &image, image.lit, repair, false },
			    s->board->clock.now);
}

void simulation_idle(struct simulation *s, uint64_t ms)
{
	struct fake_clock *clock = &s->board->clock;
	const uint64_t end = clock->now + ms * NS_PER_MS;

	while (s->due < end) {
		clock->now = MAX(clock->now, s->due);
		simulation_show(s, false);
	}
	clock->now = MAX(clock->now, end);
}

void simulation_scramble(struct simulation *s)
{
	for (int i = 0; i < s->frame->width * s->frame->height; i++)
		s->frame->cells[i] = cell_character(
			'A' + (s->frame->cells[i].code + 14 + (uint32_t)i * 7 % 23) % 26);
}

static const struct mock_controller *controller_of(const struct simulation *s, int y)
{
	return &s->board->controllers[s->frame->width * s->frame->height > 80 && y >= 2];
}

int simulation_code(const struct simulation *s, int x, int y)
{
	const struct mock_controller *c = controller_of(s, y);
	const int width = s->frame->width;
	const int starts[] = { 0, 0x40, width > 20 ? 0 : width, width > 20 ? 0x40 : 0x40 + width };

	if (!c->display_on || c->shift || c->tall_font != s->options.glass.tall_font ||
	    c->two_lines != (s->frame->height > 1 || s->options.split))
		return -1;
	if (c->four_lines)
		return c->ddram[0x20 * y + x];
	return c->ddram[s->options.split ? x / 8 * 0x40 + x % 8 : starts[y] + x];
}

uint64_t simulation_dots(const struct simulation *s, int x, int y)
{
	const int code = simulation_code(s, x, y);
	uint64_t dots = 0;

	for (int row = 7; row >= 0 && code >= 0 && code < 8; row--)
		dots = dots << 8 | controller_of(s, y)->cgram[code * 8 + row];
	return dots;
}

bool simulation_is_right(const struct simulation *s)
{
	for (int y = 0; y < s->frame->height; y++) {
		for (int x = 0; x < s->frame->width; x++) {
			const struct cell cell = frame_cell(s->frame, x, y);
			const int code = simulation_code(s, x, y);

			if (cell.kind == CELL_PICTURE
				    ? code != cell.stand_in && simulation_dots(s, x, y) != cell.dots
				    : code != (int)cell.code)
				return false;
		}
	}
	return true;
}

void simulation_upset(struct mock_controller *c)
{
	bool *const flags[] = { &c->eight_bit,	&c->two_lines,	    &c->tall_font,
				&c->display_on, &c->cursor,	    &c->blink,
				&c->decrement,	&c->shift_on_write, &c->in_cgram };

	for (size_t i = 0; i < COUNT(flags); i++)
		*flags[i] = random_below(2);
	c->half_done = !c->eight_bit && random_below(2);
	c->high_half = (uint8_t)(random_below(16) << 4);
	c->shift = (int)random_below(40);
	c->address = (int)random_below(40);
	memset(c->ddram, (int)random_below(256), sizeof c->ddram);
	memset(c->cgram, (int)random_below(32), sizeof c->cgram);
}
