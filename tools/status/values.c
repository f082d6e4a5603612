#include "tools/status/values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum argument { NO_ARGUMENT, FORMAT, PATH, INTERFACE, ARRAY, FAN, POOL, DRIVE };
enum part { PERCENT, USED, FREE, SIZE, STATE, MINUTES };

struct question {
	const struct machine *machine;
	const char *argument;
	int part; /* from the table */
};

static const struct value nothing = { { "-" }, UNKNOWN };

static struct value text(const char *words)
{
	return *words ? (struct value){ phrase("%s", words), UNKNOWN } : nothing;
}

static struct value percent(int promille)
{
	return promille < 0 ? nothing : (struct value){ phrase_percent(promille), promille };
}

static struct value space(enum part part, int promille, uint64_t used, uint64_t free, uint64_t size)
{
	if (part == PERCENT)
		return percent(promille);
	return (struct value){ phrase_size(part == USED	  ? used
					   : part == FREE ? free
							  : size),
			       part == USED   ? promille
			       : part == FREE ? 1000 - promille
					      : 1000 };
}

static struct value memory_space(enum part part, int64_t free, int64_t size)
{
	const uint64_t used = (uint64_t)(size - free);

	return size < 0 ? nothing
			: space(part, promille_of(used, (uint64_t)size), used, (uint64_t)free,
				(uint64_t)size);
}

/* `part` is where the machine has it. */
static struct value member(struct question q)
{
	return text((const char *)q.machine + q.part);
}

static struct value address(struct question q)
{
	const struct netdev *netdev = netdevs_find(&q.machine->netdevs, q.argument);

	if (!*q.argument)
		return text(q.machine->address);
	/* An alias such as eth0:1 is no interface of its own. */
	return netdev && !strchr(q.argument, ':') ? text(netdev->address) : nothing;
}

static struct value uptime(struct question q)
{
	return q.machine->uptime_s < 0 ? nothing
				       : text(phrase_span(q.machine->uptime_s, true).text);
}

static struct value now(struct question q)
{
	return text(phrase_time(q.machine->time, *q.argument ? q.argument
						 : q.part    ? "%F"
							     : "%R")
			    .text);
}

static struct value cpu(struct question q)
{
	return percent(q.machine->cpu_promille);
}

static struct value memory(struct question q)
{
	return memory_space(q.part, q.machine->memory_free, q.machine->memory_size);
}

static struct value swap(struct question q)
{
	return memory_space(q.part, q.machine->swap_free, q.machine->swap_size);
}

/* Its bar is full where the alert begins. */
static struct value heat(struct question q)
{
	const struct config *config = q.machine->config;

	if (!q.machine->has_heat)
		return nothing;
	return (struct value){ phrase_heat(q.machine->millidegrees, config->fahrenheit),
			       CLAMP(q.machine->millidegrees / config->hot_celsius, 0, 1000) };
}

static struct value disk_space(struct question q, const struct disk *found)
{
	if (found && found->partial && q.part == FREE)
		return text(phrase_size(found->space.free).text);
	if (!found || found->partial)
		return nothing;
	return space(q.part, 10 * disk_percent(found), found->space.used, found->space.free,
		     found->space.size);
}

static struct value disk(struct question q)
{
	return disk_space(q, machine_disk(q.machine, *q.argument ? q.argument : "/"));
}

static struct value pool(struct question q)
{
	FOR_EACH(const struct disk, each, q.machine->disks) {
		if (each->is_pool && each->known &&
		    (!*q.argument || !strcmp(each->key, q.argument)))
			return disk_space(q, each);
	}
	return nothing;
}

static const struct interface *interface_of(struct question q)
{
	return machine_interface(q.machine, *q.argument ? q.argument : q.machine->main_interface);
}

static struct value rate(struct question q)
{
	const struct interface *found = interface_of(q);

	if (!found || found->rates[q.part] < 0)
		return nothing;
	return (struct value){ phrase_rate(found->rates[q.part]),
			       promille_of((uint64_t)found->rates[q.part], (uint64_t)found->peak) };
}

static struct value total(struct question q)
{
	const struct interface *found = interface_of(q);

	return found ? text(phrase_size(found->bytes[q.part]).text) : nothing;
}

