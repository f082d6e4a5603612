/*
 * A bus clocks bytes into one or two controllers and keeps their timing.
 *
 * The first call that fails is kept in `cause`; after it nothing is sent until the bus is
 * opened again. Callers therefore look only at what `flush` returns.
 */
#pragma once

#include <stdlib.h>

#include "drivers/hd44780/options.h"
#include "drivers/worker/display.h"

/* Longer than a contact bounces, shorter than the quickest press. */
#define BUTTON_POLL_NS (30 * NS_PER_MS)

struct bus;
struct image;

enum transfer {
	SEND_INSTRUCTION,
	SEND_DATA,
	/* One strobe whatever the bus's width, for a controller whose mode is not known. */
	SEND_WAKE,
};

struct bus_ops {
	/* Claims the device, with E low and the backlight as `lit` says. */
	bool (*open)(struct bus *bus, bool lit, struct error *error);
	void (*close)(struct bus *bus);
	void (*destroy)(struct bus *bus);
	/*
	 * Distrusts all that the device and the controllers were told, and leaves them alone for
	 * `quiet_ns`. Waits are timed from here on.
	 */
	void (*restart)(struct bus *bus, uint64_t quiet_ns);
	/* `chips` is a mask of controllers, which then count as busy for `busy_ns`. */
	void (*send)(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
		     uint64_t busy_ns);
	/* Optional. */
	void (*set_backlight)(struct bus *bus, const struct image *image);
	/* Optional: for an adapter that sets the backlight or the contrast by a command. */
	void (*set_levels)(struct bus *bus, const struct image *image);
	/* Sends what is still queued. False if anything failed since the bus was opened. */
	bool (*flush)(struct bus *bus, struct error *error);
	/*
	 * With `read_back`: one controller's status, or with `data` a byte of its memory, once it
	 * is ready. It then counts as busy for `busy_ns`. Returns -1 if nothing was read.
	 */
	int (*read)(struct bus *bus, int controller, bool data, uint64_t busy_ns);
	/* Tells the display's keypad of its buttons; every `poll_ns`, and whenever `fd` is
	 * readable. */
	void (*read_buttons)(struct bus *bus);
};

struct bus {
	const struct bus_ops *ops;
	const struct hd44780_options *options;
	struct clock *clock;
	/* The bus keeps it up to date. Once its leash is pulled, no further byte is begun. */
	struct display *display;
	int cause;	      /* an errno value */
	bool may_poll;	      /* the busy flag has been seen to work; cleared by `restart` */
	uint64_t read_gap_ns; /* from the last byte sent to the last read, as near as is known */
	bool lost_state;      /* the panel may hold anything; cleared by `restart` */
	bool keeps_step;      /* it takes whole bytes, so the panel needs no wake-ups */
	bool keeps_time;      /* it waits for each controller, so taking turns gains nothing */
	int littered_cells;   /* from the first on, by `set_levels`; cleared by the panel */
	int jump_cells;	      /* how many unchanged cells cost less than an address */
	void *port_memory;    /* to be freed after the bus */
};

static inline struct bus bus_with(const struct bus_ops *ops, const struct hd44780_options *options,
				  struct clock *clock, struct display *display)
{
	return (struct bus){ .ops = ops, .options = options, .clock = clock, .display = display };
}

/* For a `create`: `bus` may be NULL, and frees `port` with itself. */
static inline struct bus *bus_owning(struct bus *bus, void *port)
{
	if (bus)
		bus->port_memory = port;
	else
		free(port);
	return bus;
}

static inline void bus_free(struct bus *bus)
{
	void *port_memory = bus->port_memory;

	bus->ops->destroy(bus);
	free(port_memory);
}

/* A way to reach a panel. Each file in buses/ has one. */
struct bus_kind {
	/* On the machine's own port. The arguments must outlive it. NULL if memory ran out. */
	struct bus *(*create)(const struct hd44780_options *options, struct display *display);
	/* For the test pattern: the device, and optionally what carries a signal (false if nothing
	 * does). */
	void (*name_device)(const struct hd44780_options *options, char *text, size_t size);
	bool (*name_wire)(const struct hd44780_options *options, enum signal signal, char *text,
			  size_t size);
	const char *read_setting; /* the setting that allows reading, if there is one */
};
