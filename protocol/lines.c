#include "protocol/lines.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/limits.h"

void line_reader_clear(struct line_reader *reader)
{
	free(reader->start);
	*reader = (struct line_reader){ 0 };
}

static enum line_status keep(struct line_reader *reader, const char *bytes, size_t size)
{
	char *longer = realloc(reader->start, reader->length + size + 1);

	if (!longer)
		return LINE_NO_MEMORY;
	memcpy(longer + reader->length, bytes, size);
	reader->length += size;
	longer[reader->length] = '\0';
	reader->start = longer;
	return LINE_NONE;
}

struct line line_reader_take(struct line_reader *reader, char *bytes, size_t size)
{
	struct line line = { .status = LINE_NONE };
	size_t length = 0;
	bool ends;

	while (length < size && bytes[length] && bytes[length] != '\n' && bytes[length] != '\r')
		length++;
	ends = length < size;
	line.used = length + ends;
	if (reader->skipping) {
		reader->skipping = !ends;
		return line;
	}
	if (reader->start && reader->length == 0)
		line_reader_clear(reader); /* the line that the last call gave out */

	if (reader->length + length > LIMIT_LINE_BYTES) {
		line.status = LINE_TOO_LONG;
	} else if (ends && reader->length == 0) {
		bytes[length] = '\0';
		return (struct line){ LINE_READY, line.used, bytes };
	} else {
		line.status = keep(reader, bytes, length);
	}
	if (line.status != LINE_NONE) {
		line_reader_clear(reader);
		reader->skipping = !ends;
	} else if (ends) {
		reader->length = 0;
		return (struct line){ LINE_READY, line.used, reader->start };
	}
	return line;
}
