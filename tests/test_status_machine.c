/* lcdmux-status's readers, on made-up machines. */
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/folder.h"
#include "tests/support/host.h"

#define HWMON(n, file) "sys/class/hwmon/hwmon" #n "/" file
#define SUPPLY(file) "sys/class/power_supply/" file
#define BATTERY(name, percent) SUPPLY(name "/type"), "Battery", SUPPLY(name "/capacity"), percent
#define MD(file) "sys/block/md1/md/" file
#define BTRFS(file) "sys/fs/btrfs/0123abcd-ef/" file

static const struct {
	const char *name, *value, *files[20];
} trees[] = {
	{ "host", "pi", { "proc/sys/kernel/hostname", "pi.lan\n" } },
	{ "host", "a?[2Jb", { "proc/sys/kernel/hostname", "a\033[2Jb\n" } },
	{ "uptime", "1h 1m", { "proc/uptime", "3660.9 1\n" } },
	{ "uptime", "-", { "proc/uptime", "soon\n" } },
	{ "load.15", "0.28", { "proc/loadavg", "0.42 0.31 0.28 1/2 3\n" } },
	{ "cpu", "30%", { "proc/stat", "cpu  100 50 50 600 100 20 30 50 900 900\ncpu0 1 2\n" } },
	{ "cpu", "-", { "proc/stat", "cpu" } },
	{ "mem",
	  "75%",
	  { "proc/meminfo", "MemTotal: 1000 kB\nMemFree: 5 kB\nMemAvailable: 250 kB\n" } },
	{ "mem", "-", { "proc/meminfo", "MemTotal: 1000 kB\n\n:\n" } },
	{ "mem.free",
	  "750K",
	  { "proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 250 kB\n",
	    "proc/spl/kstat/zfs/arcstats",
	    "name type data\nc_min   4  102400\nsize    4  614400\n" } },
	{ "swap", "-", { "proc/meminfo", "SwapTotal: 0 kB\nSwapFree: 0 kB\n" } },
	{ "temp",
	  "52°C",
	  { HWMON(0, "name"), "cpu_thermal\n", HWMON(0, "temp1_input"), "51540\n" } },
	{ "temp",
	  "41°C",
	  { HWMON(0, "name"), "acpitz\n", HWMON(0, "temp1_input"), "90000\n", HWMON(1, "name"),
	    "k10temp\n", HWMON(1, "temp1_label"), "Tctl\n", HWMON(1, "temp1_input"), "68000\n",
	    HWMON(1, "temp2_label"), "Tdie\n", HWMON(1, "temp2_input"), "41000\n" } },
	{ "temp",
	  "60°C",
	  { HWMON(0, "name"), "coretemp\n", HWMON(0, "temp1_input"), "60000\n", HWMON(1, "name"),
	    "coretemp\n", HWMON(1, "temp1_input"), "50000\n" } },
	{ "temp",
	  "44°C",
	  { HWMON(0, "name"), "coretemp\n", HWMON(0, "temp2_label"), "Core 0\n",
	    HWMON(0, "temp2_input"), "44000\n" } },
	{ "temp",
	  "-",
	  { HWMON(0, "name"), "coretemp\n", HWMON(0, "temp1_input"), "60000\n",
	    HWMON(0, "temp1_fault"), "1\n" } },
	{ "temp", "-", { HWMON(0, "name"), "acpitz\n", HWMON(0, "temp1_input"), "-273200\n" } },
	{ "temp",
	  "-3°C",
	  { "sys/class/thermal/thermal_zone0/type", "soc-thermal\n",
	    "sys/class/thermal/thermal_zone0/temp", "-2600\n" } },
	{ "battery",
	  "-",
	  { SUPPLY("m/type"), "Battery\n", SUPPLY("m/scope"), "Device\n", SUPPLY("m/capacity"),
	    "5\n" } },
	{ "battery",
	  "-",
	  { SUPPLY("B/type"), "Battery\n", SUPPLY("B/present"), "0\n", SUPPLY("B/capacity"),
	    "0\n" } },
	{ "battery",
	  "25%",
	  { SUPPLY("B/type"), "Battery\n", SUPPLY("B/energy_now"), "10\n", SUPPLY("B/energy_full"),
	    "40\n" } },
	{ "battery",
	  "28%",
	  { BATTERY("A", "100"), SUPPLY("A/energy_full"), "20000000", BATTERY("B", "10"),
	    SUPPLY("B/energy_full"), "80000000" } },
	{ "battery",
	  "28%",
	  { BATTERY("A", "100"), SUPPLY("A/energy_full"), "20000000", BATTERY("B", "10"),
	    SUPPLY("B/charge_full"), "8000000", SUPPLY("B/voltage_now"), "10000000" } },
	{ "battery",
	  "55%",
	  { BATTERY("A", "100"), SUPPLY("A/energy_full"), "20000000", BATTERY("B", "10") } },
	{ "battery.state",
	  "not charging",
	  { SUPPLY("B/type"), "Battery\n", SUPPLY("B/status"), "Not charging\n" } },
	{ "array", "ok", { MD("level"), "raid0\n", MD("array_state"), "clean\n" } },
	{ "array", "-", { MD("level"), "container\n", MD("array_state"), "inactive\n" } },
	{ "array",
	  "-",
	  { MD("metadata_version"), "external:imsm\n", MD("array_state"), "inactive\n" } },
	{ "array",
	  "check 25%",
	  { MD("degraded"), "0\n", MD("sync_action"), "check\n", MD("sync_completed"),
	    "1 / 4\n" } },
	{ "array",
	  "rebuild 50%",
	  { MD("degraded"), "1\n", MD("sync_action"), "recover\n", MD("sync_completed"),
	    "4000000000 / 8000000000\n" } },
	{ "array",
	  "degraded",
	  { MD("degraded"), "1\n", MD("sync_action"), "recover\n", MD("sync_completed"),
	    "none\n" } },
	{ "array", "SUSPENDED", { "proc/spl/kstat/zfs/tank/state", "SUSPENDED\n" } },
	{ "array", "-", { BTRFS("devinfo/1/missing"), "0\n" } },
	{ "array",
	  "degraded",
	  { BTRFS("devinfo/1/missing"), "0\n", BTRFS("devinfo/2/missing"), "1\n" } },
	{ "disk", "-", { "proc/self/mountinfo", "nonsense\n - \n1 2 3 4 - x\n" } },
};

