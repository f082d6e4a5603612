#include "drivers/hd44780/buses/gpio.h"

#include <stdio.h>
#include <string.h>

#include "drivers/hd44780/buses/pins.h"
#include "drivers/hd44780/image.h"
#include "drivers/ports/gpio/lookup.h"

/* Lines that were requested together. Data lines are apart only if they must turn round. */
struct group {
	struct gpio_chip *chip;
	struct gpio_lines *lines;
	uint32_t signals;
	bool turns;
};

struct gpio_bus {
	struct pin_bus pins;
	const struct gpio_port *port;
	struct gpio_chip *chips[SIGNAL_COUNT + 1]; /* each is open once */
	struct group groups[SIGNAL_COUNT]; /* the first has E, and R/W comes before the data */
	int chip_count, group_count;
};

static struct gpio_bus *gpio_bus_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct gpio_bus, pins.bus);
}

/* From a bit for each signal to a bit for each line of the group. */
static uint32_t pack(const struct group *group, uint32_t levels)
{
	uint32_t packed = 0;

	for (int signal = SIGNAL_COUNT - 1; signal >= 0; signal--) {
		if (group->signals & BIT(signal))
			packed = packed << 1 | (levels >> signal & 1);
	}
	return packed;
}

static int await_writes(const struct gpio_bus *p, const struct group *group)
{
	uint32_t ignored;

	/* A read cannot overtake a write. */
	return gpio_posts_writes(group->chip) ? p->port->get(group->lines, &ignored) : 0;
}

/* Nothing keeps the writes of two chips in order, so there each is seen through. */
static int set(struct pin_bus *pins, uint32_t changes)
{
	const struct gpio_bus *p = gpio_bus_of(&pins->bus);

	for (int i = p->group_count - 1; i >= 0; i--) {
		const struct group *group = &p->groups[i];

		if (!(changes & group->signals) || (group->turns && pins->reading))
			continue;
		if (p->port->set(group->lines, pack(group, pins->levels)) < 0 ||
		    (p->chip_count > 1 && await_writes(p, group) < 0))
			return -1;
	}
	return 0;
}

static int settle(struct pin_bus *pins)
{
	const struct gpio_bus *p = gpio_bus_of(&pins->bus);

	return p->chip_count > 1 ? 0 : await_writes(p, &p->groups[0]);
}

static int turn(struct pin_bus *pins)
{
	const struct gpio_bus *p = gpio_bus_of(&pins->bus);

	for (const struct group *group = p->groups; group < p->groups + p->group_count; group++) {
		if (group->turns &&
		    (p->port->turn(group->lines, !pins->reading, pack(group, pins->levels)) < 0 ||
		     (p->chip_count > 1 && await_writes(p, group) < 0)))
			return -1;
	}
	return 0;
}

static int sample(struct pin_bus *pins, uint32_t *data)
{
	const struct gpio_bus *p = gpio_bus_of(&pins->bus);
	uint32_t packed;

	for (const struct group *group = p->groups; group < p->groups + p->group_count; group++) {
		if (!group->turns)
			continue;
		if (p->port->get(group->lines, &packed) < 0)
			return -1;
		for (enum signal signal = 0; signal <= SIGNAL_D7; signal++) {
			*data |= (packed & group->signals >> signal & 1) << signal;
			packed >>= group->signals >> signal & 1;
		}
	}
	return 0;
}

static void set_backlight(struct bus *bus, const struct image *image)
{
	pins_set_backlight(bus, image->lit);
}

static void close_bus(struct bus *bus)
{
	struct gpio_bus *p = gpio_bus_of(bus);

	while (p->group_count > 0) {
		if (p->groups[--p->group_count].lines)
			p->port->release(p->groups[p->group_count].lines);
	}
	while (p->chip_count > 0)
		p->port->close(p->chips[--p->chip_count]);
}

/* Returns the one that is kept open for it. */
static struct gpio_chip *keep_chip(struct gpio_bus *p, struct gpio_chip *chip)
{
	for (int i = 0; i < p->chip_count; i++) {
		if (strcmp(p->chips[i]->path, chip->path) != 0)
			continue;
		if (p->chips[i] != chip)
			p->port->close(chip);
		return p->chips[i];
	}
	return p->chips[p->chip_count++] = chip;
}

static void add_to_group(struct gpio_bus *p, struct gpio_chip *chip, enum signal signal)
{
	const bool turns = p->pins.bus.options->read_back && signal <= SIGNAL_D7;
	int i = 0;

	while (i < p->group_count && (p->groups[i].chip != chip || p->groups[i].turns != turns))
		i++;
	if (i == p->group_count)
		p->groups[p->group_count++] = (struct group){ .chip = chip, .turns = turns };
	p->groups[i].signals |= BIT(signal);
}

