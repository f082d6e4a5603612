#include "tools/status/row.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tools/status/values.h"

/* In cells; "255.255.255.255" has the most. */
enum { FIGURE_MOST = 15 };

static void read_format(const char *format, struct field *field)
{
	static const char signs[] = "<^>";
	const char *sign = *format ? strchr(signs, *format) : NULL;
	const bool bar = !strncmp(format, "bar", 3);
	const char *digits = format + (bar ? 3 : sign != NULL);
	char *end;
	const long width = strtol(digits, &end, 10);

	field->form = bar    ? FIELD_BAR
		      : sign ? (enum field_form)(FIELD_LEFT + (sign - signs))
			     : FIELD_LEFT;
	field->width = (int)CLAMP(width, 0, PAGE_COLUMNS);
	if (*end || field->width != width || !*format)
		field->problem =
			"after | expected <, ^, > or bar, and maybe a width, as in {cpu|>4}";
}

static void read_braces(const char **at, struct field *field)
{
	const size_t size = strcspn(*at + 1, "}");
	struct phrase inside = phrase("%.*s", (int)MIN(size, PHRASE_SIZE), *at + 1);
	char *format = strrchr(inside.text, '|'), *argument = inside.text;

	*at += 1 + size;
	if (!**at) {
		field->problem = "a brace is not closed; write {{ for a plain one";
		return;
	}
	++*at;
	if (format) {
		*format = '\0';
		read_format(format + 1, field);
	}
	KEEP(field->name, strsep(&argument, ":"));
	KEEP(field->text, argument ? argument : "");
	if (!*field->name)
		field->problem = "expected a name in the braces, such as {cpu}";
}

bool row_next(const char **at, struct field *field)
{
	const char *start = *at;
	const size_t size = strcspn(start, "{}");

	*field = (struct field){ .form = FIELD_PLAIN };
	if (!*start)
		return false;
	if (size > 0) {
		KEEP(field->text, phrase("%.*s", (int)MIN(size, PHRASE_SIZE + 4), start).text);
		*at += size;
	} else if (start[0] == start[1] || *start == '}') {
		*field->text = *start;
		*at += 1 + (start[0] == start[1]);
	} else {
		read_braces(at, field);
	}
	return true;
}

static struct value content_of(const struct machine *machine, const struct field *field)
{
	return *field->name ? value_of(machine, field->name, field->text)
			    : (struct value){ phrase("%s", field->text), UNKNOWN };
}

/* A figure is never cut: it takes the room that it needs. */
static int cells_for(const struct field *field, const char *text, int share)
{
	const int cells = phrase_cells(text), width = field->width ? field->width : share;

	if (field->form == FIELD_PLAIN)
		return cells;
	return field->form != FIELD_BAR && isdigit((unsigned char)text[*text == '-']) &&
			       cells <= FIGURE_MOST
		       ? MAX(cells, width)
		       : width;
}

static struct phrase fitted(const struct field *field, struct phrase text, int cells)
{
	int spare;

	text = phrase_cut(text.text, cells);
	spare = cells - phrase_cells(text.text);
	if (field->form == FIELD_RIGHT || field->form == FIELD_CENTRE)
		text = phrase("%*s%s", field->form == FIELD_RIGHT ? spare : spare / 2, "",
			      text.text);
	return phrase("%s%*s", text.text, MAX(cells - phrase_cells(text.text), 0), "");
}

static bool takes_a_share(const struct field *field)
{
	return field->form != FIELD_PLAIN && !field->width;
}

void row_draw(struct pager *pager, const struct machine *machine, const char *row)
{
	struct phrase run = { "" }; /* the text since the last bar */
	int spare = pager->width, sharers = 0, x = 0;
	struct field field;

	for (const char *at = row; row_next(&at, &field);) {
		sharers += takes_a_share(&field);
		spare -= takes_a_share(&field)
				 ? 0
				 : cells_for(&field, content_of(machine, &field).phrase.text, 0);
	}
	for (const char *at = row; row_next(&at, &field);) {
		const struct value value = content_of(machine, &field);
		int cells = cells_for(&field, value.phrase.text, MAX(spare, 0) / MAX(sharers, 1));
		/* In a row that is too long, bars give way first. */
		const int excess = field.form == FIELD_BAR ? CLAMP(-spare, 0, cells) : 0;

		cells -= excess;
		spare += excess;

		sharers -= takes_a_share(&field);
		spare -= takes_a_share(&field) ? cells : 0;
		if (field.form != FIELD_BAR || cells == 0) {
			run = phrase("%s%s", run.text, fitted(&field, value.phrase, cells).text);
			continue;
		}
		pager_text(pager, x, pager->width, run.text);
		x += phrase_cells(run.text);
		pager_bar(pager, x, cells, value.promille);
		x += cells;
		*run.text = '\0';
	}
	pager_text(pager, x, pager->width, run.text);
	pager_end_row(pager);
}