TEST_EACH(a_value_is_read_or_left_out, trees)
{
	host_new("");
	host_write(trees[row].files);
	host_look();
	assert_string_equal(host_value(trees[row].name, ""), trees[row].value);
}

static const char *const sensors[] = { "package_thermal",  "bigcore2_thermal", "CPU-therm",
				       "f10e4078.thermal", "imx_thermal_zone", "kirkwood_thermal",
				       "cluster0",	   "scpi_sensors",     "sfctemp" };

TEST_EACH(a_boards_chip_is_found_under_its_own_name, sensors)
{
	host_new("");
	HOST_FILES(HWMON(0, "name"), "gpu_thermal", HWMON(0, "temp1_input"), "90000",
		   HWMON(1, "name"), sensors[row], HWMON(1, "temp1_input"), "61000");
	host_look();
	assert_string_equal(host_value("temp", ""), "61°C");
}

TEST(a_zone_with_an_unknown_name_serves_if_nothing_else_does)
{
	host_new("");
	HOST_FILES("sys/class/thermal/thermal_zone0/type", "iwlwifi_1",
		   "sys/class/thermal/thermal_zone0/temp", "70000");
	host_look();
	assert_string_equal(host_value("temp", ""), "-");
	HOST_FILES("sys/class/thermal/thermal_zone1/type", "tsens",
		   "sys/class/thermal/thermal_zone1/temp", "55000");
	host_look();
	assert_string_equal(host_value("temp", ""), "55°C");
	HOST_FILES(HWMON(0, "name"), "acpitz", HWMON(0, "temp1_input"), "40000");
	host_look();
	assert_string_equal(host_value("temp", ""), "40°C");
}

