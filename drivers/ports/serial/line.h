/*
 * Whole commands on a serial port, never sent faster than the wire carries them. That goes by the
 * baud rate, since a USB adapter's queue says little. What comes back is heard during every wait.
 * A device that does not answer each command may be an Arduino's sketch, which is slower than a
 * fast wire and has a small buffer, so it is never sent more than such a sketch could hold.
 *
 * The first failure is kept in `cause`, and nothing is sent after it until the line is opened
 * again.
 */
#pragma once

#include "drivers/ports/serial/serial.h"
#include "drivers/worker/leash.h"

enum { COMMAND_BYTES_MAX = 48 };

struct serial_wiring {
	char device[DEVICE_PATH_SIZE];
	int baud;
};

struct serial_line {
	const struct serial_wiring *wiring;
	struct serial_port *port;
	struct clock *clock;
	struct leash *leash;
	void (*hear)(struct serial_line *line, uint8_t byte);
	bool answers;	      /* each command, which the sender awaits */
	bool takes_bare_text; /* which the first command after opening clears away */
	bool *booting;	      /* the display's */

	bool is_open, needs_filling;
	int cause;
	uint64_t free_at;  /* when the wire will have carried all that was written */
	uint64_t taken_at; /* and when a sketch will have taken it */
	size_t queued;
	uint8_t queue[2 * COMMAND_BYTES_MAX];
};

/* Sets `*booting` if that may have restarted the device. */
bool serial_line_open(struct serial_line *line, struct error *error);
/* A line that has not failed itself stays open and locked, unless `for_good`. */
void serial_line_close(struct serial_line *line, bool for_good);
/* Once the leash is pulled, no further command is begun. */
void serial_line_send(struct serial_line *line, const uint8_t *command, size_t size);
/* Even then. */
void serial_line_send_last(struct serial_line *line, const uint8_t *command, size_t size);
/* Keeps the wire quiet for as long as the device needs for the last command. */
void serial_line_pause(struct serial_line *line, uint64_t ns);
/* Waits until all is carried and `ns` more have passed, or until `*done` is set. */
void serial_line_await(struct serial_line *line, const bool *done, uint64_t ns);
/* When the wire would have carried `bytes` more, if they were sent now. */
uint64_t serial_line_carried_at(const struct serial_line *line, size_t bytes);
/* Hears what has come. */
void serial_line_listen(struct serial_line *line);
/* Waits until all is carried. False if anything failed since it was opened. */
bool serial_line_flush(struct serial_line *line, struct error *error);
