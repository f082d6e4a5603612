/* The bytes that each interface has carried, and their rates. */
#include <stdlib.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

enum { SPAN_LEAST_MS = 200, RECEIVE_FIELDS = 8, PEAK_LEAST = 128 * 1024, PEAK_FADES_IN = 256 };

static bool is_watched(const struct machine *machine, const char *name)
{
	const struct list *chosen = &machine->config->interfaces;

	for (int i = 0; i < chosen->count; i++) {
		if (!strcmp(chosen->items[i], name))
			return true;
	}
	return !strcmp(machine->main_interface, name);
}

/* Brings that interface to the place `at`, where it usually is already. Later ones stay known. */
static struct interface *place(struct machine *machine, int at, const char *name)
{
	struct interface *all = machine->interfaces, found = { .rates = { UNKNOWN, UNKNOWN } };
	int from = at;

	while (from < machine->interface_count && strcmp(all[from].name, name) != 0)
		from++;
	if (from < machine->interface_count)
		found = all[from];
	else if (from < INTERFACES_MAX)
		machine->interface_count++;
	if (from < INTERFACES_MAX && from != at)
		all[from] = all[at];
	all[at] = found;
	return &all[at];
}

static void count(struct interface *interface, const char *name, char *figures, uint64_t span_ms)
{
	interface->peak = MAX(interface->peak - interface->peak / PEAK_FADES_IN, PEAK_LEAST);
	for (enum direction way = 0; way < DIRECTIONS; way++) {
		const uint64_t bytes = strtoull(figures, &figures, 10);

		/* A counter starts again when its driver is reloaded. */
		if (*interface->name && bytes >= interface->counters[way])
			interface->rates[way] =
				(int64_t)(MIN(bytes - interface->counters[way], INT64_MAX / 1000) *
					  1000 / span_ms);
		interface->bytes[way] = interface->counters[way] = bytes;
		interface->peak = MAX(interface->peak, interface->rates[way]);
		for (int i = 1; i < RECEIVE_FIELDS; i++)
			(void)strtoull(figures, &figures, 10);
	}
	KEEP(interface->name, name);
}

/* A bridge counts only the machine's own traffic. That of its guests passes its uplinks too. */
static void count_uplinks(const struct machine *machine, struct interface *interface,
			  const struct netdev *bridge)
{
	struct interface sum = { .name = "" };
	bool has_uplink = false;

	FOR_EACH(const struct netdev, port, machine->netdevs.list) {
		const struct interface *uplink = netdev_is_uplink_of(port, bridge)
							 ? machine_interface(machine, port->name)
							 : NULL;

		has_uplink |= uplink != NULL;
		for (enum direction way = 0; uplink && way < DIRECTIONS; way++) {
			sum.bytes[way] += uplink->counters[way];
			sum.rates[way] = MIN(sum.rates[way], uplink->rates[way]) < 0
						 ? UNKNOWN
						 : sum.rates[way] + MIN(uplink->rates[way],
									INT64_MAX - sum.rates[way]);
		}
	}
	for (enum direction way = 0; has_uplink && way < DIRECTIONS; way++) {
		interface->bytes[way] = sum.bytes[way];
		interface->rates[way] = sum.rates[way];
		interface->peak = MAX(interface->peak, sum.rates[way]);
	}
}

static void follow_bridges(struct machine *machine)
{
	FOR_EACH(const struct netdev, netdev, machine->netdevs.list) {
		for (int i = 0; netdev_is_bridge(netdev) && i < machine->interface_count; i++) {
			struct interface *interface = &machine->interfaces[i];

			if (strcmp(interface->name, netdev->name) != 0)
				continue;
			interface->down |= !netdev->cabled;
			count_uplinks(machine, interface, netdev);
		}
	}
}

void read_traffic(struct machine *machine, uint64_t now)
{
	static const char *const down[] = { "down", "lowerlayerdown", "notpresent", NULL };
	char line[512];
	FILE *file;
	int at = 0;

	if (now < machine->traffic_at + SPAN_LEAST_MS)
		return;
	file = file_open(machine->root, "proc/net/dev");
	while (file && at < INTERFACES_MAX && fgets(line, sizeof line, file)) {
		char *figures = line + strspn(line, " ");
		const char *name = strsep(&figures, ":");
		struct interface *interface;

		if (!figures)
			continue;
		interface = place(machine, at++, name);
		count(interface, name, figures, now - machine->traffic_at);
		interface->down =
			is_watched(machine, name) &&
			name_is_among(file_line(machine->root,
						phrase("sys/class/net/%s/operstate", name).text)
					      .text,
				      down);
	}
	if (file)
		fclose(file);
	machine->interface_count = at;
	machine->traffic_at = now;
	follow_bridges(machine);
}
