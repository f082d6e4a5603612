/* --setup from its first question to a running display, and its ways out. */
#include "tests/support/test.h"

#include <unistd.h>

#include "common/ini/decode.h"
#include "daemon/process/flags.h"
#include "daemon/setup/samples.h"
#include "tests/support/catalogue.h"
#include "tests/support/folder.h"
#include "tests/support/stage.h"
#include "tests/support/systemctl.h"

static const struct offer *unpacked(const char *sample)
{
	catalogue_unpack(&offer_of(sample)->unit);
	return offer_of(sample);
}

TEST(every_sample_has_a_unit_to_be_tried_on)
{
	size_t count;
	const struct sample *samples = samples_all(&count);

	for (size_t i = 0; i < count; i++) {
		if (samples[i].place != PLACE_NONE)
			assert_non_null(offer_of(samples[i].file_name));
	}
}

TEST_EACH(every_offer_ends_with_a_file_that_drives_its_display, offers)
{
	catalogue_unpack(&offers[row].unit);
	assert_int_equal(catalogue_set_up(&offers[row], NULL), 0);
	assert_string_equal(workbench.log, "");
	assert_true(owner_heard("Done."));
	assert_in_range(workbench_eeprom_writes(), 0, 12);
	catalogue_assert_driven(&offers[row]);
}

/* Some are not understood, and the others are false. */
TEST_EACH(every_offer_survives_wrong_answers, offers)
{
	catalogue_unpack(&offers[row].unit);
	owner.tries_again = true;
	assert_int_equal(catalogue_set_up(&offers[row], REPLIES({ "Is the backlight on?", "maybe" },
								{ "Is the backlight on?", "" },
								{ "Is the backlight on?", "no" },
								{ "What do you see?", ">Faint" },
								{ "look like that?", "no" },
								{ "Save it?", "7" })),
			 0);
	catalogue_assert_driven(&offers[row]);
}

TEST(a_simulated_display_needs_no_looking)
{
	struct settings *settings;

	unpacked("backpack.conf");
	assert_int_equal(owner_runs_setup(NULL, REPLIES({ "connected?", ">simulated" })), 0);
	settings = settings_from("%s", folder_read(CONF));
	assert_null(settings->drivers[0].hd44780.group);
	settings_free(settings);
	assert_false(workbench_was_touched());
}

static const char *const leaves[][2] = {
	{ "backpack.conf", "only device wired" },
	{ "grove.conf", "Send it?" },
	{ "qnap.conf", "Send it?" },
	{ "firebox.conf", "Send it?" },
};

TEST_EACH(nothing_is_sent_without_a_yes_and_enter_is_none, leaves)
{
	const char *question = leaves[row][1];

	assert_int_equal(catalogue_set_up(unpacked(leaves[row][0]),
					  REPLIES({ question, "" }, { question, "no" }, STOPS,
						  { row == 0 ? "I2C address?" : NULL, "unknown" })),
			 EXIT_TROUBLE);
	assert_false(workbench_was_touched());
	assert_true(owner_heard("No file was written"));
	assert_string_equal(folder_read(CONF), "");
}

static const char *const interrupted[] = { "backpack.conf", "adafruit-usb.conf", "ezio.conf" };

TEST_EACH(ctrl_c_at_any_question_gives_the_display_back_and_leaves_no_half_file, interrupted)
{
	for (int question = 2;; question++) {
		const struct offer *offer = unpacked(interrupted[row]);
		int status;

		systemctl_install("lcdproc.service\n");
		owner.interrupts_at = question;
		status = catalogue_set_up(offer, NULL);
		assert_int_equal(owner.questions, question);
		assert_string_equal(folder_read("bin/log"),
				    "stop lcdproc.service\nstart lcdproc.service\n");
		if (owner_heard("Saved as"))
			break;
		assert_int_equal(status, EXIT_TROUBLE);
		assert_int_equal(access(folder_path(CONF), F_OK), -1);
	}
	owner.interrupts_at = 0;
}

TEST(a_file_is_replaced_only_on_a_yes_and_is_kept)
{
	const struct offer *offer = unpacked("backpack.conf");

	folder_write(CONF, "mine");
	assert_int_equal(
		catalogue_set_up(offer, REPLIES({ "Replace it?", "" }, { "Replace it?", "no" })),
		EXIT_TROUBLE);
	assert_string_equal(folder_read(CONF), "mine");
	assert_int_equal(catalogue_set_up(offer, REPLIES({ "Replace it?", "yes" })), 0);
	assert_string_equal(folder_read(CONF ".old"), "mine");
}

