/* A UPS, behind a made-up NUT or apcupsd that listens on loopback. */
#include "tests/support/test.h"

#include <arpa/inet.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/host.h"
#include "tools/base/files.h"
#include "tools/base/ups_files.h"

static pid_t server;
static int port;

/* The file of that name in the tree has each variable's value, or an ERR. */
static void answer_nut(FILE *client)
{
	char line[128], ups[64], variable[64];

	while (fgets(line, sizeof line, client) &&
	       sscanf(line, "GET VAR %63s %63s", ups, variable) == 2) {
		const struct phrase value = file_line(host.config.root, variable);

		if (strcmp(ups, "cellar") != 0)
			dprintf(fileno(client), "ERR UNKNOWN-UPS\n");
		else if (!*value.text || !strncmp(value.text, "ERR", 3))
			dprintf(fileno(client), "%s\n",
				*value.text ? value.text : "ERR VAR-NOT-SUPPORTED");
		else
			dprintf(fileno(client), "VAR %s %s \"%s\"\n", ups, variable, value.text);
	}
}

static void answer_apcupsd(FILE *client)
{
	const struct phrase status =
		phrase("STATUS   : %s ", file_line(host.config.root, "ups.status").text);
	const char *const lines[] = { "APC      : 001,036,0", status.text,
				      "BCHARGE  : 87.0 Percent", "TIMELEFT : 12.5 Minutes",
				      "MINTIMEL : 3 Minutes" };
	char question[8];

	if (fread(question, sizeof question, 1, client) != 1 ||
	    memcmp(question, "\0\6status", 8) != 0)
		return;
	for (size_t i = 0; i < COUNT(lines); i++)
		dprintf(fileno(client), "%c%c%s\n", 0, (int)strlen(lines[i]) + 1, lines[i]);
	dprintf(fileno(client), "%c%c", 0, 0);
}

static void stop_server(void)
{
	if (server > 0) {
		kill(server, SIGKILL);
		waitpid(server, NULL, 0);
	}
	server = 0;
}

/* `file` may have %d for the port. */
static void begin(const char *file, void (*answer)(FILE *client))
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	const int fd = socket(AF_INET, SOCK_STREAM, 0);
	socklen_t size = sizeof address;

	stop_server();
	assert_int_equal(bind(fd, (struct sockaddr *)&address, size) | listen(fd, 4) |
				 getsockname(fd, (struct sockaddr *)&address, &size),
			 0);
	port = ntohs(address.sin_port);
	host_new(file, port);
	HOST_FILES("proc/uptime", "9000", "ups.status", "OL", "battery.charge", "87",
		   "battery.runtime", "750");
	server = fork();
	if (server == 0) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		signal(SIGPIPE, SIG_IGN);
		for (FILE *client; (client = fdopen(accept(fd, NULL, NULL), "r")); fclose(client))
			answer(client);
		_exit(1);
	}
	close(fd);
}

static void serve(int seconds)
{
	host_connect(16, 2, "lcdmux 1");
	host_await_children();
	host_pass_with_children(seconds);
}

#define NUT "[status]\nScreens=battery\nUps=cellar@127.0.0.1:%d"
#define APCUPSD "[status]\nScreens=battery\nUps=apcupsd@127.0.0.1:%d"

static const struct {
	bool is_nut;
	const char *status, *state, *alert;
} statuses[] = {
	{ true, "OL CHRG BOOST", "charging", NULL },
	{ true, "OL DISCHRG TRIM", "on mains", NULL },
	{ true, "OB DISCHRG CAL LB", "testing", NULL },
	{ true, "WAIT", "unknown", NULL },
	{ true, "OB DISCHRG", "discharging", "On battery: cellar 87% 12 min\n" },
	{ true, "OL RB", "on mains", "UPS trouble: cellar battery worn\n" },
	{ true, "OL RB OVER", "on mains", "UPS trouble: cellar overloaded\n" },
	{ true, "ALARM OL", "on mains", "UPS trouble: cellar alarm\n" },
	{ true, "OL LB", "on mains", "UPS trouble: cellar battery low\n" },
	{ true, "OL BYPASS", "bypassed", "UPS trouble: cellar bypassed\n" },
	{ true, "OFF", "off", "UPS trouble: cellar is off\n" },
	{ true, "FSD OL", "on mains", "UPS trouble: cellar shuts down\n" },
	{ false, "ONLINE BOOST", "on mains", NULL },
	{ false, "ONBATT", "discharging", "On battery: apcupsd 87% 12 min\n" },
	{ false, "ONLINE NOBATT", "on mains", "UPS trouble: apcupsd no battery\n" },
};

