/* The backlight comes first, since a blue display cannot be read without it. */
#include "daemon/setup/questions/questions.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/gpio.h"

enum { HAS_NONE = NO + 1 };

static bool has_gpio_switch(const struct interview *self)
{
	const struct hd44780_options *options = interview_bus(self, &gpio_bus);

	return options && options->has_backlight_switch;
}

/* Changes the draft. False if this display's switch has only one way round. */
static bool turn_switch_round(struct interview *self)
{
	const struct hd44780_options *backpack = interview_bus(self, &expander_bus);

	if (has_gpio_switch(self))
		draft_set(&self->draft, DISPLAY, "BacklightActiveLow", "yes");
	else if (backpack && draft_has_backpack(&self->draft))
		draft_set(&self->draft, DISPLAY, "BacklightInvert", "%s",
			  backpack->backlight_active_low ? "yes" : "no");
	else
		return false;
	return true;
}

static bool try_to_light(struct interview *self)
{
	const struct draft before = self->draft;

	if (turn_switch_round(self)) {
		if (!interview_show(self, TRIAL_HELLO))
			return false;
		SAY("Some backlights need the opposite signal, so lcdmuxd has now sent that.");
		if (dialogue_confirm(&self->dialogue, "Is it on now?", NO_ANSWER))
			return true;
		self->draft = before;
	}
	SAY("%s You can go on with the backlight off.", advice_for(interview_display(self))->dark);
	return true;
}

/* Most are wired straight to the power. */
static bool try_to_put_out(struct interview *self)
{
	if (!interview_show(self, TRIAL_HELLO_UNLIT))
		return false;
	SAY("lcdmuxd has now tried to switch it off.");
	if (!dialogue_confirm(&self->dialogue, "Is the backlight off?", NO_ANSWER)) {
		SAY("Then it has no switch, and will always be on.");
		interview_forget_backlight_switch(self);
	}
	return true;
}

bool ask_about_backlight(struct interview *self)
{
	int answer;

	if (!interview_show(self, TRIAL_HELLO))
		return false;
	SAY("\nNow look at the display. The backlight is the lamp behind its text.");
	answer = dialogue_choose(&self->dialogue, "Is the backlight on?", "yes / no / it has none",
				 NO_ANSWER);
	if (answer == NO)
		return try_to_light(self);
	if (answer == YES && has_gpio_switch(self))
		return try_to_put_out(self);
	if (answer == HAS_NONE && has_gpio_switch(self))
		interview_forget_backlight_switch(self);
	return answer != NO_ANSWER;
}