static bool find_chips(struct gpio_bus *p, struct gpio_wanted wanted[SIGNAL_COUNT],
		       struct error *error)
{
	static const enum signal order[SIGNAL_COUNT] = {
		SIGNAL_EN, SIGNAL_EN2, SIGNAL_RW, SIGNAL_RS, SIGNAL_BL, 0, 1, 2, 3, 4, 5, 6, 7
	};
	const struct gpio_wiring *wiring = &p->pins.bus.options->gpio;
	struct gpio_chip *usual = NULL, *chip;

	if (!wiring->chipless) {
		usual = gpio_find_chip(p->port, wiring->chip, error);
		if (!usual)
			return false;
		keep_chip(p, usual);
	}
	for (size_t i = 0; i < COUNT(order); i++) {
		wanted[order[i]] =
			(struct gpio_wanted){ signal_setting(order[i]), 0, wiring->pins[order[i]] };
		if (!*wiring->pins[order[i]])
			continue;
		chip = gpio_find_pin(p->port, usual, &wanted[order[i]], error);
		if (!chip)
			return false;
		add_to_group(p, keep_chip(p, chip), order[i]);
	}
	return true;
}

static bool find_lines(const struct gpio_bus *p, struct gpio_chip *chip,
		       const struct gpio_wanted *wanted, unsigned int *offsets, struct error *error)
{
	struct gpio_wanted here[SIGNAL_COUNT];
	unsigned int found[SIGNAL_COUNT], count = 0;
	uint32_t signals = 0;

	for (int i = 0; i < p->group_count; i++)
		signals |= p->groups[i].chip == chip ? p->groups[i].signals : 0;
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (signals & BIT(signal))
			here[count++] = wanted[signal];
	}
	if (!gpio_find_lines(chip, here, count, found, error))
		return false;
	for (int signal = SIGNAL_COUNT - 1; signal >= 0 && count > 0; signal--) {
		if (signals & BIT(signal))
			offsets[signal] = found[--count];
	}
	return true;
}

static bool claim(struct gpio_bus *p, struct group *group, const unsigned int *offsets,
		  struct error *error)
{
	struct gpio_request request = { .mode = GPIO_OUTPUT,
					.levels = pack(group, p->pins.levels) };

	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (group->signals & BIT(signal))
			request.offsets[request.count++] = offsets[signal];
	}
	group->lines = gpio_claim(group->chip, &request, error);
	return group->lines != NULL;
}

static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct gpio_bus *p = gpio_bus_of(bus);
	struct gpio_wanted wanted[SIGNAL_COUNT];
	unsigned int offsets[SIGNAL_COUNT] = { 0 };
	bool good;

	pins_reset(&p->pins, lit);
	good = find_chips(p, wanted, error);
	if (p->chip_count > 0)
		snprintf(bus->display->device, sizeof bus->display->device, "%s",
			 p->chips[0]->path);
	for (int i = 0; i < p->chip_count && good; i++)
		good = find_lines(p, p->chips[i], wanted, offsets, error);
	for (int i = 0; i < p->group_count && good; i++)
		good = claim(p, &p->groups[i], offsets, error);
	if (!good)
		close_bus(bus);
	pins_disturbed(&p->pins);
	return good;
}

static void destroy(struct bus *bus)
{
	close_bus(bus);
	free(gpio_bus_of(bus));
}

struct bus *gpio_bus_new(const struct hd44780_options *options, const struct gpio_port *port,
			 struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = {
		.open = open_bus,
		.close = close_bus,
		.destroy = destroy,
		.restart = pins_restart,
		.send = pins_send,
		.set_backlight = set_backlight,
		.flush = pins_flush,
		.read = pins_read,
	};
	static const struct wire_ops wires = { set, settle, turn, sample };
	struct gpio_bus *p = calloc(1, sizeof *p);

	if (!p)
		return NULL;
	p->pins =
		(struct pin_bus){ .bus = bus_with(&ops, options, clock, display), .wires = &wires };
	p->port = port;
	return &p->pins.bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	return gpio_bus_new(options, gpio_system_port(), real_clock(), display);
}

static void name_device(const struct hd44780_options *options, char *text, size_t size)
{
	if (options->gpio.chipless)
		snprintf(text, size, "GPIO lines");
	else
		snprintf(text, size, "GPIO chip %s",
			 *options->gpio.chip ? options->gpio.chip : "of the Pi's header");
}

bool gpio_bus_name_wire(const struct hd44780_options *options, enum signal signal, char *text,
			size_t size)
{
	snprintf(text, size, "line %s", options->gpio.pins[signal]);
	return options->gpio.pins[signal][0] != '\0';
}

const struct bus_kind gpio_bus = { .create = create,
				   .name_device = name_device,
				   .name_wire = gpio_bus_name_wire,
				   .read_setting = "BusyFlag" };
