/* The loop's timers, its frames, and reloads that reach the devices. */
#include "tests/support/test.h"

#include "tests/support/loop.h"

#define ROW(text) assert_string_equal(loop_row(loop), text)
#define HEARD(text) assert_string_equal(loop_read(loop, fd, SIZE_MAX), text)

static void add_screen(struct loop *loop, int fd, const char *id)
{
	loop_ask(loop, fd, "screen_add %s\nwidget_add %s w string\nwidget_set %s w 1 1 %s", id, id,
		 id, id);
}

TEST(the_first_frame_needs_no_client)
{
	struct loop *loop = loop_new(MOCK);

	assert_contains(loop_row(loop), "LCDproc Server");
	loop_free(loop);
}

TEST(the_server_screen_counts_a_newcomer)
{
	struct loop *loop = loop_new(MOCK);

	loop_client(loop);
	loop_wait(loop, FRAME);
	assert_int_equal(frame_cell(devices_view(&loop->server.devices), 9, 1).code, '1');
	loop_free(loop);
}

TEST(screens_rotate_by_themselves)
{
	struct loop *loop = loop_new("WaitTime=2\n" MOCK);
	const int fd = loop_client(loop);

	add_screen(loop, fd, "a");
	add_screen(loop, fd, "b");
	loop_wait(loop, 2 * SECOND - 5000);
	ROW("a");
	HEARD("listen a\n");
	loop_wait(loop, 5000);
	ROW("b");
	HEARD("ignore a\nlisten b\n");
	loop_wait(loop, 2 * SECOND);
	ROW("a");
	loop_free(loop);
}

TEST(a_timeout_deletes_its_screen)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = loop_client(loop);

	add_screen(loop, fd, "a");
	loop_ask(loop, fd, "screen_set a -timeout 8");
	loop_wait(loop, SECOND);
	HEARD("listen a\nignore a\n");
	loop_free(loop);
}

TEST(an_animation_moves_by_itself)
{
	struct loop *loop = loop_new("Heartbeat=on\n" MOCK);
	const uint64_t before = loop->server.frames;

	loop_wait(loop, 4 * SECOND);
	assert_int_equal(loop->server.frames - before, 16);
	loop_free(loop);
}

TEST(a_still_screen_sets_no_timer)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = loop_client(loop);

	add_screen(loop, fd, "a");
	add_screen(loop, fd, "b");
	loop_ask(loop, fd, "screen_del b");
	loop_wait(loop, FRAME);
	assert_int_equal(loop_timers(loop), 0);
	loop_free(loop);
}

TEST(a_listen_that_a_command_caused_comes_a_frame_after_the_reply)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = loop_client(loop);

	assert_string_equal(loop_ask(loop, fd, "screen_add s"), "success\n");
	loop_wait(loop, FRAME - 5000);
	HEARD("");
	loop_wait(loop, 5000);
	HEARD("listen s\n");
	loop_free(loop);
}

TEST(new_text_is_drawn_at_once)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = loop_client(loop);

	add_screen(loop, fd, "a");
	loop_wait(loop, SECOND);
	loop_ask(loop, fd, "widget_set a w 1 1 now");
	ROW("now");
	loop_free(loop);
}

static int show_steadily(struct loop *loop)
{
	const int fd = loop_client(loop);

	add_screen(loop, fd, "steady");
	loop_ask(loop, fd, "screen_set steady -priority foreground");
	loop_wait(loop, SECOND);
	return fd;
}

static const char *const detours[][5] = {
	{ "widget_set steady w 1 1 {}", "widget_set steady w 1 1 st",
	  "widget_set steady w 1 1 steady" },
	{ "screen_set steady -priority hidden", "screen_set steady -priority info" },
	{ "screen_del steady", "screen_add steady", "widget_add steady w string",
	  "widget_set steady w 1 1 steady" },
};

TEST_EACH(the_states_within_an_update_do_not_show, detours)
{
	struct loop *loop = loop_new("ServerScreen=yes\nAutoRotate=off\n" MOCK);
	const int fd = show_steadily(loop);
	const uint64_t before = loop->server.frames;

	for (int i = 0; detours[row][i]; i++) {
		loop_ask(loop, fd, "%s", detours[row][i]);
		loop_wait(loop, 15000);
	}
	loop_wait(loop, SECOND);
	assert_int_equal(loop->server.frames, before);
	assert_int_equal(loop_timers(loop), 0);
	loop_free(loop);
}

TEST(a_kept_screen_that_is_unset_and_set_again_does_not_flicker)
{
	struct loop *loop = loop_new(MOCK);

	loop_control(loop, "set n 0 info kept");
	loop_wait(loop, SECOND);
	loop_control(loop, "unset n");
	loop_wait(loop, 30000);
	ROW("kept");
	loop_free(loop);
}

TEST(taking_away_waits_60_ms)
{
	struct loop *loop = loop_new(MOCK);

	loop_ask(loop, show_steadily(loop), "widget_set steady w 1 1 st");
	loop_wait(loop, 59000);
	ROW("steady");
	loop_wait(loop, 1000);
	ROW("st");
	loop_free(loop);
}

TEST(lines_without_a_pause_are_held_for_100_ms_at_most)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = show_steadily(loop);

	for (int i = 0; i < 20; i++, loop_wait(loop, 5000)) {
		loop_ask(loop, fd, "widget_set steady w 1 1 %d", i);
		ROW("steady");
	}
	ROW("19");
	loop_free(loop);
}

