/* Writes pictures to standard output without ever waiting for it. Only the newest one matters. */
#pragma once

#include <event2/buffer.h>

#include "drivers/driver.h"

struct output {
	struct evbuffer *pending;
	struct event *writable;
	bool stale, broken;
	size_t chunk;
	/* Appends the present picture to `pending`. */
	void (*paint)(struct output *output);
};

bool output_init(struct output *output, struct event_base *base, void (*paint)(struct output *));
/* Paints now, or once the picture before has been written. */
void output_refresh(struct output *output);
/* Gives what is left, and then `last_words`, a moment to get out. Also after a failed init. */
void output_finish(struct output *output, const char *last_words);
void output_add_character(struct output *output, uint32_t character);
