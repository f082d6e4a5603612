/* lcdmux-status's file, its layouts, and what it sends. */
#include "tests/support/test.h"

#include "common/ini/decode.h"
#include "protocol/text.h"
#include "tests/support/host.h"
#include "tools/status/alerts/pages.h"
#include "tools/status/disk_names.h"
#include "tools/status/layouts.h"

/* Each page's rows end with |. A bar is = as far as it is full, and a scroller ~. */
static struct sheet {
	struct pager pager;
	char cells[PAGES_MAX][PAGE_ROWS][PAGE_COLUMNS];
	char all[16384], scrolled[4096];
	bool overlaps;
} sheet;

static void mark(const struct piece *piece, int at, int code)
{
	char *cell = &sheet.cells[piece->page][piece->y][piece->x + at];

	assert_in_range(piece->x + at, 0, sheet.pager.width - 1);
	sheet.overlaps |= *cell != '\0';
	*cell = (char)(code == 0xb0 ? '*' : code > 0x7f ? '?' : code);
}

static void paint(void *context, const struct piece *piece)
{
	struct text *text = text_new(piece->text ? piece->text : "", ENCODING_LATIN_1);

	(void)context;
	assert_in_range(piece->y, 0, sheet.pager.height - 1);
	for (int i = 0; piece->kind == PIECE_TEXT && i < text_length(text); i++)
		mark(piece, i, (int)text_cell(text, i));
	for (int i = 0; piece->kind != PIECE_TEXT && i < piece->width; i++)
		mark(piece, i,
		     piece->kind == PIECE_SCROLLER		      ? '~'
		     : piece->kind == PIECE_DIGIT		      ? '0' + piece->amount
		     : 1000 * i + 500 <= piece->amount * piece->width ? '='
								      : ' ');
	if (piece->kind == PIECE_SCROLLER)
		snprintf(sheet.scrolled + strlen(sheet.scrolled), PHRASE_SIZE + 1, "%s|",
			 piece->text);
	text_free(text);
}

static const char *drawn(int width, int height)
{
	char *out = sheet.all;

	memset(&sheet, 0, sizeof sheet);
	sheet.pager = (struct pager){ .width = width, .height = height, .put = paint };
	host.status->machine.time = 1797711240;
	layouts_draw(&sheet.pager, &host.status->machine);
	for (int row = 0; row < sheet.pager.page * height; row++, *out++ = '|') {
		for (int x = 0; x < width; x++)
			*out++ = (char)(sheet.cells[row / height][row % height][x]
						? sheet.cells[row / height][row % height][x]
						: ' ');
	}
	return sheet.all;
}

static void nas_with(const char *format, const char *part)
{
	host_new(format, part);
	assert_string_equal(host.complaints, "");
	host_fill();
	host_look();
	HOST_FILES("proc/net/dev", "eth0: 5001300000 0 0 0 0 0 0 0 2000300 0\n");
	host_look();
}

static void nas(const char *file)
{
	nas_with("%s", file);
}

static const struct {
	const char *screen;
	int width, height;
	const char *rows;
} pictures[] = {
	{ "host", 16, 2, "attic  up 12d 4h|192.168.100.200 |" },
	{ "load", 16, 2, "CPU  25%    48*C|Mem  38% ===    |" },
	{ "disks", 16, 2, "Disk /  20G free|[===      ]  32%|media  412G free|[=====    ]  58%|" },
	{ "network", 16, 2, "Net  in  1.3MB/s|Net  out  300B/s|" },
	{ "time", 16, 2, "     20:14      |Sat 19 Dec 2026 |" },
	{ "battery, arrays", 16, 2,
	  "Battery ===  87%|State   charging|RAID md0      ok|ZFS tank  ONLINE|" },
	{ "host", 20, 4,
	  "attic               |192.168.100.200 eth0|Uptime        12d 4h|Load  0.42 0.31 0.28|" },
	{ "load", 20, 4,
	  "CPU [==       ]  25%|Mem [===      ]  38%|Free mem   5.0G/8.0G|Temperature     48*C|" },
	{ "time", 20, 4,
	  "2   0  :1   4    Sat|                  19|                 Dec|                2026|" },
	{ "load", 40, 2,
	  "CPU  [====           ]  25%         48*C|Mem  [======         ]  38% 3.0G of 8.0G|" },
	{ "disks", 40, 2,
	  "Disk /      [====       ]  32%  20G free|/srv/media  [======     ]  58% 412G free|" },
	{ "load", 8, 1, "CPU  25%|Mem  38%|CPU 48*C|" },
};

