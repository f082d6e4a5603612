/* Which file systems lcdmux-status shows and watches, and what it makes of them. */
#include "tests/support/test.h"

#include <unistd.h>

#include "tests/support/host.h"

static const char *listed_disks(void)
{
	static struct phrase all;
	const struct machine *machine = &host.status->machine;

	*all.text = '\0';
	FOR_EACH(const struct disk, disk, machine->disks) {
		if (disk->listed && disk->known)
			all = phrase("%s%s %d%%,", all.text, disk->path, disk_percent(disk));
	}
	return all.text;
}

TEST(each_real_file_system_is_listed_once_as_df_counts_it)
{
	host_new("");
	host_mount("/", "ext4", "a", "1000 100 50");
	host_mount("/run", "tmpfs", "t", "10 1 1");
	host_mount("/snap/x", "squashfs", "s", "10 0 0");
	host_mount("/var/lib/docker/1", "overlay", "o", "10 1 1");
	host_mount("/home/long/way", "btrfs", "b", "100 75 75");
	host_mount("/my disk", "btrfs", "b", "100 75 75");
	host_mount("/hidden", "ext4", "c", "10 5 5");
	host_mount("/hidden", "tmpfs", "u", "10 5 5");
	host_mount("/auto", "autofs", "systemd-1", "hangs");
	host_mount("/nas", "nfs4", "far:/", "hangs");
	host_look();
	assert_string_equal(listed_disks(), "/ 95%,/my disk 25%,");
	assert_string_equal(host_value("disk.free", "/"), "50M");
}

TEST(a_container_has_its_root_and_not_its_bound_files)
{
	host_new("");
	HOST_FILES("proc/self/mountinfo",
		   "1 0 0:9 / / rw - overlay overlay rw\n2 1 8:1 /x /hosts rw - ext4 a rw\n",
		   "space", "10 5 5", "hosts", "");
	host_look();
	assert_string_equal(listed_disks(), "/ 50%,");
}

TEST(a_pool_is_one_disk_and_is_not_asked_while_suspended)
{
	host_new("");
	host_mount("/tank/films", "zfs", "tank/films", "900 300 300");
	host_mount("/tank", "zfs", "tank", "300 300 300");
	host_mount("/tank/home", "zfs", "tank/home", "150 50 50");
	host_mount("/tank2", "zfs", "tank2", "100 90 90");
	host_look();
	assert_string_equal(listed_disks(), "/tank 70%,/tank2 10%,");
	assert_string_equal(host_value("disk", "/tank"), "70%");
	HOST_FILES("proc/spl/kstat/zfs/tank2/state", "SUSPENDED\n");
	host_set_space("/tank2", "hangs");
	host_look();
	assert_string_equal(listed_disks(), "/tank 70%,");
}

TEST(a_chosen_pool_counts_its_datasets_too)
{
	host_new("[status]\nDisk=/tank, /tank/films");
	host_mount("/tank", "zfs", "tank", "400 400 400");
	host_mount("/tank/films", "zfs", "tank/films", "500 400 400");
	host_mount("/tank/home", "zfs", "tank/home", "900 400 400");
	host_look();
	assert_string_equal(listed_disks(), "/tank 60%,/tank/films 20%,");
}

TEST(a_chosen_disk_must_be_mounted_and_a_rows_path_need_not)
{
	host_new(
		"[status]\nDisk=/run/\nDisk=/usb\nDisk=/\n[screen a]\nRow={disk:/srv/deep}{disk:/srvx}");
	host_mount("/", "ext4", "a", "100 50 50");
	host_mount("/srv", "ext4", "b", "100 20 20");
	host_mount("/run", "tmpfs", "t", "100 99 99");
	host_look();
	assert_string_equal(listed_disks(), "/run 1%,/ 50%,");
	assert_string_equal(host_value("disk", "/srv/deep"), "80%");
	assert_string_equal(host_value("disk", "/srvx"), "50%");
}

