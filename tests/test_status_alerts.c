/* When lcdmux-status takes the panel, and when it gives it back. */
#include "tests/support/test.h"

#include <poll.h>

#include "tests/support/host.h"

#define HEAT "sys/class/hwmon/hwmon0/temp1_input"

static void healthy(const char *file)
{
	host_start_healthy(file);
	HOST_FILES("sys/class/hwmon/hwmon1/name", "rpi_volt", "sys/fs/btrfs/a/label", "vault",
		   "sys/fs/btrfs/a/devinfo/1/missing", "0");
}

static int pages(void)
{
	return host.status->rotation.count;
}

static const struct {
	const char *file, *bad, *good, *title, *thing;
} causes[] = {
	{ "srv/media/space", "100 7 7", "100 50 50", "Disk nearly full", "/srv/media 93%" },
	{ "sys/block/md0/md/degraded", "1", "0", "Array degraded", "md0 degraded" },
	{ "sys/block/md0/md/array_state", "inactive", "clean", "Array degraded", "md0 inactive" },
	{ "proc/spl/kstat/zfs/tank/state", "DEGRADED", "ONLINE", "Array degraded",
	  "tank DEGRADED" },
	{ "sys/fs/btrfs/a/devinfo/1/missing", "1", "0", "Array degraded", "vault degraded" },
	{ HEAT, "91000", "60000", "Overheating", "CPU 91°C" },
	{ "sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1", "0", "Undervoltage", "Check the supply" },
	{ "sys/class/power_supply/ups/status", "Discharging", "Not charging", "On battery",
	  "Charge 87%" },
};

TEST_EACH(a_cause_takes_the_panel_within_ten_seconds_and_goes_with_it, causes)
{
	healthy("");
	assert_false(host_alerts_after(MINUTES(1)));
	HOST_FILES(causes[row].file, causes[row].bad);
	assert_true(host_alerts_after(SECONDS(10)));
	assert_contains(host.sent, "screen_set alert0 -priority alert");
	assert_contains(host.sent, causes[row].title);
	assert_contains(host.sent, causes[row].thing);
	assert_true(host_alerts_after(SECONDS(10)));
	HOST_FILES(causes[row].file, causes[row].good);
	assert_false(host_alerts_after(SECONDS(5)));
	assert_contains(host.sent, "client_del_key \"Enter\"");
	assert_int_equal(pages(), 0);
}

TEST(an_address_is_lost_only_by_a_machine_that_had_one)
{
	healthy("");
	host_address(NULL, NULL, false);
	assert_true(host_alerts_after(SECONDS(8)));
	assert_contains(host.sent, "\"eth0\"");
	host_new("");
	host_connect(16, 2, "lcdmux 1");
	assert_false(host_alerts_after(MINUTES(1)));
}

TEST(with_no_key_it_steps_back_after_a_minute_and_reminds)
{
	healthy("");
	HOST_FILES(HEAT, "91000");
	assert_true(host_alerts_after(SECONDS(60)));
	assert_false(host_alerts_after(SECONDS(15)));
	assert_int_equal(pages(), 1);
	assert_false(host_alerts_after(MINUTES(13)));
	assert_true(host_alerts_after(MINUTES(1)));
}

TEST(a_key_sends_it_into_the_rotation_for_good)
{
	healthy("Key=Knob");
	HOST_FILES(HEAT, "91000");
	assert_true(host_alerts_after(SECONDS(10)));
	assert_contains(host.sent, "client_add_key -shared \"Knob\"");
	host_hear("listen alert0");
	assert_true(status_is_listening(host.status));
	host_hear("key Knob");
	assert_contains(host.sent, "screen_del alert0");
	assert_false(host_alerts_after(MINUTES(40)));
	assert_string_equal(host.sent, "");
	assert_int_equal(pages(), 1);
	host_set_space("/", "100 1 1");
	assert_true(host_alerts_after(SECONDS(10)));
}