TEST_EACH(a_screen_looks_like_this, pictures)
{
	nas_with("[status]\nScreens=%s", pictures[row].screen);
	assert_string_equal(drawn(pictures[row].width, pictures[row].height), pictures[row].rows);
}

TEST(at_every_size_the_largest_figures_are_whole_and_only_names_scroll)
{
	static const char *const figures[] = { "CPU",	"100%",	  "212*F", "999G",
					       "20:14", "ONLINE", "999M",  "999d" };

	nas("[status]\nFahrenheit=yes\nInterface=enx00aabbccddee");
	HOST_FILES("proc/stat", "cpu  99999 0 50 750", "proc/uptime", "86399000", "proc/loadavg",
		   "128.00 128.00 128.00", "sys/class/hwmon/hwmon0/temp1_input", "100000",
		   "proc/sys/kernel/hostname", "a-server-with-a-rather-long-name", "proc/meminfo",
		   "MemTotal: 999000000 kB\nMemAvailable: 999000 kB", "proc/net/dev",
		   "enx00aabbccddee:0 0 0 0 0 0 0 0 0");
	host_mount("/srv/a-disk-with-a-rather-long-name", "ext4", "c", "999000000 1022976 1022976");
	host_look();
	HOST_FILES("proc/net/dev", "enx00aabbccddee:1047527424 0 0 0 0 0 0 0 1047527424");
	host_look();
	for (int size = 0; size < 33 * 4; size++) {
		const int width = 8 + size / 4, height = 1 + size % 4;
		const char *all = drawn(width, height);

		for (size_t i = 0; i < COUNT(figures); i++) {
			if (!strstr(all, figures[i]) && !(i == 4 && height == 4 && width >= 20))
				fail_msg("%dx%d lacks %s: %s", width, height, figures[i], all);
		}
		if (sheet.overlaps || strpbrk(sheet.scrolled, "%°/") ||
		    (width >= 15 && !strstr(all, "192.168.100.200")))
			fail_msg("%dx%d: %s scrolls %s", width, height, all, sheet.scrolled);
	}
}

static struct phrase random_text(uint32_t most)
{
	static const char *const parts[] = { "a", "W", "7", "-", " ", "é", "/", "%" };
	struct phrase text = phrase("x");

	for (uint32_t left = random_below(most); left > 0; left--)
		text = phrase("%s%s", text.text, parts[random_below(COUNT(parts))]);
	return text;
}

/* The mirror of the urgent alert has room for only one. */
TEST(any_alert_takes_one_page_at_any_size)
{
	static const struct alert_kind kind = { "k", "Sixteen columns.", "8 column",
						.of_a_disk = true };
	struct alerts *alerts;

	nas("");
	alerts = &host.status->alerts;
	for (int round = 0; round < 300; round++) {
		const struct phrase subject = round % 3 ? random_text(40) : phrase("/srv/media");
		const struct phrase detail = round % 4 ? random_text(20) : phrase("%s", "");

		host.now += MINUTES(20);
		alerts_notice(alerts, (struct cause){ &kind, subject.text, detail.text, round, 0 },
			      host.now);
		alerts_age(alerts, host.now);
		memset(&sheet, 0, sizeof sheet);
		sheet.pager = (struct pager){ .width = 8 + (int)random_below(33),
					      .height = 1 + (int)random_below(4),
					      .put = paint };
		pages_draw_urgent(alerts, &host.status->machine, &sheet.pager, host.now);
		assert_int_equal(sheet.pager.page, 1);
		assert_false(sheet.overlaps);
	}
}

