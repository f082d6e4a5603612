/*
 * A socket that takes lines and gives lines, and whose peer can cost only so much. One that
 * stops reading is held back; after a second its lines run on, and what is sent to it is dropped
 * in whole messages until it reads again.
 */
#pragma once

#include <event2/event.h>

#include "protocol/lines.h"

struct stream;

struct stream_ops {
	/* Optional: sees the first bytes as they come. False closes the stream without a word. */
	bool (*admit)(void *context, const char *bytes, size_t size);
	/* `status` is never LINE_NONE; `text` may be rewritten, and is NULL unless LINE_READY. */
	void (*line)(void *context, enum line_status status, char *text);
	/* Optional: after a run of lines, and once their replies are on their way. */
	void (*batch_done)(void *context);
	/* No more lines will come. Send any last ones, and call stream_close() or stream_free(). */
	void (*ended)(void *context);
	/* After stream_close(), once the rest has gone out or the peer has. Call stream_free(). */
	void (*closed)(void *context);
};

/* Takes over the non-blocking `fd`, also on failure. */
struct stream *stream_new(struct event_base *base, int fd, const struct stream_ops *ops,
			  void *context);
/* Not from within `line` or `batch_done`. */
void stream_free(struct stream *stream);
/* One whole message of any size. False if it was dropped. Never calls back. */
bool stream_send(struct stream *stream, const void *bytes, size_t size);
/* Takes no more lines, and says goodbye properly; `ended` is not called after this. */
void stream_close(struct stream *stream);