TEST_EACH(its_status_is_shown_and_judged, statuses)
{
	begin(statuses[row].is_nut ? NUT : APCUPSD,
	      statuses[row].is_nut ? answer_nut : answer_apcupsd);
	serve(10);
	assert_contains(host.sent, "\"12 min\"");
	HOST_FILES("ups.status", statuses[row].status);
	host_pass_with_children(13);
	assert_string_equal(host.log, statuses[row].alert ? statuses[row].alert : "");
	assert_string_equal(host_value("battery.state", ""), statuses[row].state);
	assert_string_equal(host_value("battery", ""), "87%");
	assert_string_equal(host_value("battery.minutes", ""), "12");
}

TEST(a_low_battery_takes_the_display_again)
{
	begin(NUT, answer_nut);
	HOST_FILES("ups.status", "OB", "battery.runtime", "", "battery.charge", "nan");
	serve(10);
	host_hear("key Enter");
	HOST_FILES("ups.status", "OB LB", "battery.runtime", "120");
	host_pass_with_children(10);
	assert_string_equal(host.log, "On battery: cellar unknown\nOn battery: cellar 2 min\n");
}

TEST(each_power_cut_takes_the_display_and_outlasts_the_contact)
{
	begin(NUT, answer_nut);
	serve(10);
	for (int cut = 0; cut < 4; cut++) {
		HOST_FILES("ups.status", "OL");
		host_pass_with_children(20);
		HOST_FILES("ups.status", "OB");
		host_pass_with_children(11);
		assert_int_equal(host.status->urgent.count, 1);
		host_hear("key Enter");
	}
	HOST_FILES("battery.runtime", "300");
	host_pass_with_children(11);
	assert_int_equal(host.status->urgent.count, 1);
	stop_server();
	host_pass_with_children(20);
	assert_int_equal(alerts_urgent(&host.status->alerts, host.now), 1);
}

static const char *const silences[][2] = {
	{ "ERR DATA-STALE", "NUT answers \"ERR DATA-STALE\"" },
	{ "ERR \033[2J", "NUT answers \"ERR ?[2J\"" },
	{ "COMMLOST", "apcupsd has no contact" },
	{ NULL, "cannot connect to 127.0.0.1" },
};

TEST_EACH(lost_contact_has_no_figures_and_alerts_if_it_lasts, silences)
{
	begin(row == 2 ? APCUPSD : NUT, row == 2 ? answer_apcupsd : answer_nut);
	serve(10);
	if (silences[row][0])
		HOST_FILES("ups.status", silences[row][0]);
	else
		stop_server();
	host_pass_with_children(20);
	assert_string_equal(host_value("battery", ""), "-");
	assert_contains(host.log, silences[row][1]);
	assert_lacks(host.log, "is silent");
	host_pass_with_children(15);
	assert_contains(host.log, "UPS is silent");
}

TEST(each_battery_has_a_page_and_a_row_has_the_emptiest)
{
	begin(NUT, answer_nut);
	HOST_FILES("sys/class/power_supply/B/type", "Battery", "sys/class/power_supply/B/capacity",
		   "95");
	serve(10);
	assert_contains(host.sent, "info0 0 1 1 \"Battery");
	assert_contains(host.sent, "info1 0 1 1 \"cellar");
	assert_string_equal(host_value("battery", ""), "87%");
}

TEST(asking_costs_no_wake_ups)
{
	begin(NUT, answer_nut);
	serve(10);
	host.runs = 0;
	host_pass_with_children(60);
	assert_int_equal(host.runs, 12);
}

static const char *const addresses[][2] = {
	{ "ups", "ups localhost 3493 NUT" },
	{ "apcupsd", "apcupsd localhost 3551 APC" },
	{ "apcupsd@nas.lan:3493", "apcupsd nas.lan 3493 NUT" },
	{ "my-ups@[2001:db8::1]:9", "my-ups 2001:db8::1 9 NUT" },
	{ "@nas", "" },
	{ "ups@", "" },
	{ "ups@[::1", "" },
	{ "ups@nas:0", "" },
	{ "ups@nas:1x", "" },
	{ "a\nLOGIN b@nas", "" },
};

