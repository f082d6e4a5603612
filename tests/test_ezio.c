/* The EZIO, which must be asked for its buttons, in simulated time. */
#include "tests/support/wire_checks.h"

#define KEYPAD "Size=16x2\nKeypad=yes"

TEST(it_is_asked_ten_times_a_second)
{
	struct wire *w = started(&ezio_300, "ezio", KEYPAD);

	w->firmware.button = 0xbb;
	w->firmware.questions = 0;
	wire_idle(w, 10000);
	assert_in_range(w->firmware.questions, 99, 101);
	assert_int_equal(w->sent_count, 2 * w->firmware.questions);
	assert_string_equal(w->keys, "A ");
	wire_free(w);
}

TEST(it_is_also_asked_during_a_long_frame)
{
	struct wire *w = started(&ezio_300, "ezio", "Keypad=yes\nSize=40x2");

	w->firmware.button = 0xbb;
	wire_idle(w, 110);
	w->firmware.button = 0xbe;
	fill(w, 0);
	wire_show(w, false);
	assert_string_equal(w->keys, "A B ");
	wire_free(w);
}

TEST(a_silent_one_lets_its_button_go_and_is_reported_once)
{
	struct wire *w = started(&ezio_300, "ezio", KEYPAD);

	w->firmware.button = 0xbb;
	wire_idle(w, 200);
	assert_non_null(w->keeper.display->keypad.held);
	w->firmware.is_mute = true;
	wire_idle(w, 500);
	assert_null(w->keeper.display->keypad.held);
	wire_idle(w, 20000);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_contains(w->last_news.text, "does not answer at 2400 baud; check Speed");
	wire_free(w);
}