TEST(any_disks_name_fits_its_room)
{
	host_new("");
	for (int i = 0; i < 30; i++)
		host_mount(phrase("/%sx", random_text(30).text).text, "ext4",
			   phrase("/dev/sd%d", i).text, "9 5 5");
	host_look();
	FOR_EACH(const struct disk, disk, host.status->machine.disks) {
		for (int room = NAME_LEAST; room < 20; room++)
			assert_in_range(
				phrase_cells(disk_name(&host.status->machine, disk, room).text), 1,
				room);
	}
}

TEST(a_bare_machine_shows_no_zeros)
{
	host_new("");
	host_look();
	assert_string_equal(drawn(16, 2),
			    "No address      |                |     20:14      |Sat 19 Dec 2026 |");
}

TEST(disks_with_one_last_name_are_told_apart)
{
	nas("[status]\nScreens=disks\nDisk=/mnt/a/data,/mnt/b/data");
	host_mount("/mnt/a/data", "xfs", "a", "100 50 50");
	host_mount("/mnt/b/data", "xfs", "b", "100 50 50");
	host_look();
	assert_string_equal(drawn(16, 1), "a/data   50% 50M|b/data   50% 50M|");
}

#define OMV "/srv/dev-disk-by-uuid-"

static const struct {
	const char *paths[2], *file, *files[6], *rows;
} names[] = {
	{ { OMV "aaaa", OMV "bbbb" }, .rows = "sda1     50% 50M|sdb1     50% 50M|" },
	{ { OMV "aaaa", OMV "bbbb" },
	  "DiskName=Films:" OMV "aaaa/, Old photos : x",
	  { "sys/class/block/sdb1/dev", "8:17", "run/udev/data/b8:17", "E:ID_FS_LABEL_ENC=x\n" },
	  "Films    50% 50M|Old ph   50% 50M|" },
	{ { OMV "aaaa", "/media/0123456789ABCDEF" },
	  "",
	  { "sys/class/block/sdb1/dev", "8:17", "run/udev/data/b8:17",
	    "V:1\nE:ID_FS_LABEL_ENC=a\\x20\\x1bb\n" },
	  "a ?b     50% 50M|sda1     50% 50M|" },
	{ { "/mnt/archive", "/mnt/Seagate8TB" }, .rows = "Seagat   50% 50M|archiv   50% 50M|" },
	{ { "/mnt/storage1", "/mnt/storage2" }, .rows = "sda1     50% 50M|sdb1     50% 50M|" },
};

TEST_EACH(a_disk_has_a_short_name_that_stands_still, names)
{
	host_new("[status]\nScreens=disks\n%s", names[row].file ? names[row].file : "");
	host_mount(names[row].paths[0], "ext4", "/dev/sda1", "100 50 50");
	host_mount(names[row].paths[1], "ext4", "/dev/sdb1", "100 50 50");
	host_write(names[row].files);
	host_look();
	assert_string_equal(drawn(16, 1), names[row].rows);
}

TEST(without_udev_a_label_is_a_link_and_without_a_device_the_paths_end_tells)
{
	host_new("[status]\nScreens=disks");
	host_mount(OMV "aaaa", "ext4", "/dev/sda1", "100 50 50");
	host_mount("/storage-é1", "zfs", "one", "100 50 50");
	host_mount("/storage-é2", "zfs", "two", "100 50 50");
	host_symlink("dev/disk/by-label/Data", "../../sda1");
	host_look();
	assert_string_equal(drawn(16, 1), "Data     50% 50M|age-?1   50% 50M|age-?2   50% 50M|");
}

static const char *const hidings[][2] = {
	{ "", "/bootleg|/mnt/a|/mnt/b|" },
	{ "Hide=/mnt/*", "/bootleg|" },
	{ "Hide=sdd?, /bootleg/", "/mnt/b|" },
	{ "Disk=/boot/efi", "/boot/efi|" },
};

