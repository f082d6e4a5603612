/* How --setup gets a display readable. */
#include "tests/support/test.h"

#include "daemon/process/flags.h"
#include "tests/support/catalogue.h"
#include "tests/support/folder.h"

#define SEES(sight)                           \
	{                                     \
		"What do you see?", ">" sight \
	}

enum { EEPROM_BUDGET = 50 };

static struct offer readable_at(const char *sample, int least, int most, int stored)
{
	struct offer offer = *offer_of(sample);

	offer.unit.least_contrast = least;
	offer.unit.most_contrast = most;
	offer.unit.stored_contrast = stored;
	catalogue_unpack(&offer.unit);
	return offer;
}

static const struct {
	const char *sample;
	int least, most, stored;
	const char *first_step;
} displays[] = {
	/* As LCDd leaves it. */
	{ "adafruit-usb.conf", 180, 230, 122, "785 of 1000, which is the maker's" },
	{ "adafruit-usb.conf", 240, 255, 0, "785 of" },
	{ "matrix-orbital.conf", 60, 70, 250, "420 of" },
	{ "lcd2usb.conf", 40, 50, 10, "1000 of 1000, which is the maker's" },
	{ "crystalfontz.conf", 140, 146, 0, "453 of" },
	{ "crystalfontz-633.conf", 5, 6, 0, "240 of" },
	{ "st7032.conf", 50, 52, 0, "460 of" },
	{ "us2066.conf", 200, 255, 0, "580 of" },
};

TEST_EACH(the_levels_are_stepped_through_from_the_makers_value, displays)
{
	const struct offer offer = readable_at(displays[row].sample, displays[row].least,
					       displays[row].most, displays[row].stored);

	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_memory_equal(strstr(owner.heard, "is now ") + strlen("is now "),
			    displays[row].first_step, strlen(displays[row].first_step));
	assert_contains(folder_read(CONF), "\nContrast=");
	assert_in_range(workbench_eeprom_writes(), 0, EEPROM_BUDGET);
	catalogue_assert_driven(&offer);
}

TEST(a_stored_contrast_that_is_good_is_left_alone)
{
	const struct offer offer = readable_at("adafruit-usb.conf", 140, 160, 150);

	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_int_equal(workbench.firmware.stored.contrast, 150);
	assert_lacks(folder_read(CONF), "Contrast");
}

TEST(steps_in_the_wrong_direction_can_be_taken_back)
{
	const struct offer offer = readable_at("crystalfontz.conf", 140, 150, 0);

	assert_int_equal(catalogue_set_up(&offer, REPLIES(SEES("Blocks"), SEES("Blocks"))), 0);
	catalogue_assert_driven(&offer);
}

static const char *const ways_out[] = { ">give up", "!" };

TEST_EACH(leaving_in_the_middle_puts_the_makers_value_back, ways_out)
{
	const struct offer offer = readable_at("adafruit-usb.conf", 1, 2, 122);

	assert_int_equal(
		catalogue_set_up(&offer, REPLIES(SEES("Blocks"), SEES("Blocks"), SEES("Blocks"),
						 { "What do you see?", ways_out[row] },
						 { row ? NULL : "What now?", ">Stop" })),
		EXIT_TROUBLE);
	assert_int_equal(workbench.firmware.stored.contrast, 200);
}

TEST(a_display_that_no_level_helps_gets_advice)
{
	const struct offer offer = readable_at("adafruit-usb.conf", 300, 300, 0);

	assert_int_equal(catalogue_set_up(&offer, REPLIES(STOPS)), EXIT_TROUBLE);
	assert_true(owner_heard(
		"can go no further, so it is not the cause. Check the display's power"));
}

static const char *const storing[] = { "lcd2usb.conf", "adafruit-usb.conf" };

TEST_EACH(no_run_takes_more_than_the_eeproms_budget, storing)
{
	struct reply replies[30] = { { 0 } };
	const struct offer offer = readable_at(storing[row], 1, 254, 255);

	for (int i = 0; i < 14; i++)
		replies[i] =
			(struct reply){ "What do you see?", i > 4 && i % 2 ? ">Faint" : ">Blocks" };
	for (int i = 14; i < 29; i++)
		replies[i] = (struct reply){ "look like that?", "no" };
	owner.interrupts_at = -1;
	assert_int_equal(catalogue_set_up(&offer, replies), EXIT_TROUBLE);
	assert_true(owner_heard("So the setup stops here"));
	assert_in_range(workbench_eeprom_writes(), 20, EEPROM_BUDGET);
}