TEST(a_gap_is_logged_once_if_it_lasts_and_is_listed_while_it_is_open)
{
	struct gaps *gaps;

	host_new("");
	gaps = &host.status->machine.gaps;
	for (uint64_t second = 0; second < 200; second += 5) {
		gaps_begin(gaps, SECONDS(second));
		if (second % 50 < 30)
			gaps_note(gaps, GAP_SOON, "often\033");
		if (second < 30)
			gaps_note(gaps, GAP_LATER, "at first");
		if (second >= 100)
			gaps_note(gaps, GAP_LATER, "at last");
		gaps_log(gaps);
	}
	assert_string_equal(host.log, "Not watched: often?\nNot watched: at last\n");
	assert_string_equal(host_gaps(), "\nNot watched: at last\n");
}

TEST(a_missing_sensor_and_a_missing_bus_are_named)
{
	host_new("");
	HOST_FILES("run/systemd/system/x", "");
	host_look();
	assert_contains(host_gaps(), "the processor's heat");
	assert_contains(host_gaps(), "failed units");
	host_new("[status]\nIgnore=heat");
	host_look();
	assert_string_equal(host_gaps(), "");
}

TEST(a_disks_sensor_is_never_opened)
{
	host_new("");
	HOST_FILES(HWMON(0, "name"), "drivetemp\n", HWMON(0, "temp1_input"), "40000\n",
		   HWMON(1, "name"), "nvme\n");
	assert_int_equal(mkfifo(folder_path(HWMON(1, "temp1_input")), 0600), 0);
	host_look();
	assert_string_equal(host_value("temp", ""), "-");
}

TEST(the_processors_share_is_that_since_the_last_look)
{
	static const char *const steps[][2] = { { "cpu  100 0 0 900 50", "10%" },
						{ "cpu  150 0 0 950 50", "50%" },
						{ "cpu  250 0 0 950 20", "100%" },
						{ "cpu  251 0 0 951 20", "100%" } };

	host_new("");
	for (size_t i = 0; i < COUNT(steps); i++) {
		HOST_FILES("proc/stat", steps[i][0]);
		host_look();
		assert_string_equal(host_value("cpu", ""), steps[i][1]);
	}
}

static const struct {
	uint64_t bytes;
	const char *text;
} sizes[] = { { 0, "0B" },
	      { 999, "999B" },
	      { 1000, "1.0K" },
	      { 1025, "1.1K" },
	      { 10137, "9.9K" },
	      { 10138, "10K" },
	      { 10241, "11K" },
	      { 999 << 10, "999K" },
	      { (999 << 10) + 1, "1.0M" },
	      { UINT64_C(5) << 40, "5.0T" },
	      { UINT64_MAX, "16E" } };

TEST_EACH(sizes_are_rounded_up_in_four_cells, sizes)
{
	assert_string_equal(phrase_size(sizes[row].bytes).text, sizes[row].text);
}

TEST(a_value_is_the_first_line_of_a_file_or_a_command)
{
	const char *fifo;

	folder_new();
	fifo = folder_path("fifo");
	assert_int_equal(mkfifo(fifo, 0600), 0);
	host_new(
		"[value stuck]\nFile=%s\n[value f]\nFile=/proc/sys/kernel/ostype\n[value c]\nCommand=\"printf 'a\\\\tb\\\\033$(x)\\\\nc' | cat; exit 3\"",
		fifo);
	host_look();
	host_await_value("f", "", "Linux");
	host_await_value("c", "", "a b?$(x)");
	assert_string_equal(host_value("stuck", ""), "-");
}

TEST(a_command_past_its_limit_is_killed)
{
	const struct job *job;

	host_new("[value v]\nCommand=\"printf early; sleep 100 | yes\"\nTimeout=2\nInterval=60");
	job = &host.status->machine.values[0];
	host_look();
	host_look();
	assert_false(job->child.killed);
	host_look();
	assert_true(job->child.killed);
	for (int i = 0; i < 10000 && job->child.pid; i++, usleep(1000))
		machine_look(&host.status->machine, false, host.now);
	assert_int_equal(job->child.pid, 0);
	assert_string_equal(host_value("v", ""), "-");
}

