#include "drivers/serial/serial_display.h"

#include <stdlib.h>
#include <string.h>

#include "drivers/worker/worker.h"

static struct serial_display *serial_of(const struct display *display)
{
	return CONTAINER_OF(display, struct serial_display, display);
}

static void paint(const struct display *display, const struct glass *glass,
		  const struct levels *levels, void *result)
{
	const struct frame *view = glass_view(glass);
	struct serial_picture *picture = result;

	(void)display;
	*picture = (struct serial_picture){
		.cursor = { view->cursor, view->cursor_x, view->cursor_y },
		.lit = view->backlight,
		.steadily_lit = view->steady_backlight,
		.levels = *levels,
		.outputs = view->outputs,
		.outputs_used = view->outputs_used,
	};
	picture->slots_used = glass_slots(glass, 0, picture->glyphs);
	for (int y = 0; y < view->height; y++) {
		for (int x = 0; x < view->width; x++)
			picture->codes[y][x] = glass_code(glass, x, y);
	}
}

static void put_cursor(struct serial_display *self, struct serial_cursor cursor)
{
	const struct serial_cursor held = self->held.cursor;
	const bool same = cursor.shape == held.shape && cursor.x == held.x && cursor.y == held.y;

	if (self->options.dialect->put_cursor && (!same || self->in_doubt))
		self->options.dialect->put_cursor(self, cursor);
	self->held.cursor = cursor;
}

void serial_display_hide_cursor(struct serial_display *self)
{
	if (self->options.dialect->cursor_follows_text && self->held.cursor.shape != CURSOR_NONE)
		put_cursor(self, (struct serial_cursor){ CURSOR_NONE, 0, 0 });
}

static void put_glyphs(struct serial_display *self, const struct serial_picture *picture)
{
	for (int slot = 0; slot < GLASS_SLOTS; slot++) {
		uint8_t rows[CELL_HEIGHT];

		if (!(picture->slots_used >> slot & 1) ||
		    (self->slots_known >> slot & 1 &&
		     self->held.glyphs[slot] == picture->glyphs[slot]))
			continue;
		for (int row = 0; row < CELL_HEIGHT; row++)
			rows[row] = dots_row(picture->glyphs[slot], row);
		serial_display_hide_cursor(self);
		self->options.dialect->put_glyph(self, slot, rows);
		self->held.glyphs[slot] = picture->glyphs[slot];
		self->slots_known |= (uint8_t)(1U << slot);
	}
}

static bool needs_sending(const struct serial_display *self, int x, int y, const uint8_t *codes)
{
	const uint8_t *held = self->held.codes[y];

	if (self->in_doubt)
		return true;
	if (self->options.whole_rows)
		return memcmp(held, codes, (size_t)self->options.glass.width) != 0;
	return held[x] != codes[x];
}

/* One command goes on from `first` across gaps that cost less than another command would. */
static int last_of_run(const struct serial_display *self, int first, int y, const uint8_t *codes)
{
	const struct dialect *dialect = self->options.dialect;
	const int end = MIN(self->options.glass.width, first + dialect->longest);
	int last = first;

	for (int x = first + 1; x < end; x++) {
		const int gap = x - last - 1;

		if (gap <= dialect->jump_cells && needs_sending(self, x, y, codes))
			last = x;
	}
	return last;
}

static void put_row(struct serial_display *self, int y, const uint8_t *codes)
{
	const int width = self->options.glass.width;
	int x = 0;

	while (x < width) {
		int count = 1;

		if (needs_sending(self, x, y, codes)) {
			count = last_of_run(self, x, y, codes) + 1 - x;
			serial_display_hide_cursor(self);
			self->options.dialect->put_text(self, x, y, codes + x, count);
			memcpy(self->held.codes[y] + x, codes + x, (size_t)count);
		}
		x += count;
	}
}

static bool show(struct display *display, const void *wanted, enum display_work work,
		 struct error *error)
{
	struct serial_display *self = serial_of(display);
	const struct serial_picture *picture = wanted;

	self->in_doubt = work != WORK_UPDATE;
	if (work == WORK_INITIALISE) {
		self->held = (struct serial_picture){ .lit = false };
		memset(self->held.codes, ' ', sizeof self->held.codes);
	}
	if (self->in_doubt) {
		self->slots_known = 0;
		self->options.dialect->set_up(self, picture, work);
		self->started = true;
	}
	self->options.dialect->put_levels(self, picture);
	self->held.lit = picture->lit;
	self->held.outputs = picture->outputs;
	self->held.outputs_used = picture->outputs_used;
	put_glyphs(self, picture);
	for (int y = 0; y < self->options.glass.height; y++)
		put_row(self, y, picture->codes[y]);
	put_cursor(self, picture->cursor);
	if (!serial_line_flush(&self->line, error))
		return false;
	*error = self->fault;
	return !*self->fault.text;
}

static void hear(struct serial_line *line, uint8_t byte)
{
	struct serial_display *self = CONTAINER_OF(line, struct serial_display, line);

	self->options.dialect->hear(self, byte);
}

static void poll_buttons(struct display *display)
{
	serial_line_listen(&serial_of(display)->line);
}

static bool open_display(struct display *display, bool lit, struct error *error)
{
	struct serial_display *self = serial_of(display);

	(void)lit;
	*self->fault.text = '\0';
	if (!serial_line_open(&self->line, error))
		return false;
	display->fd = self->line.port->fd;
	return true;
}

static void close_display(struct display *display)
{
	serial_line_close(&serial_of(display)->line, false);
}

static void destroy(struct display *display)
{
	struct serial_display *self = serial_of(display);

	if (self->started && self->options.dialect->leave)
		self->options.dialect->leave(self);
	serial_line_close(&self->line, true);
	free(self->line.port);
	free(self);
}

struct display *serial_display_new(const struct serial_options *options, struct serial_port *port,
				   struct clock *clock, struct leash *leash)
{
	static const struct display_ops ops = {
		.paint = paint,
		.open = open_display,
		.show = show,
		.poll = poll_buttons,
		.close = close_display,
		.destroy = destroy,
	};
	struct serial_display *self = port ? calloc(1, options->dialect->size) : NULL;

	if (!self) {
		free(port);
		return NULL;
	}
	self->options = *options;
	self->line = (struct serial_line){ .wiring = &self->options.line,
					   .port = port,
					   .clock = clock,
					   .leash = leash,
					   .hear = hear,
					   .answers = options->dialect->answers,
					   .takes_bare_text = options->dialect->takes_bare_text,
					   .booting = &self->display.booting };
	self->display = (struct display){
		.ops = &ops,
		.picture_size = sizeof(struct serial_picture),
		.repair_seconds = options->repair_seconds,
		.leash = leash,
		.fd = -1,
	};
	memcpy(self->display.device, options->line.device, DEVICE_PATH_SIZE);
	return &self->display;
}

static struct display *create(const void *options, struct leash *leash)
{
	return serial_display_new(options, serial_tty_new(), real_clock(), leash);
}

struct driver *serial_display_open(const struct serial_options *options, bool lit,
				   struct driver_host *host, struct error *error)
{
	const struct worker_plan plan = {
		.create = create,
		.options = options,
		.glass = &options->glass,
		.levels = options->levels,
		.group = "dialout",
	};

	return worker_open(&plan, lit, host, error);
}
