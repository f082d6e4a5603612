#include "drivers/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum error_kind error_kind_of(int cause)
{
	return cause == ENOENT || cause == ENODEV ? ERROR_ABSENT : ERROR_DEVICE;
}

bool error_set(struct error *error, enum error_kind kind, const char *setting, const char *format,
	       ...)
{
	va_list arguments;

	*error = (struct error){ .kind = kind, .setting = setting };
	va_start(arguments, format);
	vsnprintf(error->text, sizeof error->text, format, arguments);
	va_end(arguments);
	return false;
}

bool error_append(struct error *error, const char *format, ...)
{
	const size_t used = strlen(error->text);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
	va_end(arguments);
	return false;
}
