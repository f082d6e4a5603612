/* How --setup settles the size, and what follows from it. */
#include "tests/support/test.h"

#include "daemon/process/flags.h"
#include "tests/support/catalogue.h"
#include "tests/support/folder.h"

static struct offer sized(const char *sample, int width, int height)
{
	struct offer offer = *offer_of(sample);

	offer.unit.width = width;
	offer.unit.height = height;
	return offer;
}

static const struct {
	int width, height;
	bool is_linear;
} sizes[] = {
	{ 8, 1, true },	  { 16, 1, false }, { 16, 1, true },  { 20, 1, false }, { 40, 1, true },
	{ 8, 2, false },  { 12, 2, false }, { 16, 2, false }, { 20, 2, false }, { 24, 2, false },
	{ 40, 2, false }, { 16, 4, false }, { 20, 4, false },
};

TEST_EACH(every_size_is_read_off_the_display, sizes)
{
	struct offer offer = sized("backpack.conf", sizes[row].width, sizes[row].height);

	offer.unit.is_linear = sizes[row].is_linear;
	catalogue_assert_settled(&offer, NULL);
}

static const int data_wires[] = { 4, 8 };

TEST_EACH(an_arduinos_linear_row_gets_a_file_without_a_warning, data_wires)
{
	struct offer offer = sized("lcdserializer.conf", 20, 1);

	offer.unit.wires = data_wires[row];
	catalogue_assert_settled(&offer, NULL);
}

TEST(a_wrong_number_of_data_wires_does_not_spoil_the_next_try)
{
	catalogue_assert_settled(offer_of("serial-bridge.conf"),
				 REPLIES({ "How many rows", "1" }, { "How many characters", "20" },
					 { "D0 to D7", "4" }));
	assert_lacks(folder_read(CONF), "DataWires");
}

TEST(a_backpack_that_has_its_size_need_not_store_it)
{
	catalogue_assert_settled(offer_of("adafruit-usb.conf"),
				 REPLIES({ "Store that size", "no" }));
	assert_false(owner_heard("Unplug"));
}

TEST(the_40_in_a_2004s_third_row_does_not_lead_to_rewiring)
{
	catalogue_assert_settled(offer_of("backpack.conf"), REPLIES({ "the last number", "40" }));
	assert_false(owner_heard("E2"));
}

static const char *const mistaken[] = { "backpack.conf", "raspberrypi.conf", "lcdserializer.conf",
					"parallel-8bit.conf", "aip31068.conf" };

TEST_EACH(a_wrong_size_shows_and_is_asked_for_again, mistaken)
{
	const struct offer offer = sized(mistaken[row], 16, 2);

	catalogue_assert_settled(&offer,
				 REPLIES({ "How many rows", "1" }, { "the last number", "20" },
					 { "How many rows", "4" }, { "the last number", "4" },
					 { "the last number", "16" }));
	assert_lacks(folder_read(CONF), "Layout");
}

TEST(a_size_that_the_connection_cannot_drive_is_refused_with_the_reason)
{
	const struct offer offer = sized("lcdserializer.conf", 20, 4);

	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "the last number", "40" },
							  { "that wide?", "yes" },
							  { "Enter it again?", "no" }, STOPS)),
			 EXIT_TROUBLE);
	assert_contains(workbench.log, "at most 80");
	assert_true(owner_heard("Look the size up"));
}

static const char *const enables[][3] = {
	{ "Backpack=retail\ni2c_line_EN2=2", ">5th", "i2c_line_EN2=0x02" },
	{ "Backpack=retail\ni2c_line_EN2=8", ">switched the backlight", "i2c_line_EN2=0x08" },
	{ "Backpack=adafruit\ni2c_line_EN2=1", ">GP0", "i2c_line_EN2=0x01" },
};

TEST_EACH(a_40x4_on_a_backpack_is_asked_for_its_second_enable_in_words, enables)
{
	struct offer offer = sized("backpack.conf", 40, 4);

	offer.unit.wiring = enables[row][0];
	offer.unit.lamp = ALWAYS_LIT;
	catalogue_assert_settled(&offer, REPLIES({ "wire from E2", ">Nowhere" },
						 { "wire from E2", row == 1 ? "1" : "2" },
						 { "wire from E2", enables[row][1] }));
	assert_contains(folder_read(CONF), enables[row][2]);
}

TEST_EACH(the_40x4s_own_sample_works_on_each_of_those_too, enables)
{
	struct offer offer = *offer_of("backpack-40x4.conf");

	offer.unit.wiring = enables[row][0];
	offer.unit.lamp = ALWAYS_LIT;
	offer.knows[0].answer = enables[row][1];
	catalogue_assert_settled(&offer, NULL);
}

TEST(a_40x4_on_pins_is_asked_for_the_gpio_of_its_second_enable)
{
	struct offer offer = sized("raspberrypi.conf", 40, 4);

	offer.unit.gpios[SIGNAL_EN2] = 27;
	catalogue_assert_settled(&offer, REPLIES({ "is E2 wired", "" }, { "is E2 wired", "27" }));
}

TEST(a_display_of_another_size_than_its_sample_is_not_saved)
{
	struct offer offer = sized("crystalfontz.conf", 20, 2);

	catalogue_unpack(&offer.unit);
	assert_int_equal(catalogue_set_up(&offer, REPLIES(STOPS)), EXIT_TROUBLE);
	assert_true(owner_heard("another display than the one you chose"));
}

static const int adafruits[][4] = { { 16, 2, 20, 4 }, { 20, 4, 16, 2 } };

TEST_EACH(adafruits_backpack_is_told_its_size_and_never_one_beyond_its_buffer, adafruits)
{
	const struct offer offer = sized("adafruit-usb.conf", adafruits[row][2], adafruits[row][3]);

	catalogue_unpack(&offer.unit);
	workbench.firmware.stored_width = adafruits[row][0];
	workbench.firmware.stored_height = adafruits[row][1];
	workbench_replug();
	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "How many characters", "40" })), 0);
	assert_true(owner_heard("[8 to 20] 40 Please type"));
	assert_int_equal(workbench.firmware.stored_width, offer.unit.width);
	catalogue_assert_driven(&offer);
}
