#include "tools/base/phrase.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "protocol/text.h"

struct phrase phrase(const char *format, ...)
{
	char raw[2 * PHRASE_SIZE];
	struct phrase result;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(raw, sizeof raw, format, arguments);
	va_end(arguments);
	raw[text_cut(raw, PHRASE_SIZE - 1)] = '\0';
	text_printable(result.text, sizeof result.text, raw, ENCODING_LATIN_1);
	return result;
}

void phrase_keep(char *room, size_t size, const char *text)
{
	const size_t count = text_cut(text, size - 1);

	memcpy(room, text, count);
	room[count] = '\0';
}

int phrase_cells(const char *text)
{
	struct text *decoded = text_new(text, ENCODING_LATIN_1);
	const int cells = text_length(decoded);

	text_free(decoded);
	return cells;
}

struct phrase phrase_cut(const char *text, int cells)
{
	struct phrase cut = phrase("%s", text);

	while (*cut.text && phrase_cells(cut.text) > cells)
		cut.text[text_cut(cut.text, strlen(cut.text) - 1)] = '\0';
	return cut;
}

double phrase_number(const char *text, int *size)
{
	struct phrase copy = phrase("%.32s", text);
	char *comma = strchr(copy.text, ','), *end;
	const size_t digits = comma ? strspn(comma + 1, "0123456789") : 0;
	bool may_be_thousands;
	double number;

	if (digits > 0)
		*comma = '.';
	number = strtod(copy.text, &end);
	*size = (int)(end - copy.text);
	may_be_thousands = digits == 3 && end > comma && fabs(number) >= 1;
	return *size > 0 && isfinite(number) && !may_be_thousands ? number : NAN;
}

struct phrase phrase_size(uint64_t bytes)
{
	const char *unit = "KMGTPE";
	uint64_t size = 1024, whole, tenths;

	if (bytes < 1000)
		return phrase("%dB", (int)bytes);
	for (; (bytes - 1) / size >= 999; unit++)
		size *= 1024;
	whole = bytes / size;
	tenths = whole * 10 + (bytes % size * 10 + size - 1) / size;
	if (tenths < 100)
		return phrase("%d.%d%c", (int)tenths / 10, (int)tenths % 10, *unit);
	return phrase("%d%c", (int)(tenths + 9) / 10, *unit);
}

struct phrase phrase_rate(int64_t bytes_a_second)
{
	if (bytes_a_second < 0)
		return phrase("-");
	return phrase(bytes_a_second < 1000 ? "%s/s" : "%sB/s",
		      phrase_size((uint64_t)bytes_a_second).text);
}

struct phrase phrase_percent(int promille)
{
	return phrase("%d%%", (promille + 5) / 10);
}

struct phrase phrase_heat(int millidegrees, bool fahrenheit)
{
	const int value = fahrenheit ? millidegrees * 9 / 5 + 32000 : millidegrees;

	return phrase("%d°%c", (value + (value < 0 ? -500 : 500)) / 1000, fahrenheit ? 'F' : 'C');
}

struct phrase phrase_span(int64_t seconds, bool two_units)
{
	const int days = (int)(seconds / 86400), hours = (int)(seconds / 3600 % 24),
		  minutes = (int)(seconds / 60 % 60);

	if (days)
		return two_units ? phrase("%dd %dh", days, hours) : phrase("%dd", days);
	if (hours)
		return two_units ? phrase("%dh %dm", hours, minutes) : phrase("%dh", hours);
	return phrase("%dm", minutes);
}

struct phrase phrase_time(int64_t when, const char *format)
{
	const time_t seconds = (time_t)when;
	char text[PHRASE_SIZE];
	struct tm local;

	if (!localtime_r(&seconds, &local) || !strftime(text, sizeof text, format, &local))
		*text = '\0';
	return phrase("%s", text);
}