TEST(several_take_turns)
{
	healthy("");
	HOST_FILES(HEAT, "91000", "space", "100 1 1");
	host_pass(SECONDS(10));
	host_hear("listen alert0");
	assert_true(host_alerts_after(SECONDS(9)));
	assert_contains(host.sent, "alert0 0 3 1 \"Overheating\"");
	assert_contains(host.sent, "alert0 0 1 1 \"Disk nearly full\"");
}

static const char *const edges[][4] = {
	{ HEAT, "85000", "80000", "79900" },
	{ "space", "100 10 10", "100 12 12", "100 13 13" },
};

TEST_EACH(it_does_not_flap_at_a_threshold, edges)
{
	healthy("");
	HOST_FILES(edges[row][0], edges[row][2]);
	assert_false(host_alerts_after(SECONDS(20)));
	HOST_FILES(edges[row][0], edges[row][1]);
	assert_true(host_alerts_after(SECONDS(10)));
	HOST_FILES(edges[row][0], edges[row][2]);
	assert_true(host_alerts_after(SECONDS(30)));
	HOST_FILES(edges[row][0], edges[row][3]);
	assert_false(host_alerts_after(SECONDS(5)));
}

static const char *const declines[][3] = {
	{ "proc/spl/kstat/zfs/tank/state", "DEGRADED", "SUSPENDED" },
	{ "space", "100 9 9", "100 1 1" },
	{ HEAT, "86000", "95000" },
};

TEST_EACH(what_gets_much_worse_takes_the_panel_again, declines)
{
	healthy("");
	for (int step = 1; step <= 2; step++) {
		HOST_FILES(declines[row][0], declines[row][step]);
		assert_true(host_alerts_after(SECONDS(10)));
		host_hear("key Enter");
		assert_false(host_alerts_after(SECONDS(30)));
	}
}

TEST(a_crowd_of_one_kind_neither_hides_nor_delays_another)
{
	healthy("");
	for (int i = 0; i < 40; i++)
		host_mount(phrase("/d%d", i).text, "xfs", phrase("%d", i).text, "100 1 1");
	host_pass(SECONDS(15));
	HOST_FILES("sys/block/md0/md/degraded", "1");
	host_alerts_after(SECONDS(8));
	assert_contains(host.sent, "alert0 1 3 2 \"md0 degraded");
}

static void fill_many_disks(void)
{
	for (int i = 0; i < 300; i++)
		host_mount(phrase("/d%d", i).text, "xfs", phrase("%d", i).text, "100 1 1");
	host_pass(SECONDS(8));
}

TEST(no_number_of_old_alerts_keeps_a_new_one_of_their_kind_away)
{
	healthy("");
	fill_many_disks();
	host_hear("key Enter");
	host_set_space("/", "100 0 0");
	assert_true(host_alerts_after(SECONDS(8)));
	assert_contains(host.sent, "alert0 1 6 2 \"/ 100%\"");
}

/* The reminders are due just before the news, or just after it. */
static const int leads_s[] = { -15, 20 };

TEST_EACH(reminders_take_no_turns_from_news, leads_s)
{
	healthy("");
	fill_many_disks();
	host_pass(MINUTES(15) + SECONDS(leads_s[row]));
	HOST_FILES("sys/block/md0/md/degraded", "1");
	for (int i = 0; i < 5; i++) {
		assert_true(host_alerts_after(SECONDS(9)));
		assert_int_equal(alerts_urgent(&host.status->alerts, host.now), 1);
	}
}

TEST(a_pool_that_comes_back_suspended_takes_the_panel_each_time)
{
	static const char *const states[] = { "DEGRADED", "DEGRADED", "DEGRADED", "SUSPENDED",
					      "SUSPENDED" };

	healthy("");
	for (size_t i = 0; i < COUNT(states); i++) {
		HOST_FILES("proc/spl/kstat/zfs/tank/state", states[i]);
		assert_int_equal(host_alerts_after(SECONDS(10)), i != 2);
		host_hear("key Enter");
		HOST_FILES("proc/spl/kstat/zfs/tank/state", "ONLINE");
		host_pass(SECONDS(30));
	}
}