TEST(what_a_key_causes_is_never_held)
{
	struct loop *loop = loop_new(MOCK MENU_KEYS);

	loop_ask(loop, show_steadily(loop), "widget_set steady w 1 1 st");
	loop_wait(loop, 30000);
	server_press(&loop->server, "M");
	loop_settle(loop);
	assert_contains(loop_row(loop), "Menu");
	loop_free(loop);
}

TEST(a_snapshot_waits_for_a_held_frame)
{
	struct loop *loop = loop_new(MOCK "Size=8x1");
	const int fd = loop_caller(loop);

	loop_ask(loop, show_steadily(loop), "widget_set steady w 1 1 st");
	assert_string_equal(loop_ask(loop, fd, "snapshot"), "");
	ROW("steady");
	loop_wait(loop, 60000);
	HEARD("ok 9\nst      \n");
	loop_free(loop);
}

TEST(a_flood_draws_fifty_frames_a_second_and_ends_on_the_last)
{
	struct loop *loop = loop_new(MOCK);
	const int fd = loop_client(loop);
	uint64_t before;

	add_screen(loop, fd, "a");
	loop_wait(loop, SECOND);
	before = loop->server.frames;
	for (int i = 1000; i < 2000; i++) {
		loop_ask(loop, fd, "widget_set a w 1 1 %d", i);
		loop_wait(loop, 1000);
	}
	loop_wait(loop, 20000);
	assert_in_range(loop->server.frames - before, 50, 53);
	ROW("1999");
	loop_free(loop);
}

TEST(a_key_is_timed_from_its_press_and_drawn_at_once)
{
	struct loop *loop = loop_new("WaitTime=60\nBacklightTimeout=100\n" MOCK);

	loop_wait(loop, 50 * SECOND);
	server_press(&loop->server, "Right");
	loop_settle(loop);
	assert_int_equal(frame_cell(devices_view(&loop->server.devices), 16, 3).code, 'N');
	loop_wait(loop, 99 * SECOND);
	assert_true(devices_view(&loop->server.devices)->backlight);
	loop_wait(loop, SECOND);
	assert_false(devices_view(&loop->server.devices)->backlight);
	loop_free(loop);
}

TEST(a_reload_keeps_a_driver_whose_settings_stay)
{
	struct loop *loop = loop_new(MOCK);
	struct driver *driver = loop->server.devices.list[0]->driver;

	driver->usual_group = "marked";
	assert_true(loop_reload(loop, "WaitTime=9\n" MOCK));
	assert_string_equal(loop->server.devices.list[0]->driver->usual_group, "marked");
	loop_free(loop);
}

TEST(a_reload_that_a_device_refuses_leaves_the_old_display)
{
	struct loop *loop = loop_new(MOCK "Size=16x2");
	const int fd = loop_client(loop);

	add_screen(loop, fd, "kept");
	assert_false(loop_reload(
		loop, "Driver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice=/dev/null"));
	assert_int_equal(devices_view(&loop->server.devices)->width, 16);
	ROW("kept");
	loop_ask(loop, fd, "widget_set kept w 1 1 alive");
	ROW("alive");
	loop_free(loop);
}

TEST(a_reload_starts_a_new_animation)
{
	struct loop *loop = loop_new(MOCK);

	assert_true(loop_reload(loop, "Heartbeat=on\n" MOCK));
	assert_int_equal(loop_timers(loop), 1);
	loop_free(loop);
}

TEST(a_panel_with_brightness_has_its_sliders_once)
{
	struct loop *loop = loop_new(MOCK "Model=pt6314_vfd\nBrightness=500\n" MENU_KEYS);
	const char *keys[] = { "M", "OK", "Up", "OK", "OK", "Up" };

	assert_true(loop_reload(loop, MOCK "Model=pt6314_vfd\nBrightness=500\n" MENU_KEYS));
	for (size_t i = 0; i < COUNT(keys); i++)
		server_press(&loop->server, keys[i]);
	assert_int_equal(loop->server.devices.list[0]->driver->levels->on, 525);
	assert_true(loop_reload(loop, MOCK MENU_KEYS));
	assert_null(menu_item_find(&loop->server.hub.model.server, "driver_hd44780"));
	loop_free(loop);
}

/* Settings, a request on the control socket, and whether a Firebox then stays lit. */
static const char *const insistence[][3] = {
	{ MOCK, "set a 0 foreground Text", NULL },
	{ MOCK, "set a 0 alert Text", "lit" },
	{ MOCK, "backlight on", "lit" },
	{ "Backlight=on\n" MOCK, "repair", "lit" },
	{ "Backlight=on\n" MOCK, "backlight auto", NULL },
	{ "[menu]\nMenuKey=M\n[server]\n" MOCK, "key M", NULL },
};

TEST_EACH(only_an_alert_or_the_owner_insists_on_the_backlight, insistence)
{
	struct loop *loop = loop_new(insistence[row][0]);

	loop_ask(loop, loop_client(loop), "screen_add s\nbacklight on");
	loop_wait(loop, SECOND);
	assert_contains(loop_control(loop, insistence[row][1]), "ok");
	loop_wait(loop, SECOND);
	assert_int_equal(devices_view(&loop->server.devices)->insists_on_backlight,
			 insistence[row][2] != NULL);
	loop_free(loop);
}

TEST(a_screen_that_shows_already_insists_once_it_becomes_an_alert)
{
	struct loop *loop = loop_new(MOCK);
	const int client = loop_client(loop);

	loop_ask(loop, client, "screen_add s");
	loop_wait(loop, SECOND);
	loop_ask(loop, client, "screen_set s -priority alert");
	loop_wait(loop, SECOND);
	assert_true(devices_view(&loop->server.devices)->insists_on_backlight);
	loop_free(loop);
}
