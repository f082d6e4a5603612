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
	return bus_of(display)->ops->open(bus_of(display), lit, error);
}

static bool show(struct display *display, const void *picture, enum display_work work,
		 struct error *error)
{
	struct hd44780 *self = CONTAINER_OF(display, struct hd44780, display);

	return panel_show(&self->panel, picture, work, error);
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

void hd44780_init(struct hd44780 *self, const struct hd44780_options *options, struct leash *leash)
{
	static const struct display_ops ops = {
		.paint = paint,
		.open = open_display,
		.show = show,
		.poll = poll_buttons,
		.close = close_display,
		.destroy = destroy,
	};

	*self = (struct hd44780){ .display = {
					  .ops = &ops,
					  .picture_size = sizeof(struct image),
					  .repair_seconds = options->repair_seconds,
					  .leash = leash,
					  .fd = -1,
				  } };
}

static struct display *create(const void *options, struct leash *leash)
{
	struct whole *whole = malloc(sizeof *whole);
	struct hd44780 *self;

	if (!whole)
		return NULL;
	self = &whole->hd44780;
	whole->options = *(const struct hd44780_options *)options;
	hd44780_init(self, &whole->options, leash);
	self->panel.bus = whole->options.bus->create(&whole->options, &self->display);
	if (self->panel.bus)
		return &self->display;
	free(whole);
	return NULL;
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