static struct value array(struct question q)
{
	for (int i = 0; i < q.machine->arrays.count; i++) {
		if (!*q.argument || !strcmp(q.machine->arrays.items[i].name, q.argument))
			return text(q.machine->arrays.items[i].state);
	}
	return nothing;
}

/* Without a name, the worst disk's health or the hottest one's heat. */
static struct value smart(struct question q)
{
	const struct drive *found = NULL;

	FOR_EACH(const struct drive, each, q.machine->drives)
		found = strcmp(each->name, q.argument) ? found : each;
	if (!*q.argument)
		found = q.part ? machine_hottest_drive(q.machine) : machine_worst_drive(q.machine);
	if (!found || (q.part && found->celsius == UNKNOWN))
		return nothing;
	return text(q.part ? phrase_heat(1000 * found->celsius, q.machine->config->fahrenheit).text
			   : found->state);
}

static struct value whole_number(int number)
{
	return number < 0 ? nothing : text(phrase("%d", number).text);
}

/* `part` is where the machine has it. */
static struct value counter(struct question q)
{
	return whole_number(*(const int *)(const void *)((const char *)q.machine + q.part));
}

static struct value battery(struct question q)
{
	const struct battery *found = machine_battery(q.machine);

	if (!found)
		return nothing;
	if (q.part == MINUTES)
		return whole_number(found->minutes);
	return q.part == STATE ? text(found->state) : percent(10 * found->percent);
}

/* Without a name, the fastest. */
static struct value fan(struct question q)
{
	int speed = UNKNOWN;

	FOR_EACH(const struct fan, each, q.machine->fans) {
		if (!*q.argument || !strcmp(each->name, q.argument))
			speed = MAX(speed, each->speed);
	}
	return whole_number(speed);
}

#define COUNTER(name) counter, offsetof(struct machine, name), NO_ARGUMENT
#define MEMBER(name) member, offsetof(struct machine, name), NO_ARGUMENT

static const struct name {
	const char *name;
	struct value (*get)(struct question question);
	int part;
	enum argument argument;
} names[] = {
	{ "host", MEMBER(host) },
	{ "kernel", MEMBER(kernel) },
	{ "address", address, 0, INTERFACE },
	{ "interface", MEMBER(main_interface) },
	{ "uptime", uptime, 0, NO_ARGUMENT },
	{ "time", now, false, FORMAT },
	{ "date", now, true, FORMAT },
	{ "cpu", cpu, 0, NO_ARGUMENT },
	{ "load", MEMBER(loads[0]) },
	{ "load.5", MEMBER(loads[1]) },
	{ "load.15", MEMBER(loads[2]) },
	{ "mem", memory, PERCENT, NO_ARGUMENT },
	{ "mem.used", memory, USED, NO_ARGUMENT },
	{ "mem.free", memory, FREE, NO_ARGUMENT },
	{ "mem.size", memory, SIZE, NO_ARGUMENT },
	{ "swap", swap, PERCENT, NO_ARGUMENT },
	{ "swap.used", swap, USED, NO_ARGUMENT },
	{ "temp", heat, 0, NO_ARGUMENT },
	{ "battery", battery, PERCENT, NO_ARGUMENT },
	{ "battery.state", battery, STATE, NO_ARGUMENT },
	{ "failed", COUNTER(failed_count) },
	{ "array", array, 0, ARRAY },
	{ "disk", disk, PERCENT, PATH },
	{ "disk.used", disk, USED, PATH },
	{ "disk.free", disk, FREE, PATH },
	{ "disk.size", disk, SIZE, PATH },
	{ "net.in", rate, INWARD, INTERFACE },
	{ "net.out", rate, OUTWARD, INTERFACE },
	{ "net.received", total, INWARD, INTERFACE },
	{ "net.sent", total, OUTWARD, INTERFACE },
	/* See FIRST_NAMES. */
	{ "battery.minutes", battery, MINUTES, NO_ARGUMENT },
	{ "pool", pool, PERCENT, POOL },
	{ "pool.free", pool, FREE, POOL },
	{ "smart", smart, false, DRIVE },
	{ "smart.temp", smart, true, DRIVE },
	{ "fan", fan, 0, FAN },
	{ "containers", COUNTER(containers) },
	{ "vms", COUNTER(virtual_machines) },
};

/*
 * These many were there in the first release. A file may have a [value] of any later name, which
 * then takes the place of ours.
 */
