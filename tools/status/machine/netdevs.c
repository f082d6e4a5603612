#include "tools/status/machine/netdevs.h"

#include "common/ini/names.h"
#include "tools/status/machine/netlink.h"

/* A VLAN on a bridge on a VLAN on a bond is as deep as it gets. */
enum { LAYERS = 4 };

bool netdev_is_bridge(const struct netdev *netdev)
{
	return !strcmp(netdev->kind, "bridge");
}

bool netdev_is_uplink_of(const struct netdev *port, const struct netdev *bridge)
{
	static const char *const on_hardware[] = { "bond", "team", "vlan", "dsa", "macvlan", NULL };
	static const char *const cards[] = { "en*", "eth*", "wl*", "lan*", "wan*", "nic*", NULL };

	if (port->master != bridge->index || !netdev_is_bridge(bridge))
		return false;
	/* Xen's guests look like hardware, and a container's own card is a veth. */
	if (!*port->kind)
		return strncmp(port->name, "vif", 3) != 0;
	return name_is_among(port->kind, on_hardware) ||
	       (!strcmp(port->kind, "veth") && name_matches_any(port->name, cards));
}

static bool is_radio(const struct netdev *netdev)
{
	return !strncmp(netdev->name, "wl", 2);
}

bool netdev_is_vpn(const struct netdev *netdev)
{
	static const char *const kinds[] = { "tun",  "*wireguard", "amneziawg", "ovpn*",
					     "vti*", "xfrm",	   "sit",	"*gre*",
					     "ipip", "ip6tnl",	   "vxlan",	NULL };

	return name_matches_any(netdev->kind, kinds);
}

/* Guests keep a bridge up after its cable is pulled, or its only card is unplugged. */
static void judge_bridge(const struct netdevs *netdevs, struct netdev *bridge,
			 struct history *history)
{
	bool has_cable = false, has_socket = false, has_radio = false;

	FOR_EACH(const struct netdev, port, netdevs->list) {
		if (netdev_is_uplink_of(port, bridge)) {
			history->had_device = true;
			has_socket |= !is_radio(port);
			has_cable |= port->cabled && !is_radio(port);
			has_radio |= port->cabled && is_radio(port);
		}
	}
	bridge->inner = !history->had_device;
	bridge->only_radio = has_socket && !has_cable && has_radio;
	bridge->cabled &= has_cable || has_radio || bridge->inner;
}

static void follow_lower(const struct netdevs *netdevs, struct netdev *netdev)
{
	FOR_EACH(const struct netdev, lower, netdevs->list) {
		if (lower->index == netdev->lower) {
			netdev->cabled &= lower->cabled;
			netdev->inner = lower->inner;
		}
	}
}

void netdevs_read(struct netdevs *netdevs, struct histories *histories)
{
	static const char *const stacked[] = { "vlan", "macvlan", "ipvlan", NULL };

	netlink_list(netdevs);
	FOR_EACH(struct netdev, netdev, netdevs->list)
		netdev->cabled = netdev->flags & IFF_RUNNING;
	for (int layer = 0; layer < LAYERS; layer++) {
		FOR_EACH(struct netdev, netdev, netdevs->list) {
			if (netdev_is_bridge(netdev))
				judge_bridge(netdevs, netdev,
					     history_of(histories,
							phrase("bridge %s", netdev->name).text));
			else if (name_is_among(netdev->kind, stacked))
				follow_lower(netdevs, netdev);
		}
	}
}

struct netdev *netdevs_find(const struct netdevs *netdevs, const char *name)
{
	const size_t size = strcspn(name, ":");

	FOR_EACH(struct netdev, netdev, netdevs->list) {
		if (strlen(netdev->name) == size && !strncmp(netdev->name, name, size))
			return netdev;
	}
	return NULL;
}
