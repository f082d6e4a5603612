#include "tools/base/say.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "protocol/text.h"

void say(const char *format, ...)
{
	char raw[1024], text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(raw, sizeof raw, format, arguments);
	va_end(arguments);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name,
		text_printable(text, sizeof text, raw, ENCODING_LATIN_1));
}