TEST(giving_up_again_and_again_stays_within_the_budget_too)
{
	struct reply replies[41] = { { 0 } };
	const struct offer offer = readable_at("lcd2usb.conf", 1, 2, 0);

	for (int i = 0; i < 40; i++)
		replies[i] =
			(struct reply){ "What do you see?", i % 3 == 2 ? ">give up" : ">Blocks" };
	owner.interrupts_at = -1;
	owner.tries_again = true;
	assert_int_equal(catalogue_set_up(&offer, replies), EXIT_TROUBLE);
	assert_in_range(workbench_eeprom_writes(), 20, EEPROM_BUDGET);
}

TEST(a_display_that_lost_its_power_meanwhile_is_started_anew)
{
	const struct offer offer = readable_at("backpack.conf", 0, 0, 0);

	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "Is the backlight on?", "~yes" })), 0);
}

TEST(a_display_without_an_eeprom_has_no_budget)
{
	struct reply replies[28] = { { 0 } };
	const struct offer offer = readable_at("st7032.conf", 20, 26, 0);

	for (int i = 0; i < 27; i++)
		replies[i] = (struct reply){ "What do you see?", i % 2 ? ">Faint" : ">Blocks" };
	assert_int_equal(catalogue_set_up(&offer, replies), 0);
}

TEST(one_slip_does_not_cost_a_good_stored_contrast)
{
	const struct offer offer = readable_at("adafruit-usb.conf", 140, 160, 150);

	assert_int_equal(
		catalogue_set_up(&offer, REPLIES(SEES("Faint"), { "Change the contrast?", "no" })),
		0);
	assert_int_equal(workbench.firmware.stored.contrast, 150);
}

TEST(a_second_run_does_not_rely_on_a_contrast_that_a_power_cut_takes_away)
{
	const struct offer offer = readable_at("matrix-orbital.conf", 60, 70, 0);

	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "Replace it?", "yes" })), 0);
	catalogue_assert_driven(&offer);
}

TEST(an_arduino_is_restarted_only_for_new_settings_and_the_owner_is_told_to_wait)
{
	const struct offer offer = readable_at("lcdserializer.conf", 0, 0, 0);

	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_int_equal(workbench.openings, 3);
	assert_true(owner_heard("before you answer. The display should now"));
}

static const char *const with_screws[] = { "backpack.conf", "piplate.conf", "raspberrypi.conf",
					   "arduino-orbital.conf", "parallel.conf" };

TEST_EACH(where_there_is_a_screw_the_owner_turns_it, with_screws)
{
	const struct offer offer = readable_at(with_screws[row], 0, 0, 0);

	workbench.screw_is_wrong = true;
	assert_int_equal(catalogue_set_up(&offer, NULL), 0);
	assert_lacks(folder_read(CONF), "Contrast");
	catalogue_assert_driven(&offer);
}

TEST(a_blank_appliance_is_not_sent_looking_for_a_screw_and_may_be_on_another_port)
{
	struct offer offer = *offer_of("qnap.conf");

	offer.unit.device = "/dev/ttyS0";
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "Which serial port", "" },
							  { "What now?", ">another serial port" },
							  { "Which serial port", ">ttyS0" })),
			 0);
	assert_true(owner_heard("it is on another port"));
	assert_false(owner_heard("screw"));
	catalogue_assert_driven(&offer);
}

TEST(garbage_from_a_wrong_speed_is_blamed_on_the_speed)
{
	struct offer offer = *offer_of("lcdserializer.conf");

	offer.unit.baud = 19200;
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES(STOPS)), EXIT_TROUBLE);
	assert_true(owner_heard("the speed or the kind of display is wrong"));
}

TEST(a_slow_display_that_cannot_be_read_is_sent_to_more_slowly)
{
	struct offer offer = *offer_of("raspberrypi.conf");

	offer.unit.fosc_khz = 100;
	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES(SEES("Other char"))), 0);
	assert_contains(folder_read(CONF), "DelayMult=");
	catalogue_assert_driven(&offer);
}
