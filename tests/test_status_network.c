/* The address, the cable and the traffic, on made-up networks. */
#include "tests/support/test.h"

#include "tests/support/host.h"

/* `master` is its bridge, or NULL. */
static struct netdev *device(const char *name, const char *kind, const char *master)
{
	struct netdev *netdev = host_netdev(name);

	KEEP(netdev->kind, kind);
	netdev->master = master ? host_netdev(master)->index : 0;
	return netdev;
}

#define ROUTE(name, gateway, metric) \
	name "\t00000000\t" gateway "\t0003\t0\t0\t" metric "\t00000000\t0\t0\t0\n"
#define ZEROS "00000000000000000000000000000000"

static const struct {
	const char *wanted, *routes, *routes6;
	const char *addresses[3][2]; /* a name that begins with ! has no link */
} networks[] = {
	{ "10.0.0.2",
	  ROUTE("wlan0", "0100000A", "600") ROUTE("eth0", "0100000A", "100"),
	  "",
	  { { "wlan0", "10.0.0.9" }, { "eth0", "10.0.0.2" } } },
	{ "10.0.0.9",
	  ROUTE("eth0", "0100000A", "100") ROUTE("wlan0", "0100000A", "600"),
	  "",
	  { { "!eth0", "10.0.0.2" }, { "wlan0", "10.0.0.9" } } },
	{ "10.0.0.2",
	  ROUTE("eth0", "0100000A", "0"),
	  "",
	  { { "eth0", "172.16.0.1" }, { "eth0", "10.0.0.2" } } },
	{ "10.0.0.2",
	  "",
	  "",
	  { { "docker0", "172.17.0.1" }, { "eth0", "2001:db8::2" }, { "eth0", "10.0.0.2" } } },
	{ "2001:db8::2",
	  "",
	  ZEROS " 00 " ZEROS " 00 " ZEROS " 00000064 1 0 00000003 eth1\n",
	  { { "eth0", "fd00::1" }, { "eth1", "fe80::1" }, { "eth1", "2001:db8::2" } } },
	{ "-",
	  "",
	  "",
	  { { "docker0", "172.17.0.1" }, { "eth0", "169.254.1.1" }, { "eth0", "fe80::1" } } },
};

TEST_EACH(the_address_is_the_default_routes, networks)
{
	host_new("");
	device("docker0", "bridge", NULL);
	HOST_FILES("proc/net/route", networks[row].routes, "proc/net/ipv6_route",
		   networks[row].routes6);
	for (int i = 0; i < 3 && networks[row].addresses[i][0]; i++) {
		const char *name = networks[row].addresses[i][0];

		host_address(name + (*name == '!'), networks[row].addresses[i][1], *name != '!');
	}
	host_look();
	assert_string_equal(host_value("address", ""), networks[row].wanted);
}

TEST(rates_follow_their_interfaces_as_others_come_and_go)
{
	host_new("");
	HOST_FILES("proc/net/dev", "eth0:1000 0 0 0 0 0 0 0 50\neth0.1: 9 0 0 0 0 0 0 0 9\n");
	host_look();
	assert_string_equal(host_value("net.in", "eth0"), "-");
	HOST_FILES(
		"proc/net/dev",
		"new: 777 0 0 0 0 0 0 0 7\neth0.1: 2 0 0 0 0 0 0 0 19\neth0:3048 0 0 0 0 0 0 0 550\n");
	host_look();
	assert_string_equal(host_value("net.in", "eth0"), "2.0KB/s");
	assert_string_equal(host_value("net.out", "eth0"), "500B/s");
	assert_string_equal(host_value("net.in", "eth0.1"), "-");
	assert_string_equal(host_value("net.out", "eth0.1"), "10B/s");
	assert_string_equal(host_value("net.in", "new"), "-");
}

