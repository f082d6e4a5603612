#include "tests/support/wire.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/driver_types.h"
#include "drivers/hd44780/buses/serial_adapter.h"
#include "drivers/ports/access.h"
#include "tests/support/stage.h"

struct wire_port {
	struct serial_port port;
	struct wire *wire;
};

static struct wire *wire_of(struct serial_port *port)
{
	return ((struct wire_port *)port)->wire;
}

static bool open_port(struct serial_port *port, const char *device, int baud, struct error *error)
{
	struct wire *w = wire_of(port);

	if (w->absent)
		return access_explain(error, "Device", device, ENOENT);
	if (w->on_usb || w->opens == 0)
		firmware_restart(&w->firmware, w->clock.now);
	w->opens++;
	w->baud = baud;
	port->on_usb = w->on_usb;
	port->is_usb_device = w->is_usb_device;
	return true;
}

static void close_port(struct serial_port *port)
{
	wire_of(port)->firmware.said_count = 0;
}

static uint64_t wire_ns(const struct wire *w, size_t bytes)
{
	return bytes * 10 * NS_PER_S / (uint64_t)w->baud;
}

static int write_port(struct serial_port *port, const uint8_t *bytes, size_t count)
{
	struct wire *w = wire_of(port);

	errno = EIO;
	if (w->absent)
		return -1;
	for (size_t i = 0; i < count; i++) {
		w->free_at = MAX(w->free_at, w->clock.now) + wire_ns(w, 1);
		firmware_receive(&w->firmware, bytes[i], w->free_at);
		if (w->sent_count < WIRE_BYTES)
			w->sent[w->sent_count++] = bytes[i];
	}
	w->longest_backlog_ns = MAX(w->longest_backlog_ns, w->free_at - w->clock.now);
	if (w->pull_after && w->sent_count >= w->pull_after)
		w->leash.pulled = true;
	return 0;
}

/* What it says arrives once the command that caused it has, and has itself been carried. */
static int read_port(struct serial_port *port, uint8_t *bytes, size_t room, uint64_t ns)
{
	struct wire *w = wire_of(port);
	struct firmware *f = &w->firmware;
	const size_t count = MIN(room, f->said_count);
	const uint64_t arrives_at = f->said_at ? f->said_at + wire_ns(w, count) : 0;

	errno = ENODEV;
	if (w->absent)
		return -1;
	if (count == 0 || arrives_at > w->clock.now + ns) {
		w->clock.now += ns;
		return 0;
	}
	w->clock.now = MAX(w->clock.now, arrives_at);
	memcpy(bytes, f->said, count);
	f->said_count -= count;
	memmove(f->said, f->said + count, f->said_count);
	return (int)count;
}

static void note(struct keeper *keeper, enum driver_news news, const struct error *what)
{
	struct wire *w = CONTAINER_OF(keeper, struct wire, keeper);

	w->news[news]++;
	w->last_news = *what;
}

static bool is_adapter(const struct wire *w)
{
	return w->settings.type->traits & DRIVER_HD44780;
}

static struct display *connect_display(struct wire *w)
{
	struct serial_port *port = &w->port->port;

	if (!is_adapter(w)) {
		w->levels = w->settings.serial.levels;
		return serial_display_new(&w->settings.serial, port, &w->clock.clock, &w->leash);
	}
	w->levels = w->settings.hd44780.levels;
	hd44780_init(&w->hd44780, &w->settings.hd44780, &w->leash);
	w->hd44780.panel.bus =
		adapter_bus_new(&w->settings.hd44780, port, &w->clock.clock, &w->hd44780.display);
	return &w->hd44780.display;
}

struct wire *wire_new(const struct firmware_kind *kind, const char *name, const char *keys)
{
	struct settings *settings =
		driver_type_find(name)
			? settings_from("[server]\nDriver=%s\n[%s]\n%s", name, name, keys)
			: settings_from(
				  "[server]\nDriver=hd44780\n[hd44780]\nConnectionType=%s\n%s",
				  name, keys);
	struct wire *w = calloc(1, sizeof *w);

