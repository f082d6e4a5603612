/* The control socket: its requests, its callers and its file. */
#include "tests/support/test.h"

#include "common/control_address.h"
#include "daemon/control/socket.h"
#include "tests/support/folder.h"
#include "tests/support/loop.h"
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define ROW(text) assert_string_equal(loop_row(loop), text)

static uid_t pretended_user;
static int connect_error;

static struct group *lcdmux_group;

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
uid_t __real_geteuid(void), __wrap_geteuid(void);
int __real_connect(int fd, const struct sockaddr *address, socklen_t size);
int __wrap_connect(int fd, const struct sockaddr *address, socklen_t size);

uid_t __wrap_geteuid(void)
{
	return pretended_user ? pretended_user : __real_geteuid();
}

int __wrap_connect(int fd, const struct sockaddr *address, socklen_t size)
{
	errno = connect_error;
	return connect_error ? -1 : __real_connect(fd, address, size);
}

struct group *__wrap_getgrnam(const char *name);

struct group *__wrap_getgrnam(const char *name)
{
	return strcmp(name, "lcdmux") ? NULL : lcdmux_group;
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

static const char *const answers[][2] = {
	{ "status", "Display:  20x4, backlight on, rotation on\nDriver:   hd44780, ok, 0 faults" },
	{ "status",
	  "\nScreen:   background screen \"server\" of \"lcdmuxd\", showing (brought up by: priority)\nClients:  1\n  127.0.0.1:" },
	{ "status", ", 1 screens, \"a\\\"b\"\n" },
	{ "status json", ",\"screens\":1,\"name\":\"a\\\"b\"}]}\n" },
	{ "screens", "\nhidden screen \"s\" of \"a\\\"b\"\n" },
	{ "screens json", "\n{\"screens\":[{\"priority\":\"background\",\"id\":\"server\"" },
	{ "screens json", "},{\"priority\":\"hidden\",\"id\":\"s\",\"client\":\"a\\\"b\",\"name\":"
			  "\"N\",\"visible\":false}],\"truncated\":false}\n" },
	{ "snapshot", "\nClients: 1          \nScreens: 1          \n" },
	{ "snapshot svg", "fill=\"#14220a\" d=\"M12 12h3.5v3.5h-3.5zM16 12" },
	{ "dance", "error unknown request\n" },
	{ "key", "error wrong number of arguments\n" },
	{ "hold maybe", "error hold takes" },
	{ "backlight dim", "error backlight takes" },
	{ "set a soon info row", "error expected seconds" },
	{ "unset a", "error no screen" },
	{ "key \"open", "error cannot parse" },
};

TEST_EACH(each_request_has_its_answer, answers)
{
	struct loop *loop = loop_new(MOCK);

	loop_ask(loop, loop_client(loop),
		 "client_set -name {a\"b}\nscreen_add s\nscreen_set s -name N -priority hidden");
	assert_contains(loop_control(loop, answers[row][0]), answers[row][1]);
	loop_free(loop);
}

TEST(every_toggle_counts_even_within_one_frame)
{
	struct loop *loop = loop_new(MOCK);

	for (int i = 0; i < 9; i++) {
		loop_control(loop, "backlight toggle");
		assert_int_equal(loop->server.hub.backlight, i % 2 ? LEVEL_ON : LEVEL_OFF);
	}
	loop_wait(loop, FRAME);
	assert_false(devices_view(&loop->server.devices)->backlight);
	loop_free(loop);
}

TEST(next_and_prev_step_through_the_screens)
{
	struct loop *loop = loop_new(MOCK);

	loop_control(loop, "set a 0 info A");
	loop_control(loop, "set b 0 info B");
	loop_control(loop, "set c 0 info C");
	loop_control(loop, "prev");
	loop_wait(loop, FRAME);
	ROW("C");
	loop_control(loop, "next");
	loop_wait(loop, FRAME);
	ROW("A");
	loop_free(loop);
}

TEST(a_kept_screen_goes_when_its_time_is_up)
{
	struct loop *loop = loop_new(MOCK);

	loop_control(loop, "set a 0 info stays");
	loop_control(loop, "set b 1 alert first");
	loop_control(loop, "set b 2 alert brief");
	loop_wait(loop, 2 * SECOND - 5000);
	ROW("brief");
	loop_wait(loop, FRAME);
	ROW("stays");
	loop_free(loop);
}

TEST(a_screen_set_again_without_a_time_stays)
{
	struct loop *loop = loop_new(MOCK);

	loop_control(loop, "set a 1 info brief");
	loop_control(loop, "set a 0 info ok");
	loop_wait(loop, 2 * SECOND);
	ROW("ok");
	loop_free(loop);
}

TEST(a_kept_screen_takes_the_width_of_a_reload)
{
	struct loop *loop = loop_new(MOCK "Size=8x2");

	loop_control(loop, "set a 0 info 0123456789abcdef");
	loop_reload(loop, MOCK);
	ROW("0123456789abcdef");
	loop_free(loop);
}

static void add_many_screens(struct loop *loop)
{
	for (int client = 0; client < 17; client++) {
		const int fd = loop_client(loop);

		for (int i = 0; i < 256; i++)
			loop_ask(loop, fd, "screen_add %0200d", i);
	}
}

TEST(a_long_list_leaves_turns_for_others_and_waits_for_its_reader)
{
	struct loop *loop = loop_new(MOCK);
	const char *text;
	char *body, byte;
	long size;
	int fd;

	add_many_screens(loop);
	fd = loop_caller(loop);
	assert_int_equal(write(fd, "screens json\n", 13), 13);
	shutdown(fd, SHUT_WR);
	for (int turn = 0; turn < 32; turn++)
		loop_turn(loop);
	assert_int_equal(read(fd, &byte, 1), -1);
	loop_wait(loop, 8 * SECOND);
	text = loop_read(loop, fd, SIZE_MAX);
	size = strtol(text + strlen("ok "), &body, 10);
	assert_int_equal(strlen(body + 1), size);
	assert_contains(body, "\"truncated\":true}\n");
	loop_free(loop);
}

TEST(a_paused_watcher_ends_on_the_newest_frame)
{
	struct loop *loop = loop_new(MOCK "Size=40x4");
	const int watcher = loop_caller(loop), fd = loop_client(loop);

	loop_ask(loop, watcher, "watch");
	loop_ask(loop, fd, "screen_add s\nwidget_add s w string");
	for (int i = 1000; i <= 3000; i++) {
		loop_ask(loop, fd, "widget_set s w 1 4 %d", i);
		loop_wait(loop, 20000);
	}
	assert_contains(loop_read(loop, watcher, SIZE_MAX), "\n3000 ");
	loop_free(loop);
}

TEST(the_oldest_of_too_many_callers_makes_room)
{
	struct loop *loop = loop_new(MOCK);
	char byte;

	for (int i = 0; i < 33; i++)
		loop_caller(loop);
	loop_settle(loop);
	assert_int_equal(read(loop->fds[0], &byte, 1), 0);
	assert_int_equal(read(loop->fds[1], &byte, 1), -1);
	loop_free(loop);
}

/* Root hands it to any group; another user only has its own. */
TEST(the_socket_is_open_to_the_group_lcdmux_and_no_further)
{
	struct group group = { .gr_gid = geteuid() ? getegid() : getpwnam("nobody")->pw_gid };
	struct loop *loop;
	struct stat status;

	lcdmux_group = &group;
	loop = loop_new(MOCK);
	lcdmux_group = NULL;
	assert_int_equal(stat(loop->socket, &status), 0);
	assert_int_equal(status.st_mode & 0777, 0660);
	assert_int_equal(status.st_gid, group.gr_gid);
	loop_free(loop);
}

/* The service is not root and has the group lcdmux as its own, so only the mode at birth counts. */
TEST(the_services_socket_is_born_closed_to_strangers)
{
	struct group group = { .gr_gid = getegid() };
	const mode_t mask = umask(0);
	struct loop *loop;
	struct stat status;

	lcdmux_group = &group;
	pretended_user = 4242;
	loop = loop_new(MOCK);
	pretended_user = 0;
	lcdmux_group = NULL;
	umask(mask);
	assert_int_equal(stat(loop->socket, &status), 0);
	assert_int_equal(status.st_mode & 0777, 0660);
	loop_free(loop);
}

TEST(the_socket_is_the_daemons_users_and_closed_to_strangers)
{
	const mode_t mask = umask(0);
	struct loop *loop = loop_new(MOCK);
	struct stat status;

	assert_int_equal(umask(mask), 0);
	assert_int_equal(stat(loop->socket, &status), 0);
	assert_int_equal(status.st_mode & 0777, 0600);
	assert_int_equal(status.st_uid, geteuid() ? geteuid() : getpwnam("nobody")->pw_uid);
	loop_free(loop);
}

static const int signs_of_life[] = { 0, EACCES, EAGAIN };

TEST_EACH(a_socket_that_may_be_alive_is_not_replaced, signs_of_life)
{
	struct loop *loop = loop_new(MOCK);
	struct control_socket second = { 0 };
	int fd;

	connect_error = signs_of_life[row];
	fd = control_socket_open(&second, loop->settings);
	connect_error = 0;
	assert_int_equal(fd, -1);
	control_socket_remove(&second);
	assert_contains(loop_control(loop, "repair"), "ok 0");
	loop_free(loop);
}

TEST(a_folder_in_tmp_that_someone_else_made_is_refused_and_named)
{
	struct sockaddr_un address;
	enum folder_verdict verdict;
	char folder[64];

	pretended_user = 1000000000 + (uid_t)getpid();
	snprintf(folder, sizeof folder, "/tmp/lcdmux-%u", pretended_user);
	verdict = control_address(&address, 2, 1, true);
	pretended_user = 0;
	assert_int_equal(rmdir(folder), 0);
	assert_int_equal(verdict, FOLDER_UNTRUSTED);
	assert_string_equal(address.sun_path, folder);
}

TEST(a_users_folder_is_made_private_and_refused_once_it_is_not)
{
	const char *runtime = folder_new();
	struct sockaddr_un address;

	setenv("XDG_RUNTIME_DIR", runtime, 1);
	assert_int_equal(control_address(&address, 1, 7, false), FOLDER_UNUSABLE);
	assert_int_equal(control_address(&address, 1, 7, true), FOLDER_GOOD);
	assert_string_equal(address.sun_path + strlen(runtime), "/lcdmux/7.sock");
	chmod(folder_path("lcdmux"), 0777);
	assert_int_equal(control_address(&address, 1, 7, true), FOLDER_UNTRUSTED);
}
