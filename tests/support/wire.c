#include "tests/support/wire.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/driver_types.h"
#include "drivers/hd44780/buses/serial_adapter.h"
#include "tests/support/stage.h"

struct wire_port {
	struct serial_port port;
	struct wire *wire;
};

static struct wire *wire_of(struct serial_port *port)
{
	return ((struct wire_port *)port)->wire;
}

static void append(uint8_t *buffer, size_t *used, const uint8_t *bytes, size_t count)
{
	count = MIN(count, WIRE_BYTES - *used);
	memcpy(buffer + *used, bytes, count);
	*used += count;
}

static bool open_port(struct serial_port *port, const char *device, int baud, struct error *error)
{
	struct wire *w = wire_of(port);

	if (w->absent)
		return error_cannot_open(error, "Device", device, ENOENT);
	w->opens++;
	w->baud = baud;
	port->on_usb = w->on_usb;
	return true;
}

static void close_port(struct serial_port *port)
{
	wire_of(port)->said_count = 0;
}

static void acknowledge(struct wire *w, uint8_t type)
{
	uint8_t packet[4] = { type | w->answer_flag, 0 };
	uint16_t crc = 0xffff;

	for (int i = 0; i < 2; i++) {
		uint8_t mixed = (uint8_t)(crc ^ packet[i]);

		mixed ^= (uint8_t)(mixed << 4);
		crc = (uint16_t)(crc >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4);
	}
	packet[2] = (uint8_t)~crc;
	packet[3] = (uint8_t) ~(crc >> 8);
	append(w->said, &w->said_count, packet, sizeof packet);
}

static int write_port(struct serial_port *port, const uint8_t *bytes, size_t count)
{
	struct wire *w = wire_of(port);

	errno = EIO;
	if (w->absent)
		return -1;
	w->free_at = MAX(w->free_at, w->clock.now) + count * 10 * NS_PER_S / (uint64_t)w->baud;
	w->longest_backlog_ns = MAX(w->longest_backlog_ns, w->free_at - w->clock.now);
	append(w->sent, &w->sent_count, bytes, count);
	if (w->pull_after && w->sent_count >= w->pull_after)
		w->leash.pulled = true;
	if (w->answer_flag)
		acknowledge(w, bytes[0]);
	if (w->key_state && count >= 2 && bytes[count - 2] == 0xfe && bytes[count - 1] == 0x06)
		append(w->said, &w->said_count, (const uint8_t[]){ 0xfd, w->key_state }, 2);
	return 0;
}

static int read_port(struct serial_port *port, uint8_t *bytes, size_t room, uint64_t ns)
{
	struct wire *w = wire_of(port);
	const size_t count = MIN(room, w->said_count);

	errno = ENODEV;
	if (w->absent)
		return -1;
	w->clock.now += count ? 0 : ns;
	memcpy(bytes, w->said, count);
	w->said_count -= count;
	memmove(w->said, w->said + count, w->said_count);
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

struct wire *wire_new(const char *name, const char *keys)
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
	*w->port = (struct wire_port){ { open_port, close_port, write_port, read_port, -1, false },
				       w };
	w->answer_flag = strcmp(name, "CFontzPacket") ? 0 : 0x40;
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
	append(w->said, &w->said_count, bytes, count);
	do
		run(w, false, true);
	while (w->said_count && w->keeper.initialised);
}
