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

bool trial_load(struct trial *trial, const struct draft *draft)
{
	trial_end(trial);
	trial->text = draft_text(draft);
	if (trial->text)
		trial->settings = settings_load(&(struct settings_source){
			.path = "draft", .text = trial->text, .complain = complain });
	if (trial->settings)
		trial->settings->path = NULL;
	return trial->settings != NULL;
}

void trial_row(enum trial_picture picture, int y, int width, char row[TRIAL_ROW_SIZE])
{
	const char *text = y == 0 ? "Hello" : "";

	width = CLAMP(width, 8, 40);
	if (picture == TRIAL_RULER)
		text = "...4...8..12..16..20..24..28..32..36..40";
	if (picture == TRIAL_CORNERS)
		snprintf(row, TRIAL_ROW_SIZE, "<Row %-*d>", width - 6, y + 1);
	else
		snprintf(row, TRIAL_ROW_SIZE, "%-*.*s", width, width, text);
}

static void draw(struct frame *frame, enum trial_picture picture)
{
	char row[TRIAL_ROW_SIZE];

	frame->backlight = frame->steady_backlight = picture != TRIAL_HELLO_UNLIT;
	for (int y = 0; y < frame->height; y++) {
		trial_row(picture, y, frame->width, row);
		for (int x = 0; x < frame->width && row[x]; x++)
			frame->cells[y * frame->width + x] = cell_character((uint8_t)row[x]);
	}
}

static void note_press(struct devices *devices, const char *name)
{
	struct trial *trial = CONTAINER_OF(devices, struct trial, devices);

	snprintf(trial->pressed, sizeof trial->pressed, "%s", name);
}

bool trial_is_running(const struct trial *trial)
{
	return trial->devices.count > 0 && !device_health(trial->devices.list[0]).down;
}

bool trial_has_failed(const struct trial *trial)
{
	return trial->devices.base && !trial_is_running(trial);
}

bool trial_is_running_on(const struct trial *trial, const struct draft *draft)
{
	char *text = draft_text(draft);
	const bool is_same = text && trial->text && !strcmp(text, trial->text);

	free(text);
	return is_same && trial_is_running(trial);
}

bool trial_start(struct trial *trial)
{
	struct devices *devices = &trial->devices;

	*devices =
		(struct devices){ .base = event_base_new(), .key = note_press, .gives_up = true };
	return devices->base && devices_configure(devices, trial->settings, true) &&
	       trial_is_running(trial);
}

bool trial_show(struct trial *trial, enum trial_picture picture)
{
	struct devices *devices = &trial->devices;
	struct frame *frame = frame_new(trial->settings->width, trial->settings->height);
	struct driver *driver = devices->list[0]->driver;

	if (!frame)
		return false;
	draw(frame, picture);
	devices_show(devices, frame, frame);
	free(frame);
	driver->ops->finish(driver);
	event_base_loop(devices->base, EVLOOP_NONBLOCK);
	return trial_is_running(trial);
}

bool trial_is_unanswered(const struct trial *trial)
{
	struct driver_health health;

	if (trial->devices.count == 0)
		return false;
	health = device_health(trial->devices.list[0]);
	return health.down && health.last_fault.kind == ERROR_DEVICE;
}

bool trial_take_press(struct trial *trial, char name[KEY_NAME_SIZE])
{
	event_base_loop(trial->devices.base, EVLOOP_NONBLOCK);
	memcpy(name, trial->pressed, KEY_NAME_SIZE);
	*trial->pressed = '\0';
	return *name != '\0';
}

void trial_end(struct trial *trial)
{
	devices_close(&trial->devices);
	if (trial->devices.base)
		event_base_free(trial->devices.base);
	settings_free(trial->settings);
	free(trial->text);
	*trial = (struct trial){ .settings = NULL };
}