TEST(a_disk_that_wavers_at_a_grave_level_is_news_only_after_a_while)
{
	static const int pauses_s[] = { 20, 20, 700 };

	healthy("");
	for (size_t i = 0; i < COUNT(pauses_s); i++) {
		host_set_space("/", "100 5 5");
		host_pass(SECONDS(pauses_s[i]));
		host_hear("key Enter");
		host_set_space("/", "100 1 1");
		assert_int_equal(host_alerts_after(SECONDS(8)), i != 1);
		host_hear("key Enter");
	}
}

TEST(an_acknowledged_cause_that_returns_once_more_still_reminds)
{
	healthy("");
	for (int i = 0; i < 3; i++) {
		HOST_FILES(HEAT, "50000");
		host_pass(SECONDS(30));
		HOST_FILES(HEAT, "91000");
		host_pass(SECONDS(10));
		host_hear("key Enter");
	}
	assert_true(host_alerts_after(MINUTES(14) + SECONDS(20)));
}

static const struct {
	const char *heat, *limit;
	int quiet_s, alert_s;
} boosts[] = { { "88000", "", 3, 10 },
	       { "88000", "105000", 25, 40 },
	       { "96000", "105000", 3, 10 } };

TEST_EACH(a_boost_is_no_alert_and_lasting_heat_is, boosts)
{
	healthy("");
	HOST_FILES("sys/class/hwmon/hwmon0/temp1_max", boosts[row].limit);
	for (int phase_s = 1; phase_s <= 5; phase_s++) {
		HOST_FILES(HEAT, boosts[row].heat);
		host_pass(SECONDS(boosts[row].quiet_s));
		HOST_FILES(HEAT, "55000");
		host_pass(host.status->survey_at - host.now + SECONDS(phase_s) - 1);
	}
	assert_lacks(host.log, "Overheating");
	HOST_FILES(HEAT, boosts[row].heat);
	assert_true(host_alerts_after(SECONDS(boosts[row].alert_s)));
}

static bool bell_rings(void)
{
	struct pollfd bell = { machine_bell(&host.status->machine), POLLIN, 0 };

	return poll(&bell, 1, 0) == 1;
}

TEST(an_undervoltage_between_two_looks_rings_and_alerts)
{
	healthy("");
	HOST_FILES("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0");
	host_pass(SECONDS(6));
	assert_false(bell_rings());
	HOST_FILES("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1");
	assert_true(bell_rings());
	machine_answer_bell(&host.status->machine);
	HOST_FILES("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0");
	assert_false(bell_rings());
	host_expect_alert("Undervoltage");
	assert_false(host_alerts_after(SECONDS(15)));
	assert_false(bell_rings());
}

TEST(a_passing_state_is_no_alert)
{
	healthy("");
	HOST_FILES("proc/spl/kstat/zfs/tank/state", "DEGRADED");
	host_pass(SECONDS(5));
	HOST_FILES("proc/spl/kstat/zfs/tank/state", "ONLINE");
	host_alerts_after(SECONDS(30));
	assert_string_equal(host.sent, "");
}

TEST(a_cause_that_keeps_returning_takes_the_panel_twice)
{
	int takings = 0;

	healthy("");
	for (int i = 0; i < 8; i++) {
		HOST_FILES(HEAT, "91000");
		takings += host_alerts_after(SECONDS(30));
		assert_int_equal(pages(), 1);
		HOST_FILES(HEAT, "50000");
		host_pass(SECONDS(60));
	}
	assert_int_equal(takings, 2);
}

TEST(a_cause_that_keeps_returning_takes_the_panel_when_it_stays)
{
	healthy("");
	for (int i = 0; i < 3; i++) {
		HOST_FILES("sys/block/md0/md/degraded", "0");
		host_pass(SECONDS(20));
		HOST_FILES("sys/block/md0/md/degraded", "1");
		assert_int_equal(host_alerts_after(SECONDS(20)), i < 2);
		host_hear("key Enter");
	}
	assert_true(host_alerts_after(SECONDS(25)));
	host_hear("key Enter");
	assert_false(host_alerts_after(MINUTES(1)));
}