	if (!settings || !w)
		abort();
	w->settings = settings->drivers[0];
	settings_free(settings);
	fake_clock_init(&w->clock);
	w->port = malloc(sizeof *w->port);
	*w->port =
		(struct wire_port){ { open_port, close_port, write_port, read_port, .fd = -1 }, w };
	firmware_init(&w->firmware, kind, w->settings.glass.width, w->settings.glass.height);
	w->keeper = (struct keeper){ .display = connect_display(w), .report = note };
	w->keeper.display->keypad = (struct keypad){ .press = note_press, .context = w->keys };
	w->glass = glass_new(&w->settings.glass);
	w->frame = frame_new(w->settings.glass.width, w->settings.glass.height);
	w->frame->backlight = w->frame->steady_backlight = true;
	return w;
}

const char *wire_free(struct wire *w)
{
	const char *last;

	if (is_adapter(w)) {
		w->hd44780.panel.bus->ops->destroy(w->hd44780.panel.bus);
		free(w->port);
	} else {
		w->keeper.display->ops->destroy(w->keeper.display);
	}
	last = wire_take(w);
	glass_free(w->glass);
	free(w->frame);
	free(w);
	return last;
}

static void run(struct wire *w, bool repair, bool heard)
{
	const struct display *display = w->keeper.display;
	void *picture = malloc(display->picture_size);

	glass_update(w->glass, w->frame);
	display->ops->paint(display, w->glass, &w->levels, picture);
	w->due = keeper_run(&w->keeper,
			    &(struct keeper_job){ picture, w->frame->backlight, repair, heard },
			    w->clock.now);
	firmware_run(&w->firmware, w->clock.now);
	free(picture);
}

void wire_show(struct wire *w, bool repair)
{
	run(w, repair, false);
}

void wire_idle(struct wire *w, uint64_t ms)
{
	const uint64_t end = w->clock.now + ms * NS_PER_MS;

	while (w->due < end) {
		w->clock.now = MAX(w->clock.now, w->due);
		wire_show(w, false);
	}
	w->clock.now = MAX(w->clock.now, end);
	firmware_run(&w->firmware, w->clock.now);
}

bool wire_await(struct wire *w, uint64_t ms)
{
	const uint64_t end = w->clock.now + ms * NS_PER_MS;

	wire_show(w, false);
	while (wire_flaw(w) && w->clock.now < end)
		wire_idle(w, 10);
	return !wire_flaw(w) && w->clock.now <= end;
}

static bool shows_cell(const struct wire *w, int x, int y)
{
	const struct cell cell = frame_cell(w->frame, x, y);
	const int code = firmware_code(&w->firmware, x, y);

	if (cell.kind != CELL_PICTURE)
		return code == (int)cell.code;
	if (w->settings.glass.no_glyphs)
		return code == cell.stand_in;
	return code >= 0 && code < GLASS_SLOTS && firmware_glyph(&w->firmware, code) == cell.dots;
}

const char *wire_flaw(const struct wire *w)
{
	static char flaw[64];
	const struct frame *frame = w->frame;
	const struct firmware *f = &w->firmware;
	const unsigned int cursor =
		(f->lcd.cursor ? CURSOR_UNDERLINE : 0) | (f->lcd.blink ? CURSOR_BLOCK : 0);

	if (f->fault)
		return f->fault;
	for (int i = 0; i < frame->width * frame->height; i++) {
		const int x = i % frame->width, y = i / frame->width;

		if (shows_cell(w, x, y))
			continue;
		snprintf(flaw, sizeof flaw, "code %d in cell %d of row %d", firmware_code(f, x, y),
			 x, y);
		return flaw;
	}
	if (cursor != frame->cursor)
		return "another cursor";
	if (cursor && (f->address_is_lost ||
		       f->lcd.address != firmware_address(f, frame->cursor_x, frame->cursor_y)))
		return "the cursor in another cell";
	return NULL;
}

const char *wire_take(struct wire *w)
{
	static char hex[3 * WIRE_BYTES + 1];

	*hex = '\0';
	for (size_t i = 0; i < w->sent_count; i++)
		snprintf(hex + 3 * i, 4, "%02X ", w->sent[i]);
	w->sent_count = 0;
	return hex;
}

void wire_say(struct wire *w, const uint8_t *bytes, size_t count)
{
	firmware_say(&w->firmware, bytes, count);
	do {
		w->firmware.said_at = 0;
		run(w, false, true);
	} while (w->firmware.said_count && w->keeper.initialised);
}
