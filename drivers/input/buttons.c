/* The request has the buttons' lines first, then two for each encoder. */
#include "drivers/input/buttons.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/input/device.h"
#include "drivers/input/encoder.h"
#include "drivers/input/repeater.h"
#include "drivers/ports/gpio/lookup.h"
#include "drivers/worker/node_watch.h"

enum { EDGES_MAX = 128 };

/* A button counts once it has been still this long, which also rejects spikes. */
static const struct timeval settle_time = { 0, 15000 };

struct contact {
	struct buttons *owner;
	struct event *settled;
	bool closed;
};

struct buttons {
	struct input_device device;
	struct buttons_options options;
	const struct gpio_port *port;
	struct repeater *repeater;
	struct gpio_chip *chip;
	struct gpio_lines *lines;
	struct event *readers[GPIO_REQUEST_MAX];
	struct node_watch *node_watch;
	struct contact contacts[GPIO_REQUEST_MAX];
	struct encoder encoders[ENCODERS_MAX];
};

static void fail(struct buttons *self)
{
	struct error error;

	error_set(&error, ERROR_ABSENT, NULL, "%s: cannot read the buttons: %s", self->chip->path,
		  strerror(errno));
	input_device_failed(&self->device, &error);
}

static bool is_closed(const struct buttons *self, uint32_t levels, int index)
{
	return (bool)(levels >> index & 1) != self->options.active_low;
}

static void on_settled(evutil_socket_t fd, short what, void *context)
{
	struct contact *contact = context;
	struct buttons *self = contact->owner;
	const int index = (int)(contact - self->contacts);
	uint32_t levels;

	(void)fd, (void)what;
	if (self->port->get(self->lines, &levels) < 0) {
		fail(self);
	} else if (is_closed(self, levels, index) != contact->closed) {
		contact->closed = !contact->closed;
		(contact->closed ? repeater_hold : repeater_release)(
			self->repeater, self->options.buttons[index].key);
	}
}

static void take_edge(struct buttons *self, const struct gpio_edge *edge)
{
	const int nth = ((int)edge->index - self->options.button_count) / 2;
	const struct contact *pair;
	int turn;

	if ((int)edge->index < self->options.button_count) {
		evtimer_add(self->contacts[edge->index].settled, &settle_time);
		return;
	}
	pair = &self->contacts[self->options.button_count + 2 * nth];
	self->contacts[edge->index].closed = edge->level != self->options.active_low;
	turn = encoder_step(&self->encoders[nth], pair[0].closed, pair[1].closed);
	if (turn)
		self->device.host->key(self->device.host,
				       self->options.encoders[nth][turn < 0].key);
}

static int by_time(const void *a, const void *b)
{
	const struct gpio_edge *first = a, *second = b;

	return (first->time > second->time) - (first->time < second->time);
}

/* libgpiod 1 has a queue for each line, and an encoder needs their edges back in order. */
static void on_edges(evutil_socket_t fd, short what, void *context)
{
	struct buttons *self = context;
	struct gpio_edge edges[EDGES_MAX];
	unsigned int count = 0, before;

	(void)fd, (void)what;
	do {
		before = count;
		for (unsigned int i = 0; i < self->lines->fd_count && count < EDGES_MAX; i++) {
			const int taken = self->port->read_edges(self->lines, i, edges + count,
								 EDGES_MAX - count);

			if (taken < 0) {
				fail(self);
				return;
			}
			count += (unsigned int)taken;
		}
	} while (count > before);
	qsort(edges, count, sizeof *edges, by_time);
	for (unsigned int i = 0; i < count; i++)
		take_edge(self, &edges[i]);
}

static void on_node_gone(void *context)
{
	errno = ENODEV;
	fail(context);
}

static void drop_event(struct event **event)
{
	if (*event)
		event_free(*event);
	*event = NULL;
}

static void detach(struct input_device *device)
{
	struct buttons *self = CONTAINER_OF(device, struct buttons, device);

	for (int i = 0; i < GPIO_REQUEST_MAX; i++) {
		drop_event(&self->readers[i]);
		drop_event(&self->contacts[i].settled);
	}
	node_watch_free(self->node_watch);
	self->node_watch = NULL;
	repeater_free(self->repeater);
	self->repeater = NULL;
	if (self->lines)
		self->port->release(self->lines);
	if (self->chip)
		self->port->close(self->chip);
	self->lines = NULL;
	self->chip = NULL;
}

/* A button that is already down gives no key until it has been let go. */
static bool listen_to_lines(struct buttons *self)
{
	struct event_base *base = self->device.host->base;
	uint32_t levels;

	if (self->port->get(self->lines, &levels) < 0)
		return false;
	for (int i = 0; i < (int)self->lines->request.count; i++) {
		self->contacts[i] =
			(struct contact){ self, evtimer_new(base, on_settled, &self->contacts[i]),
					  is_closed(self, levels, i) };
		if (!self->contacts[i].settled)
			return false;
	}
	for (int i = 0; i < self->options.encoder_count; i++) {
		const struct contact *pair = &self->contacts[self->options.button_count + 2 * i];

		encoder_start(&self->encoders[i], self->options.steps_per_detent, pair[0].closed,
			      pair[1].closed);
	}
	for (unsigned int i = 0; i < self->lines->fd_count; i++) {
		self->readers[i] =
			event_new(base, self->lines->fds[i], EV_READ | EV_PERSIST, on_edges, self);
		if (!self->readers[i] || event_add(self->readers[i], NULL) < 0)
			return false;
	}
	/* Older kernels do not wake the readers of a chip that is unplugged. */
	self->node_watch = node_watch_new(base, self->chip->path, on_node_gone, self);
	return true;
}

static bool attach(struct input_device *device, struct error *error)
{
	struct buttons *self = CONTAINER_OF(device, struct buttons, device);
	const struct buttons_options *options = &self->options;
	struct gpio_request request = { .mode = options->mode };
	struct gpio_wanted wanted[GPIO_REQUEST_MAX];

	for (int i = 0; i < options->button_count; i++)
		wanted[request.count++] =
			(struct gpio_wanted){ "key", i, options->buttons[i].line };
	for (int i = 0; i < 2 * options->encoder_count; i++)
		wanted[request.count++] =
			(struct gpio_wanted){ "encoder", i / 2,
					      options->encoders[i / 2][i % 2].line };
	self->chip = gpio_find_chip(self->port, options->chip, error);
	if (!self->chip)
		return false;
	memcpy(device->driver.device, self->chip->path, DEVICE_PATH_SIZE);
	if (!gpio_find_lines(self->chip, wanted, request.count, request.offsets, error))
		return false;
	self->lines = gpio_claim(self->chip, &request, error);
	self->repeater = repeater_new(device->host);
	return self->lines &&
	       ((self->repeater && listen_to_lines(self)) ||
		error_set(error, ERROR_DEVICE, NULL, "%s: cannot watch the buttons: %s",
			  self->chip->path, strerror(errno)));
}

struct driver *buttons_open(const struct buttons_options *options, const struct gpio_port *port,
			    struct driver_host *host, struct error *error)
{
	static const struct input_device_ops ops = { "gpio", attach, detach };
	struct buttons *self = malloc(sizeof *self);

	if (self)
		*self = (struct buttons){ .options = *options, .port = port };
	return input_device_open((struct input_device *)self, &ops, host, error);
}