TEST_EACH(a_hidden_disk_has_no_page_and_still_alerts, hidings)
{
	static const char *const mounts[][2] = {
		{ "/boot", "/dev/sda1" },    { "/boot/efi", "/dev/sda2" },
		{ "/bootleg", "/dev/sdc1" }, { "/var/log", "/dev/zram1" },
		{ "/mnt/a", "/dev/sdd1" },   { "/mnt/b", "/dev/sde1" },
	};
	struct phrase shown = { "" };

	host_new("[status]\nScreens=disks\n%s", hidings[row][0]);
	for (size_t i = 0; i < COUNT(mounts); i++)
		host_mount(mounts[i][0], "ext4", mounts[i][1], "100 1 1");
	host_connect(20, 1, "lcdmux 1");
	for (const char *at = drawn(20, 1); *at; at += 21)
		shown = phrase("%s%.*s|", shown.text, (int)strcspn(at, " "), at);
	assert_string_equal(shown.text, hidings[row][1]);
	host_expect_alert("/boot/efi 99%");
	assert_int_equal(alerts_urgent(&host.status->alerts, host.now),
			 host.config.disks.count ? 1 : COUNT(mounts));
}

TEST(the_smart_screen_counts_only_what_it_knows_as_well)
{
	nas("[status]\nScreens=smart");
	HOST_FILES("sys/block/sda/size", "8", "sys/block/sdb/size", "8");
	host_look();
	assert_string_equal(drawn(16, 2), "");
	host_facts("smart", 0, "drive\tsda\t-8\t0\t0\t1052000\tok\t41");
	host_look();
	assert_string_equal(drawn(16, 2), "SMART  1 of 2 ok|Hottest sda 41*C|");
	host_facts("smart", 0, "drive\tsdb\t-8\t0\t0\t1\tok\t41\t8\t8");
	host_look();
	assert_string_equal(drawn(16, 1), "SMART sdb  8 bad|");
}

TEST(a_disk_that_is_not_there_says_so)
{
	nas("[status]\nScreens=disks\nDisk=/tank");
	assert_string_equal(drawn(16, 1), "/tank   no mount|");
}

TEST(a_pool_with_zvols_has_no_bar)
{
	nas("[status]\nScreens=disks\nDisk=/vms");
	host_mount("/vms", "zfs", "vms", "100 90 90");
	HOST_FILES("dev/zvol/vms/a", "");
	host_look();
	assert_string_equal(drawn(16, 2), "/vms    90M free|                |");
}

TEST(a_link_that_is_down_says_so)
{
	nas("[status]\nScreens=network\nInterface=eth0\nInterface=eth9");
	HOST_FILES("sys/class/net/eth0/operstate", "down\n");
	host_look();
	assert_string_equal(drawn(16, 1), "eth0     no link|");
}

static const char *const rows[][2] = {
	{ "{cpu} {{{disk.free:/srv/media}}}", "25% {412G}      |" },
	{ "{host|<7}{cpu|>4}{temp|^5}", "attic   25%48*C |" },
	{ "{host|3}{cpu|2}{load.5|>}", "att25%      0.31|" },
	{ "{host|^}", "     attic      |" },
	{ "M {mem|bar} {mem}", "M ====       38%|" },
	{ "{battery|bar4}|{cpu|bar}|{failed}", "=== |==       |-|" },
	{ "CPU {cpu|bar12} {cpu}", "CPU ==       25%|" },
	{ "{time:%Y is a long year|<8}{cpu|>}", "2026 is      25%|" },
	{ "{time:%H.%M} {date}", "20.14 2026-12-19|" },
	{ "Host {host} is at {address}", "~~~~~~~~~~~~~~~~|" },
	{ "a\nRow=\nRow=b", "a               |                |b               |" },
};

TEST_EACH(a_row_of_ones_own_looks_like_this, rows)
{
	nas_with("[status]\nScreens=mine\n[screen mine]\nRow=%s", rows[row][0]);
	assert_string_equal(drawn(16, 1), rows[row][1]);
}

