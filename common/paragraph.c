#include "common/paragraph.h"

#include <string.h>

int paragraph_print(FILE *out, const char *lead, int indent, const char *text)
{
	int column = fprintf(out, "%s", lead);

	while (column + (int)strlen(text) > PARAGRAPH_COLUMNS) {
		const int room = PARAGRAPH_COLUMNS - column;
		const char *blank = room > 0 ? memrchr(text, ' ', (size_t)room + 1) : NULL;

		if (!blank)
			blank = strchr(text, ' ');
		if (!blank)
			break;
		fprintf(out, "%.*s\n%*s", (int)(blank - text), text, indent, "");
		column = indent;
		text = blank + 1;
	}
	return column + fprintf(out, "%s", text);
}
