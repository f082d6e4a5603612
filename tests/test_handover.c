/* Which servers --setup notices, and what it stops and starts. */
#include "tests/support/test.h"

#include <unistd.h>

#include "daemon/setup/handover.h"
#include "tests/support/folder.h"
#include "tests/support/systemctl.h"

#define INSTANCE SYSCONFDIR "/lcdmux/second.conf"
#define START_BOTH \
	"enable lcdmuxd.service\nrestart lcdmuxd.service\nenable lcdmux-status.service\nrestart lcdmux-status.service\n"

static const char *root;
static char said[8192];

static void machine(const char *units)
{
	root = folder_new();
	if (units)
		systemctl_install(units);
}

/* Returns what systemctl was told. */
static const char *hand_over(const char *path, const char *typed, bool saved)
{
	struct dialogue dialogue = { .out = fmemopen(said, sizeof said, "w") };
	struct handover handover;
	int ends[2];

	*said = '\0';
	assert_int_equal(pipe(ends), 0);
	assert_int_equal(write(ends[1], typed, strlen(typed)), strlen(typed));
	close(ends[1]);
	dialogue.in = ends[0];
	handover_init(&handover, &dialogue, root, path);
	handover_make_way(&handover);
	if (saved)
		handover_offer_start(&handover, handover.is_instance ? "13667" : "");
	handover_give_back(&handover);
	close(ends[0]);
	fclose(dialogue.out);
	assert_false(dialogue.over);
	return folder_read("bin/log");
}

static const char *const paths[] = { NULL, "/home/my.conf", INSTANCE };

TEST_EACH(every_unit_is_noticed_whatever_the_file_and_is_given_back, paths)
{
	machine("lcdmuxd.service\nlcdmuxd.socket\nlcdmuxd@a.service\nlcdproc.service\n");
	assert_string_equal(
		hand_over(paths[row], "\n\n\nno\n", false),
		"stop lcdmuxd.socket\nstop lcdmuxd.service\nstop lcdmuxd@a.service\n"
		"start lcdmuxd.socket\nstart lcdmuxd.service\nstart lcdmuxd@a.service\n");
	assert_contains(said, "lcdproc.service is running");
}

TEST(the_socket_starts_before_the_new_service_and_the_others_after_it)
{
	machine("lcdmuxd.service\nlcdmuxd.socket\nlcdmuxd@a.service\n");
	assert_string_equal(hand_over(NULL, "\n\n\n\n\n", true),
			    "stop lcdmuxd.socket\nstop lcdmuxd.service\nstop lcdmuxd@a.service\n"
			    "start lcdmuxd.socket\n" START_BOTH "start lcdmuxd@a.service\n");
	assert_contains(said, "Done.");
}

TEST(naming_the_usual_file_is_the_same_as_naming_none)
{
	machine("");
	assert_string_equal(hand_over(SYSCONFDIR "/lcdmuxd.conf", "\n\n", true), START_BOTH);
}

TEST(an_instances_file_starts_that_instance)
{
	machine("");
	assert_string_equal(hand_over(INSTANCE, "\n", true),
			    "enable lcdmuxd@second.service\nrestart lcdmuxd@second.service\n");
	assert_contains(said, "lcdmuxctl -p 13667");
}

static const char *const no_units_files[] = { "/home/my.conf", SYSCONFDIR "/lcdmux/a b.conf",
					      SYSCONFDIR "/lcdmux/a/b.conf" };

TEST_EACH(any_other_file_gets_the_command_to_type, no_units_files)
{
	machine("");
	assert_string_equal(hand_over(no_units_files[row], "", true), "");
	assert_contains(said, "sudo lcdmuxd -c ");
}

TEST(a_no_starts_nothing_new_and_says_how_to)
{
	machine("lcdproc.service\n");
	assert_string_equal(hand_over(NULL, "\nno\n", true),
			    "stop lcdproc.service\nstart lcdproc.service\n");
	assert_contains(said, "sudo systemctl enable --now lcdmuxd.service lcdmux-status");
}

TEST(it_is_not_done_if_the_service_fails_or_is_refused_the_device)
{
	machine("");
	folder_write("bin/fails", "restart lcdmuxd.service\n");
	hand_over(NULL, "\n", true);
	assert_contains(said, "sudo journalctl -u lcdmuxd.service");
	machine("");
	folder_write("bin/status", "Waiting for hd44780: Permission denied\n");
	hand_over(NULL, "\n\n", true);
	assert_contains(said, "cannot use the display yet. Waiting for");
	assert_lacks(said, "Done");
}

TEST(a_server_that_was_started_by_hand_is_named_but_not_a_services_or_our_own)
{
	char own[32];

	machine("lcdmuxd.service\n");
	snprintf(own, sizeof own, "proc/%d/comm", getpid());
	folder_write(own, "lcdmuxd\n");
	folder_write("proc/90000001/comm", "lcdmuxd\n");
	folder_write("proc/90000001/cgroup", "0::/system.slice/lcdmuxd.service\n");
	folder_write("proc/90000002/comm", "lcdmuxd\n");
	folder_write("proc/90000002/cgroup", "0::/user.slice/session-1.scope\n");
	folder_write("proc/90000003/comm", "LCDd\n");
	folder_write("proc/90000004/comm", "sh\n");
	hand_over(NULL, "no\n", false);
	assert_int_equal(strncmp(said, "\nlcdmuxd (process 90000002) is running", 38), 0);
	assert_contains(said, "LCDd (process 90000003)");
	assert_lacks(said, "90000001");
	assert_lacks(said, "90000004");
}

TEST(without_systemd_no_unit_is_asked_for)
{
	machine("lcdmuxd.service\n");
	folder_remove(folder_path("run"));
	assert_string_equal(hand_over(NULL, "", true), "");
	assert_contains(said, "sudo lcdmuxd -c ");
}

TEST(a_service_that_cannot_be_enabled_is_still_given_back)
{
	machine("lcdmuxd.service\n");
	folder_write("bin/fails", "enable lcdmuxd.service\n");
	assert_string_equal(
		hand_over(NULL, "\n\n", true),
		"stop lcdmuxd.service\nenable lcdmuxd.service\nstart lcdmuxd.service\n");
}

TEST(the_commands_for_another_file_work_as_typed)
{
	machine("lcdmuxd.service\nlcdmuxd@a.service\n");
	hand_over("/home/it's mine.conf", "\n\n", true);
	assert_contains(said,
			"run:\n    sudo systemctl stop lcdmuxd.service\n    sudo lcdmuxd -c '/");
	assert_contains(said, "/home/it'\\''s mine.conf'\n");
}
