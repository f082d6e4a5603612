#include "daemon/devices.h"

#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/process/log.h"

static void log_error(const struct device *device, enum log_level level, const struct error *error,
		      const char *ending)
{
	const struct settings *settings = device->devices->settings;
	const char *section = device->settings.section;
	const int line =
		error->setting ? settings_line(settings, section, error->setting, error->occurrence)
			       : 0;

	if (line && settings->path)
		log_message(level, "%s:%d: [%s] %s%s", settings->path, line, section, error->text,
			    ending);
	else
		log_message(level, "[%s] %s%s", section, error->text, ending);
}

/* What follows the text of a fault. */
static const char *promise_after(const struct devices *devices, const char *text)
{
	const bool is_question = *text && text[strlen(text) - 1] == '?';

	if (devices->gives_up)
		return "";
	return is_question ? " Will keep trying" : ". Will keep trying";
}

static void on_report(struct driver_host *host, enum driver_news news, const struct error *what)
{
	struct device *device = CONTAINER_OF(host, struct device, host);
	struct devices *devices = device->devices;

	if (news == NEWS_FAULT)
		log_error(device, LEVEL_ERROR, what, promise_after(devices, what->text));
	else if (news == NEWS_RECOVERY)
		log_error(device, LEVEL_ALL_CLEAR, what, "");
	else
		log_error(device, LEVEL_WARNING, what, "");
	if (device->driver && devices->health_changed)
		devices->health_changed(devices);
}

static void on_key(struct driver_host *host, const char *name)
{
	struct devices *devices = CONTAINER_OF(host, struct device, host)->devices;

	devices->key(devices, name);
}

/* 0, or the errno value with which opening its node would fail. */
static int obstacle(const struct device *device)
{
	const int mode = device->settings.type->traits & DRIVER_SHOWS ? R_OK | W_OK : R_OK;

	return access(device->driver->device, mode) < 0 ? errno : 0;
}

static struct device *device_open(struct devices *devices, const struct driver_settings *settings,
				  bool lit)
{
	struct device *device = calloc(1, sizeof *device);
	struct error error;

	if (!device) {
		log_message(LEVEL_CRITICAL, "out of memory");
		return NULL;
	}
	device->host = (struct driver_host){ devices->base, on_report, on_key };
	device->devices = devices;
	memcpy(&device->settings, settings, sizeof *settings);
	device->driver = settings->type->open(&device->settings, lit, &device->host, &error);
	if (device->driver) {
		device->had_access = obstacle(device) == 0;
		return device;
	}
	log_error(device, LEVEL_CRITICAL, &error, "");
	free(device);
	return NULL;
}

static void device_close(struct device *device)
{
	device->driver->ops->close(device->driver);
	free(device);
}

/* Settings are zeroed before they are filled in, padding included. */
static bool same_bytes(const void *a, const void *b, size_t size)
{
	return memcmp(a, b, size) == 0;
}

static bool is_unchanged(const struct device *device, const struct settings *settings)
{
	for (int i = 0; i < settings->driver_count; i++) {
		if (same_bytes(&device->settings, &settings->drivers[i], sizeof device->settings))
			return true;
	}
	return false;
}

bool devices_can_change(const struct devices *devices, const struct settings *settings)
{
	for (int i = 0; i < devices->count; i++) {
		const struct device *device = devices->list[i];

		if (is_unchanged(device, settings) || !device->had_access ||
		    obstacle(device) != EACCES)
			continue;
		log_message(
			LEVEL_ERROR,
			"[%s] has changed, but lcdmuxd could not open %s again, having given up root or lost access to it; restart it instead",
			device->settings.section, device->driver->device);
		return false;
	}
	return true;
}

static void keep_or_close(struct device *device, const struct settings *settings,
			  struct device *kept[DRIVERS_MAX])
{
	for (int i = 0; i < settings->driver_count; i++) {
		if (!kept[i] &&
		    same_bytes(&device->settings, &settings->drivers[i], sizeof device->settings)) {
			kept[i] = device;
			return;
		}
	}
	device_close(device);
}