TEST(a_dead_network_mount_delays_no_other)
{
	host_new("[status]\nDisk=/dead\nDisk=/dead/usb\nDisk=/live\nDisk=/");
	host_mount("/", "ext4", "a", "100 50 50");
	host_mount("/dead", "nfs", "x:/", "hangs");
	host_mount("/dead/usb", "ext4", "b", "hangs");
	host_mount("/live", "cifs", "//y", "100 70 70");
	host_look();
	host_await_value("disk", "/live", "30%");
	assert_string_equal(listed_disks(), "/live 30%,/ 50%,");
	host_set_space("/dead", "100 1 1");
	for (int i = 0; i < 28; i++, usleep(2000))
		host_look();
	host.now += 3000;
	host_await_value("disk", "/dead", "99%");
}

TEST(a_disk_that_is_also_bound_as_a_file_stays_listed)
{
	host_new("");
	host_mount("/srv/data", "ext4", "a", "100 50 50");
	host_mount("/key", "ext4", "a", "");
	host_remove("key");
	HOST_FILES("key", "");
	host_look();
	assert_string_equal(listed_disks(), "/srv/data 50%,");
}

TEST(a_snapshot_is_neither_data_nor_a_disk_and_is_never_asked)
{
	host_new("[screen a]\nRow={disk:/tank/.zfs/snapshot/monday}");
	host_mount("/tank", "zfs", "tank", "100 60 60");
	host_mount("/tank/.zfs/snapshot/monday", "zfs", "tank@monday", "hangs");
	host_mount("/old", "zfs", "tank@friday", "hangs");
	host_mount("/bound", "zfs", "tank", "100 60 60");
	host_look();
	assert_string_equal(listed_disks(), "/tank 40%,");
}

TEST(a_pools_free_space_is_its_top_datasets)
{
	host_new("");
	host_mount("/a/reserved", "zfs", "tank/reserved", "500 500 500");
	host_mount("/tank", "zfs", "tank", "100 10 10");
	host_mount("/z/reserved", "zfs", "tank/other", "500 500 500");
	host_look();
	assert_string_equal(listed_disks(), "/tank 90%,");
}

TEST(a_pool_whose_first_dataset_is_read_only_is_still_judged)
{
	host_start_healthy("");
	host_mount("/p", "zfs", "p/cdrom", "20 4 4");
	host_mount("/p/log", "zfs", "p/log", "84 4 4");
	host_expect_alert("Disk nearly full: /p 96%");
}

/* The only mount. `flag` is its own "rw" or "ro", and `options` are its file system's. */
static void usb(const char *number, const char *type, const char *flag, const char *options)
{
	HOST_FILES("proc/self/mountinfo",
		   phrase("1 0 %s / /usb %s - %s /dev/sdb1 %s", number, flag, type, options).text);
	host_set_space("/usb", "100 50 50");
}

static void plug_usb(void)
{
	host_start_healthy("");
	HOST_FILES("sys/block/sdb/sdb1/partition", "1");
	host_symlink("sys/dev/block/8:17", "../../block/sdb/sdb1");
	usb("8:17", "ext4", "rw", "rw");
	host_expect_alert(NULL);
}

TEST(a_disk_that_is_pulled_and_stays_mounted_is_gone_and_has_no_figures)
{
	plug_usb();
	host_remove("sys/dev/block/8:17");
	host_expect_alert("Disk is gone: /usb");
	assert_string_equal(host_value("disk", "/usb"), "-");
}

TEST(a_disk_that_was_pulled_before_the_start_is_gone_too)
{
	host_start_healthy("");
	usb("8:17", "xfs", "rw", "rw");
	host_expect_alert(NULL);
	HOST_FILES("sys/dev/block/8:0/size", "1");
	host_expect_alert("Disk is gone: /usb");
}

TEST(a_mapping_is_gone_with_the_disk_below_it_unless_it_is_a_mirror)
{
	plug_usb();
	HOST_FILES("sys/block/sdc/size", "1");
	host_mapping(1, "vg-lv_rimage_0", "nowhere");
	host_mapping(2, "vg-lv", "dm-1");
	host_mapping(3, "crypt", "dm-2 sdc");
	host_symlink("sys/dev/block/253:3", "../../block/dm-3");
	usb("253:3", "ext4", "rw", "rw");
	host_pass(SECONDS(8));
	assert_lacks(host.log, "/usb");
	host_remove("sys/block/sdc");
	host_expect_alert("Disk is gone: /usb");
}

