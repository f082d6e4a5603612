/* Each kind of array: its true signs of trouble, and its false ones. */
#include "tests/support/test.h"

#include "tests/support/host.h"

#define MD(file) "sys/block/md1/md/" file

/* A letter for each member: in sync, spare, faulty, pulled unnoticed, or - for one that has left.
 */
static void md(const char *level, int slots, const char *members)
{
	int degraded = slots;

	host_remove("sys/block/md1");
	for (const char *at = members; *at; at++) {
		const struct phrase folder = phrase(MD("dev-sd%c"), 'a' + (int)(at - members));

		degraded -= *at == 'i' || *at == 'p';
		if (*at == '-')
			continue;
		HOST_FILES(phrase("%s/state", folder.text).text, *at == 'f'   ? "faulty"
								 : *at == 's' ? "spare"
									      : "in_sync");
		host_symlink(phrase("%s/block", folder.text).text, *at == 'p' ? "nowhere" : ".");
	}
	HOST_FILES(MD("level"), level, MD("raid_disks"), phrase("%d", slots).text, MD("degraded"),
		   phrase("%d", degraded).text, MD("array_state"), "clean");
	if (strchr(members, 's') && degraded)
		HOST_FILES(MD("sync_action"), "recover", MD("sync_completed"), "1 / 4");
}

static const struct {
	const char *level;
	int slots;
	const char *before, *members; /* the first is NULL if it is seen for the first time */
	const char *state, *alert;
} mds[] = {
	{ "raid1", 2, "iis", "ifi", "sdb failed", "md1 sdb failed" },
	{ "raid1", 2, "ii", "ip", "degraded", "md1 sdb failed" },
	{ "raid0", 2, "ii", "pi", "degraded", "md1 sda failed" },
	{ "raid1", 2, NULL, "is", "rebuild 25%", "md1 rebuild 25%" },
	{ "raid1", 32, NULL, "iiii", "ok", NULL },
	{ "raid1", 4, NULL, "ii", "ok", NULL },
	{ "raid1", 32, "ii", "iis", "sync 25%", NULL },
	{ "raid1", 32, NULL, "iiif", "degraded", "md1 sdd failed" },
	{ "raid1", 32, "iiii", "ii-i", "degraded", "md1 degraded" },
	{ "raid1", 32, NULL, "i", "degraded", "md1 degraded" },
	{ "raid1", 3, NULL, "ii", "degraded", "md1 degraded" },
	{ "raid5", 3, NULL, "iis", "sync 25%", NULL },
	{ "raid5", 3, "iis", "iii", "ok", NULL },
	{ "raid5", 3, "iis", "fis", "rebuild 25%", "md1 sda failed" },
	{ "raid5", 3, NULL, "iifs", "rebuild 25%", "md1 sdc failed" },
	{ "raid5", 3, "iiis", "ii-s", "rebuild 25%", "md1 rebuild 25%" },
	{ "raid5", 3, "ii", "iis", "rebuild 25%", "md1 degraded" },
	{ "raid6", 4, NULL, "iiis", "rebuild 25%", "md1 rebuild 25%" },
};

TEST_EACH(an_md_array_is_judged_by_its_members, mds)
{
	host_start_healthy("");
	if (mds[row].before) {
		md(mds[row].level, mds[row].slots, mds[row].before);
		host_pass(SECONDS(10));
	}
	md(mds[row].level, mds[row].slots, mds[row].members);
	host_expect_alert(mds[row].alert);
	assert_string_equal(host_value("array", "md1"), mds[row].state);
}

TEST(a_raid5_that_boots_onto_its_spare_is_no_new_one)
{
	host_start_healthy("");
	HOST_FILES("proc/uptime", "20");
	md("raid5", 3, "i-is");
	host_expect_alert(NULL);
	HOST_FILES("proc/uptime", "130");
	host_expect_alert("md1 rebuild 25%");
}

TEST(a_large_mirror_with_empty_slots_is_degraded)
{
	host_start_healthy("");
	md("raid1", 4, "iii");
	HOST_FILES("sys/block/md1/size", "7814037168");
	host_expect_alert("md1 degraded");
}

TEST(each_further_failure_in_a_raid6_takes_the_display)
{
	static const struct {
		const char *members;
		bool is_news;
	} steps[] = { { "iiiip", true },   { "iiiif", false },	{ "iiiff", true },
		      { "iii--s", false }, { "iii--i", false }, { "ii---i", true } };

	host_start_healthy("");
	for (size_t i = 0; i < COUNT(steps); i++) {
		md("raid6", 5, steps[i].members);
		assert_int_equal(host_alerts_after(SECONDS(10)), steps[i].is_news);
		host_hear("key Enter");
	}
	assert_contains(host.log, "md1 2 failed");
}

