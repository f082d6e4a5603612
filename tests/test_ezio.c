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

static const struct firmware_kind *const kinds[] = { &ezio_100, &ezio_300 };

TEST_EACH(the_questions_keep_their_pace_and_the_text_its_place, kinds)
{
	struct wire *w = started(kinds[row], "ezio", KEYPAD);

	wire_idle(w, 200);
	for (int frame = 0; frame < 300; frame++) {
		if (frame % 4 == 0)
			fill(w, random_below(20));
		w->frame->cells[random_below(32)] = cell_character('A' + random_below(26));
		w->frame->cells[random_below(32)] = BAR;
		set_cursor(w, (enum cursor_shape)random_below(3));
		wire_show(w, frame % 50 == 49);
		assert_right(w);
		wire_idle(w, random_below(300));
		assert_right(w);
	}
	assert_in_range(w->firmware.longest_unasked_ns, 100 * NS_PER_MS, 115 * NS_PER_MS);
	wire_free(w);
}

TEST(only_an_ezio_300_goes_without_rest_after_an_address)
{
	for (size_t i = 0; i < COUNT(kinds); i++) {
		struct wire *w = started(kinds[i], "ezio", KEYPAD);

		wire_idle(w, 200);
		assert_true(w->firmware.shortest_rest_ns >= 40 * NS_PER_MS);
		fill(w, 0);
		show(w);
		assert_int_equal(w->firmware.shortest_rest_ns >= 40 * NS_PER_MS,
				 kinds[i] == &ezio_100);
		wire_free(w);
	}
}

TEST(both_cursors_together_become_one_that_it_knows)
{
	struct wire *w = started(&ezio_300, "ezio", KEYPAD);

	set_cursor(w, CURSOR_BOTH);
	wire_show(w, false);
	set_cursor(w, CURSOR_BLOCK);
	assert_right(w);
	wire_free(w);
}

TEST(one_that_answers_is_not_started_again)
{
	struct wire *w = started(&ezio_300, "ezio", KEYPAD);
	const int clears = w->firmware.clears;

	fill(w, 0);
	show(w);
	memset(w->firmware.lcd.ddram, '?', sizeof w->firmware.lcd.ddram);
	wire_idle(w, 32000);
	assert_right(w);
	assert_int_equal(w->firmware.clears, clears);
	wire_free(w);
}

static const char *const keypads[] = { KEYPAD, "Size=16x2" };

TEST_EACH(after_a_power_cut_a_repair_starts_it_again, keypads)
{
	struct wire *w = started(&ezio_100, "ezio", keypads[row]);

	fill(w, 0);
	show(w);
	firmware_restart(&w->firmware, w->clock.now);
	wire_show(w, true);
	assert_right(w);
	assert_int_equal(w->firmware.questions > 0, row == 0);
	wire_free(w);
}

TEST(questions_that_go_unanswered_do_not_hold_the_text_up)
{
	struct wire *w = started(&ezio_100, "ezio", KEYPAD);

	w->firmware.is_mute = true;
	for (uint32_t frame = 0; frame < 2; frame++) {
		fill(w, frame);
		assert_true(wire_await(w, frame ? 350 : 700));
	}
	wire_free(w);
}
