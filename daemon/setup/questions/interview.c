/* What the topics share. */
#include <string.h>

#include "daemon/setup/questions/questions.h"

const struct driver_settings *interview_display(const struct interview *self)
{
	return &self->trial.settings->drivers[0];
}

const struct hd44780_options *interview_bus(const struct interview *self,
					    const struct bus_kind *bus)
{
	const struct driver_settings *display = interview_display(self);

	if (display->type->traits & DRIVER_HD44780 && display->hd44780.bus == bus)
		return &display->hd44780;
	return NULL;
}

void interview_quote(struct interview *self, const char *key)
{
	const char *text = sample_says(self->draft.sample, key);

	if (*text)
		SAY("%s", text);
}

bool interview_advise(struct interview *self, const char *advice)
{
	SAY("%s", advice);
	interview_quote(self, "Advice");
	return false;
}

bool interview_stores_levels(const struct interview *self)
{
	return !strcmp(sample_says(self->draft.sample, "Contrast"), "stored");
}

bool interview_spend_writes(struct interview *self, int writes)
{
	if (!interview_stores_levels(self))
		return true;
	if (self->eeprom_writes + writes + WRITES_FOR_A_START > EEPROM_BUDGET) {
		SAY("This display stores its settings at every try, and that wears it out. So the setup stops here. You may run it again.");
		self->dialogue.over = true;
		return false;
	}
	self->eeprom_writes += writes;
	return true;
}

static bool explain_failure(struct interview *self)
{
	if (trial_is_unanswered(&self->trial))
		interview_advise(self, advice_for(interview_display(self))->blank);
	return false;
}

bool interview_show_loaded(struct interview *self, enum trial_picture picture)
{
	if (!interview_spend_writes(self, WRITES_FOR_A_START))
		return false;
	interview_quote(self, "Note");
	return (trial_start(&self->trial) && trial_show(&self->trial, picture)) ||
	       explain_failure(self);
}

/* Starting again would restart an Arduino, and cost others writes of their EEPROM. */
bool interview_show(struct interview *self, enum trial_picture picture)
{
	if (self->dialogue.over)
		return false;
	if (trial_is_running_on(&self->trial, &self->draft))
		return trial_show(&self->trial, picture) || explain_failure(self);
	return trial_load(&self->trial, &self->draft) && interview_show_loaded(self, picture);
}

void interview_forget_backlight_switch(struct interview *self)
{
	draft_unset(&self->draft, DISPLAY, "Backlight");
	draft_unset(&self->draft, DISPLAY, "pin_BL");
	draft_unset(&self->draft, "server", "BacklightTimeout");
}