TEST(a_btrfs_is_gone_only_with_its_only_disk)
{
	plug_usb();
	usb("0:30", "btrfs", "rw", "rw");
	host_symlink("sys/fs/btrfs/a/devices/sdb1", "nowhere");
	host_symlink("sys/fs/btrfs/a/devices/sdc1", ".");
	host_expect_alert("Array degraded");
	assert_lacks(host.log, "/usb");
	host_remove("sys/fs/btrfs/a/devices/sdc1");
	host_expect_alert("Disk is gone: /usb");
}

static const struct {
	const char *before[2], *after[2], *errors, *alert;
} remounts[] = {
	{ { "rw", "rw" }, { "rw", "ro" }, NULL, "Now read-only: /usb" },
	{ { "ro", "rw" }, { "ro", "ro,errors=remount-ro" }, "2", "Now read-only: /usb" },
	{ { "ro", "ro" }, { "rw", "ro,errors=remount-ro" }, NULL, "Now read-only: /usb" },
	{ { "rw", "rw" }, { "rw", "rw,emergency_ro" }, "0", "Now read-only: /usb" },
	{ { "rw", "rw" }, { "rw", "rw" }, "1", "Disk errors: /usb" },
	{ { "rw", "rw" }, { "ro", "ro" }, NULL, NULL },
	{ { "ro", "rw" }, { "ro", "ro" }, "0", NULL },
	{ { "rw", "ro" }, { "rw", "ro" }, NULL, NULL },
	{ { "rw", "rw" }, { "rw", "rw,errors=remount-ro,rootcontext=x" }, NULL, NULL },
};

TEST_EACH(only_errors_make_read_only_an_alert, remounts)
{
	host_start_healthy("");
	usb("8:17", "ext4", remounts[row].before[0], remounts[row].before[1]);
	host_expect_alert(NULL);
	usb("8:17", "ext4", remounts[row].after[0], remounts[row].after[1]);
	if (remounts[row].errors)
		HOST_FILES("sys/fs/ext4/sdb1/errors_count", remounts[row].errors);
	host_expect_alert(remounts[row].alert);
}

TEST(a_file_system_that_has_shut_down_has_errors)
{
	plug_usb();
	host_set_space("/usb", "breaks");
	host_expect_alert("Disk errors: /usb");
}

static const char *const absences[][2] = {
	{ "/tank", "Disk=/tank is no mount point. Mount it, or correct the setting.\n" },
	{ "/srv/meida", "correct the setting; did you mean /srv/media?\n" },
	{ "/srv/media/films/old", "correct the setting; did you mean /srv/media?\n" },
};

TEST_EACH(a_chosen_disk_that_is_not_mounted_alerts_and_is_explained_once, absences)
{
	const char *first;

	host_start_healthy(phrase("Disk=%s", absences[row][0]).text);
	host_expect_alert(phrase("Disk not mounted: %s", absences[row][0]).text);
	assert_contains(host_gaps(), absences[row][1]);
	host_pass(MINUTES(3));
	first = strstr(host.log, absences[row][1]);
	assert_non_null(first);
	assert_lacks(first + 1, absences[row][1]);
}

TEST(a_network_mount_alerts_when_it_fails_or_is_late_twice)
{
	host_start_healthy("Disk=/dead, /stale");
	host_mount("/dead", "nfs", "x:/", "hangs");
	host_mount("/stale", "nfs", "y:/", "breaks");
	host_pass_with_children(30);
	assert_contains(host.log, "Disk is silent: /stale");
	assert_lacks(host.log, "Disk is silent: /dead");
	host_pass_with_children(30);
	assert_contains(host.log, "Disk is silent: /dead");
}

#define AUTOFS(path, timeout) \
	"1 0 0:40 / " path " rw - autofs systemd-1 rw,fd=5,timeout=" timeout ",direct\n"
