#include "tests/support/host.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/folder.h"
#include "tests/support/test.h"
#include "tools/base/files.h"
#include "tools/status/values.h"

struct host host;

static struct address {
	struct ifaddrs entry;
	char name[IF_NAMESIZE];
	struct sockaddr_in6 address;
	struct sockaddr_in mask;
} addresses[8];
static size_t address_count;
static struct netdev netdevs[16];
static int netdev_count;
static int mount_count;
static pid_t tester;

/* NOLINTBEGIN(*-reserved-identifier, cert-dcl*) */
int __wrap_statvfs(const char *path, struct statvfs *space);
int __wrap_statvfs64(const char *path, struct statvfs *space)
	__attribute__((alias("__wrap_statvfs")));
int __wrap_getifaddrs(struct ifaddrs **all);
void __wrap_freeifaddrs(struct ifaddrs *all);
void __wrap_say(const char *format, ...) PRINTF_LIKE(1);
ssize_t __wrap_getxattr(const char *path, const char *name, char *value, size_t size);
void __wrap_netlink_list(struct netdevs *all);

void __wrap_netlink_list(struct netdevs *all)
{
	all->list.count = 0;
	for (int i = 0; i < netdev_count; i++) {
		struct netdev *place = APPEND(all->list);

		if (place)
			*place = netdevs[i];
	}
}

/* An attribute is a file in a folder that stands for its owner. */
ssize_t __wrap_getxattr(const char *path, const char *name, char *value, size_t size)
{
	return file_exists(path, name) ? snprintf(value, size, "%s", file_line(path, name).text)
				       : -1;
}

void __wrap_say(const char *format, ...)
{
	const size_t used = strlen(host.log);
	char line[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);
	snprintf(host.log + used, sizeof host.log - used, "%s\n", line);
}

int __wrap_statvfs(const char *path, struct statvfs *space)
{
	struct phrase line = file_line(path, "space");
	char *at = line.text;

	if (!strcmp(at, "hangs") && getpid() == tester)
		abort();
	if (!strcmp(at, "hangs"))
		pause();
	errno = strcmp(at, "breaks") ? EACCES : EIO;
	if (!strcmp(at, "breaks") || !strcmp(at, "refuses"))
		return -1;
	*space = (struct statvfs){ .f_bsize = 4096, .f_frsize = 1 << 20 };
	space->f_blocks = strtoull(at, &at, 10);
	space->f_bfree = strtoull(at, &at, 10);
	space->f_bavail = strtoull(at, &at, 10);
	return 0;
}

int __wrap_getifaddrs(struct ifaddrs **all)
{
	for (size_t i = 0; i < address_count; i++)
		addresses[i].entry.ifa_next =
			i + 1 < address_count ? &addresses[i + 1].entry : NULL;
	*all = address_count ? &addresses[0].entry : NULL;
	return 0;
}

void __wrap_freeifaddrs(struct ifaddrs *all)
{
	(void)all;
}
/* NOLINTEND(*-reserved-identifier, cert-dcl*) */

static void complain(void *context, bool fatal, const char *text)
{
	const size_t used = strlen(host.complaints);

	(void)context;
	snprintf(host.complaints + used, sizeof host.complaints - used, "%s %s\n",
		 fatal ? "error" : "warning", text);
}

static void end(void)
{
	if (host.status)
		status_free(host.status);
	config_release(&host.config);
	memset(&host, 0, sizeof host);
}

void host_new(const char *format, ...)
{
	static char root[PHRASE_SIZE], path[PHRASE_SIZE];
	char file[4096];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(file, sizeof file, format, arguments);
	va_end(arguments);
	if (!tester)
		atexit(end);
	tester = getpid();
	end();
	KEEP(root, folder_new());
	KEEP(path, folder_write("conf", file));
	setenv("DBUS_SYSTEM_BUS_ADDRESS", phrase("unix:path=%s/bus", root).text, 1);
	setenv("TZ", "UTC", 1);
	address_count = 0;
	netdev_count = 0;
	mount_count = 0;
	host.now = 1000000;
	host.config =
		(struct config){ .root = root, .ini = { .path = path, .complain = complain } };
	host.status = config_load(&host.config) ? status_new(&host.config) : NULL;
}

void host_write(const char *const *pairs)
{
	for (; *pairs; pairs += 2)
		folder_write(pairs[0], pairs[1]);
}

