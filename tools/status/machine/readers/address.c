/*
 * The address by which the owner reaches the machine. Routes come from /proc, and addresses from
 * the kernel.
 */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/route.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

/* A router has more lines, with its defaults among the first. */
enum { ROUTE_LINES_MAX = 2048, WORDS = 11 };
/* In /proc/net/if_inet6: temporary, a duplicate, deprecated, or still being tried. */
enum { NOT_LASTING = 0x01 | 0x08 | 0x20 | 0x40 };

struct route {
	int family;
	char interface[IF_NAMESIZE]; /* "" for any that leads outside */
	in_addr_t gateway;
	uint64_t metric;
};

struct network {
	struct machine *machine;
	struct ifaddrs *all;
	ARRAY_OF(struct route) defaults; /* IPv4's first, and then by their metrics */
	ARRAY_OF(struct in6_addr) passing;
};

static void read_defaults(struct network *network, int family)
{
	const bool ipv4 = family == AF_INET;
	FILE *file =
		file_open(network->machine->root, ipv4 ? "proc/net/route" : "proc/net/ipv6_route");
	char line[256], *words[WORDS], *rest;

	for (int i = 0; file && i < ROUTE_LINES_MAX && fgets(line, sizeof line, file); i++) {
		struct route *route;

		for (int word = 0; word < WORDS; word++)
			words[word] = strtok_r(word ? NULL : line, " \t\n", &rest);
		if (!words[9] || strcmp(words[ipv4 ? 7 : 1], ipv4 ? "00000000" : "00") != 0 ||
		    strtoul(words[ipv4 ? 3 : 8], NULL, 16) & RTF_REJECT ||
		    !(route = APPEND(network->defaults)))
			continue;
		route->family = family;
		KEEP(route->interface, words[ipv4 ? 0 : 9]);
		route->gateway = ipv4 ? (in_addr_t)strtoul(words[2], NULL, 16) : 0;
		route->metric = strtoull(words[ipv4 ? 6 : 5], NULL, ipv4 ? 10 : 16);
	}
	if (file)
		fclose(file);
}

static int by_preference(const void *one, const void *other)
{
	const struct route *first = one, *second = other;

	if (first->family != second->family)
		return first->family == AF_INET ? -1 : 1;
	if (first->metric != second->metric)
		return first->metric < second->metric ? -1 : 1;
	return strcmp(first->interface, second->interface);
}

/* A privacy address changes every day. */
static void read_passing(struct network *network)
{
	enum { DIGITS = 32, FLAGS = 4 };
	FILE *file = file_open(network->machine->root, "proc/net/if_inet6");
	char line[128];

	while (file && fgets(line, sizeof line, file)) {
		char *at = line + MIN(strlen(line), DIGITS);
		unsigned long flags = 0;
		struct in6_addr *address;

		for (int i = 0; i < FLAGS; i++)
			flags = strtoul(at, &at, 16);
		address = flags & NOT_LASTING ? APPEND(network->passing) : NULL;
		for (size_t i = 0; address && i < sizeof address->s6_addr; i++)
			address->s6_addr[i] =
				(uint8_t)strtoul(phrase("%.2s", line + 2 * i).text, NULL, 16);
	}
	if (file)
		fclose(file);
}

static in_addr_t ipv4_of(const struct sockaddr *address)
{
	return address ? ((const struct sockaddr_in *)(const void *)address)->sin_addr.s_addr : 0;
}

static const struct in6_addr *ipv6_of(const struct sockaddr *address)
{
	return &((const struct sockaddr_in6 *)(const void *)address)->sin6_addr;
}

static bool is_lasting(const struct network *network, const struct in6_addr *address)
{
	FOR_EACH(const struct in6_addr, passing, network->passing) {
		if (IN6_ARE_ADDR_EQUAL(passing, address))
			return false;
	}
	return !IN6_IS_ADDR_LINKLOCAL(address);
}

/* A dial-up link, such as PPPoE, leads outside too, but hardly to the owner. */
static bool leads_to_the_owner(const struct netdev *netdev)
{
	static const char *const of_guests[] = { "veth*", "cali*", "cilium*", "kube-*", NULL };

	return !netdev_is_vpn(netdev) && !(netdev->flags & IFF_POINTOPOINT) &&
	       !name_matches_any(netdev->name, of_guests);
}

/* 0 if it does not serve the route; more if it is in the gateway's subnet. */
static int fitness(const struct network *network, const struct ifaddrs *at,
		   const struct route *route)
{
	const struct netdev *netdev;

	if (!at->ifa_addr || at->ifa_addr->sa_family != route->family)
		return 0;
	netdev = netdevs_find(&network->machine->netdevs, at->ifa_name);
	if (!netdev || !netdev->cabled || netdev->flags & IFF_LOOPBACK)
		return 0;
	if (*route->interface ? strcmp(netdev->name, route->interface) != 0
			      : netdev->inner || !leads_to_the_owner(netdev))
		return 0;
	if (route->family == AF_INET6)
		return is_lasting(network, ipv6_of(at->ifa_addr));
	/* 169.254 is what is left when DHCP fails. */
	if (ntohl(ipv4_of(at->ifa_addr)) >> 16 == 0xa9fe)
		return 0;
	return (ipv4_of(at->ifa_addr) ^ route->gateway) & ipv4_of(at->ifa_netmask) ? 1 : 2;
}

