#include "daemon/stream.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <linux/sockios.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/timer.h"

enum {
	HOLD_BYTES = 16 * 1024,	 /* of output waiting, beyond which lines are held back */
	DROP_BYTES = 128 * 1024, /* beyond which even what no line asked for is dropped */
	PATIENCE_US = 1000000,
};

enum state { FLOWING, HELD, DISCARDING, CLOSING };

struct stream {
	struct bufferevent *events;
	struct event *timer;
	const struct stream_ops *ops;
	void *context;
	struct line_reader reader;
	enum state state;
	bool peer_is_done;
	size_t unread; /* by the peer, when the timer was set */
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

static void write_out(struct stream *stream, const char *bytes, size_t size)
{
	ssize_t sent = 0;

	if (waiting(stream) == 0)
		sent = send(bufferevent_getfd(stream->events), bytes, size, MSG_NOSIGNAL);
	sent = sent < 0 ? 0 : sent;
	if ((size_t)sent < size)
		bufferevent_write(stream->events, bytes + sent, size - (size_t)sent);
}

static void flush_batch(struct stream *stream)
{
	if (batch.stream == stream && batch.size > 0) {
		write_out(stream, batch.bytes, batch.size);
		batch.size = 0;
	}
}

bool stream_send(struct stream *stream, const void *bytes, size_t size)
{
	if (stream->state == CLOSING ||
	    waiting(stream) >= (stream->state == DISCARDING ? HOLD_BYTES : DROP_BYTES))
		return false;
	if (batch.size + size > sizeof batch.bytes)
		flush_batch(stream);
	if (batch.stream == stream && size <= sizeof batch.bytes) {
		memcpy(batch.bytes + batch.size, bytes, size);
		batch.size += size;
	} else {
		write_out(stream, bytes, size);
	}
	return true;
}

/* The kernel's share counts too: a slow reader makes progress long before we may write again. */
static size_t unread(const struct stream *stream)
{
	int in_kernel = 0;

	ioctl(bufferevent_getfd(stream->events), SIOCOUTQ, &in_kernel);
	return waiting(stream) + (size_t)in_kernel;
}

static void be_patient(struct stream *stream)
{
	stream->unread = unread(stream);
	timer_start(stream->timer, PATIENCE_US);
}

static size_t run_lines(struct stream *stream, char *bytes, size_t size)
{
	size_t used = 0;

	while (used < size && (stream->state == FLOWING || stream->state == DISCARDING)) {
		const struct line line =
			line_reader_take(&stream->reader, bytes + used, size - used);

		used += line.used;
		if (line.status != LINE_NONE)
			stream->ops->line(stream->context, line.status, line.text);
		if (stream->state == FLOWING && waiting(stream) >= HOLD_BYTES) {
			stream->state = HELD;
			bufferevent_disable(stream->events, EV_READ);
			be_patient(stream);
		}
	}
	return used;
}

static void on_readable(struct bufferevent *events, void *context)
{
	struct stream *stream = context;
	struct evbuffer *input = bufferevent_get_input(events);
	const size_t size = evbuffer_get_length(input);
	char *bytes = (char *)evbuffer_pullup(input, -1);

	if (!bytes || stream->state == CLOSING) {
		evbuffer_drain(input, size);
		return;
	}
	if (stream->ops->admit && !stream->ops->admit(stream->context, bytes, size)) {
		stream->ops->ended(stream->context);
		return;
	}
	batch.stream = stream;
	evbuffer_drain(input, run_lines(stream, bytes, size));
	flush_batch(stream);
	batch.stream = NULL;
	if (stream->ops->batch_done)
		stream->ops->batch_done(stream->context);
}

static void resume(struct stream *stream, enum state state)
{
	stream->state = state;
	evtimer_del(stream->timer);
	bufferevent_enable(stream->events, EV_READ);
	on_readable(stream->events, stream);
}

/* Closing outright while the peer still sends would reset it, and lose our last lines. */
static void finish(struct stream *stream)
{
	if (waiting(stream) > 0)
		return;
	shutdown(bufferevent_getfd(stream->events), SHUT_WR);
	if (stream->peer_is_done) {
		stream->unread = 0;
		event_active(stream->timer, EV_TIMEOUT, 0);
	}
}

static void on_drained(struct bufferevent *events, void *context)
{
	struct stream *stream = context;

	(void)events;
	if (stream->state == CLOSING)
		finish(stream);
	else if (stream->state != FLOWING)
		resume(stream, FLOWING);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct stream *stream = context;

	(void)fd, (void)what;
	if (waiting(stream) > 0 && unread(stream) < stream->unread)
		be_patient(stream);
	else if (stream->state == CLOSING)
		stream->ops->closed(stream->context);
	else
		resume(stream, DISCARDING);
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
	be_patient(stream);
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
	stream->timer = evtimer_new(base, on_timer, stream);
	bufferevent_setcb(stream->events, on_readable, on_drained, on_event, stream);
	if (!stream->timer || bufferevent_enable(stream->events, EV_READ) < 0) {
		stream_free(stream);
		return NULL;
	}
	return stream;
}

void stream_free(struct stream *stream)
{
	bufferevent_free(stream->events);
	event_drop(stream->timer);
	line_reader_clear(&stream->reader);
	free(stream);
}