TEST(a_member_that_the_kernel_has_set_offline_has_failed)
{
	host_start_healthy("");
	md("raid1", 2, "ii");
	HOST_FILES("sys/block/sdb/sdb1/partition", "1", "sys/block/sdb/device/state", "offline");
	host_symlink(MD("dev-sdb/block"), "../../../sdb/sdb1");
	host_expect_alert("md1 sdb failed");
}

TEST(a_pool_that_is_imported_or_exported_is_no_alert)
{
	host_start_healthy("");
	HOST_FILES("proc/spl/kstat/zfs/$import/state", "UNAVAIL", "proc/spl/kstat/zfs/in/state",
		   "TRANSITIONING", "proc/spl/kstat/zfs/out/state", "OFFLINE");
	host_expect_alert(NULL);
	assert_string_equal(host_value("array", "$import"), "-");
	assert_string_equal(host_value("array", "out"), "OFFLINE");
}

#define BTRFS(file) "sys/fs/btrfs/0123abcd-ef/" file

static void btrfs_errors(int device, int count)
{
	char text[80];

	snprintf(text, sizeof text, "write_errs %d\nread_errs 0\ncorruption_errs %d\n", count,
		 count);
	HOST_FILES(phrase(BTRFS("devinfo/%d/error_stats"), device).text, text);
}

static void btrfs_mirror(int old_errors)
{
	host_start_healthy("");
	HOST_FILES(BTRFS("label"), "vault");
	btrfs_errors(1, old_errors);
	btrfs_errors(2, 0);
	host_symlink(BTRFS("devices/sda"), ".");
	host_symlink(BTRFS("devices/sdb"), ".");
	host_expect_alert(NULL);
}

TEST(a_disk_that_is_pulled_from_an_idle_btrfs_is_named)
{
	btrfs_mirror(0);
	assert_string_equal(host_value("array", "vault"), "ok");
	host_symlink(BTRFS("devices/sdb"), "nowhere");
	host_expect_alert("Array degraded: vault sdb lost");
	assert_string_equal(host_value("array", "vault"), "degraded");
}

TEST(old_btrfs_errors_are_shown_and_new_ones_alert_until_they_are_reset)
{
	btrfs_mirror(20);
	assert_string_equal(host_value("array", "vault"), "40 errors");
	btrfs_errors(1, 21);
	host_expect_alert("Disk errors: vault 42 errors");
	btrfs_errors(1, 0);
	assert_false(host_alerts_after(SECONDS(15)));
	btrfs_errors(2, 1);
	host_expect_alert("vault 2 errors");
}

TEST(btrfs_on_one_disk_is_shown_only_for_its_errors)
{
	host_start_healthy("");
	btrfs_errors(1, 0);
	host_expect_alert(NULL);
	assert_string_equal(host_value("array", "0123abcd"), "-");
	btrfs_errors(1, 3);
	host_expect_alert("0123abcd 6 errors");
}

static void lvm_mirror(void)
{
	host_start_healthy("");
	HOST_FILES("sys/block/vda/size", "1", "sys/block/vdb/size", "1", "sys/block/vdc/size", "1");
	host_mapping(0, "my--vg-lv_rmeta_0", "vda");
	host_mapping(1, "my--vg-lv_rimage_0", "vda");
	host_mapping(2, "my--vg-lv_rmeta_1", "vdb");
	host_mapping(3, "my--vg-lv_rimage_1", "vdb");
	host_mapping(4, "my--vg-lv", "dm-0 dm-1 dm-2 dm-3");
	host_mapping(5, "pve-data_tdata", "vdc");
	host_mapping(6, "pve-data-tpool", "dm-5");
	host_mapping(9, "my--vg-missing_1_2", "vda");
	host_expect_alert(NULL);
}

TEST(an_lvm_raid_that_loses_a_disk_is_degraded_and_no_more)
{
	lvm_mirror();
	assert_string_equal(host_value("array", "my-vg/lv"), "2 disks");
	host_remove("sys/block/vdb");
	host_expect_alert("");
	assert_string_equal(host.log, "Array degraded: my-vg/lv vdb lost\n");
	host_remove("sys/block/vda");
	host_expect_alert("my-vg/lv 2 lost");
}