void host_symlink(const char *path, const char *target)
{
	unlink(folder_path(path));
	if (unlink(folder_write(path, "")) < 0 || symlink(target, folder_path(path)) < 0)
		abort();
}

void host_remove(const char *path)
{
	folder_remove(folder_path(path));
}

void host_mapping(int number, const char *name, const char *lower)
{
	struct phrase names = phrase("%s", lower);

	HOST_FILES(phrase("sys/block/dm-%d/dm/name", number).text, name,
		   phrase("sys/block/dm-%d/dm/uuid", number).text, "LVM-x");
	for (char *rest = *lower ? names.text : NULL; rest;) {
		const char *each = strsep(&rest, " ");

		host_symlink(phrase("sys/block/dm-%d/slaves/%s", number, each).text,
			     phrase("../../%s", each).text);
	}
}

void host_set_space(const char *path, const char *space)
{
	folder_write(phrase("%s/space", path).text, space);
}

/* Mounts of one source share a number. */
void host_mount(const char *path, const char *type, const char *source, const char *space)
{
	unsigned int number = 0;
	FILE *table;

	if (mount_count++ == 0)
		folder_write("proc/self/mountinfo", "");
	for (const char *at = source; *at; at++)
		number = number * 131 + (uint8_t)*at;
	table = fopen(folder_path("proc/self/mountinfo"), "a");
	fprintf(table, "%d 1 8:%u / ", mount_count, number);
	for (const char *at = path; *at; at++)
		fprintf(table, *at == ' ' ? "\\%03o" : "%c", *at);
	fprintf(table, " ro,relatime shared:1 master:2 - %s %s %s\n", type, source,
		strstr(source, "cdrom") ? "ro" : "rw,errors=remount-ro");
	fclose(table);
	host_set_space(path, space);
}

struct netdev *host_netdev(const char *name)
{
	int place = 0;

	while (place < netdev_count && strcmp(netdevs[place].name, name) != 0)
		place++;
	if (place == netdev_count) {
		netdevs[netdev_count++] =
			(struct netdev){ .index = place + 1, .flags = IFF_RUNNING };
		KEEP(netdevs[place].name, name);
	}
	return &netdevs[place];
}

void host_address(const char *interface, const char *address, bool running)
{
	struct address *each = &addresses[address_count];
	struct sockaddr_in ipv4 = { .sin_family = AF_INET };

	address_count = interface ? address_count + 1 : 0;
	if (!interface)
		return;
	*each = (struct address){ .address.sin6_family = AF_INET6,
				  .mask.sin_addr.s_addr = htonl(0xffffff00) };
	KEEP(each->name, interface);
	if (!running)
		host_netdev(interface)->flags &= ~(unsigned int)IFF_RUNNING;
	host_netdev(phrase("%.*s", (int)strcspn(interface, ":"), interface).text);
	if (inet_pton(AF_INET, address, &ipv4.sin_addr) == 1)
		memcpy(&each->address, &ipv4, sizeof ipv4);
	else
		inet_pton(AF_INET6, address, &each->address.sin6_addr);
	each->entry = (struct ifaddrs){ .ifa_name = each->name,
					.ifa_addr = (struct sockaddr *)&each->address,
					.ifa_netmask = (struct sockaddr *)&each->mask };
}

void host_fill(void)
{
	HOST_FILES(
		"proc/sys/kernel/hostname", "attic.example.org\n", "proc/sys/kernel/osrelease",
		"6.1.0-18-amd64\n", "proc/uptime", "1052000.50 9.0\n", "proc/loadavg",
		"0.42 0.31 0.28 1/200 300\n", "proc/stat", "cpu  200 0 50 750 0 0 0 0 100 0\n",
		"proc/meminfo",
		"MemTotal:  8388608 kB\nMemFree: 1 kB\nMemAvailable: 5242880 kB\nSwapTotal: 2097152 kB\nSwapFree: 1572864 kB\n",
		"proc/net/dev",
		"Inter-| Receive\n face |bytes\n  eth0: 5000000000 0 0 0 0 0 0 0 2000000 0\n",
		"sys/class/hwmon/hwmon0/name", "coretemp\n", "sys/class/hwmon/hwmon0/temp1_input",
		"48200\n", "sys/block/md0/md/array_state", "clean\n", "sys/block/md0/md/degraded",
		"0\n", "proc/spl/kstat/zfs/tank/state", "ONLINE\n",
		"sys/class/power_supply/ups/type", "UPS\n", "sys/class/power_supply/ups/capacity",
		"87\n", "sys/class/power_supply/ups/status", "Charging\n");
	host_mount("/", "ext4", "/dev/sda1", "30000 21000 19500");
	host_mount("/srv/media", "xfs", "/dev/md0", "1000000 421888 421888");
	host_address("eth0", "192.168.100.200", true);
}