TEST(it_says_that_lcdds_file_will_no_longer_count)
{
	const struct offer *offer = unpacked("backpack.conf");

	folder_write("etc/LCDd.conf", "");
	assert_int_equal(catalogue_set_up(offer, NULL), 0);
	assert_true(owner_heard("/etc/LCDd.conf stays as it is"));
}

TEST(a_folder_as_the_file_is_refused_before_any_question)
{
	unpacked("backpack.conf");
	assert_int_equal(owner_runs_setup("/sys", (const struct reply[]){ { 0 } }), EXIT_TROUBLE);
	assert_contains(workbench.log, "it is a folder");
	assert_int_equal(owner.questions, 0);
}

TEST(a_second_displays_file_gets_a_folder_a_port_and_an_instance)
{
	unpacked("backpack.conf");
	assert_int_equal(
		owner_runs_setup(SYSCONFDIR "/lcdmux/two.conf", (const struct reply[]){ { 0 } }),
		0);
	assert_contains(folder_read(SYSCONFDIR "/lcdmux/two.conf"), "\nPort=13667\n");
	assert_contains(folder_read("bin/log"), "restart lcdmuxd@two.service");
	assert_int_equal(owner_runs_setup(SYSCONFDIR "/lcdmux/three.conf",
					  REPLIES({ "Which TCP port", "13666" },
						  { "Which TCP port", "13667" })),
			 0);
	assert_contains(folder_read(SYSCONFDIR "/lcdmux/three.conf"), "\nPort=13668\n");
	folder_write(SYSCONFDIR "/lcdmux/two.conf", "[server]\nPort=14000\n");
	assert_int_equal(
		owner_runs_setup(SYSCONFDIR "/lcdmux/two.conf", REPLIES({ "Replace it?", "yes" })),
		0);
	assert_contains(folder_read(SYSCONFDIR "/lcdmux/two.conf"), "\nPort=14000\n");
}

/* Each line of it must have been said, in that order, and no question may be missing. */
TEST(the_manuals_transcript_is_true)
{
	struct offer offer = *offer_of("backpack.conf");
	char path[4096], *page, *rest;
	const char *problem, *at = owner.heard;
	int questions = 0;

	offer.unit.width = 16;
	offer.unit.height = 2;
	catalogue_unpack(&offer.unit);
	systemctl_install("lcdmuxd.service\n");
	workbench.screw_is_wrong = true;
	assert_int_equal(owner_runs_setup(NULL, (const struct reply[]){ { 0 } }), 0);
	snprintf(path, sizeof path, "%s/docs/first-display.md", source_folder());
	page = decode_file(path, &problem);
	assert_non_null(page);
	/* Its first paragraph has the file's path, which is another here. */
	rest = strstr(strstr(page, "```text"), "\n\n");
	for (const char *line = ""; strcmp(line, "```") != 0; line = strsep(&rest, "\n")) {
		if (strstr(line, "  (") || strstr(line, "/etc/"))
			continue;
		if (!strstr(at, line))
			fail_msg("\"%s\" is not in:\n%s", line, at);
		at = strstr(at, line) + strlen(line);
		questions += strchr(line, '[') != NULL;
	}
	assert_int_equal(questions, owner.questions);
	free(page);
}

/* Backpacks */

static const struct {
	const char *wiring;
	enum lamp lamp;
	int fosc_khz;
	const char *has, *lacks;
} backpacks[] = {
	{ "Backpack=retail\nPort=0x3f", LIT_WHEN_HIGH, 0, "Port=0x3f", "Invert" },
	{ "Backpack=retail", LIT_WHEN_LOW, 0, "BacklightInvert=no", "Fosc" },
	{ "Backpack=retail", NEVER_LIT, 0, "ReadBack=yes", "Invert" },
	{ "Backpack=retail", LIT_WHEN_HIGH, 100, "Fosc=", "Delay" },
	{ "Backpack=retail\ni2c_line_RW=0", LIT_WHEN_HIGH, 0, "Backpack=retail", "ReadBack" },
	{ "Backpack=mjkdz", LIT_WHEN_HIGH, 0, "BacklightInvert=yes", "retail" },
	{ "Backpack=adafruit", LIT_WHEN_HIGH, 0, "Backpack=adafruit", "ReadBack" },
	{ "Port=0x38\nBacklight=yes", LIT_WHEN_LOW, 0, "i2c_line_EN=0x40", "Backpack=" },
};

