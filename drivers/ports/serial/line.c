#include "drivers/ports/serial/line.h"

#include <errno.h>
#include <string.h>

/* How much is written at a time, and how long before the wire would run dry. */
#define PIECE_NS (20 * NS_PER_MS)
#define LEAD_NS (2 * NS_PER_MS)
/* Between two looks at the leash. */
#define SLICE_NS (40 * NS_PER_MS)

/* The slowest sketch, with its display on I2C, needs 0.56 ms for a byte. */
#define SKETCH_BYTE_NS (650 * NS_PER_US)

/* A little more than a USB frame, so that no two bytes travel together. */
#define APART_NS (1040 * NS_PER_US)

/* Some of a sketch's buffer is left for what a USB adapter holds back. */
enum { SKETCH_BUFFER = 63, SKETCH_ROOM = 48, PIECE_BYTES = 16 };

/* Ten bits, and a margin for a port whose clock is a little slow. */
static uint64_t byte_ns(const struct serial_line *line)
{
	return 101 * NS_PER_S / 10 / (uint64_t)line->wiring->baud;
}

static uint64_t now(const struct serial_line *line)
{
	return line->clock->now(line->clock);
}

static bool may_go_on(struct serial_line *line)
{
	return !line->cause && leash_wait(line->leash, line->clock, 0);
}

static void listen_for(struct serial_line *line, uint64_t ns)
{
	uint8_t bytes[256];
	const int count = line->port->read(line->port, bytes, sizeof bytes, ns);

	if (count < 0)
		line->cause = errno;
	for (int i = 0; i < count; i++)
		line->hear(line, bytes[i]);
}

static void listen_until(struct serial_line *line, uint64_t when, const bool *done)
{
	for (uint64_t at = now(line); at < when && !(done && *done) && may_go_on(line);
	     at = now(line))
		listen_for(line, MIN(when - at, SLICE_NS));
}

static void write_now(struct serial_line *line, const uint8_t *bytes, size_t count)
{
	uint64_t begins;

	if (line->port->write(line->port, bytes, count) < 0)
		line->cause = errno;
	begins = MAX(line->free_at, now(line));
	line->free_at = begins + count * byte_ns(line);
	line->taken_at = MAX(line->taken_at, begins) + count * SKETCH_BYTE_NS;
}

static uint64_t before(uint64_t when, uint64_t ns)
{
	return when - MIN(when, ns);
}

/* When the queue may be written. */
static uint64_t room_at(const struct serial_line *line)
{
	const uint64_t on_wire = before(line->free_at, LEAD_NS);
	const size_t others = SKETCH_ROOM - MIN(line->queued, SKETCH_ROOM);

	return line->answers ? on_wire
			     : MAX(on_wire, before(line->taken_at, others * SKETCH_BYTE_NS));
}

/*
 * A sketch that wakes from its banner has a full buffer, and makes room for one byte at a time. Of
 * two that came together it would keep the first, which may be a command's prefix.
 */
static void write_apart(struct serial_line *line)
{
	for (size_t i = 0; i < line->queued && !line->cause; i++) {
		line->clock->wait_until(line->clock, line->free_at);
		write_now(line, &line->queue[i], 1);
		line->free_at += APART_NS - byte_ns(line);
	}
}

static void write_queue(struct serial_line *line)
{
	if (line->queued == 0)
		return;
	listen_until(line, room_at(line), NULL);
	if (may_go_on(line)) {
		if (*line->booting && byte_ns(line) < APART_NS)
			write_apart(line);
		else
			write_now(line, line->queue, line->queued);
	}
	line->queued = 0;
}

static void enqueue(struct serial_line *line, const uint8_t *command, size_t size)
{
	memcpy(line->queue + line->queued, command, size);
	line->queued += size;
	if (line->queued >= PIECE_BYTES || line->queued * byte_ns(line) >= PIECE_NS)
		write_queue(line);
}

/*
 * During its banner a sketch keeps the first bytes and drops the rest. If the last that it kept
 * were a prefix, some letter would later be taken as a command. So it is first given blanks.
 */
static void fill_buffer(struct serial_line *line)
{
	for (int i = 0; i <= SKETCH_BUFFER; i++)
		enqueue(line, (const uint8_t *)" ", 1);
	line->needs_filling = false;
}

void serial_line_send(struct serial_line *line, const uint8_t *command, size_t size)
{
	if (line->needs_filling)
		fill_buffer(line);
	enqueue(line, command, size);
}

void serial_line_send_last(struct serial_line *line, const uint8_t *command, size_t size)
{
	if (line->is_open && !line->cause && !line->leash->dropped)
		write_now(line, command, size);
}

void serial_line_pause(struct serial_line *line, uint64_t ns)
{
	write_queue(line);
	line->free_at = MAX(line->free_at, now(line)) + ns;
	line->taken_at += ns;
	listen_until(line, line->free_at, NULL);
}

void serial_line_await(struct serial_line *line, const bool *done, uint64_t ns)
{
	write_queue(line);
	listen_until(line, line->free_at + ns, done);
}

uint64_t serial_line_carried_at(const struct serial_line *line, size_t bytes)
{
	return MAX(line->free_at, now(line)) + (line->queued + bytes) * byte_ns(line);
}

void serial_line_listen(struct serial_line *line)
{
	if (!line->cause)
		listen_for(line, 0);
}

bool serial_line_flush(struct serial_line *line, struct error *error)
{
	const char *device = line->wiring->device;

	serial_line_await(line, NULL, 0);
	if (line->cause == ETIMEDOUT)
		return error_set(error, ERROR_DEVICE, "Device", "%s has stopped taking bytes",
				 device);
	return !line->cause ||
	       error_set(error, ERROR_ABSENT, "Device", "%s has been unplugged or has failed: %s",
			 device, strerror(line->cause));
}

bool serial_line_open(struct serial_line *line, struct error *error)
{
	const struct serial_wiring *wiring = line->wiring;

	line->cause = 0;
	line->queued = 0;
	if (line->is_open)
		return true;
	line->is_open = line->port->open(line->port, wiring->device, wiring->baud, error);
	/* One that answers is simply tried again until it does. */
	*line->booting = line->is_open && line->port->on_usb && !line->answers;
	line->needs_filling = *line->booting && line->takes_bare_text;
	return line->is_open;
}

void serial_line_close(struct serial_line *line, bool for_good)
{
	if (!line->is_open)
		return;
	/* The port may have gone while nothing was sent. */
	if (!for_good)
		serial_line_listen(line);
	if (for_good || line->cause) {
		line->port->close(line->port);
		line->is_open = false;
	}
}
