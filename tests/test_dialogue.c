/* How questions are put, and how answers are read. */
#include "tests/support/test.h"

#include <signal.h>
#include <unistd.h>

#include "daemon/setup/dialogue.h"
#include "daemon/setup/interruption.h"

static struct dialogue dialogue;
static char said[8192];

static void type(const char *keys)
{
	int ends[2];

	if (dialogue.out) {
		fclose(dialogue.out);
		close(dialogue.in);
	}
	assert_int_equal(pipe(ends), 0);
	assert_int_equal(write(ends[1], keys, strlen(keys)), strlen(keys));
	close(ends[1]);
	memset(said, 0, sizeof said);
	dialogue = (struct dialogue){ .in = ends[0], .out = fmemopen(said, sizeof said, "w") };
	setbuf(dialogue.out, NULL);
}

static const struct {
	const char *typed;
	int answer;
} words[] = {
	{ "y\n", 0 },
	{ "  YES \r\n", 0 },
	{ "n\n", 1 },
	{ "no\n", 1 },
	{ "none\n", 2 },
	{ "it has none\n", 2 },
	{ "yes please\nn\n", 1 },
	{ "\n\nit\n", 2 },
};

TEST_EACH(an_answer_may_be_short_or_whole_and_in_any_case, words)
{
	type(words[row].typed);
	assert_int_equal(dialogue_choose(&dialogue, "On?", "yes / no / it has none", NO_ANSWER),
			 words[row].answer);
}

TEST(a_question_offers_its_answers_and_says_what_enter_means)
{
	type("\n\n");
	assert_true(dialogue_confirm(&dialogue, "Save?", YES));
	assert_int_equal(dialogue_number(&dialogue, "Which?", 0, 5, 3), 3);
	assert_string_equal(said,
			    "Save? [yes / no; Enter for yes] \nWhich? [0 to 5; Enter for 3] \n");
}

TEST(only_a_number_in_the_range_counts)
{
	type("9\n-1\n2x\n1 2\n99999999999999999999\n\n4\n");
	assert_int_equal(dialogue_number(&dialogue, "Which?", 1, 5, NO_ANSWER), 4);
}

TEST(enter_alone_is_answered_in_words_and_cannot_go_on_for_ever)
{
	type("\n\n\n\n\n\n\n\n\n\nyes\n");
	assert_false(dialogue_confirm(&dialogue, "Send?", NO_ANSWER));
	assert_contains(said, "Send? [yes / no] \nPlease type your answer");
	assert_contains(said, "the setup stops");
	assert_true(dialogue.over);
}

TEST(a_text_keeps_its_blanks_and_is_never_cut)
{
	char typed[512], answer[ANSWER_SIZE];

	snprintf(typed, sizeof typed, "%0300d\n /dev/my port \n", 1);
	type(typed);
	assert_true(dialogue_text(&dialogue, "Path?", "any", "", answer));
	assert_string_equal(answer, "/dev/my port");
}

TEST(long_text_is_broken_between_words_and_control_codes_are_not_passed_on)
{
	static const char *const ten = "word word ";

	type("y\n");
	dialogue_offer(&dialogue, 7, "%s%s%s%s%s%s%s%slast\033[2J", ten, ten, ten, ten, ten, ten,
		       ten, ten);
	assert_contains(said, "  7  word");
	assert_contains(said, "word\n     word last?[2J\n");
	assert_int_equal(strcspn(said, "\n"), 79);
	dialogue_confirm(&dialogue,
			 "A question that leaves no room for its answers on its own line?", YES);
	assert_contains(said, "line?\n[yes / no;");
}

TEST(after_the_end_of_the_input_nothing_is_asked_and_enter_is_not_assumed)
{
	type("ye");
	assert_false(dialogue_confirm(&dialogue, "First?", YES));
	assert_false(dialogue_confirm(&dialogue, "Second?", YES));
	dialogue_say(&dialogue, "Third");
	assert_lacks(said, "Second");
	assert_lacks(said, "Third");
}

static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };

TEST_EACH(a_signal_ends_the_dialogue_and_not_the_program, signals)
{
	type("yes\n");
	interruption_catch();
	raise(signals[row]);
	assert_false(dialogue_confirm(&dialogue, "Save?", YES));
	interruption_release();
	interruption_catch();
	interruption_release();
}