#define USB_BELOW "2 1 8:17 / /auto/usb rw - ext4 /dev/sdb1 rw\n"

static const struct {
	const char *table;
	int still_s, asked_s;
} automounts[] = {
	{ AUTOFS("/auto/usb", "60") USB_BELOW, 120, 40 },
	{ AUTOFS("/auto", "300") USB_BELOW, 600, 40 },
	{ AUTOFS("/auto/usb", "0") USB_BELOW, 0, 10 },
};

TEST_EACH(an_automount_is_left_alone_for_twice_its_idle_time, automounts)
{
	host_start_healthy("");
	HOST_FILES("proc/self/mountinfo", automounts[row].table);
	host_set_space("/auto/usb", "100 50 50");
	host_pass_with_children(10);
	host_set_space("/auto/usb", "100 40 40");
	host_pass_with_children(automounts[row].still_s);
	assert_string_equal(listed_disks(), "/auto/usb 50%,");
	host_pass_with_children(automounts[row].asked_s);
	assert_string_equal(listed_disks(), "/auto/usb 60%,");
}

TEST(a_chosen_automount_that_is_idle_is_neither_asked_nor_an_alert)
{
	host_new("[status]\nDisk=/auto/usb, /nas");
	HOST_FILES("proc/self/mountinfo", AUTOFS("/auto", "60") AUTOFS("/nas", "0"));
	host_set_space("/nas", "hangs");
	host_connect(16, 2, "lcdmux 1");
	host_expect_alert(NULL);
	assert_int_equal(host.status->machine.far_disks.count, 0);
}

#define OBJSET(number) "proc/spl/kstat/zfs/tank/objset-0x" #number

static const struct {
	const char *percent, *files[8];
} zvols[] = {
	{ "-", { "dev/zvol/tank/vm", "" } },
	{ "10%", { "dev/zvol/other/vm", "", "sys/block/zd0/size", "1" } },
	{ "-", { "sys/block/zd0/size", "1", OBJSET(36), "", OBJSET(5a), "" } },
	{ "10%", { "sys/block/zd0/size", "1", OBJSET(36), "" } },
	{ "-", { "sys/block/zd0/size", "1" } },
	{ "10%", { "sys/block/zd0/size", "1", "run/systemd/container", "lxc" } },
};

TEST_EACH(a_pool_with_zvols_has_free_space_but_no_percentage, zvols)
{
	host_new("[status]\nDisk=/tank");
	host_mount("/tank", "zfs", "tank", "100 90 90");
	host_write(zvols[row].files);
	host_look();
	assert_string_equal(host_value("disk", "/tank"), zvols[row].percent);
	assert_string_equal(host_value("disk.free", "/tank"), "90M");
}

TEST(a_pool_that_is_seen_in_part_alerts_when_that_part_is_enough)
{
	host_start_healthy("");
	host_mount("/tank", "zfs", "tank", "100 5 5");
	host_mount("/tank/private", "zfs", "tank/private", "refuses");
	host_expect_alert("Disk nearly full: /tank 5.0M free");
	assert_string_equal(host_value("disk.used", "/tank"), "-");
}

#define BRANCHES "pool/.mergerfs/user.mergerfs.branches"

