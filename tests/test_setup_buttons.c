/* How --setup learns the buttons, and which jobs they get. */
#include "tests/support/test.h"

#include "tests/support/catalogue.h"
#include "tests/support/folder.h"

TEST(an_xg_330_sends_the_same_codes_for_other_buttons)
{
	static const struct unit_button xg_330[] = {
		{ "Down", 0xbb }, { "Esc", 0xbe }, { "Up", 0xbd }, { "Enter", 0xb7 }
	};
	struct offer offer = *offer_of("ezio.conf");

	memcpy(offer.unit.buttons, xg_330, sizeof xg_330);
	catalogue_assert_settled(&offer, NULL);
	assert_contains(folder_read(CONF), "KeyMatrix_4_1=Down\n");
	assert_contains(folder_read(CONF), "KeyMatrix_4_4=Enter\n");
}

TEST(buttons_with_fixed_names_swap_their_jobs_instead)
{
	struct offer offer = *offer_of("firebox.conf");

	offer.unit.buttons[0].marking = "Down";
	offer.unit.buttons[2].marking = "Up";
	catalogue_assert_settled(&offer, NULL);
	assert_contains(folder_read(CONF), "NextScreenKey=Up\n");
	assert_true(owner_heard("Down will show the next screen"));
}

/* Which of the four there are, and what then turns forwards, turns back and opens the menu. */
static const struct {
	const char *there, *next, *previous, *menu;
} few[] = {
	{ "Up", "Up", NULL, NULL },
	{ "Enter", "Enter", NULL, NULL },
	{ "Esc", "Esc", NULL, NULL },
	{ "Up Down", "Down", "Up", NULL },
	{ "Down Enter", "Down", "Enter", NULL },
	{ "Enter Esc", "Esc", "Enter", NULL },
	{ "Up Down Enter", "Down", "Up", "Enter" },
	{ "Up Down Esc", "Down", "Up", "Esc" },
	{ "Down Enter Esc", "Down", "Enter", "Esc" },
};

TEST_EACH(too_few_buttons_for_the_menu_page_through_the_screens, few)
{
	const struct offer *whole = offer_of("matrix-orbital.conf");
	struct offer offer = *whole;
	struct unit_button *next = memset(offer.unit.buttons, 0, sizeof offer.unit.buttons);

	for (const struct unit_button *button = whole->unit.buttons; button->marking; button++) {
		if (strstr(few[row].there, button->marking))
			*next++ = *button;
	}
	offer.next = few[row].next;
	offer.previous = few[row].previous;
	offer.menu = few[row].menu;
	catalogue_assert_settled(&offer, NULL);
	assert_int_equal(owner_heard("too few buttons"), !offer.menu);
	assert_int_equal(strstr(folder_read(CONF), "[menu]") != NULL, offer.menu != NULL);
}

TEST(a_lone_left_button_turns_forwards)
{
	struct offer offer = *offer_of("lcd2usb.conf");

	offer.unit.buttons[1].marking = NULL;
	offer.next = "left";
	offer.previous = NULL;
	catalogue_assert_settled(&offer, NULL);
}

TEST(a_qnap_keeps_its_long_presses_unless_a_button_is_missing)
{
	struct offer offer = *offer_of("qnap.conf");

	catalogue_assert_settled(&offer, NULL);
	assert_contains(folder_read(CONF), "PrevScreenKey=Up\nNextScreenKey=Down\n");
	assert_contains(folder_read(CONF), "MenuKey=Escape\n");
	offer.unit.buttons[1].marking = NULL;
	offer.next = "Enter";
	catalogue_assert_settled(&offer, NULL);
	assert_lacks(folder_read(CONF), "MenuKey");
	assert_false(owner_heard("Hold Select"));
}

TEST(a_wrong_press_is_noticed_and_the_owner_starts_again)
{
	catalogue_assert_settled(offer_of("matrix-orbital.conf"),
				 REPLIES({ "marked Up", "*Down" }, { "marked Down", "*Down" },
					 { "You pressed that one for Up", "start" }));
}

TEST(a_button_that_was_not_asked_for_is_refused)
{
	struct offer offer = *offer_of("crystalfontz-631.conf");

	offer.unit.buttons[4] = (struct unit_button){ "stray", 3 };
	catalogue_assert_settled(&offer, REPLIES({ "upper left", "*stray" }));
	assert_true(owner_heard("That counted as Left"));
}