static void proxmox(const char *file)
{
	host_new("[status]\nScreens=none\n%s", file);
	device("vmbr1", "bridge", NULL);
	device("veth101i0", "veth", "vmbr1");
	host_address("vmbr1", "10.10.10.1", true);
	device("vmbr0", "bridge", NULL);
	device("eno1", "", "vmbr0");
	device("tap100i0", "tun", "vmbr0");
	device("fwpr102p0", "veth", "vmbr0");
	host_address("vmbr0", "10.0.0.2", true);
	HOST_FILES("proc/net/route", ROUTE("vmbr0", "0100000A", "100"));
	host_netdev("lan0");
	host_netdev("lan1")->flags = 0;
	host_connect(16, 2, "lcdmux 1");
	host_expect_alert(NULL);
}

TEST(a_bridge_loses_its_address_with_its_cable_whatever_its_guests_do)
{
	proxmox("");
	assert_string_equal(host_value("address", ""), "10.0.0.2");
	host_netdev("eno1")->flags = 0;
	host_expect_alert("Address lost: vmbr0");
	assert_string_equal(host_value("address", ""), "-");
	assert_string_equal(host_value("address", "vmbr1"), "10.10.10.1");
}

TEST(a_bridge_whose_card_is_unplugged_is_no_inner_one)
{
	proxmox("");
	device("eno1", "", NULL);
	host_expect_alert("Address lost: vmbr0");
}

TEST(one_cable_is_enough_for_a_bridge_and_a_vlan_follows_it)
{
	proxmox("");
	device("bond0", "bond", "vmbr0");
	device("vmbr0.7", "vlan", NULL)->lower = host_netdev("vmbr0")->index;
	host_address("vmbr0.7", "10.7.0.2", true);
	host_netdev("eno1")->flags = 0;
	host_expect_alert(NULL);
	assert_string_equal(host_value("address", "vmbr0.7"), "10.7.0.2");
	host_netdev("bond0")->flags = 0;
	host_expect_alert("Address lost");
}

static const struct {
	const char *name, *kind;
	unsigned int flags;
	const char *main,
		*alone; /* the interface for traffic; the address once the cable is pulled */
} tunnels[] = {
	{ "tun0", "tun", IFF_POINTOPOINT, "vmbr0", "-" },
	{ "tap0", "tun", 0, "vmbr0", "-" },
	{ "wg0", "wireguard", IFF_POINTOPOINT, "vmbr0", "-" },
	{ "ppp0", "ppp", IFF_POINTOPOINT, "ppp0", "10.8.0.6" },
};

TEST_EACH(a_tunnel_with_the_default_route_does_not_give_the_address, tunnels)
{
	char routes[256];

	proxmox("");
	device(tunnels[row].name, tunnels[row].kind, NULL)->flags |= tunnels[row].flags;
	host_address(tunnels[row].name, "10.8.0.6", true);
	snprintf(routes, sizeof routes,
		 ROUTE("%s", "00000000", "50") ROUTE("vmbr0", "0100000A", "100"),
		 tunnels[row].name);
	HOST_FILES("proc/net/route", routes);
	host_look();
	assert_string_equal(host_value("address", ""), "10.0.0.2");
	assert_string_equal(host_value("address", tunnels[row].name), "10.8.0.6");
	assert_string_equal(host_value("interface", ""), tunnels[row].main);
	host_netdev("eno1")->flags = 0;
	host_look();
	assert_string_equal(host_value("address", ""), tunnels[row].alone);
}

TEST(a_privacy_address_is_passed_over)
{
	host_new("");
	host_address("eth0", "2001:db8::a1", true);
	host_address("eth0", "2001:db8::b2", true);
	host_address("eth0", "2001:db8::5", true);
	HOST_FILES("proc/net/if_inet6",
		   "20010db80000000000000000000000a1 02 40 00 01     eth0\n"
		   "20010db80000000000000000000000b2 02 40 00 20     eth0\n"
		   "20010db8000000000000000000000005 02 40 00 80     eth0\nx\n");
	host_look();
	assert_string_equal(host_value("address", ""), "2001:db8::5");
}