TEST(ones_own_screens_come_last_and_replace_their_namesakes)
{
	host_new("[screen host]\nRow=a\n[screen b]\nRow=b");
	host_look();
	assert_string_equal(drawn(8, 1), " 20:14  |a       |b       |");
}

static const char *const mistakes[][2] = {
	{ "[screen a]\nRow={cpus}",
	  "error conf:2: Row: there is no value cpus; did you mean cpu?" },
	{ "[screen a]\nRow={cpu", "error conf:2: Row={cpu: a brace is not closed" },
	{ "[screen a]\nRow={}", "error conf:2: Row={}: expected a name" },
	{ "[screen a]\nRow={cpu|wide}", "error conf:2: Row={cpu|wide}: after | expected" },
	{ "[screen a]\nRow={cpu|999}", "error conf:2: Row={cpu|999}: after | expected" },
	{ "[screen a]\nRow={disk:srv}", "error conf:2: Row: expected a path that begins with /" },
	{ "[status]\nDisk=sda", "error conf:2: Disk=sda: expected a mount point" },
	{ "[status]\nDiskName=/srv", "error conf:2: DiskName=/srv: expected a name, a colon" },
	{ "[status]\nUps=my ups@nas", "error conf:2: Ups=my ups@nas: expected NAME@HOST" },
	{ "[status]\nPort=0", "error conf:2: Port=0: expected a whole number" },
	{ "[value a]\nInterval=1", "error conf:2: [value a] needs either File or Command" },
	{ "[value cpu]\nFile=/a", "error conf:2: [value cpu]: expected a name" },
	{ "[value a]\nFile=/a\nAlertAbove=1,000",
	  "error conf:3: AlertAbove=1,000: expected a number" },
	{ "[value a]\nFile=/a\nAlertBelow=9\nAlertAbove=1",
	  "error conf:3: AlertBelow is more than AlertAbove" },
	{ "[value net.sent]\nFile=/a", "error conf:2: [value net.sent]: expected a name" },
	{ "Power=yes", "error conf:1: Power stands before any section, such as [status]" },
	{ "[status]\nScreens=disk",
	  "warning conf:2: there is no screen disk; did you mean disks?" },
	{ "[status]\nFarenheit=yes",
	  "warning conf:2: unknown setting Farenheit in [status] is ignored; did you mean Fahrenheit?" },
	{ "[status]\nFullPercent=200",
	  "warning conf:2: FullPercent=200: expected a whole number from 1 to 100; using" },
	{ "[status]\nIgnore=heat, disks",
	  "warning conf:2: Ignore=disks is no kind of alert; did you mean disk?" },
	{ "[screen]\nRow=a",
	  "warning conf:2: [screen] is ignored: expected [status], [screen NAME]" },
};

TEST_EACH(a_mistake_is_named_with_its_line, mistakes)
{
	host_new(mistakes[row][0]);
	assert_contains(host.complaints, strchr(mistakes[row][1], ' ') + 1);
	assert_int_equal(!host.status, *mistakes[row][1] == 'e');
}

TEST(an_argument_that_a_name_does_not_take_is_an_error_that_does_not_stop_the_screens)
{
	host_new(
		"[status]\nScreens=a\n[value v]\nFile=/x\n[screen a]\nRow={cpu:3} {cpu} {v:x} {time:%%H}");
	assert_contains(host.complaints, "conf:6: Row: cpu takes no argument");
	assert_contains(host.complaints, "v takes no argument");
	assert_lacks(host.complaints, "warning");
	host_fill();
	host_look();
	assert_string_equal(drawn(12, 1), "- 25% - 20  |");
}

TEST(a_unit_or_a_pattern_is_not_taken_for_a_mistyped_kind)
{
	host_new("[status]\nIgnore=smartd, disk*");
	assert_string_equal(host.complaints, "");
}

static char *source_file(const char *name)
{
	const char *problem;
	char *text = decode_file(phrase("%s/%s", source_folder(), name).text, &problem);

	assert_non_null(text);
	return text;
}