enum { FIRST_NAMES = 30 };

/* The built-in ones come first, then the owner's. NULL after the last. */
static const char *name_at(const struct config *config, size_t place)
{
	if (place < COUNT(names))
		return names[place].name;
	return place - COUNT(names) < (size_t)config->value_count
		       ? config->values[place - COUNT(names)].name
		       : NULL;
}

/* The last of that name; or a place beyond all. */
static size_t place_of(const struct config *config, const char *name)
{
	size_t found = COUNT(names) + OWN_MAX;

	for (size_t place = 0; name_at(config, place); place++)
		found = strcasecmp(name_at(config, place), name) ? found : place;
	return found;
}

bool value_is_known(const struct config *config, const char *name)
{
	return name_at(config, place_of(config, name)) != NULL;
}

bool value_is_taken(const struct config *config, const char *name)
{
	const size_t place = place_of(config, name);

	return place < FIRST_NAMES || (place >= COUNT(names) && name_at(config, place));
}

unsigned int value_extras(const struct config *config, const char *name)
{
	const size_t place = place_of(config, name);

	if (place < FIRST_NAMES || place >= COUNT(names))
		return 0;
	if (names[place].get == fan)
		return EXTRA_FANS;
	return names[place].get == counter ? EXTRA_GUESTS : 0;
}

const char *value_near(const struct config *config, const char *name)
{
	const char *nearest = NULL;

	for (size_t place = 0; name_at(config, place); place++)
		nearest = name_is_nearer(name, name_at(config, place), nearest)
				  ? name_at(config, place)
				  : nearest;
	return nearest;
}

static enum argument argument_of(const struct config *config, const char *name)
{
	const size_t place = place_of(config, name);

	return place < COUNT(names) ? names[place].argument : NO_ARGUMENT;
}

bool value_takes_argument(const struct config *config, const char *name)
{
	return argument_of(config, name) != NO_ARGUMENT;
}

bool value_takes_path(const struct config *config, const char *name)
{
	return argument_of(config, name) == PATH;
}

/* As a bar, a line that begins with a number is that many percent. */
static struct value own(const struct job *job)
{
	struct value value = text(job_line(job));
	char *end;
	const double number = strtod(job_line(job), &end);

	if (end != job_line(job) && number >= 0)
		value.promille = (int)(10 * MIN(number, 100));
	return value;
}

struct value value_of(const struct machine *machine, const char *name, const char *argument)
{
	const size_t place = place_of(machine->config, name);

	if (*argument && !value_takes_argument(machine->config, name))
		return nothing;
	if (place < COUNT(names))
		return names[place].get((struct question){ machine, argument, names[place].part });
	return name_at(machine->config, place) ? own(&machine->values[place - COUNT(names)])
					       : nothing;
}

/* "" for one that is passed over, and NULL after the last. */
static const char *argument_at(const struct machine *machine, enum argument kind, int place)
{
	if ((kind == PATH || kind == POOL) && place < machine->disks.count) {
		const struct disk *each = &machine->disks.items[place];

		if (kind == POOL)
			return each->is_pool ? each->key : "";
		return *each->path == '/' && machine_disk(machine, each->path) == each ? each->path
										       : "";
	}
	if (kind == DRIVE && place < machine->drives.count)
		return machine->drives.items[place].name;
	if (kind == FAN && place < machine->fans.count)
		return machine->fans.items[place].name;
	if (kind == INTERFACE && place < machine->interface_count)
		return machine->interfaces[place].name;
	return kind == ARRAY && place < machine->arrays.count ? machine->arrays.items[place].name
							      : NULL;
}

void values_print(const struct machine *machine, FILE *out)
{
	const char *name, *argument;

	for (size_t i = 0; (name = name_at(machine->config, i)); i++) {
		if (place_of(machine->config, name) != i)
			continue;
		fprintf(out, "%-28s %s\n", phrase("{%s}", name).text,
			value_of(machine, name, "").phrase.text);
		for (int k = 0;
		     i < COUNT(names) && (argument = argument_at(machine, names[i].argument, k));
		     k++) {
			if (*argument)
				fprintf(out, "%-28s %s\n", phrase("{%s:%s}", name, argument).text,
					value_of(machine, name, argument).phrase.text);
		}
	}
}