TEST(the_first_chosen_interface_with_an_address_gives_it)
{
	proxmox("Interface=eno1, lan0");
	assert_string_equal(host_value("address", ""), "10.0.0.2");
	host_address("lan0", "2001:db8::1", true);
	host_address("lan0:1", "192.168.1.1", true);
	host_look();
	assert_string_equal(host_value("address", ""), "192.168.1.1");
	assert_string_equal(host_value("interface", ""), "vmbr0");
	assert_string_equal(host_value("address", "nowhere"), "-");
	assert_string_equal(host_value("address", "lan0:2"), "-");
}

TEST(a_pulled_cable_is_named_although_another_network_keeps_its_address)
{
	proxmox("");
	host_address("storage0", "10.9.0.2", true);
	host_netdev("eno1")->flags = 0;
	host_expect_alert("");
	assert_string_equal(host.log, "Link lost: vmbr0 at eno1\n");
}

TEST(a_second_default_route_makes_up_for_a_pulled_cable)
{
	proxmox("");
	host_address("wlan0", "10.0.0.9", true);
	HOST_FILES("proc/net/route",
		   ROUTE("vmbr0", "0100000A", "100") ROUTE("wlan0", "0100000A", "600"));
	host_netdev("eno1")->flags = 0;
	host_expect_alert(NULL);
}

TEST(a_chosen_interface_alerts_only_if_it_had_a_link)
{
	proxmox("Interface=lan0, lan1, vmbr1");
	host_netdev("vmbr1")->flags = 0;
	host_expect_alert(NULL);
	host_netdev("lan0")->flags = 0;
	host_expect_alert("");
	assert_string_equal(host.log, "Link lost: lan0\n");
}

TEST(a_bridges_traffic_is_that_of_its_uplinks)
{
	proxmox("");
	device("eno2", "", "vmbr0");
	HOST_FILES("proc/net/dev",
		   "vmbr0:0 0 0 0 0 0 0 0 0\neno1:0 0 0 0 0 0 0 0 0\neno2:0 0 0 0 0 0 0 0 0\n"
		   "tap100i0:0 0 0 0 0 0 0 0 0\nvmbr1:0 0 0 0 0 0 0 0 0\n");
	host_look();
	assert_string_equal(host_value("net.in", ""), "-");
	HOST_FILES("proc/net/dev",
		   "vmbr0:9 0 0 0 0 0 0 0 9\neno1:500 0 0 0 0 0 0 0 70\neno2:300 0 0 0 0 0 0 0 0\n"
		   "tap100i0:61 0 0 0 0 0 0 0 791\nvmbr1:5 0 0 0 0 0 0 0 0\n");
	host_look();
	assert_string_equal(host_value("net.in", ""), "800B/s");
	assert_string_equal(host_value("net.sent", ""), "70B");
	assert_string_equal(host_value("net.in", "vmbr1"), "5B/s");
	assert_false(machine_interface(&host.status->machine, "vmbr0")->down);
	host_netdev("eno1")->flags = host_netdev("eno2")->flags = 0;
	host_look();
	assert_true(machine_interface(&host.status->machine, "vmbr0")->down);
}

TEST(an_access_point_keeps_its_address_but_not_its_way_out)
{
	proxmox("");
	device("wlan0", "", "vmbr0");
	host_expect_alert(NULL);
	host_netdev("eno1")->flags = 0;
	host_expect_alert("Link lost: vmbr0 at eno1");
	assert_string_equal(host_value("address", ""), "10.0.0.2");
}

TEST(a_tap_serves_where_there_is_nothing_else)
{
	host_new("[status]\nInterface=eht0");
	device("tap0", "tun", NULL);
	host_address("tap0", "10.0.2.100", true);
	HOST_FILES("proc/net/route", ROUTE("tap0", "0202000A", "0"));
	host_look();
	assert_string_equal(host_value("address", ""), "10.0.2.100");
	assert_contains(host_gaps(), "Interface=eht0, because there is none");
}

TEST(a_cable_that_is_out_at_the_start_alerts_if_the_default_route_needs_it)
{
	host_new("");
	host_address("eth0", "10.0.0.2", false);
	host_connect(16, 2, "lcdmux 1");
	host_expect_alert(NULL);
	HOST_FILES("proc/net/route", ROUTE("eth0", "0100000A", "0"));
	host_expect_alert("Link lost: eth0");
}
