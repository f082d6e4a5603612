/*
 * The interfaces that matter and have lost their link, although some other address may be left. A
 * second way out, such as Wi-Fi, makes up for the first.
 */
#include "tools/status/machine/readers.h"

static void note_unplugged(struct machine *machine, const char *name)
{
	struct list *unplugged = &machine->unplugged;

	if (unplugged->count < LIST_MAX)
		unplugged->items[unplugged->count++] = name;
}

static void judge_chosen(struct machine *machine, const char *name)
{
	const struct netdev *netdev = netdevs_find(&machine->netdevs, name);
	struct history *history = history_of(&machine->histories, phrase("link %s", name).text);
	const bool cabled = netdev && netdev->cabled;

	history->had_device |= cabled && !netdev->inner && !netdev_is_vpn(netdev);
	history->was_there |= netdev != NULL;
	if (history->had_device && !cabled)
		note_unplugged(machine, name);
	if (!history->was_there && !machine_interface(machine, name))
		gaps_note(
			&machine->gaps, GAP_SOON,
			"Interface=%s, because there is none of that name. Choose one that --list has.",
			name);
}

void read_cables(struct machine *machine)
{
	const struct list *chosen = &machine->config->interfaces;
	const struct netdev *way_out = netdevs_find(&machine->netdevs, machine->last_way_out);

	machine->unplugged.count = 0;
	if (*machine->last_way_out && (!way_out || !way_out->cabled || way_out->only_radio))
		note_unplugged(machine, machine->last_way_out);
	for (int i = 0; i < chosen->count; i++)
		judge_chosen(machine, chosen->items[i]);
}