/* Inputs open first, so that a mistake there stops the start before any pin moves. */
enum round { INPUTS, PANELS, OTHER_DISPLAYS, ROUNDS };

static enum round round_of(const struct driver_type *type)
{
	if (!(type->traits & DRIVER_SHOWS))
		return INPUTS;
	return type->traits & DRIVER_PANEL ? PANELS : OTHER_DISPLAYS;
}

bool devices_configure(struct devices *devices, const struct settings *settings, bool lit)
{
	struct device *wanted[DRIVERS_MAX] = { NULL };
	bool good = true;

	for (int i = 0; i < devices->count; i++)
		keep_or_close(devices->list[i], settings, wanted);
	devices->count = 0;
	devices->settings = settings;
	for (enum round round = INPUTS; round < ROUNDS; round++) {
		for (int i = 0; i < settings->driver_count && good; i++) {
			if (wanted[i] || round_of(settings->drivers[i].type) != round)
				continue;
			wanted[i] = device_open(devices, &settings->drivers[i], lit);
			good = wanted[i] != NULL;
		}
	}
	for (int i = 0; i < settings->driver_count; i++) {
		if (wanted[i])
			devices->list[devices->count++] = wanted[i];
	}
	return good;
}

void devices_close(struct devices *devices)
{
	while (devices->count > 0) {
		struct device *device = devices->list[--devices->count];

		if (device->driver->ops->finish)
			device->driver->ops->finish(device->driver);
		device_close(device);
	}
}

void devices_show(struct devices *devices, const struct frame *frame,
		  const struct frame *with_cursor_drawn)
{
	for (int i = 0; i < devices->count; i++) {
		struct driver *driver = devices->list[i]->driver;

		if (driver->ops->show)
			driver->ops->show(driver, driver->lacks_cursor ? with_cursor_drawn : frame);
	}
}

void devices_repair(struct devices *devices)
{
	for (int i = 0; i < devices->count; i++) {
		struct driver *driver = devices->list[i]->driver;

		if (driver->ops->repair)
			driver->ops->repair(driver);
	}
}

struct driver_health device_health(const struct device *device)
{
	struct driver_health health = { .down = false };

	if (device->driver->ops->health)
		device->driver->ops->health(device->driver, &health);
	return health;
}

bool devices_simulated(const struct devices *devices)
{
	bool simulated = false;

	for (int i = 0; i < devices->count; i++) {
		const struct driver *driver = devices->list[i]->driver;

		if (driver->glass && driver->usual_group)
			return false;
		simulated |= driver->simulated;
	}
	return simulated;
}

const struct frame *devices_view(const struct devices *devices)
{
	for (int i = 0; i < devices->count; i++) {
		if (devices->list[i]->driver->glass)
			return glass_view(devices->list[i]->driver->glass);
	}
	return NULL;
}

const char *device_kind(const struct device *device)
{
	return device->settings.type->name;
}

/* 0 if it needs none, or if only root's would do. */
static gid_t group_needed(const struct driver *driver)
{
	const struct group *usual;
	struct stat node;

	if (!driver->usual_group)
		return 0;
	if (stat(driver->device, &node) == 0)
		return node.st_mode & S_IWOTH ? 0 : node.st_gid;
	usual = getgrnam(driver->usual_group);
	return usual ? usual->gr_gid : 0;
}

size_t devices_groups(const struct devices *devices, gid_t groups[DRIVERS_MAX])
{
	size_t count = 0;

	for (int i = 0; i < devices->count; i++) {
		groups[count] = group_needed(devices->list[i]->driver);
		count += groups[count] != 0;
	}
	return count;
}

/* The loop goes on while a worker hangs in the kernel, so it must look for that itself. */
bool devices_hang(void *context, uint64_t ms)
{
	const struct devices *devices = context;

	for (int i = 0; i < devices->count; i++) {
		const uint64_t stuck_ms = device_health(devices->list[i]).stuck_ms;

		if (stuck_ms > ms) {
			log_sparingly(LEVEL_ERROR,
				      "[%s] has hung for %ju ms; leaving it to the watchdog",
				      devices->list[i]->settings.section, (uintmax_t)stuck_ms);
			return true;
		}
	}
	return false;
}