static const char *const excuses[][5] = {
	{ "", HEAT, "91000", "proc/uptime", "119" },
	{ "Alerts=no", HEAT, "91000" },
	{ "HotCelsius=95", HEAT, "91000" },
	{ "Ignore=Heat", HEAT, "91000" },
	{ "Ignore=/srv/media", "srv/media/space", "100 1 1" },
	{ "Ignore=/s[r]v/*", "srv/media/space", "100 1 1" },
	{ "Ignore=md?", "sys/block/md0/md/degraded", "1" },
	{ "Ignore=Disk:/srv/*", "srv/media/space", "100 1 1" },
	{ "Ignore=disk:md0", "srv/media/space", "100 1 1" },
	{ "Ignore=disk:sda1", "space", "100 1 1" },
	{ "FullPercent=100", "space", "100 1 1" },
};

TEST_EACH(it_stays_quiet, excuses)
{
	healthy(excuses[row][0]);
	HOST_FILES(excuses[row][1], excuses[row][2], excuses[row][3], excuses[row][4]);
	assert_false(host_alerts_after(SECONDS(30)));
}

static const struct {
	const char *file, *unit;
	bool alerts;
} units[] = {
	{ "", "backup.service", true },
	{ "Ignore=backup", "backup.service", false },
	{ "Ignore=backup", "backup.timer", true },
	{ "Ignore=backup", "backup2.service", true },
	{ "Ignore=sshd@*", "sshd@7.service", false },
	{ "Ignore=mnt-a\\x2db*", "mnt-a\\x2db.mount", false },
	{ "", "NetworkManager-wait-online.service", false },
	{ "", "systemd-networkd-wait-online@eth1.service", false },
};

TEST_EACH(a_failed_unit_alerts_unless_it_is_excused, units)
{
	struct unit *unit;

	healthy(units[row].file);
	unit = APPEND(host.status->machine.failed);
	KEEP(unit->name, units[row].unit);
	assert_int_equal(host_alerts_after(SECONDS(8)), units[row].alerts);
}

static const char *const other_things[] = { "Ignore=md0", "Ignore=mount:/srv/media",
					    "Ignore=disk:/" };

TEST_EACH(ignoring_something_else_leaves_a_disk_watched, other_things)
{
	healthy(other_things[row]);
	host_set_space("/srv/media", "100 1 1");
	host_expect_alert("/srv/media 99%");
}

TEST(neither_a_read_only_disk_nor_a_battery_beside_the_mains_is_an_alert)
{
	healthy("");
	host_mount("/archive", "ext4", "cdrom", "100 0 0");
	HOST_FILES("sys/class/power_supply/ups/status", "Discharging",
		   "sys/class/power_supply/ac/type", "Mains", "sys/class/power_supply/ac/online",
		   "1");
	assert_false(host_alerts_after(SECONDS(30)));
}

TEST(a_new_server_gets_the_alert_at_its_own_size)
{
	healthy("");
	HOST_FILES(HEAT, "91000");
	host_pass(SECONDS(10));
	host_connect(8, 1, "lcdmux 1");
	assert_contains(host.sent, "1 1 8 1 h 2 \"91°C Too hot: CPU\"");
}

static const struct {
	int width, height;
	const char *name, *figure;
} long_names[] = {
	{ 16, 2, "alert0 1 1 2 7 2 h 2 \"a-pool-with-a-long-name\"", "alert0 2 9 2 \"DEGRADED\"" },
	{ 16, 1, "alert0 0 1 1 7 1 h 2 \"Degraded: a-pool", "alert0 1 9 1 \"DEGRADED\"" },
	{ 8, 2, "alert0 0 1 1 \"Degraded\"", "alert0 1 1 2 8 2 h 2 \"DEGRADED a-pool" },
};

TEST_EACH(a_long_name_does_not_hold_the_figure_back, long_names)
{
	healthy("");
	HOST_FILES("proc/spl/kstat/zfs/a-pool-with-a-long-name/state", "DEGRADED");
	host_pass(SECONDS(8));
	host_connect(long_names[row].width, long_names[row].height, "lcdmux 1");
	assert_contains(host.sent, long_names[row].name);
	assert_contains(host.sent, long_names[row].figure);
}