TEST(an_lvm_raid_that_was_started_without_a_disk_is_degraded)
{
	lvm_mirror();
	host_remove("sys/block/dm-3");
	host_mapping(7, "my--vg-lv_rimage_1-missing_0_0", "");
	host_mapping(3, "my--vg-lv_rimage_1", "dm-7");
	host_expect_alert("my-vg/lv disk lost");
}

TEST(a_volume_group_stands_for_its_unmounted_volumes)
{
	lvm_mirror();
	host_remove("sys/block/vdc");
	host_expect_alert("");
	assert_string_equal(host.log, "Array degraded: pve vdc lost\n");
}

#define STARTED "sbName=/boot/config/super.dat\nmdState=STARTED\nmdNumDisabled=1\n"
#define NO_SECOND_PARITY "diskId.29=\nrdevStatus.29=DISK_NP_DSBL\n"

static const char *const unraids[][3] = {
	{ STARTED
	  "rdevStatus.1=DISK_OK\nrdevStatus.2=DISK_NP\nrdevStatus.99=DISK_DSBL\n" NO_SECOND_PARITY,
	  "ok" },
	{ STARTED "mdResyncAction=check P\nmdResync=400\nmdResyncPos=100\n", "check 25%" },
	{ STARTED
	  "mdResyncAction=recon P\nmdResync=400\nmdResyncPos=100\nrdevStatus.0=DISK_INVALID\n",
	  "sync 25%" },
	{ STARTED "rdevStatus.0=DISK_INVALID\n", "not synced" },
	{ "mdState=STOPPED\n", "stopped" },
	{ "Personalities : [raid1]\nmdState=STARTED\n", "-" },
	{ STARTED "rdevStatus.2=DISK_DSBL\n" NO_SECOND_PARITY, "degraded", "Unraid disk2 failed" },
	{ STARTED "rdevStatus.2=DISK_NP_DSBL\nrdevStatus.3=DISK_WRONG\n", "degraded",
	  "Unraid 2 failed" },
	{ STARTED "diskId.29=WDC\nrdevStatus.29=DISK_NP_DSBL\n", "degraded",
	  "Unraid parity2 failed" },
	{ STARTED
	  "mdResyncAction=recon D1\nmdResync=400\nmdResyncPos=100\nrdevStatus.1=DISK_INVALID\n",
	  "rebuild 25%", "Unraid disk1 failed" },
	{ STARTED "rdevStatus.1=DISK_DSBL\nrdevNumErrors.2=1\n", "degraded",
	  "Unraid disk1 failed, errors" },
	{ STARTED "rdevStatus.0=DISK_OK\nrdevNumErrors.0=8\n", "errors",
	  "Disk errors: Unraid parity" },
};

TEST_EACH(unraids_array_is_judged_by_its_slots, unraids)
{
	host_start_healthy("");
	HOST_FILES(row % 2 ? "proc/nmdstat" : "proc/mdstat", unraids[row][0]);
	host_expect_alert(unraids[row][2]);
	assert_string_equal(host_value("array", "Unraid"), unraids[row][1]);
}

static const char *const healths[][4] = {
	{ "ONLINE", "ONLINE\t0\t0\t\t0\tscrub 17%", "scrub 17%" },
	{ "ONLINE", "DEGRADED\t1\t0\tsdb\t0", "ONLINE" },
	{ "ONLINE", "ONLINE\t0\t1\tsdb\t0\tscrub 17%", "errors", "Disk errors: tank sdb" },
	{ "ONLINE", "ONLINE\t0\t2\tsdb\t7", "errors", "Disk errors: tank data lost" },
	{ "ONLINE", "ONLINE\t1\t0\tnvme0n1\t0", "nvme0n1 failed",
	  "Array degraded: tank nvme0n1 failed" },
	{ "DEGRADED", "DEGRADED\t1\t0\tsdb\t0\tresilver 42%", "resilver 42%", "tank resilver 42%" },
	{ "DEGRADED", "DEGRADED\t2\t0\tsdb\t0", "DEGRADED", "tank 2 failed" },
};

TEST_EACH(the_collector_tells_what_a_pools_state_does_not, healths)
{
	char fact[PHRASE_SIZE];

	host_start_healthy("");
	HOST_FILES("proc/spl/kstat/zfs/tank/state", healths[row][0]);
	snprintf(fact, sizeof fact, "health\ttank\t%s\n", healths[row][1]);
	host_facts("zfs", 0, fact);
	host_expect_alert(healths[row][3]);
	assert_string_equal(host_value("array", "tank"), healths[row][2]);
}

