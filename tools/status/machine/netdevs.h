/* The network's devices: what lies on what, and which have a way to the outside. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>

#include "tools/status/machine/history.h"

struct netdev {
	char name[IF_NAMESIZE];
	char kind[16]; /* "" for hardware */
	int index;
	int master; /* the index of its bridge or bond, or 0 */
	int lower;  /* of what it is a VLAN on, or 0 */
	unsigned int flags;

	bool cabled;	 /* it is up, and so is some hardware below it, if it has any */
	bool only_radio; /* it is a bridge that has lost its cables, and still has Wi-Fi */
	bool inner;	 /* it reaches only guests */
	char address[INET6_ADDRSTRLEN];
};

struct netdevs {
	ARRAY_OF(struct netdev) list;
};

/* Asks the kernel, and works out `cabled` and `inner`. */
void netdevs_read(struct netdevs *netdevs, struct histories *histories);
/* "eth0:1" is eth0. NULL if there is none. */
struct netdev *netdevs_find(const struct netdevs *netdevs, const char *name);
/* Whether it is a port of that bridge, and leads out of the machine rather than to a guest. */
bool netdev_is_uplink_of(const struct netdev *port, const struct netdev *bridge);
bool netdev_is_vpn(const struct netdev *netdev);
bool netdev_is_bridge(const struct netdev *netdev);
