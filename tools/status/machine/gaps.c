#include "tools/status/machine/gaps.h"

#include <stdarg.h>

#include "protocol/text.h"
#include "tools/base/say.h"

/* Closed gaps are remembered so that they are logged only once, but not without limit. */
enum { REMEMBERED_MOST = 64, SENTENCE_SIZE = 768 };

#define HEADING "Not watched: "

void gaps_begin(struct gaps *gaps, uint64_t now)
{
	int kept = 0, excess = gaps->list.count - REMEMBERED_MOST;

	FOR_EACH(struct gap, gap, gaps->list) {
		const bool forgotten = !gap->open && (!gap->logged || excess > 0);

		gap->open = false;
		excess -= forgotten;
		if (forgotten)
			free(gap->text);
		else
			gaps->list.items[kept++] = *gap;
	}
	gaps->list.count = kept;
	gaps->now = now;
}

void gaps_note(struct gaps *gaps, enum gap_patience patience, const char *format, ...)
{
	char raw[SENTENCE_SIZE], text[SENTENCE_SIZE], *copy;
	va_list arguments;
	struct gap *new_gap;

	va_start(arguments, format);
	vsnprintf(raw, sizeof raw, format, arguments);
	va_end(arguments);
	text_printable(text, sizeof text, raw, ENCODING_LATIN_1);
	FOR_EACH(struct gap, gap, gaps->list) {
		if (!strcmp(gap->text, text)) {
			gap->open = true;
			return;
		}
	}
	copy = strdup(text);
	new_gap = copy ? APPEND(gaps->list) : NULL;
	if (new_gap)
		*new_gap = (struct gap){ copy, gaps->now + patience, .open = true };
	else
		free(copy);
}

void gaps_log(struct gaps *gaps)
{
	FOR_EACH(struct gap, gap, gaps->list) {
		if (gap->open && !gap->logged && gaps->now >= gap->due_at) {
			say(HEADING "%s", gap->text);
			gap->logged = true;
		}
	}
}

void gaps_print(const struct gaps *gaps, FILE *out)
{
	FOR_EACH(const struct gap, gap, gaps->list) {
		if (gap->open)
			fprintf(out, "\n" HEADING "%s\n", gap->text);
	}
}

void gaps_release(struct gaps *gaps)
{
	FOR_EACH(struct gap, gap, gaps->list)
		free(gap->text);
	free(gaps->list.items);
}