TEST(the_sample_loads_and_the_manual_has_every_key_and_screen)
{
	char *sample = source_file("examples/lcdmux-status.conf"),
	     *manual = source_file("docs/status.md");

	host_new("%s", sample);
	assert_string_equal(host.complaints, "");
	for (const struct setting *row = config_schema.settings; row->key; row++)
		assert_contains(manual, phrase("`%s`", row->key).text);
	for (const struct layout *layout = layouts; layout->name; layout++)
		assert_contains(manual, phrase("`%s`", layout->name).text);
	free(sample);
	free(manual);
}

TEST(hidden_it_wakes_every_five_seconds_and_sends_nothing)
{
	nas("");
	host_connect(20, 4, "lcdmux 1");
	*host.sent = '\0';
	host.runs = 0;
	HOST_FILES("proc/loadavg", "9 9 9");
	host_pass(60000);
	assert_int_equal(host.runs, 12);
	assert_string_equal(host.sent, "");
	assert_true(status_is_listening(host.status));
}

TEST(shown_it_wakes_every_second_and_sends_what_changed)
{
	nas("[status]\nScreens=host,disks");
	host_connect(20, 4, "lcdmux 1");
	host_hear("listen info1");
	*host.sent = '\0';
	host.runs = 0;
	HOST_FILES("proc/loadavg", "1.00 0.31 0.28");
	host_pass(60000);
	assert_int_equal(host.runs, 60);
	assert_string_equal(host.sent, "widget_set info0 6 7 4 \"1.00 0.31 0.28\"\nnoop\n");
	assert_false(status_is_listening(host.status));
	host_hear("ignore info1");
	assert_true(status_is_listening(host.status));
}

TEST(screens_and_widgets_come_and_go_with_the_disks)
{
	nas("[status]\nScreens=disks");
	host_connect(20, 4, "lcdmux 1");
	host_mount("/usb", "vfat", "u", "10 5 5");
	host_pass(5000);
	assert_contains(host.sent, "screen_add info1\n");
	host_hear("listen info1");
	host_set_space("/usb", "");
	host_set_space("/srv/media", "");
	host_pass(5000);
	assert_contains(host.sent, "widget_del info0 9\nscreen_del info1\n");
	assert_true(status_is_listening(host.status));
}

TEST(two_hundred_disks_stay_within_the_servers_limits)
{
	nas("");
	for (int i = 0; i < 200; i++)
		host_mount(phrase("/d%d", i).text, "ext4", phrase("%d", i).text, "100 50 50");
	host_connect(8, 1, "lcdmux 1");
	assert_in_range(host.status->rotation.count, 220, PAGES_MAX);
	assert_contains(host.sent, "\"Bat\"");
}

static const char *const servers[][2] = { { "lcdmux 1", "\"48°C \\\"\\\\ Łé\"" },
					  { "", "\"48\260C \\\"\\\\ ?\351\"" } };

TEST_EACH(text_is_quoted_in_the_servers_encoding, servers)
{
	nas("[screen a]\nRow={temp} {host}");
	HOST_FILES("proc/sys/kernel/hostname", "\"\\ Łé");
	host_connect(20, 4, servers[row][0]);
	assert_contains(host.sent, servers[row][1]);
}

TEST(another_size_is_followed_even_while_hidden)
{
	nas("[status]\nScreens=disks\nDisk=/");
	host_connect(20, 4, "lcdmux 1");
	assert_contains(host.sent, "follow_size\n");
	*host.sent = '\0';
	host_hear("resize 20 4");
	host_hear("resize 0 9999");
	assert_string_equal(host.sent, "");
	host_hear("resize 16 2");
	assert_contains(host.sent, " 11 2 \"]  32%\"");
	*host.sent = '\0';
	host_connect(20, 4, "LCDd");
	assert_lacks(host.sent, "follow_size");
}

TEST(a_server_that_does_not_greet_is_given_up)
{
	host_new("");
	status_connected(host.status, 0);
	assert_false(status_hear(host.status, "SSH-2.0", 0));
	assert_false(status_is_ignored(host.status, 19000));
	assert_true(status_is_ignored(host.status, 20000));
}