TEST_EACH(an_address_is_read_as_nut_writes_it, addresses)
{
	struct ups_address ups;
	const bool good = ups_address_parse(addresses[row][0], &ups);

	assert_string_equal(good ? phrase("%s %s %d %s", ups.name, ups.host, ups.port,
					  ups.is_apcupsd ? "APC" : "NUT")
					    .text
				 : "",
			    addresses[row][1]);
}

#define APC_FILE "etc/apcupsd/apcupsd.conf"

static const struct {
	const char *found, *files[8];
} searches[] = {
	{ .found = "" },
	{ "a@127.0.0.1:3493 b@127.0.0.1:3493 ",
	  { "etc/nut/ups.conf", "#[no]\nmaxretry = 3\n[a]\n driver = x\n  [b] # c\n" } },
	{ "a@[::1]:9 ",
	  { "etc/ups/ups.conf", "[a]", "etc/ups/upsd.conf", "# LISTEN x\nLISTEN :: 9 # y\n" } },
	{ "", { "etc/nut/ups.conf", "[a]", "etc/nut/nut.conf", "MODE=\"netclient\"\n" } },
	{ "apcupsd@127.0.0.1:7 ", { APC_FILE, "UPSTYPE usb\nNISIP 0.0.0.0\nNISPORT 7\n" } },
	{ "", { APC_FILE, "UPSTYPE net\nDEVICE far:3551\n" } },
	{ "", { APC_FILE, "UPSTYPE usb\nNETSERVER off\n" } },
	{ "", { APC_FILE, "UPSTYPE usb\n", "etc/default/apcupsd", "ISCONFIGURED=no" } },
	{ "apcupsd@127.0.0.1:3551 ",
	  { APC_FILE, "UPSTYPE usb\n", "etc/default/apcupsd", "ISCONFIGURED=no", "run/apcupsd.pid",
	    "1" } },
};

static void gather(void *all, const char *address)
{
	*(struct phrase *)all = phrase("%s%s ", ((struct phrase *)all)->text, address);
}

TEST_EACH(their_own_files_say_which_are_on_this_machine, searches)
{
	struct phrase all = { "" };

	host_new("");
	host_write(searches[row].files);
	assert_true(ups_files_search(host.config.root, gather, &all));
	assert_string_equal(all.text, searches[row].found);
}

static const char *const settings[][2] = { { "", "87%" }, { "[status]\nUps=none", "-" } };

TEST_EACH(one_that_is_found_is_asked_until_it_is_taken_out, settings)
{
	begin(settings[row][0], answer_nut);
	HOST_FILES("etc/nut/ups.conf", "[cellar]", "etc/nut/upsd.conf",
		   phrase("LISTEN 127.0.0.1 %d", port).text);
	serve(10);
	assert_string_equal(host_value("battery", ""), settings[row][1]);
	host_remove("etc/nut");
	stop_server();
	host_pass_with_children(40);
	assert_string_equal(host.log, "");
	assert_string_equal(host_value("battery.state", ""), "-");
}

TEST(the_collector_passes_on_what_nuts_closed_files_say)
{
	char fact[64];

	begin("", answer_nut);
	snprintf(fact, sizeof fact, "ups\tcellar@127.0.0.1:%d", port);
	host_facts("ups", 0, fact);
	HOST_FILES("ups.status", "ERR DRIVER-NOT-CONNECTED");
	serve(30);
	assert_contains(host.log, "UPS is silent: cellar");
}

TEST(an_apcupsd_that_never_had_a_ups_is_no_alert)
{
	char file[64];

	begin("", answer_apcupsd);
	snprintf(file, sizeof file, "UPSTYPE usb\nNISPORT %d", port);
	HOST_FILES(APC_FILE, file, "ups.status", "COMMLOST");
	serve(120);
	assert_int_equal(host.status->urgent.count, 0);
	assert_contains(host.log, "Not watched: the UPS apcupsd@127.0.0.1");
	assert_string_equal(host_value("battery.state", ""), "-");
}