TEST(only_a_second_failure_in_a_degraded_pool_is_news)
{
	host_start_healthy("");
	HOST_FILES("proc/spl/kstat/zfs/tank/state", "DEGRADED");
	host_expect_alert("tank DEGRADED");
	host_hear("key Enter");
	host_facts("zfs", 0, "health\ttank\tDEGRADED\t1\t0\tsdb");
	assert_false(host_alerts_after(SECONDS(10)));
	host_facts("zfs", 0, "health\ttank\tDEGRADED\t2\t0\tsdb");
	host_expect_alert("tank 2 failed");
}

TEST(a_pool_without_the_collector_is_listed_at_once_and_logged_later)
{
	host_start_healthy("");
	assert_contains(host_gaps(), "the errors of ZFS pools");
	host_pass(MINUTES(1));
	assert_string_equal(host.log, "");
	host_pass(MINUTES(1));
	assert_contains(host.log, "Start lcdmux-collect.timer");
}

static const char *const lvm_facts[][4] = {
	{ "raid\tmy-vg/lv\t0\t", "my-vg/lv", "ok" },
	{ "raid\tmy-vg/lv\t0\tsync 5%", "my-vg/lv", "sync 5%" },
	{ "raid\tmy-vg/lv\t1\t", "my-vg/lv", "degraded", "Array degraded: my-vg/lv degraded" },
	{ "thin\tpve/data\t89\t", "pve/data", "-" },
	{ "thin\tpve/data\t90\t", "pve/data", "meta 90%", "pve/data meta 90%" },
	{ "thin\tpve/data\t10\tread-only", "pve/data", "read-only", "pve/data read-only" },
	{ "space\tpve/data\t1024000\t972800\t51200", "pve/data", "-",
	  "Disk nearly full: pve/data 95%" },
};

TEST_EACH(the_collector_tells_of_dead_legs_and_thin_pools, lvm_facts)
{
	lvm_mirror();
	assert_contains(host_gaps(), "LVM's thin pools");
	host_facts("lvm", 0, lvm_facts[row][0]);
	host_expect_alert(lvm_facts[row][3]);
	assert_string_equal(host_value("array", lvm_facts[row][1]), lvm_facts[row][2]);
	assert_lacks(host_gaps(), "LVM");
}

TEST(an_older_word_of_the_collector_does_not_hide_a_pulled_leg)
{
	lvm_mirror();
	host_facts("lvm", 0, "raid\tmy-vg/lv\t0\t");
	host_remove("sys/block/vdb");
	host_expect_alert("my-vg/lv vdb lost");
	assert_string_equal(host_value("array", "my-vg/lv"), "degraded");
}

#define TANK "proc/spl/kstat/zfs/tank/state"
#define FACTS(topic, fact) FACTS_FOLDER "/" topic, "1052000\n" fact
#define ERRORS(device) BTRFS("devinfo/" #device "/error_stats")

static const char *const declines[][2][8] = {
	{ { "proc/mdstat", STARTED "rdevStatus.1=DISK_DSBL\nrdevNumErrors.1=9\n" },
	  { "proc/mdstat", STARTED "rdevStatus.1=DISK_DSBL\nrdevNumErrors.2=9\n" } },
	{ { BTRFS("devinfo/1/missing"), "1", ERRORS(2), "" }, { ERRORS(2), "read_errs 1" } },
	{ { TANK, "DEGRADED", FACTS("zfs", "health\ttank\tDEGRADED\t1\t0\tsdb") },
	  { FACTS("zfs", "health\ttank\tDEGRADED\t1\t1\tsdb") } },
	{ { FACTS("zfs", "health\ttank\tONLINE\t1\t0\tcache0") }, { TANK, "DEGRADED" } },
	{ { FACTS("lvm", "thin\tpve/data\t90") }, { FACTS("lvm", "thin\tpve/data\t99") } },
	{ { TANK, "DEGRADED" }, { FACTS("zfs", "late\ttank\t2") } },
	/* Two of one name. */
	{ { "sys/fs/btrfs/a/label", "x", "sys/fs/btrfs/a/devinfo/1/missing", "1" },
	  { "sys/fs/btrfs/b/label", "x", "sys/fs/btrfs/b/devinfo/1/missing", "1",
	    "sys/fs/btrfs/b/devinfo/2/missing", "1" } },
};

TEST_EACH(more_trouble_in_an_array_takes_the_display_once_more, declines)
{
	host_start_healthy("");
	for (int step = 0; step < 2; step++) {
		host_write(declines[row][step]);
		assert_true(host_alerts_after(SECONDS(8)));
		host_hear("key Enter");
		assert_false(host_alerts_after(SECONDS(20)));
	}
}