static const struct {
	const char *pool[3], *full, *files[3];
	bool alerts;
} unions[] = {
	{ .pool = { "/pool", "fuse.mergerfs", "1:2" }, "/mnt/disk1" },
	{ .pool = { "/pool", "fuse.mergerfs", "1:2" }, "/mnt/cache1", .alerts = true },
	{ .pool = { "/pool", "fuse.mergerfs", "1/data:2/data" }, "/mnt/disk2" },
	{ .pool = { "/pool", "fuse.mergerfs", "/mnt/disk1:/srv/other" }, "/srv/other" },
	{ .pool = { "/pool", "fuse.mergerfs", "1:2" }, "/mnt/disk3", .alerts = true },
	{ .pool = { "/pool", "fuse.mergerfs", "1:2" }, "/mnt/parity1" },
	{ .pool = { "/pool", "fuse.mergerfs", "mine" },
	  "/mnt/disk3",
	  { BRANCHES, "/mnt/disk1=RW:/mnt/disk3/x=NC" } },
	{ .pool = { "/pool", "fuse.mergerfs", "mine" },
	  "/mnt/disk2",
	  { BRANCHES, "/mnt/disk1=RW:/mnt/disk3/x=NC" },
	  true },
	{ .pool = { "/pool", "fuse.mergerfs", "mine" },
	  "/",
	  { BRANCHES, "/mnt/disk1=RW:/cache=RW" },
	  true },
	{ .pool = { "/pool", "fuse.mergerfs", "1:2" }, "/pool", .alerts = true },
	{ .pool = { "/mnt/user", "fuse.shfs", "shfs" }, "/mnt/disk3" },
	{ .pool = { "/mnt/user", "fuse.shfs", "shfs" }, "/srv/other", .alerts = true },
	{ .pool = { "/mnt/user0", "fuse.shfs", "shfs" }, "/mnt/disk3", .alerts = true },
	{ .pool = { "/x", "xfs", "x" },
	  "/srv/other",
	  { "etc/snapraid.conf", "#parity /a\n2-parity /b/p, /srv/other/p\n" } },
	{ .pool = { "/x", "xfs", "x" },
	  "/srv/other",
	  { "etc/snapraid/omv.conf", "data d1 /srv/other/\n" },
	  true },
};

static void mount_members(void)
{
	static const char *const paths[] = { "/mnt/disk1", "/mnt/disk2", "/mnt/disk3",
					     "/mnt/parity1", "/srv/other" };

	host_start_healthy("");
	for (size_t i = 0; i < COUNT(paths); i++)
		host_mount(paths[i], "xfs", paths[i], "100 50 50");
	host_mount("/mnt/cache1", "xfs", "c1", "20 10 10");
	host_mount("/mnt/cache2", "xfs", "c2", "20 10 10");
}

TEST_EACH(of_a_pool_and_its_members_only_the_pool_is_judged, unions)
{
	mount_members();
	host_mount(unions[row].pool[0], unions[row].pool[1], unions[row].pool[2], "200 90 90");
	host_write(unions[row].files);
	host_set_space(unions[row].full, "100 1 1");
	host_pass_with_children(20);
	assert_int_equal(host.status->urgent.count, unions[row].alerts);
	assert_contains(host.log,
			unions[row].alerts ? phrase("%s 99%%", unions[row].full).text : "");
}

TEST(the_members_of_a_pool_that_does_not_answer_are_judged)
{
	mount_members();
	host_mount("/dead", "fuse.mergerfs", "1:2", "hangs");
	host_set_space("/mnt/disk1", "100 1 1");
	host_pass_with_children(12);
	assert_string_equal(host.log, "");
	host_pass_with_children(15);
	assert_contains(host.log, "/mnt/disk1 99%");
}

TEST(a_branch_that_is_unmounted_alerts_and_takes_the_pools_percentage)
{
	mount_members();
	host_mount("/pool", "fuse.mergerfs", "mine", "200 90 90");
	HOST_FILES(BRANCHES, "/mnt/disk1=RW");
	host_pass_with_children(20);
	assert_string_equal(host_value("disk", "/pool"), "55%");
	HOST_FILES("proc/self/mountinfo", "1 0 0:9 / /pool rw - fuse.mergerfs mine rw\n");
	host_pass_with_children(8);
	assert_string_equal(host.log, "Disk not mounted: /mnt/disk1\n");
	assert_string_equal(host_value("disk", "/pool"), "-");
}

TEST(a_branch_that_is_not_mounted_is_named)
{
	mount_members();
	host_mount("/pool", "fuse.mergerfs", "mine", "200 90 90");
	HOST_FILES(BRANCHES, "/mnt/disk1=RW:/mnt/disk9=RW");
	host_pass_with_children(20);
	assert_contains(host.log,
			"the branch /mnt/disk9 of the pool /pool lies on the system's own disk");
	assert_int_equal(host.status->urgent.count, 0);
	HOST_FILES("etc/fstab", "/dev/a / ext4 rw 0 1\nLABEL=nine /mnt/disk9 xfs nofail 0 0\n");
	host_expect_alert("Disk not mounted: /mnt/disk9");
}

