/* The display on a terminal's alternate screen. The lines below it scroll, and take the log. */
#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/console/console.h"
#include "drivers/console/keyboard.h"
#include "drivers/console/output.h"

#define CSI "\033["
#define ENTER CSI "?1049h" CSI "?25l"
#define LEAVE CSI "0m" CSI "r" CSI "?7h" CSI "?25h" CSI "?1049l"
#define SAVE_PLACE "\0337" CSI "?7l"
#define RESTORE_PLACE CSI "?7h\0338"

static const int upsetting_signals[] = { SIGWINCH, SIGCONT };

struct terminal {
	struct driver driver;
	struct console_options options;
	struct output output;
	struct keyboard *keyboard;
	struct event *signals[COUNT(upsetting_signals)];
	bool laid_out;
	int left, top, rows; /* the first cell's place, from 1; the window's height */
};

/* False if the row is below the window, where the terminal would draw it over the last. */
static bool move_to(struct terminal *self, int x, int y)
{
	if (self->top + y > self->rows)
		return false;
	evbuffer_add_printf(self->output.pending, CSI "%d;%dH", self->top + y, self->left + x);
	return true;
}

static void paint_border(struct terminal *self)
{
	const int width = self->options.glass.width, height = self->options.glass.height;

	for (int y = -1; y <= height && move_to(self, -1, y); y++) {
		const uint32_t *parts = y < 0 ? U"┌─┐" : y < height ? U"│ │" : U"└─┘";

		for (int x = -1; x <= width; x++)
			output_add_character(&self->output, parts[x < 0 ? 0 : x < width ? 1 : 2]);
	}
}

/* The margins give way in a small window. */
static void lay_out(struct terminal *self)
{
	const struct console_options *options = &self->options;
	const int edge = options->border, below = options->glass.height + edge + 1;
	struct winsize window = { 0 };

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0 || window.ws_row == 0)
		window = (struct winsize){ .ws_row = 24, .ws_col = 80 };
	self->rows = window.ws_row;
	self->left = CLAMP(window.ws_col - options->glass.width - 2 * edge, 0, options->left);
	self->top = CLAMP(window.ws_row - below - edge - 3, 0, options->top);
	self->left += 1 + edge;
	self->top += 1 + edge;
	self->laid_out = true;
	evbuffer_add_printf(self->output.pending, CSI "0m" CSI "r" CSI "2J" SAVE_PLACE);
	if (options->border)
		paint_border(self);
	evbuffer_add_printf(self->output.pending, RESTORE_PLACE CSI "%d;%dr", self->top + below,
			    self->rows);
	if (move_to(self, 1 - self->left, below) && options->caption[0])
		evbuffer_add_printf(self->output.pending, "%s\r\n", options->caption);
}

static void paint_row(struct terminal *self, const struct frame *view, int y)
{
	struct evbuffer *out = self->output.pending;

	for (int x = 0; x < view->width; x++) {
		const bool cursor = view->cursor && x == view->cursor_x && y == view->cursor_y;

		if (cursor)
			evbuffer_add_printf(out, view->cursor & CURSOR_BLOCK ? CSI "7m" : CSI "4m");
		output_add_character(&self->output,
				     glass_terminal_character(frame_cell(view, x, y)));
		if (cursor)
			evbuffer_add_printf(out, CSI "24;27m");
	}
}

static void paint(struct output *output)
{
	struct terminal *self = CONTAINER_OF(output, struct terminal, output);
	const struct console_options *options = &self->options;
	const struct frame *view = glass_view(self->driver.glass);

	if (!self->laid_out)
		lay_out(self);
	evbuffer_add_printf(output->pending, SAVE_PLACE CSI "3%d;4%dm", options->ink,
			    view->backlight ? options->paper_lit : options->paper_dark);
	for (int y = 0; y < view->height && move_to(self, 0, y); y++)
		paint_row(self, view, y);
	evbuffer_add_printf(output->pending, CSI "0m" RESTORE_PLACE);
}

static void show(struct driver *driver, const struct frame *frame)
{
	glass_update(driver->glass, frame);
	output_refresh(&CONTAINER_OF(driver, struct terminal, driver)->output);
}

static void repair(struct driver *driver)
{
	struct terminal *self = CONTAINER_OF(driver, struct terminal, driver);

	self->laid_out = false;
	keyboard_resume(self->keyboard);
	output_refresh(&self->output);
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
	(void)number, (void)what;
	repair(context);
}

static void close_driver(struct driver *driver)
{
	struct terminal *self = CONTAINER_OF(driver, struct terminal, driver);

	for (size_t i = 0; i < COUNT(self->signals); i++) {
		if (self->signals[i])
			event_free(self->signals[i]);
	}
	output_finish(&self->output, LEAVE);
	keyboard_close(self->keyboard);
	glass_free(driver->glass);
	free(self);
}

static bool start(struct terminal *self, struct driver_host *host)
{
	if (!self->driver.glass || !output_init(&self->output, host->base, paint))
		return false;
	for (size_t i = 0; i < COUNT(self->signals); i++) {
		self->signals[i] =
			evsignal_new(host->base, upsetting_signals[i], on_signal, &self->driver);
		if (!self->signals[i] || event_add(self->signals[i], NULL) < 0)
			return false;
	}
	self->keyboard = keyboard_open(host);
	return evbuffer_add_printf(self->output.pending, ENTER) > 0;
}

static void show_unseen(struct driver *driver, const struct frame *frame)
{
	glass_update(driver->glass, frame);
}

static void close_unseen(struct driver *driver)
{
	glass_free(driver->glass);
	free(driver);
}

/* Frames are of no use in a file or the journal, and would fill it. */
static struct driver *open_unseen(const struct console_options *options, struct driver_host *host)
{
	static const struct driver_ops ops = { .close = close_unseen, .show = show_unseen };
	struct driver *driver = malloc(sizeof *driver);
	struct error warning;

	if (!driver)
		return NULL;
	*driver = (struct driver){ .ops = &ops,
				   .glass = glass_new(&options->glass),
				   .simulated = true };
	if (!driver->glass) {
		free(driver);
		return NULL;
	}
	error_set(
		&warning, ERROR_DEVICE, NULL,
		"standard output is no terminal, so this display is simulated; Driver=text prints frames");
	if (!options->implied)
		host->report(host, NEWS_WARNING, &warning);
	return driver;
}

struct driver *terminal_open(const struct console_options *options, struct driver_host *host,
			     struct error *error)
{
	static const struct driver_ops ops = { .close = close_driver,
					       .show = show,
					       .repair = repair };
	struct terminal *self;

	error_set(error, ERROR_DEVICE, NULL, "out of memory");
	if (!isatty(STDOUT_FILENO))
		return open_unseen(options, host);
	self = calloc(1, sizeof *self);
	if (!self)
		return NULL;
	self->options = *options;
	self->driver = (struct driver){ .ops = &ops, .glass = glass_new(&options->glass) };
	if (!start(self, host)) {
		close_driver(&self->driver);
		return NULL;
	}
	return &self->driver;
}
