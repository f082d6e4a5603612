#include "daemon/setup/samples.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/config/table.h"
#include "daemon/process/log.h"

static const struct {
	const char *name, *text;
} files[] = {
#include "sample-table.h"
};

static const struct choice places[] = {
	{ "i2c", PLACE_I2C },	    { "serial", PLACE_SERIAL },
	{ "usb", PLACE_USB },	    { "parallel", PLACE_PARALLEL },
	{ "header", PLACE_HEADER }, { "gpio", PLACE_GPIO },
	{ "none", PLACE_NONE },	    { 0 },
};

static void complain(void *context, bool fatal, const char *text)
{
	(void)context, (void)fatal;
	log_message(LEVEL_ERROR, "%s", text);
}

static void read_sample(struct sample *sample, const char *name, const char *text)
{
	const char *title = text + strspn(text, "# ");
	const struct choice *place;

	sample->file_name = name;
	snprintf(sample->title, sizeof sample->title, "%.*s", (int)strcspn(title, "\r\n"), title);
	sample->ini = (struct ini){ .schema = &daemon_schema, .complain = complain, .path = name };
	ini_read_text(&sample->ini, text);
	place = choice_find(places, sample_says(sample, "Place"));
	sample->place = place ? (enum place_kind)place->value : PLACE_NONE;
	if (!place)
		ini_complain(&sample->ini, true, NULL, "[setup] needs a Place: %s",
			     choice_list(places));
}

static int compare(const void *a, const void *b)
{
	const struct sample *first = a, *second = b;
	const bool first_is_usual = *sample_says(first, "Usual");
	const bool second_is_usual = *sample_says(second, "Usual");

	if (first_is_usual != second_is_usual)
		return first_is_usual ? -1 : 1;
	return strcasecmp(first->title, second->title);
}

const struct sample *samples_all(size_t *count)
{
	static struct sample samples[COUNT(files)];

	if (!samples[0].file_name) {
		for (size_t i = 0; i < COUNT(files); i++)
			read_sample(&samples[i], files[i].name, files[i].text);
		qsort(samples, COUNT(samples), sizeof *samples, compare);
	}
	*count = COUNT(samples);
	return samples;
}

const struct sample *sample_named(const char *file_name)
{
	size_t count;
	const struct sample *samples = samples_all(&count);

	for (size_t i = 0; i < count; i++) {
		if (!strcmp(samples[i].file_name, file_name))
			return &samples[i];
	}
	return NULL;
}

const char *sample_get(const struct sample *sample, const char *section, const char *key)
{
	const struct entry *entry = ini_next(&sample->ini, section, key, NULL);

	return entry ? entry->value : "";
}

const char *sample_driver(const struct sample *sample)
{
	return sample_get(sample, "server", "Driver");
}

const char *sample_says(const struct sample *sample, const char *key)
{
	return sample_get(sample, "setup", key);
}

bool sample_is_on_pins(const struct sample *sample)
{
	return sample->place == PLACE_HEADER || sample->place == PLACE_GPIO;
}

bool sample_has_usb_id(const struct sample *sample, const char *id)
{
	char patterns[128], *rest = patterns;

	snprintf(patterns, sizeof patterns, "%s", sample_says(sample, "UsbIds"));
	while (*id && rest) {
		if (fnmatch(strsep(&rest, " "), id, 0) == 0)
			return true;
	}
	return false;
}
