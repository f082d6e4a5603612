/* What the hub keeps across a reload, and what it must let go. */
#include "tests/support/test.h"

#include "tests/support/stage.h"

#define RAW_CODES "Driver=hd44780\n[hd44780]\nConnectionType=mock\nCharMap=none\n"

TEST(a_value_never_outgrows_its_editor)
{
	struct stage *stage = stage_new("20x4", MENU_KEYS);
	char value[2 * ALPHA_LENGTH_MAX + 1] = "";
	const struct menu_item *item;

	for (size_t i = 0; i + 1 < sizeof value; i++)
		value[i] = "é"[i % 2];
	stage_run(stage,
		  "hello\nclient_set -name c\nmenu_add_item {} a alpha A -maxlength 1000 -value %s",
		  value);
	stage_reload(stage, "20x4", RAW_CODES MENU_KEYS);
	stage_run(stage, "menu_goto a");
	stage_press(stage, "OK");
	item = menu_item_find(&stage->actors[0].client, "a");
	assert_int_equal(text_length(item->texts[TEXT_VALUE]), ALPHA_LENGTH_MAX);
	stage_run(stage, "menu_goto a");
	assert_int_equal(editor_length(&stage->hub.model.menu.editor), ALPHA_LENGTH_MAX);
	stage_free(stage);
}

TEST(new_menu_keys_are_taken_from_the_client_that_held_them)
{
	struct stage *stage = stage_new("16x2", "");

	stage_run(stage, "hello\nscreen_add s\nclient_add_key -exclusively M OK");
	stage_reload(stage, "16x2", MENU_KEYS);
	stage_press(stage, "OK M OK");
	EVENTS("key OK\nignore s\n");
	GLASS("## Options #####|>Heartbeat    Nv");
	stage_free(stage);
}

TEST(a_new_menu_key_stays_reserved_when_its_holder_lets_go)
{
	struct stage *stage = stage_new("16x2", "");

	stage_run(stage, "hello\nclient_add_key M");
	stage_reload(stage, "16x2", MENU_KEYS);
	assert_string_equal(stage_run(stage, "client_del_key M\nclient_add_key M"),
			    "success\nhuh? Could not reserve key \"M\"\n");
	stage_free(stage);
}

TEST(an_old_menu_key_is_free_again)
{
	struct stage *stage = stage_new("16x2", MENU_KEYS);

	assert_contains(stage_run(stage, "hello\nclient_add_key -exclusively Up"), "huh?");
	stage_reload(stage, "16x2", "");
	assert_string_equal(stage_run(stage, "client_add_key -exclusively M Up"), "success\n");
	stage_free(stage);
}

TEST(a_notice_does_not_outstay_a_longer_frame)
{
	struct stage *stage = stage_new("16x1", "");

	stage_run(stage, "hello\nscreen_add s");
	stage_wait(stage, 3600 * SECOND);
	stage_press(stage, "Enter");
	GLASS("          | Hold");
	stage_reload(stage, "16x1", "FrameInterval=250000");
	stage_wait(stage, SECOND);
	GLASS("");
	stage_free(stage);
}

TEST(an_open_list_and_a_cursor_fit_a_smaller_panel)
{
	struct stage *stage = stage_new("40x4", MENU_KEYS);

	stage_run(stage, "hello\nscreen_add s\nscreen_set s -cursor on -cursor_x 40 -cursor_y 4");
	stage_press(stage, "M OK Down Down");
	stage_reload(stage, "8x1", MENU_KEYS);
	GLASS(">TitleS^");
	stage_press(stage, "M M");
	assert_int_equal(stage->frame->cursor, CURSOR_NONE);
	stage_free(stage);
}

TEST(what_the_user_changed_stays_unless_its_setting_changed)
{
	struct stage *stage = stage_new("16x2", MENU_KEYS);

	stage_press(stage, "Enter M OK OK");
	stage_reload(stage, "16x2", "Heartbeat=open\nBacklight=on\nTitleSpeed=3\n" MENU_KEYS);
	assert_false(stage->hub.rotating);
	assert_contains(stage_glass(stage), ">Heartbeat    o");
	stage_free(stage);
}

TEST(only_a_client_that_asked_is_told_of_another_size)
{
	static const char stranger[] = "hello\n", leaver[] = "hello\nfollow_size\nfollow_size\n";
	struct stage *stage = stage_new("20x4", "");

	assert_contains(stage_run(stage, "hello\nfollow_size"), "\nresize 20 4\n");
	stage_feed(stage, 1, stranger, strlen(stranger));
	stage_feed(stage, 2, leaver, strlen(leaver));
	stage_disconnect(stage, 2);
	stage_reload(stage, "20x4", MENU_KEYS);
	EVENTS("");
	stage_reload(stage, "16x2", "");
	EVENTS("resize 16 2\n");
	assert_string_equal(stage->actors[1].events, "");
	assert_string_equal(stage->actors[2].events, "");
	stage_free(stage);
}
