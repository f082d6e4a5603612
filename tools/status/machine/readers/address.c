/* The address that others know the machine by. Routes come from /proc, and addresses from the
 * kernel. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/route.h>
#include <stdlib.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

/* A router has more, with its defaults among the first. */
enum { ROUTE_LINES_MAX = 2048, WORDS = 11 };

struct route {
	int family;
	const char *interface; /* NULL for any that is real */
	in_addr_t gateway;
};

/* Those of containers, guests and tunnels stay up when the cable is pulled. */
static bool is_real(const struct ifaddrs *at)
{
	static const char *const stems[] = { "docker",	"br-",	  "veth",    "virbr",
					     "lxcbr",	"lxdbr",  "incusbr", "cni",
					     "flannel", "podman", "zt" };

	for (size_t i = 0; i < COUNT(stems); i++) {
		if (!strncmp(at->ifa_name, stems[i], strlen(stems[i])))
			return false;
	}
	return !(at->ifa_flags & IFF_POINTOPOINT);
}

static in_addr_t ipv4_of(const struct sockaddr *address)
{
	return address ? ((const struct sockaddr_in *)(const void *)address)->sin_addr.s_addr : 0;
}

static const struct in6_addr *ipv6_of(const struct sockaddr *address)
{
	return &((const struct sockaddr_in6 *)(const void *)address)->sin6_addr;
}

/* 0 if it does not serve the route; more if it is in the gateway's subnet. */
static int fitness(const struct ifaddrs *at, const struct route *route)
{
	if (!at->ifa_addr || at->ifa_addr->sa_family != route->family ||
	    !(at->ifa_flags & IFF_RUNNING) || at->ifa_flags & IFF_LOOPBACK ||
	    !(route->interface ? !strcmp(at->ifa_name, route->interface) : is_real(at)))
		return 0;
	if (route->family == AF_INET6)
		return !IN6_IS_ADDR_LINKLOCAL(ipv6_of(at->ifa_addr));
	/* 169.254 is what is left when DHCP fails. */
	if (ntohl(ipv4_of(at->ifa_addr)) >> 16 == 0xa9fe)
		return 0;
	return (ipv4_of(at->ifa_addr) ^ route->gateway) & ipv4_of(at->ifa_netmask) ? 1 : 2;
}

static bool take_address(struct machine *machine, const struct ifaddrs *all,
			 const struct route *route)
{
	const struct ifaddrs *best = NULL;
	in_addr_t ipv4;

	for (const struct ifaddrs *at = all; at; at = at->ifa_next) {
		if (fitness(at, route) > (best ? fitness(best, route) : 0))
			best = at;
	}
	if (!best)
		return false;
	ipv4 = ipv4_of(best->ifa_addr);
	inet_ntop(route->family,
		  route->family == AF_INET ? (const void *)&ipv4 : ipv6_of(best->ifa_addr),
		  machine->address, sizeof machine->address);
	KEEP(machine->address_interface, best->ifa_name);
	machine->address_interface[strcspn(machine->address_interface, ":")] = '\0';
	return true;
}

/* Of the default routes whose link is up, the one with the lowest metric counts. */
static void follow_routes(struct machine *machine, const struct ifaddrs *all, int family)
{
	const bool ipv4 = family == AF_INET;
	FILE *file = file_open(machine->root, ipv4 ? "proc/net/route" : "proc/net/ipv6_route");
	uint64_t lowest = UINT64_MAX;
	char line[256], *words[WORDS], *rest;

	for (int i = 0; file && i < ROUTE_LINES_MAX && fgets(line, sizeof line, file); i++) {
		struct route route = { .family = family };
		uint64_t metric;

		for (int word = 0; word < WORDS; word++)
			words[word] = strtok_r(word ? NULL : line, " \t\n", &rest);
		if (!words[9] || strcmp(words[ipv4 ? 7 : 1], ipv4 ? "00000000" : "00") != 0 ||
		    strtoul(words[ipv4 ? 3 : 8], NULL, 16) & RTF_REJECT)
			continue;
		route.interface = words[ipv4 ? 0 : 9];
		route.gateway = ipv4 ? (in_addr_t)strtoul(words[2], NULL, 16) : 0;
		metric = strtoull(words[ipv4 ? 6 : 5], NULL, ipv4 ? 10 : 16);
		if (metric < lowest && take_address(machine, all, &route))
			lowest = metric;
		if (metric == lowest || !*machine->main_interface)
			KEEP(machine->main_interface,
			     lowest == metric ? machine->address_interface : route.interface);
	}
	if (file)
		fclose(file);
}

void read_address(struct machine *machine)
{
	struct ifaddrs *all;

	if (getifaddrs(&all) < 0)
		return;
	*machine->address = *machine->address_interface = *machine->main_interface = '\0';
	follow_routes(machine, all, AF_INET);
	if (!*machine->address)
		take_address(machine, all, &(struct route){ .family = AF_INET });
	if (!*machine->address)
		follow_routes(machine, all, AF_INET6);
	if (!*machine->address)
		take_address(machine, all, &(struct route){ .family = AF_INET6 });
	if (!*machine->main_interface)
		KEEP(machine->main_interface, machine->address_interface);
	if (*machine->address)
		KEEP(machine->last_interface, machine->address_interface);
	freeifaddrs(all);
}
