/* The samples that are built in, and the drafts that are made of them. */
#include "tests/support/test.h"

#include <glob.h>
#include <unistd.h>

#include "common/ini/decode.h"
#include "daemon/setup/draft.h"
#include "tests/support/stage.h"

static char *in_force(const char *text)
{
	struct settings *settings = settings_from("%s", text);
	char *printed = NULL;
	size_t size;
	FILE *memory = open_memstream(&printed, &size);

	if (settings)
		settings_print(settings, memory);
	fclose(memory);
	settings_free(settings);
	return printed;
}

TEST(every_file_of_etc_is_built_in_and_its_draft_has_all_of_its_settings)
{
	static struct draft draft;
	const char *problem;
	char pattern[4096];
	size_t count;
	glob_t files;

	snprintf(pattern, sizeof pattern, "%s/etc/*.conf", source_folder());
	assert_int_equal(glob(pattern, 0, NULL, &files), 0);
	samples_all(&count);
	assert_int_equal(count, files.gl_pathc);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const struct sample *sample = sample_named(basename(files.gl_pathv[i]));
		char *texts[4] = { decode_file(files.gl_pathv[i], &problem) };

		assert_non_null(sample);
		assert_false(sample->ini.failed);
		assert_in_range(strlen(sample->title), 5, 74);
		draft_begin(&draft, sample);
		texts[1] = draft_text(&draft);
		texts[2] = in_force(texts[0]);
		texts[3] = in_force(texts[1]);
		assert_lacks(texts[1], "[setup]");
		assert_string_equal(texts[2], texts[3]);
		for (size_t k = 0; k < COUNT(texts); k++)
			free(texts[k]);
	}
	globfree(&files);
}

TEST(an_appliances_sample_names_its_port)
{
	static struct draft draft;
	size_t count;
	const struct sample *samples = samples_all(&count);

	for (size_t i = 0; i < count; i++) {
		draft_begin(&draft, &samples[i]);
		if (*sample_says(&samples[i], "Appliances"))
			assert_contains(draft_get(&draft, DISPLAY, "Device"), "/dev/");
	}
}

TEST(usb_ids_are_patterns)
{
	const struct sample *orbital = sample_named("matrix-orbital.conf");

	assert_true(sample_has_usb_id(orbital, "0403:fa03"));
	assert_true(sample_has_usb_id(orbital, "1b3d:0157"));
	assert_false(sample_has_usb_id(orbital, "0403:6001"));
	assert_false(sample_has_usb_id(sample_named("qnap.conf"), ""));
}

TEST(a_draft_is_changed_in_place_and_its_values_stay_text)
{
	static struct draft draft;
	struct settings *settings;
	char *text;

	draft_begin(&draft, sample_named("ezio.conf"));
	draft_set(&draft, DISPLAY, "Device", "%s", "/dev/a#b;\"c\\");
	draft_set(&draft, "server", "WaitTime", "%d", 9);
	draft_unset(&draft, DISPLAY, "Key*");
	draft_unset(&draft, "menu", "*");
	text = draft_text(&draft);
	assert_contains(text, "WaitTime=9\n\n[hd44780]\nConnectionType=ezio\nDevice=");
	assert_lacks(text, "Keypad");
	assert_lacks(text, "[menu]");
	settings = settings_from("%s", text);
	assert_string_equal(settings->drivers[0].hd44780.serial.line.device, "/dev/a#b;\"c\\");
	settings_free(settings);
	free(text);
}

static const int heights[] = { 1, 2, 4 };

TEST_EACH(the_greeting_and_the_goodbye_have_the_hosts_name_in_the_first_row, heights)
{
	static struct draft draft;
	struct settings *settings;
	char name[256] = "", *text;

	gethostname(name, sizeof name - 1);
	name[strcspn(name, ".")] = '\0';
	draft_begin(&draft, sample_named("simulated.conf"));
	draft_greet(&draft, 2);
	draft_greet(&draft, heights[row]);
	text = draft_text(&draft);
	settings = settings_from("%s", text);
	assert_string_equal(settings->hello.rows[0], name);
	assert_contains(settings->goodbye.rows[0], name);
	assert_int_equal(settings->hello.count, MIN(heights[row], 2));
	assert_int_equal(settings->goodbye.count, MIN(heights[row], 2));
	settings_free(settings);
	free(text);
}