static const char *const own_values[][2] = {
	{ "Command=echo '  30.6 C'\nAlertAbove=30,5", "Value too high: cellar 30.6\n" },
	{ "Command=echo 30\nAlertAbove=30\nAlertBelow=30" },
	{ "Command=echo -3\nAlertBelow=-2.5", "Value too low: cellar -3\n" },
	{ "Command=echo 1; exit 3\nAlertAbove=30", "Value fails: cellar exit 3\n" },
	{ "Command=echo nan\nAlertAbove=30", "Value fails: cellar no number\n" },
	{ "Command=sleep 99 # dead\nAlertOnFailure=yes", "Value fails: cellar no answer\n" },
	{ "File=/nonexistent\nAlertBelow=1", "Value fails: cellar no file\n" },
	{ "Command=echo fine\nAlertOnFailure=yes" },
	{ "Command=echo 0,9\nAlertBelow=0,5" },
	{ "Command=echo 0,125\nAlertBelow=0.1" },
	{ "Command=echo 1,234\nAlertAbove=1000", "Value fails: cellar no number\n" },
	{ "Command=false" },
	{ "Command=false\nAlertAbove=30\nAlertOnFailure=no" },
};

TEST_EACH(a_value_of_ones_own_alerts_as_its_section_says, own_values)
{
	host_new("[value cellar]\n%s", own_values[row][0]);
	host_connect(16, 2, "lcdmux 1");
	host_pass_with_children(15);
	assert_int_equal(host.status->urgent.count, own_values[row][1] != NULL);
	assert_contains(host.log, own_values[row][1] ? own_values[row][1] : "");
}

/* Its last answer's age, and what the fact has from the verdict on. */
static const struct {
	int age_s;
	const char *answer, *spins, *state, *alert;
} drives[] = {
	{ 0, "ok\t54\t0\t0", "1", "ok", NULL },
	{ 0, "ok\t55\t0\t0", "1", "ok", "Disk too hot: sda 55°C" },
	{ 0, "ok\t74\t0\t0", "0", "ok", NULL },
	{ 0, "ok\t75\t0\t0", "0", "ok", "Disk too hot" },
	{ 3600, "ok\t60\t0\t0", "1", "ok", NULL },
	{ 86400, "ok\t40\t0\t0", "1", "asleep", NULL },
	{ 86400, "failing\t40\t0\t0", "1", "FAILING", "Disk is failing: sda" },
	{ 0, "ok\t40\t9\t8", "1", "9 bad", NULL },
	{ 0, "ok\t40\t10\t8", "1", "10 bad", "New bad sectors: sda 10 bad" },
};

static void smart_says(int age_s, const char *answer)
{
	char fact[PHRASE_SIZE];

	HOST_FILES("sys/block/sda/size", "8", "sys/block/sda/diskseq", "3");
	snprintf(fact, sizeof fact, "drive\tsda\t3-8\t0\t0\t%d\t%s\n", 1052000 - age_s, answer);
	host_facts("smart", 0, fact);
}

TEST_EACH(a_failing_or_hot_disk_alerts, drives)
{
	healthy("");
	smart_says(drives[row].age_s, drives[row].answer);
	HOST_FILES("sys/block/sda/queue/rotational", drives[row].spins);
	host_expect_alert(drives[row].alert);
	assert_string_equal(host_value("smart", "sda"), drives[row].state);
}

TEST(bad_sectors_are_news_when_they_double_and_leave_with_their_disk)
{
	static const char *const answers[] = { "ok\t40\t4\t0", "ok\t40\t7\t0", "ok\t40\t8\t0" };

	healthy("");
	for (size_t i = 0; i < COUNT(answers); i++) {
		smart_says(0, answers[i]);
		assert_int_equal(host_alerts_after(SECONDS(10)), i != 1);
		host_hear("key Enter");
	}
	HOST_FILES("sys/block/sda/diskseq", "4");
	host_pass(SECONDS(10));
	assert_int_equal(pages(), 0);
	assert_string_equal(host_value("smart", ""), "-");
}
