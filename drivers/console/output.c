#include "drivers/console/output.h"

#include <errno.h>
#include <event2/event.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

/*
 * Standard output is shared with other programs, so it cannot be made non-blocking. But a pipe
 * that polls as writable takes PIPE_BUF bytes at once, and a terminal this many.
 */
enum { TERMINAL_CHUNK = 256, FINISH_TIMEOUT_MS = 200 };

/* False if something is left. */
static bool drain(struct output *output, int timeout_ms)
{
	struct pollfd out = { .fd = STDOUT_FILENO, .events = POLLOUT };

	while (!output->broken) {
		if (evbuffer_get_length(output->pending) == 0) {
			if (!output->stale)
				break;
			output->stale = false;
			output->paint(output);
		} else if (poll(&out, 1, timeout_ms) <= 0) {
			return false;
		} else if (evbuffer_write_atmost(output->pending, STDOUT_FILENO,
						 (ev_ssize_t)output->chunk) < 0) {
			output->broken = errno != EINTR && errno != EAGAIN;
		}
	}
	return true;
}

static void on_writable(evutil_socket_t fd, short what, void *context)
{
	struct output *output = context;

	(void)fd, (void)what;
	if (!drain(output, 0))
		event_add(output->writable, NULL);
}

bool output_init(struct output *output, struct event_base *base, void (*paint)(struct output *))
{
	*output = (struct output){
		.pending = evbuffer_new(),
		.writable = event_new(base, STDOUT_FILENO, EV_WRITE, on_writable, output),
		.chunk = isatty(STDOUT_FILENO) ? TERMINAL_CHUNK : PIPE_BUF,
		.paint = paint,
	};
	return output->pending && output->writable;
}

void output_refresh(struct output *output)
{
	output->stale = true;
	on_writable(STDOUT_FILENO, EV_WRITE, output);
}

void output_finish(struct output *output, const char *last_words)
{
	if (output->writable)
		event_free(output->writable);
	if (!output->pending)
		return;
	drain(output, FINISH_TIMEOUT_MS);
	evbuffer_add(output->pending, last_words, strlen(last_words));
	drain(output, FINISH_TIMEOUT_MS);
	evbuffer_free(output->pending);
}

void output_add_character(struct output *output, uint32_t character)
{
	utf8proc_uint8_t bytes[4];

	evbuffer_add(output->pending, bytes,
		     (size_t)utf8proc_encode_char((utf8proc_int32_t)character, bytes));
}
