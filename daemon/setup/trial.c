#include "daemon/setup/trial.h"

#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/process/log.h"

/* Without the name of a file that nobody has seen. */
static void complain(void *context, bool fatal, const char *text)
{
	(void)context;
	log_message(fatal ? LEVEL_ERROR : LEVEL_WARNING, "%s", strchr(text, ' ') + 1);
}

static struct settings *load(const char *text)
{
	struct settings *settings = settings_load(
		&(struct settings_source){ .path = "trial", .text = text, .complain = complain });

	if (settings)
		settings->path = NULL;
	return settings;
}

static void draw(struct frame *frame, enum trial_picture picture)
{
	char row[128];

	frame->backlight = frame->steady_backlight = true;
	for (int y = 0; y < frame->height; y++) {
		snprintf(row, sizeof row, "<Row %-*d>", CLAMP(frame->width - 6, 0, 80), y + 1);
		for (size_t x = 0; picture == TRIAL_RULER && x + 16 < sizeof row; x += 4)
			snprintf(row + x, 16, "%s%d", x < 8 ? "..." : "..", (int)x + 4);
		for (int x = 0; x < frame->width; x++)
			frame->cells[y * frame->width + x] = cell_character((uint8_t)row[x]);
	}
}

static void ignore_key(struct devices *devices, const char *name)
{
	(void)devices, (void)name;
}

bool trial_show(struct trial *trial, const char *file_text, enum trial_picture picture)
{
	struct devices *devices = &trial->devices;
	struct frame *frame;
	struct driver *driver;

	trial_end(trial);
	trial->settings = load(file_text);
	*devices =
		(struct devices){ .base = event_base_new(), .key = ignore_key, .gives_up = true };
	if (!trial->settings || !devices->base ||
	    !devices_configure(devices, trial->settings, true) ||
	    device_health(devices->list[0]).down)
		return false;
	frame = frame_new(trial->settings->width, trial->settings->height);
	if (!frame)
		return false;
	draw(frame, picture);
	devices_show(devices, frame, frame);
	free(frame);
	driver = devices->list[0]->driver;
	driver->ops->finish(driver);
	event_base_loop(devices->base, EVLOOP_NONBLOCK);
	return !device_health(devices->list[0]).down;
}

void trial_end(struct trial *trial)
{
	devices_close(&trial->devices);
	if (trial->devices.base)
		event_base_free(trial->devices.base);
	settings_free(trial->settings);
	*trial = (struct trial){ .settings = NULL };
}