/* Returns its device, which keeps the first address that it is given. */
static const struct netdev *give(const struct network *network, const struct ifaddrs *at)
{
	struct netdev *netdev = netdevs_find(&network->machine->netdevs, at->ifa_name);
	const in_addr_t ipv4 = ipv4_of(at->ifa_addr);
	const int family = at->ifa_addr->sa_family;

	if (netdev && !*netdev->address)
		inet_ntop(family, family == AF_INET ? (const void *)&ipv4 : ipv6_of(at->ifa_addr),
			  netdev->address, sizeof netdev->address);
	return netdev;
}

/* The device with the best address for that route, or NULL. */
static const struct netdev *serve(const struct network *network, const struct route *route)
{
	const struct ifaddrs *best = NULL;
	int most = 0;

	for (const struct ifaddrs *at = network->all; at; at = at->ifa_next) {
		const int fit = fitness(network, at, route);

		best = fit > most ? at : best;
		most = MAX(fit, most);
	}
	return best ? give(network, best) : NULL;
}

/* The best default route's device of that family, else any that leads outside. */
static const struct netdev *choose_in(const struct network *network, int family)
{
	FOR_EACH(const struct route, route, network->defaults) {
		const struct netdev *netdev =
			route->family == family ? serve(network, route) : NULL;

		if (netdev && leads_to_the_owner(netdev))
			return netdev;
	}
	return serve(network, &(struct route){ .family = family });
}

/* As in a container without root, whose card is a tap. */
static bool has_only_tunnels(const struct network *network)
{
	FOR_EACH(const struct netdev, netdev, network->machine->netdevs.list) {
		if (!netdev_is_vpn(netdev) && !(netdev->flags & IFF_LOOPBACK))
			return false;
	}
	return !*network->machine->last_way_out ||
	       netdevs_find(&network->machine->netdevs, network->machine->last_way_out);
}

/* The device of the best default route that works and is no VPN's, or NULL. */
static const struct netdev *way_out(const struct network *network)
{
	FOR_EACH(const struct route, route, network->defaults) {
		const struct netdev *netdev = serve(network, route);

		if (netdev && !netdev->only_radio &&
		    (!netdev_is_vpn(netdev) || has_only_tunnels(network)))
			return netdev;
	}
	return NULL;
}

static void give_each_an_address(const struct network *network)
{
	static const int families[] = { AF_INET, AF_INET6 };

	for (size_t i = 0; i < COUNT(families); i++) {
		FOR_EACH(const struct route, route, network->defaults) {
			if (route->family == families[i])
				serve(network, route);
		}
		for (const struct ifaddrs *at = network->all; at; at = at->ifa_next) {
			struct route route = { .family = families[i] };

			phrase_keep(route.interface,
				    MIN(strcspn(at->ifa_name, ":") + 1, IF_NAMESIZE), at->ifa_name);
			if (fitness(network, at, &route) > 0)
				give(network, at);
		}
	}
}

static const struct netdev *choose(const struct network *network)
{
	const struct list *chosen = &network->machine->config->interfaces;
	const struct netdev *netdev;

	for (int i = 0; i < chosen->count; i++) {
		netdev = netdevs_find(&network->machine->netdevs, chosen->items[i]);
		if (netdev && *netdev->address)
			return netdev;
	}
	netdev = choose_in(network, AF_INET);
	netdev = netdev ? netdev : choose_in(network, AF_INET6);
	return netdev ? netdev : way_out(network);
}

/* Without a working one, it is a default route's that says "no link", or the address's. */
static const char *main_interface(const struct network *network, const struct netdev *out)
{
	if (out)
		return out->name;
	FOR_EACH(const struct route, route, network->defaults) {
		const struct netdev *netdev =
			netdevs_find(&network->machine->netdevs, route->interface);

		if (!netdev || !netdev_is_vpn(netdev))
			return route->interface;
	}
	return network->machine->address_interface;
}

void read_address(struct machine *machine)
{
	struct network network = { .machine = machine };
	const struct netdev *netdev, *out;

	if (getifaddrs(&network.all) < 0)
		return;
	netdevs_read(&machine->netdevs, &machine->histories);
	read_defaults(&network, AF_INET);
	read_defaults(&network, AF_INET6);
	if (network.defaults.items)
		qsort(network.defaults.items, (size_t)network.defaults.count, sizeof(struct route),
		      by_preference);
	read_passing(&network);
	give_each_an_address(&network);
	netdev = choose(&network);
	out = way_out(&network);
	KEEP(machine->address, netdev ? netdev->address : "");
	KEEP(machine->address_interface, netdev ? netdev->name : "");
	KEEP(machine->main_interface, main_interface(&network, out));
	if (netdev)
		KEEP(machine->last_interface, netdev->name);
	if (out || (!*machine->last_way_out && network.defaults.count > 0))
		KEEP(machine->last_way_out, machine->main_interface);
	free(network.defaults.items);
	free(network.passing.items);
	freeifaddrs(network.all);
}
