/* How a driver says what went wrong. The daemon adds the file and line, and logs it. */
#pragma once

#include <stdbool.h>

#include "util.h"

enum error_kind {
	ERROR_DEVICE,  /* failing: it may recover by itself */
	ERROR_ABSENT,  /* unplugged, or not there yet */
	ERROR_ACCESS,  /* denied: it works once someone has mended the system */
	ERROR_TAKEN,   /* by a program, for now */
	ERROR_SETTING, /* the settings can never work with this device */
};

struct error {
	enum error_kind kind;
	const char *setting; /* the setting at fault (static text), or NULL */
	int occurrence;	     /* which one, from 0, if the setting is a list */
	char text[480];
};

/* ERROR_ABSENT if that errno value says that a device is not there; else ERROR_DEVICE. */
enum error_kind error_kind_of(int cause);
/* Both return false, so that a failing function can end with them. */
bool error_set(struct error *error, enum error_kind kind, const char *setting, const char *format,
	       ...) PRINTF_LIKE(4);
bool error_append(struct error *error, const char *format, ...) PRINTF_LIKE(2);
