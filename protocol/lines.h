/* Gathers lines that arrive in any pieces. LF, CR and NUL each end one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum line_status {
	LINE_NONE, /* all was used up, and no line is whole */
	LINE_READY,
	/* These two come once for a line; the rest of it is then thrown away. */
	LINE_TOO_LONG,
	LINE_NO_MEMORY,
};

/* All zero is a reader with nothing in it. */
struct line_reader {
	char *start; /* of a line whose end has not come */
	size_t length;
	bool skipping;
};

struct line {
	enum line_status status;
	size_t used; /* of the bytes offered */
	char *text;  /* for LINE_READY; may be rewritten, and is valid until the next call */
};

/* Takes up to one line from `bytes`, which it may rewrite. */
struct line line_reader_take(struct line_reader *reader, char *bytes, size_t size);
void line_reader_clear(struct line_reader *reader);
