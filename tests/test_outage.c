/* Which failures of a device are worth a line in the log. */
#include "tests/support/test.h"

#include "common/clock.h"
#include "drivers/outage.h"

static bool is_news(struct outage *outage, enum error_kind kind, const char *text)
{
	struct error error;

	error_set(&error, kind, NULL, "%s", text);
	return outage_failed(outage, &error, NS_PER_S);
}

TEST(each_new_cause_is_news_once)
{
	struct outage outage = { 0 };

	assert_true(is_news(&outage, ERROR_ABSENT, "no such file"));
	assert_true(is_news(&outage, ERROR_ACCESS, "denied"));
	assert_false(is_news(&outage, ERROR_ACCESS, "denied"));
	assert_true(is_news(&outage, ERROR_DEVICE, "does not answer"));
	assert_true(is_news(&outage, ERROR_ABSENT, "unplugged"));
	assert_false(is_news(&outage, ERROR_ABSENT, "no such file"));
	assert_true(is_news(&outage, ERROR_DEVICE, "does not answer"));
	assert_int_equal(outage.health.faults, 1);
}

TEST(causes_that_take_turns_cannot_fill_the_log)
{
	struct outage outage = { 0 };
	struct error error = { .kind = ERROR_DEVICE };
	int lines = 0;

	/* A day of tries, 3 s apart. */
	for (uint64_t try = 0; try < 28800; try++) {
		error_set(&error, try % 3 ? ERROR_DEVICE : ERROR_TAKEN, NULL, "cause %d",
			  (int)(try % 7));
		lines += outage_failed(&outage, &error, try * 3 * NS_PER_S);
	}
	assert_in_range(lines, 24, 35);
}

TEST(a_cause_that_came_too_soon_is_told_later)
{
	struct outage outage = { 0 };
	struct error error = { .kind = ERROR_DEVICE };
	int lines = 0;

	for (int i = 0; i < 20; i++)
		is_news(&outage, ERROR_DEVICE, i % 2 ? "one" : "other");
	error_set(&error, ERROR_DEVICE, NULL, "the lasting one");
	for (uint64_t try = 1; try < 3000; try++)
		lines += outage_failed(&outage, &error, try * 3 * NS_PER_S);
	assert_int_equal(lines, 1);
}
