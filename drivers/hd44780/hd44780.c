#include "drivers/hd44780/hd44780.h"

#include <stdlib.h>

#include "drivers/worker/worker.h"

struct whole {
	struct hd44780 hd44780;
	struct hd44780_options options;
};

static struct bus *bus_of(const struct display *display)
{
	return CONTAINER_OF(display, struct hd44780, display)->panel.bus;
}

static void paint(const struct display *display, const struct glass *glass,
		  const struct levels *levels, void *picture)
{
	image_from_glass(picture, bus_of(display)->options, glass, *levels);
}

static bool open_display(struct display *display, bool lit, struct error *error)
{
	struct bus *bus = bus_of(display);
	const bool open = bus->ops->open(bus, lit, error);

	display->fd = bus->fd;
	return open;
}

static bool show(struct display *display, const void *picture, enum display_work work,
		 struct error *error)
{
	struct hd44780 *self = CONTAINER_OF(display, struct hd44780, display);
	struct bus *bus = self->panel.bus;

	if (!panel_show(&self->panel, picture, work, error))
		return false;
	display->rate = bus->rate;
	if (*bus->warning.text)
		display->warning = bus->warning;
	*bus->warning.text = '\0';
	display->checks = self->panel.read_back.checks;
	return true;
}

static void poll_buttons(struct display *display)
{
	bus_of(display)->ops->read_buttons(bus_of(display));
}

static void close_display(struct display *display)
{
	bus_of(display)->ops->close(bus_of(display));
}

static void destroy(struct display *display)
{
	bus_free(bus_of(display));
	free(CONTAINER_OF(display, struct whole, hd44780.display));
}

void hd44780_init(struct hd44780 *self, struct bus *bus)
{
	static const struct display_ops ops = {
		.paint = paint,
		.open = open_display,
		.show = show,
		.poll = poll_buttons,
		.close = close_display,
		.destroy = destroy,
	};

	*self = (struct hd44780){ .panel.bus = bus };
	self->display = (struct display){
		.ops = &ops,
		.picture_size = sizeof(struct image),
		.repair_seconds = bus->options->repair_seconds,
		.poll_ns = bus->poll_ns,
		.leash = bus->leash,
		.device = bus->device,
		.fd = -1,
		.keypad = &bus->keypad,
	};
}

static struct display *create(const void *options, struct leash *leash)
{
	struct whole *whole = malloc(sizeof *whole);
	struct bus *bus;

	if (!whole)
		return NULL;
	whole->options = *(const struct hd44780_options *)options;
	bus = whole->options.bus->create(&whole->options, leash);
	if (!bus) {
		free(whole);
		return NULL;
	}
	hd44780_init(&whole->hd44780, bus);
	return &whole->hd44780.display;
}

struct driver *hd44780_open(const struct hd44780_options *options, bool lit,
			    struct driver_host *host, struct error *error)
{
	const struct worker_plan plan = {
		.create = create,
		.options = options,
		.glass = &options->glass,
		.levels = options->levels,
		.group = options->group,
	};

	return worker_open(&plan, lit, host, error);
}
