/*
 * The known displays: the files of etc/, built in. A sample's first line is its title, and its
 * [setup] section says what --setup must ask (docs/development.md).
 */
#pragma once

#include "common/ini/ini.h"
#include "daemon/setup/survey.h"

struct sample {
	const char *file_name;
	char title[80];
	enum place_kind place;
	struct ini ini;
};

/* The usual ones come first, and the rest by title. They stay until the program ends. */
const struct sample *samples_all(size_t *count);
/* NULL if there is none. */
const struct sample *sample_named(const char *file_name);
/* "" if it is not set. */
const char *sample_get(const struct sample *sample, const char *section, const char *key);
/* The first, which is the display's, and the name of its section. */
const char *sample_driver(const struct sample *sample);
/* A value of [setup], or "". */
const char *sample_says(const struct sample *sample, const char *key);
bool sample_is_on_pins(const struct sample *sample);
/* Whether a USB id, such as 0403:c630, is one of the sample's. */
bool sample_has_usb_id(const struct sample *sample, const char *id);