TEST(two_that_were_swapped_are_put_right_by_a_no_at_the_end)
{
	catalogue_assert_settled(offer_of("serial-bridge.conf"),
				 REPLIES({ "marked Up", "*Down" }, { "marked Down", "*Up" },
					 { "Keep the buttons", "no" }));
}

TEST(the_keyboards_enter_is_no_press)
{
	catalogue_assert_settled(offer_of("matrix-orbital.conf"), REPLIES({ "marked Enter", "" }));
}

TEST(without_trying_them_they_keep_the_samples_meanings)
{
	catalogue_assert_settled(offer_of("piplate.conf"),
				 REPLIES({ "Try the buttons now?", "no" }));
}

TEST(a_display_with_no_working_button_is_not_polled_for_them)
{
	struct offer offer = *offer_of("ezio.conf");

	offer.unit.buttons[0].marking = offer.next = offer.previous = offer.menu = NULL;
	catalogue_assert_settled(&offer, NULL);
	assert_lacks(folder_read(CONF), "Key");
}

TEST(buttons_on_gpio_get_their_names_so_that_clients_see_the_right_keys)
{
	struct offer offer = *offer_of("buttons.conf");

	catalogue_assert_settled(&offer, NULL);
	assert_contains(folder_read(CONF), "key=5,Enter\nkey=6,Escape\nencoder=19,26,Up,Down\n");
	assert_contains(folder_read(CONF), "MenuKey=Escape\n");
	offer.unit.buttons[3].marking = NULL;
	offer.menu = "Enter";
	catalogue_assert_settled(&offer, NULL);
	assert_contains(folder_read(CONF), "key=5,Enter\nencoder=");
}

TEST(the_buttons_gpios_are_asked_for_too_and_what_was_typed_is_remembered)
{
	struct offer offer = *offer_of("buttons.conf");

	offer.unit.gpios[SIGNAL_D6] = 5;
	offer.unit.buttons[1].code = 27 << 8 | 19;
	offer.unit.buttons[0].code = 19 << 8 | 27;
	offer.unit.buttons[2].code = 4;
	catalogue_assert_settled(
		&offer, REPLIES({ "wired like this?", "no" }, { "is D6 wired", "5" },
				{ "switch the backlight?", "no" }, { "button Escape wired", "" },
				{ "switch the backlight?", "no" }, { "button Escape wired", "4" },
				{ "contact 2 wired", "27" }));
	assert_true(owner_heard(
		"The button Escape is on GPIO 4. The button Enter is on GPIO 6. The knob is on GPIO 19 and 27."));
}

TEST(without_any_gpio_button_no_line_is_claimed_and_the_backlight_stays_on)
{
	struct offer offer = *offer_of("buttons.conf");

	offer.unit.lamp = LIT_WHEN_HIGH;
	offer.unit.gpios[SIGNAL_BL] = 17;
	offer.unit.buttons[0].marking = offer.next = offer.previous = offer.menu = NULL;
	catalogue_assert_settled(&offer, NULL);
	assert_lacks(folder_read(CONF), "=buttons");
	assert_lacks(folder_read(CONF), "Timeout");
}

TEST(a_display_that_is_unplugged_meanwhile_is_not_saved_as_having_no_buttons)
{
	const struct offer *offer = offer_of("matrix-orbital.conf");

	catalogue_unpack(&offer->unit);
	workbench.unplugged_by = "Down";
	assert_int_not_equal(catalogue_set_up(offer, REPLIES(STOPS)), 0);
	assert_contains(workbench.log, "unplugged");
}

TEST(a_knob_that_is_not_there_claims_no_line_and_pins_outlast_a_failed_try)
{
	struct offer offer = *offer_of("buttons.conf");

	offer.unit.gpios[SIGNAL_RS] = 19;
	offer.unit.buttons[0].marking = offer.unit.buttons[1].marking = "no knob";
	offer.next = "Escape";
	offer.previous = "Enter";
	offer.menu = NULL;
	catalogue_assert_settled(
		&offer,
		REPLIES({ "wired like this?", "no" }, { "is RS wired", "19" },
			{ "switch the backlight?", "no" }, { "contact 1 wired", "none" },
			{ "What do you see?", ">give up" }, { "What now?", ">same display" }));
	assert_lacks(folder_read(CONF), "encoder");
}