void host_facts(const char *topic, int age_s, const char *facts)
{
	char text[4096];

	snprintf(text, sizeof text, "%jd\n%s", (intmax_t)facts_uptime(host.config.root) - age_s,
		 facts);
	folder_write(phrase(FACTS_FOLDER "/%s", topic).text, text);
}

void host_look(void)
{
	host.now += 1000;
	machine_look(&host.status->machine, true, host.now);
}

const char *host_value(const char *name, const char *argument)
{
	static struct value value;

	value = value_of(&host.status->machine, name, argument);
	return value.phrase.text;
}

const char *host_gaps(void)
{
	static char text[4096];
	FILE *out = fmemopen(text, sizeof text, "w");

	*text = '\0';
	gaps_print(&host.status->machine.gaps, out);
	fclose(out);
	return text;
}

static void run(void)
{
	struct evbuffer *out = host.status->out;

	host.runs++;
	for (host.due = status_run(host.status, host.now); evbuffer_get_length(out) > 0;
	     host.due = status_run(host.status, host.now)) {
		const size_t used = strlen(host.sent), size = evbuffer_get_length(out);

		if (size > BATCH_BYTES || used + size >= sizeof host.sent)
			abort();
		evbuffer_remove(out, host.sent + used, size);
		host.sent[used + size] = '\0';
		status_hear(host.status, "noop complete", host.now);
	}
}

void host_connect(int width, int height, const char *info)
{
	status_connected(host.status, host.now);
	evbuffer_drain(host.status->out, strlen("hello\n"));
	status_hear(
		host.status,
		phrase("connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid 5 cellhgt 8",
		       width, height)
			.text,
		host.now);
	host_hear(info);
}

void host_hear(const char *line)
{
	status_hear(host.status, line, host.now);
	run();
}

void host_pass(uint64_t ms)
{
	const uint64_t end = host.now + ms;

	while (host.due <= end) {
		host.now = MAX(host.now, host.due);
		run();
	}
	host.now = end;
}

void host_start_healthy(const char *file)
{
	host_new("[status]\nScreens=none\n%s", file);
	host_fill();
	host_connect(16, 2, "lcdmux 1");
	host_pass(SECONDS(5));
}

bool host_alerts_after(uint64_t ms)
{
	*host.sent = '\0';
	host_pass(ms);
	return host.status->urgent.count > 0;
}

void host_await_value(const char *name, const char *argument, const char *wanted)
{
	for (int i = 0; i < 10000 && strcmp(host_value(name, argument), wanted) != 0; i++) {
		usleep(1000);
		machine_look(&host.status->machine, false, host.now);
	}
	assert_string_equal(host_value(name, argument), wanted);
}

void host_expect_alert(const char *text)
{
	assert_int_equal(host_alerts_after(SECONDS(8)), text != NULL);
	if (text)
		assert_contains(host.log, text);
	else
		assert_string_equal(host.log, "");
}

static void await_child(const struct job *job, const char *about)
{
	siginfo_t info;

	if (job->child.pid && (job->child.killed || !strstr(about, "dead")))
		waitid(P_PID, (id_t)job->child.pid, &info, WEXITED | WNOWAIT);
}

void host_await_children(void)
{
	const struct machine *machine = &host.status->machine;

	FOR_EACH(const struct far_disk, far, machine->far_disks)
		await_child(&far->job, far->path);
	FOR_EACH(const struct ups, ups, machine->upses)
		await_child(&ups->job, "");
	for (int i = 0; i < host.config.value_count; i++)
		await_child(&machine->values[i], host.config.values[i].command);
}

void host_pass_with_children(int seconds)
{
	for (int second = 0; second < seconds; second++) {
		host_pass(SECONDS(1));
		host_await_children();
	}
}