TEST(an_alert_has_the_disks_short_name_and_the_log_its_path)
{
	host_start_healthy("Ignore=sdy*, Spare\nDiskName=Spare:/spare");
	host_mount("/srv/dev-disk-by-uuid-aaaa", "ext4", "/dev/sdx1", "100 1 1");
	host_mount("/y", "ext4", "/dev/sdy1", "100 1 1");
	host_mount("/spare", "ext4", "/dev/sdz1", "100 1 1");
	host_expect_alert("");
	assert_contains(host.sent, "alert0 1 5 2 \"sdx1 99%\"");
	assert_string_equal(host.log, "Disk nearly full: /srv/dev-disk-by-uuid-aaaa 99%\n");
}

TEST(a_mount_in_a_private_folder_is_named_until_the_collector_tells_of_it)
{
	host_start_healthy("");
	usb("8:17", "ext4", "rw", "rw");
	host_set_space("/usb", "refuses");
	assert_false(host_alerts_after(SECONDS(10)));
	assert_contains(
		host.log,
		"Not watched: how full /usb is, because this user may not look there. Start lcdmux-collect.timer");
	host_facts("mounts", 60, "space\t8:17\t1024000\t972800\t51200\n");
	host_expect_alert("Disk nearly full: /usb 95%");
	assert_lacks(host_gaps(), "/usb");
}

static const int ages_s[] = { 21 * 60, -10 };

TEST_EACH(stale_facts_count_as_unknown, ages_s)
{
	host_start_healthy("");
	usb("8:17", "ext4", "rw", "rw");
	host_set_space("/usb", "refuses");
	host_facts("mounts", ages_s[row], "space\t8:17\t1024000\t972800\t51200\n");
	assert_false(host_alerts_after(SECONDS(10)));
	assert_string_equal(host_value("disk", "/usb"), "-");
}

TEST(the_collector_tells_of_a_disk_that_turned_read_only_before_the_start)
{
	host_start_healthy("");
	usb("0:30", "btrfs", "ro", "ro");
	host_expect_alert(NULL);
	host_facts("mounts", 0, "\ngap\tsomething\033[2J\nread-only\t0:30");
	host_expect_alert("Now read-only: /usb");
	assert_contains(host_gaps(), "Not watched: something?[2J\n");
}

TEST(the_collector_gives_a_pools_size_and_the_kernel_its_newest_free_space)
{
	host_start_healthy("");
	host_mount("/tank", "zfs", "tank", "504 500 500");
	HOST_FILES("dev/zvol/tank/vm", "");
	host_facts("zfs", 60, "space\ttank\t1048576000\t524288000\t524288000\n");
	host_expect_alert(NULL);
	assert_string_equal(host_value("disk", "/tank"), "50%");
	host_set_space("/tank", "64 60 60");
	host_expect_alert("Disk nearly full: /tank 94%");
	assert_string_equal(host_value("pool", "tank"), "94%");
}

/* The second has a quota. */
static const char *const lone_datasets[][2] = { { "504 500 500", "94%" },
						{ "104 100 100", "50%" } };

TEST_EACH(without_the_top_dataset_one_that_agreed_with_the_collector_counts, lone_datasets)
{
	host_start_healthy("");
	host_mount("/var/log", "zfs", "tank/log", lone_datasets[row][0]);
	host_facts("zfs", 60, "space\ttank\t1048576000\t524288000\t524288000\n");
	host_look();
	host_set_space("/var/log", "504 60 60");
	host_look();
	assert_string_equal(host_value("pool", "tank"), lone_datasets[row][1]);
}

TEST(a_pool_that_is_mounted_nowhere_is_watched_until_it_is_exported)
{
	host_start_healthy("Disk=/");
	host_facts("zfs", 60, "space\ttank\t1024000\t972800\t51200\n");
	host_expect_alert("Disk nearly full: tank 95%");
	host_remove("proc/spl/kstat/zfs/tank");
	assert_false(host_alerts_after(SECONDS(15)));
}
