#include "daemon/net/stream.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <linux/sockios.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/timer.h"
#include "daemon/net/backlog.h"

#define TURN_NS NS_PER_MS

enum {
	WIRE_BYTES = 16 * 1024, /* in the bufferevent; the backlog has what comes after */
	LOOK_US = 1000000,
	/*
	 * Looks without progress until a peer counts as having stopped. Its kernel admits to
	 * progress only about every 64 kB, so one that was seen to be slow gets longer. So does
	 * one that has no commands left to be held up.
	 */
	PATIENCE = 10,
	LONG_PATIENCE = 120,
};

enum state { FLOWING, HELD, CLOSING };

struct stream {
	struct bufferevent *events;
	struct event *next_look, *next_turn;
	const struct stream_ops *ops;
	void *context;
	struct line_reader reader;
	struct backlog backlog;
	enum state state;
	bool peer_is_done, is_slow;
	int idle_looks;
	int64_t given, taken; /* bytes: to the socket, and by the peer at the last look */
};

/*
 * The replies to a run of lines are gathered here and written at once, which saves the
 * bufferevent's trip through the loop. It takes over only what the socket will not.
 */
static struct {
	struct stream *stream;
	size_t size;
	char bytes[8192];
} batch;

static size_t waiting(const struct stream *stream)
{
	return evbuffer_get_length(bufferevent_get_output(stream->events));
}

bool stream_is_behind(const struct stream *stream)
{
	return waiting(stream) > 0;
}

size_t stream_backlog(const struct stream *stream, enum message kind)
{
	return stream->backlog.cost[kind];
}

/* Whether the peer reads */

static bool has_stopped(const struct stream *stream)
{
	const bool patient = stream->is_slow || stream->state == CLOSING;

	return stream->idle_looks >= (patient ? LONG_PATIENCE : PATIENCE);
}

static void keep_looking(struct stream *stream)
{
	if (!has_stopped(stream) && !evtimer_pending(stream->next_look, NULL))
		timer_start(stream->next_look, LOOK_US);
}

/* The kernel's share counts too: a slow reader makes progress long before we may write again. */
static bool note_progress(struct stream *stream)
{
	const int64_t before = stream->taken;
	int in_kernel = 0;

	ioctl(bufferevent_getfd(stream->events), SIOCOUTQ, &in_kernel);
	stream->taken = stream->given - (int64_t)waiting(stream) - in_kernel;
	if (stream->taken <= before)
		return false;
	stream->is_slow |= stream->idle_looks > 1;
	stream->idle_looks = 0;
	keep_looking(stream);
	return true;
}

static bool is_full(const struct stream *stream, enum message kind)
{
	return stream->backlog.cost[kind] >= backlog_allowance();
}

static bool must_hold(const struct stream *stream)
{
	return stream->backlog.first && !has_stopped(stream) &&
	       (is_full(stream, MESSAGE_REPLY) || is_full(stream, MESSAGE_EVENT));
}

/* Sending */

static void write_out(struct stream *stream, const char *bytes, size_t size)
{
	ssize_t sent = 0;

	if (waiting(stream) == 0)
		sent = send(bufferevent_getfd(stream->events), bytes, size, MSG_NOSIGNAL);
	sent = sent < 0 ? 0 : sent;
	stream->given += (int64_t)size;
	if ((size_t)sent < size) {
		bufferevent_write(stream->events, bytes + sent, size - (size_t)sent);
		keep_looking(stream);
	}
}

static void flush_batch(struct stream *stream)
{
	if (batch.stream == stream && batch.size > 0) {
		write_out(stream, batch.bytes, batch.size);
		batch.size = 0;
	}
}

/* Nothing holds back those who press keys, so events have a bound of their own. */
static bool must_drop(const struct stream *stream, enum message kind)
{
	if (kind == MESSAGE_EVENT)
		return stream->backlog.cost[kind] >= 2 * backlog_allowance();
	return kind == MESSAGE_REPLY && has_stopped(stream) && is_full(stream, kind);
}

void stream_send(struct stream *stream, enum message kind, const void *bytes, size_t size)
{
	if (stream->state == CLOSING)
		return;
	if (stream->backlog.first || waiting(stream) >= WIRE_BYTES) {
		if (!must_drop(stream, kind))
			backlog_add(&stream->backlog, kind, bytes, size);
		return;
	}
	if (batch.size + size > sizeof batch.bytes)
		flush_batch(stream);
	if (batch.stream == stream && size <= sizeof batch.bytes) {
		memcpy(batch.bytes + batch.size, bytes, size);
		batch.size += size;
	} else {
		write_out(stream, bytes, size);
	}
}

void stream_send_buffer(struct stream *stream, struct evbuffer *bytes)
{
	if (stream->state == CLOSING)
		return;
	flush_batch(stream);
	stream->given += (int64_t)evbuffer_get_length(bytes);
	bufferevent_write_buffer(stream->events, bytes);
	keep_looking(stream);
}

/* Taking lines */

