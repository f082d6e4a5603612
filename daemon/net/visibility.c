#include "daemon/net/visibility.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/timer.h"
#include "daemon/net/backlog.h"

/* Once in the stream's backlog a line can no longer be dropped, so only this much goes there. */
enum { COMMITTED_BYTES = 4096 };

struct waiting_line {
	STAILQ_ENTRY(waiting_line) link;
	uint64_t due_us;
	size_t size;
	char bytes[];
};

static uint64_t now_us(void)
{
	return monotonic_ns() / NS_PER_US;
}

static void count_line(struct visibility *self, const struct waiting_line *line, int change)
{
	const ssize_t cost = change * (ssize_t)(sizeof *line + line->size);

	self->count += (size_t)change;
	self->cost += (size_t)cost;
	backlog_charge(cost);
}

static struct waiting_line *take_first(struct visibility *self)
{
	struct waiting_line *line = STAILQ_FIRST(&self->lines);

	STAILQ_REMOVE_HEAD(&self->lines, link);
	return line;
}

static void drop_first(struct visibility *self)
{
	struct waiting_line *line = take_first(self);

	count_line(self, line, -1);
	free(line);
}

static void send_until(struct visibility *self, uint64_t now, size_t committed)
{
	while (self->count > 0 && stream_backlog(self->stream, MESSAGE_VISIBILITY) < committed) {
		const struct waiting_line *line = STAILQ_FIRST(&self->lines);

		if (line->due_us > now) {
			timer_start(self->timer, line->due_us - now);
			return;
		}
		stream_send(self->stream, MESSAGE_VISIBILITY, line->bytes, line->size);
		drop_first(self);
	}
}

void visibility_send_due(struct visibility *self)
{
	send_until(self, now_us(), COMMITTED_BYTES);
}

void visibility_send_all(struct visibility *self)
{
	send_until(self, NEVER, SIZE_MAX);
}

/* The lines alternate. An ignore at the front answers a listen that has gone out, and stays. */
static void drop_oldest_pair(struct visibility *self)
{
	struct waiting_line *kept =
		STAILQ_FIRST(&self->lines)->bytes[0] == 'i' ? take_first(self) : NULL;

	drop_first(self);
	drop_first(self);
	if (kept)
		STAILQ_INSERT_HEAD(&self->lines, kept, link);
}

void visibility_add(struct visibility *self, const char *bytes, size_t size, uint64_t delay_us)
{
	struct waiting_line *line = malloc(sizeof *line + size);

	if (!line) {
		visibility_send_all(self);
		stream_send(self->stream, MESSAGE_VISIBILITY, bytes, size);
		return;
	}
	*line = (struct waiting_line){ .due_us = now_us() + delay_us, .size = size };
	memcpy(line->bytes, bytes, size);
	STAILQ_INSERT_TAIL(&self->lines, line, link);
	count_line(self, line, 1);
	/* Early rather than lost. */
	send_until(self, self->cost > backlog_allowance() ? NEVER : now_us(), COMMITTED_BYTES);
	while (self->cost > backlog_allowance() && self->count > 4)
		drop_oldest_pair(self);
}

static void on_due(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	visibility_send_due(context);
}

bool visibility_init(struct visibility *self, struct event_base *base, struct stream *stream)
{
	*self = (struct visibility){ .stream = stream, .timer = evtimer_new(base, on_due, self) };
	STAILQ_INIT(&self->lines);
	return self->timer != NULL;
}

void visibility_release(struct visibility *self)
{
	while (self->count > 0)
		drop_first(self);
	event_drop(self->timer);
}