TEST(a_command_keeps_its_quotes)
{
	host_new("[value v]\nCommand= echo \"a  b\"'#'; echo c");
	host_look();
	host_await_value("v", "", "a  b#");
}

TEST(a_commands_complaint_is_logged_once_under_the_values_name)
{
	setenv("INVOCATION_ID", "1", 1);
	host_new("[value v]\nInterval=1\nCommand=echo no way >&2");
	for (int i = 0; i < 3; i++) {
		host_look();
		host_await_children();
	}
	unsetenv("INVOCATION_ID");
	assert_string_equal(
		host.log,
		"[value v] says: no way (the unit's sandbox may be the cause; status.md says how to grant more)\n");
}

TEST(a_flood_of_complaints_does_not_fail_a_command)
{
	host_new("[value v]\nCommand=head -c 200000 /dev/zero >&2 && echo 7");
	host_look();
	host_await_value("v", "", "7");
}

TEST(ever_new_complaints_are_logged_five_times)
{
	int lines = 0;

	host_new("[value v]\nInterval=1\nCommand=echo $$ >&2");
	for (int i = 0; i < 9; i++) {
		host_look();
		host_await_children();
	}
	for (const char *at = host.log; (at = strstr(at, "[value v] says")); at++)
		lines++;
	assert_int_equal(lines, 5);
}

#define GROUP(name) "sys/fs/cgroup/" name "/cgroup.events"

TEST(running_containers_and_virtual_machines_are_counted)
{
	host_new("[screen a]\nRow={vms}");
	host_look();
	assert_string_equal(host_value("containers", ""), "-");
	HOST_FILES(GROUP("system.slice/docker-0123abcd.scope"), "populated 1\nfrozen 0\n",
		   GROUP("system.slice/docker-4567abcd.scope"), "populated 0\nfrozen 0\n",
		   GROUP("system.slice/docker.service"), "", GROUP("docker/buildkit"), "",
		   GROUP("machine.slice/libpod-89abcdef.scope"), "",
		   GROUP("machine.slice/libpod-conmon-89abcdef.scope"), "", GROUP("lxc/101"), "",
		   GROUP("lxc.monitor/101"), "", GROUP("qemu.slice/100.scope"), "",
		   GROUP("machine.slice/machine-qemu\\x2d1\\x2dwin.scope"), "");
	host_look();
	assert_string_equal(host_value("containers", ""), "3");
	assert_string_equal(host_value("vms", ""), "2");
	HOST_FILES(GROUP("devices/docker/0123abcd"), "");
	host_look();
	assert_string_equal(host_value("containers", ""), "1");
}

static const char *const fans[][3] = {
	{ "[screen a]\nRow={fan}", "", "1500" },
	{ "[screen a]\nRow={fan}", "CPU fan", "900" },
	{ "[screen a]\nRow={fan}", "nct6775.2", "1500" },
	{ "[screen a]\nRow={fan}", "nct6775.3", "0" },
	{ "[screen a]\nRow={fan}", "nct6775.3+", "700" },
	{ "[screen a]\nRow={failed}", "", "-" },
};

TEST_EACH(fans_are_read_only_for_a_row, fans)
{
	host_new("%s", fans[row][0]);
	HOST_FILES(HWMON(0, "name"), "nct6775", HWMON(0, "fan1_input"), "900",
		   HWMON(0, "fan1_label"), "CPU fan\n", HWMON(0, "fan2_input"), "1500",
		   HWMON(0, "fan3_input"), "0", HWMON(0, "fan4_input"), "65535", HWMON(1, "name"),
		   "nct6775", HWMON(1, "fan3_input"), "700");
	host_look();
	assert_string_equal(host_value("fan", fans[row][1]), fans[row][2]);
}

TEST(a_files_own_value_keeps_a_name_that_a_later_release_has_too)
{
	host_new(
		"[value fan]\nCommand=echo mine\n[value vms]\nCommand=echo 7\n[screen a]\nRow={fan}{vms}");
	assert_string_equal(host.complaints, "");
	host_look();
	host_await_value("fan", "", "mine");
	host_await_value("vms", "", "7");
}