static size_t run_lines(struct stream *stream, char *bytes, size_t size)
{
	const uint64_t turn_ends = monotonic_ns() + TURN_NS;
	size_t used = 0;

	while (used < size && stream->state == FLOWING && !must_hold(stream)) {
		const struct line line =
			line_reader_take(&stream->reader, bytes + used, size - used);

		used += line.used;
		if (line.status != LINE_NONE)
			stream->ops->line(stream->context, line.status, line.text);
		if (monotonic_ns() >= turn_ends)
			break;
	}
	return used;
}

static void on_readable(struct bufferevent *events, void *context)
{
	struct stream *stream = context;
	struct evbuffer *input = bufferevent_get_input(events);
	const size_t size = evbuffer_get_length(input);
	char *bytes = (char *)evbuffer_pullup(input, -1);
	bool more = false;

	if (!bytes || stream->state == CLOSING) {
		evbuffer_drain(input, size);
		return;
	}
	if (stream->ops->admit && !stream->ops->admit(stream->context, bytes, size)) {
		stream->ops->ended(stream->context);
		return;
	}
	if (has_stopped(stream))
		note_progress(stream);
	batch.stream = stream;
	evbuffer_drain(input, run_lines(stream, bytes, size));
	flush_batch(stream);
	batch.stream = NULL;
	if (stream->state == FLOWING && evbuffer_get_length(input) > 0) {
		stream->state = HELD;
		bufferevent_disable(events, EV_READ);
		more = !must_hold(stream);
	}
	if (more)
		timer_start(stream->next_turn, 0);
	if (stream->ops->turn_done)
		stream->ops->turn_done(stream->context, more);
}

static void resume(struct stream *stream)
{
	if (stream->state != HELD)
		return;
	stream->state = FLOWING;
	bufferevent_enable(stream->events, EV_READ);
	on_readable(stream->events, stream);
}

static void on_next_turn(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	resume(context);
}

/* Catching up, and closing */

/* Closing outright while the peer still sends would reset it, and lose our last lines. */
static void finish(struct stream *stream)
{
	if (waiting(stream) > 0)
		return;
	shutdown(bufferevent_getfd(stream->events), SHUT_WR);
	if (stream->peer_is_done)
		event_active(stream->next_look, EV_TIMEOUT, 0);
}

static void on_drained(struct bufferevent *events, void *context)
{
	struct stream *stream = context;

	backlog_take(&stream->backlog, bufferevent_get_output(events), WIRE_BYTES);
	stream->given += (int64_t)waiting(stream);
	note_progress(stream);
	if (stream->state == CLOSING) {
		finish(stream);
		return;
	}
	if (stream->ops->caught_up)
		stream->ops->caught_up(stream->context);
	resume(stream);
}

static void on_next_look(evutil_socket_t fd, short what, void *context)
{
	struct stream *stream = context;
	bool delivered;

	(void)fd, (void)what;
	if (!note_progress(stream))
		stream->idle_looks++;
	delivered = waiting(stream) == 0 && (stream->state != CLOSING || stream->peer_is_done ||
					     stream->taken >= stream->given);
	if (delivered) {
		stream->idle_looks = 0;
		evtimer_del(stream->next_look);
	} else {
		keep_looking(stream);
	}
	if (stream->state == CLOSING && (delivered || has_stopped(stream)))
		stream->ops->closed(stream->context);
	else
		resume(stream);
}

static void on_event(struct bufferevent *events, short what, void *context)
{
	struct stream *stream = context;

	(void)events;
	stream->peer_is_done = true;
	if (stream->state != CLOSING)
		stream->ops->ended(stream->context);
	else if (what & BEV_EVENT_ERROR)
		stream->ops->closed(stream->context);
	else
		finish(stream);
}

void stream_close(struct stream *stream)
{
	if (stream->state == CLOSING)
		return;
	flush_batch(stream);
	stream->state = CLOSING;
	if (!stream->peer_is_done)
		bufferevent_enable(stream->events, EV_READ);
	timer_start(stream->next_look, LOOK_US);
	finish(stream);
}

struct stream *stream_new(struct event_base *base, int fd, const struct stream_ops *ops,
			  void *context)
{
	struct stream *stream = calloc(1, sizeof *stream);

	if (stream)
		stream->events = bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE);
	if (!stream || !stream->events) {
		close(fd);
		free(stream);
		return NULL;
	}
	stream->ops = ops;
	stream->context = context;
	stream->next_look = evtimer_new(base, on_next_look, stream);
	stream->next_turn = evtimer_new(base, on_next_turn, stream);
	bufferevent_setcb(stream->events, on_readable, on_drained, on_event, stream);
	if (!stream->next_look || !stream->next_turn ||
	    bufferevent_enable(stream->events, EV_READ) < 0) {
		stream_free(stream);
		return NULL;
	}
	return stream;
}

void stream_free(struct stream *stream)
{
	bufferevent_free(stream->events);
	event_drop(stream->next_look);
	event_drop(stream->next_turn);
	backlog_clear(&stream->backlog);
	line_reader_clear(&stream->reader);
	free(stream);
}
