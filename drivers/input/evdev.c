#include "drivers/input/evdev.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/input/device.h"
#include "drivers/ports/access.h"

struct evdev {
	struct input_device device;
	struct evdev_options options;
	int fd;
	struct event *reader;
};

static void take(struct evdev *self, const struct input_event *event)
{
	/* The value is 1 for a press, 2 for the kernel's repeat and 0 for a release. */
	if (event->type != EV_KEY || event->value == 0)
		return;
	for (int i = 0; i < self->options.key_count; i++) {
		if (self->options.keys[i].code == event->code) {
			self->device.host->key(self->device.host, self->options.keys[i].name);
			return;
		}
	}
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct evdev *self = context;
	struct input_event events[32];
	const ssize_t size = read(fd, events, sizeof events);
	struct error error;

	(void)what;
	if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
		error_set(&error, ERROR_ABSENT, "Device", "cannot read %s: %s",
			  self->options.device, strerror(size ? errno : ENODEV));
		input_device_failed(&self->device, &error);
	}
	for (ssize_t i = 0; i < size / (ssize_t)sizeof *events; i++)
		take(self, &events[i]);
}

static void detach(struct input_device *device)
{
	struct evdev *self = CONTAINER_OF(device, struct evdev, device);

	if (self->reader)
		event_free(self->reader);
	if (self->fd >= 0)
		close(self->fd);
	self->reader = NULL;
	self->fd = -1;
}

static bool open_path(struct evdev *self, const char *path, struct error *error)
{
	self->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (self->fd < 0)
		return access_explain(error, "Device", path, errno);
	snprintf(self->device.driver.device, DEVICE_PATH_SIZE, "%s", path);
	return true;
}

static bool has_wanted_name(struct evdev *self, struct error *listing)
{
	char name[DEVICE_PATH_SIZE] = "";

	if (ioctl(self->fd, EVIOCGNAME(sizeof name - 1), name) < 0)
		return false;
	return !strcmp(name, self->options.device) || error_append(listing, " \"%s\"", name);
}

static bool open_by_name(struct evdev *self, struct error *error)
{
	struct error refusal = { .kind = ERROR_DEVICE }, attempt;
	glob_t nodes;
	const bool any = glob("/dev/input/event*", 0, NULL, &nodes) == 0;

	error_set(error, ERROR_ABSENT, "Device", "no input device is called \"%s\"; there is%s",
		  self->options.device, any ? "" : " none at all");
	for (size_t i = 0; any && i < nodes.gl_pathc && self->fd < 0; i++) {
		if (!open_path(self, nodes.gl_pathv[i], &attempt)) {
			if (attempt.kind == ERROR_ACCESS && refusal.kind != ERROR_ACCESS)
				refusal = attempt;
		} else if (!has_wanted_name(self, error)) {
			detach(&self->device);
			self->device.driver.device[0] = '\0';
		}
	}
	globfree(&nodes);
	if (refusal.kind == ERROR_ACCESS)
		*error = refusal;
	return self->fd >= 0;
}

static bool attach(struct input_device *device, struct error *error)
{
	struct evdev *self = CONTAINER_OF(device, struct evdev, device);
	const char *wanted = self->options.device;

	if (!(*wanted == '/' ? open_path(self, wanted, error) : open_by_name(self, error)))
		return false;
	self->reader =
		event_new(device->host->base, self->fd, EV_READ | EV_PERSIST, on_readable, self);
	return (self->reader && event_add(self->reader, NULL) == 0) ||
	       error_set(error, ERROR_DEVICE, "Device", "%s is not an input device", wanted);
}

struct driver *evdev_open(const struct evdev_options *options, struct driver_host *host,
			  struct error *error)
{
	static const struct input_device_ops ops = { "input", attach, detach };
	struct evdev *self = malloc(sizeof *self);

	if (self)
		*self = (struct evdev){ .options = *options, .fd = -1 };
	return input_device_open((struct input_device *)self, &ops, host, error);
}