TEST_EACH(each_kind_of_backpack_is_settled, backpacks)
{
	struct offer offer = *offer_of("backpack.conf");

	offer.unit.wiring = backpacks[row].wiring;
	offer.unit.lamp = backpacks[row].lamp;
	offer.unit.fosc_khz = backpacks[row].fosc_khz;
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_contains(folder_read(CONF), backpacks[row].has);
	assert_lacks(folder_read(CONF), backpacks[row].lacks);
	assert_int_equal(owner_heard("plastic cap"), backpacks[row].lamp == NEVER_LIT);
	catalogue_assert_driven(&offer);
}

TEST(a_backpack_that_fails_the_memory_test_is_still_offered_without_reading)
{
	const struct offer *offer = unpacked("backpack.conf");

	workbench.expander.board.stuck_high = 1 << SIGNAL_D5;
	assert_int_equal(catalogue_set_up(offer, REPLIES({ "all the same, without", "no" }, STOPS)),
			 EXIT_TROUBLE);
	assert_contains(workbench.log, "D5 is open");
	assert_false(owner_heard("That is normal"));
}

TEST(with_its_address_given_no_other_is_probed)
{
	struct offer offer = *offer_of("backpack.conf");

	offer.unit.wiring = "Backpack=retail\nPort=0x3b";
	catalogue_unpack(&offer.unit);
	workbench.held_address = 0x27;
	assert_int_equal(
		catalogue_set_up(&offer,
				 REPLIES({ "only device wired", "no" }, { "I2C address?", "0x3e" },
					 { "another address?", "yes" }, { "I2C address?", "3f" },
					 { "What now?", ">same display" },
					 { "only device wired", "no" }, { "I2C address?", "3b" })),
		0);
	assert_string_equal(workbench.log,
			    "no backpack found at 0x3f on /dev/i2c-1. It may have another address");
	catalogue_assert_driven(&offer);
}

TEST(the_wrong_kind_of_display_leads_back_to_the_list)
{
	const struct offer *right = unpacked("grove.conf");

	assert_int_equal(catalogue_set_up(offer_of("backpack.conf"),
					  REPLIES({ "What now?", ">same display" },
						  { "What now?", ">another display" },
						  { "Which display is it?", ">before version 5" })),
			 0);
	assert_contains(workbench.log, "choose it by name");
	catalogue_assert_driven(right);
}

/* GPIO pins */

static const struct {
	enum lamp lamp;
	const char *has, *lacks;
} lamps[] = {
	{ LIT_WHEN_HIGH, "Backlight=yes", "ActiveLow" },
	{ LIT_WHEN_LOW, "BacklightActiveLow=yes", "Invert" },
	{ ALWAYS_LIT, "Size=16x2", "Backlight" },
	{ NO_LAMP, "Size=16x2", "Backlight" },
};

TEST_EACH(the_backlight_on_a_pis_header_is_settled, lamps)
{
	struct offer offer = *offer_of("raspberrypi.conf");

	offer.unit.lamp = lamps[row].lamp;
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_true(owner_heard("RS GPIO 7 (header pin 26) to the display's pin 4"));
	assert_contains(folder_read(CONF), lamps[row].has);
	assert_lacks(folder_read(CONF), lamps[row].lacks);
	catalogue_assert_driven(&offer);
}

TEST(other_pins_are_asked_for_until_they_make_sense)
{
	struct offer offer = *offer_of("raspberrypi.conf");

	offer.unit.gpios[SIGNAL_RS] = 4;
	offer.unit.gpios[SIGNAL_BL] = 27;
	catalogue_unpack(&offer.unit);
	assert_int_equal(
		catalogue_set_up(&offer,
				 REPLIES({ "wired like this?", "no" }, { "is RS wired", "8" },
					 { "switch the backlight?", "no" }, { "is RS wired", "4" },
					 { "switch the backlight?", "yes" },
					 { "transistor wired", "27" })),
		0);
	assert_contains(workbench.log, "both line 8");
	assert_true(owner_heard("GPIO 27 (header pin 13)"));
	catalogue_assert_driven(&offer);
}

/* A display that does not answer */

static const char *const silent[][3] = {
	{ "crystalfontz.conf", "does not answer", "that it is on this port" },
	{ "grove.conf", "0x3e", "make and version" },
	{ "piplate.conf", "0x20", "the plate sits straight" },
};

TEST_EACH(advice_fits_the_kind_of_display, silent)
{
	struct offer offer = *offer_of(silent[row][0]);

	offer.unit.device = "/dev/elsewhere";
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES(STOPS)), EXIT_TROUBLE);
	assert_contains(workbench.log, silent[row][1]);
	assert_true(owner_heard(silent[row][2]));
	assert_false(owner_heard("R/W"));
}
