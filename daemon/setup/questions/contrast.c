/* Gets the first text readable: by a screw, by a level, or by sending more slowly. */
#include <string.h>

#include "daemon/setup/questions/questions.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/gpio.h"
#include "drivers/hd44780/buses/parport.h"

enum sight { GIVE_UP, READABLE, FAINT, BLOCKS, GARBLED };

enum { FIRST_STEP = 80, SMALLEST_STEP = 20, LEVEL_MAX = 1000 };

struct search {
	int makers, level; /* NO_LEVEL if it has none; the second also while a stored one stays */
	int step;
	enum sight before;
	bool has_screw, has_turned_screw;
};

static void begin(struct search *search, const struct interview *self)
{
	const struct driver_settings *display = interview_display(self);
	const char *contrast = sample_says(self->draft.sample, "Contrast");
	const bool is_hd44780 = display->type->traits & DRIVER_HD44780;

	*search = (struct search){
		.makers = is_hd44780 ? display->hd44780.levels.contrast
				     : display->serial.levels.contrast,
		.step = FIRST_STEP,
		.has_screw = !strcmp(contrast, "screw"),
	};
	search->level = interview_stores_levels(self) ? NO_LEVEL : search->makers;
}

static enum sight look(struct interview *self)
{
	int answer;

	SAY("\nThe top row should say Hello. What do you see?");
	OFFER(READABLE, "Hello, easy to read");
	OFFER(FAINT, "Faint text, or nothing");
	OFFER(BLOCKS, "Blocks, with or without text");
	OFFER(GARBLED, "Other characters");
	OFFER(GIVE_UP, "I give up");
	answer = dialogue_number(&self->dialogue, "Type a number.", GIVE_UP, GARBLED, NO_ANSWER);
	return answer == NO_ANSWER ? GIVE_UP : (enum sight)answer;
}

/* NO_LEVEL if there is none in that direction. Each change of direction halves the step. */
static int next_level(struct search *search, enum sight sight)
{
	int level;

	if (search->level == NO_LEVEL)
		return search->makers;
	if (search->before != GIVE_UP && search->before != sight)
		search->step = MAX(search->step / 2, SMALLEST_STEP);
	search->before = sight;
	level = search->level + (sight == FAINT ? search->step : -search->step);
	level = CLAMP(level, 0, LEVEL_MAX);
	return level == search->level ? NO_LEVEL : level;
}

/* These three return whether there is something new to look at. */
static bool step_level(struct interview *self, struct search *search, enum sight sight)
{
	const int level = next_level(search, sight);

	if (level == NO_LEVEL) {
		SAY("The contrast can go no further, so it is not the cause.");
		return false;
	}
	if (search->level == NO_LEVEL) {
		SAY("This display stores its contrast. The present value cannot be read, so it cannot be put back.");
		if (!dialogue_confirm(&self->dialogue, "Change the contrast?", NO_ANSWER))
			return !self->dialogue.over;
	}
	search->level = level;
	draft_set(&self->draft, DISPLAY, "Contrast", "%d", level);
	SAY("The contrast is now %d of %d%s.", level, LEVEL_MAX,
	    level == search->makers ? ", which is the maker's value" : "");
	return true;
}

static bool turn_screw(struct interview *self, struct search *search)
{
	bool has_backpack;

	if (search->has_turned_screw)
		return false;
	has_backpack = interview_bus(self, &expander_bus);
	search->has_turned_screw = true;
	/* So that it starts anew: a loose wire may have taken its power away. */
	trial_end(&self->trial);
	SAY("Find the contrast screw%s. Turn it slowly from one end to the other, and stop where Hello is clear.",
	    has_backpack ? ". On a backpack it is in a small blue box" : "");
	return true;
}

static bool slow_down(struct interview *self)
{
	const bool is_timed_by_us = interview_bus(self, &expander_bus) ||
				    interview_bus(self, &gpio_bus) ||
				    interview_bus(self, &parport_bus);

	if (!is_timed_by_us || *sample_says(self->draft.sample, "Appliances") ||
	    *draft_get(&self->draft, DISPLAY, "DelayMult"))
		return false;
	draft_set(&self->draft, DISPLAY, "DelayMult", "4");
	SAY("The display may be slow, so lcdmuxd now sends more slowly.");
	return true;
}

static bool try_next(struct interview *self, struct search *search, enum sight sight)
{
	if (sight == GIVE_UP)
		return false;
	if (sight == GARBLED)
		return slow_down(self);
	if (search->has_screw)
		return turn_screw(self, search);
	return search->makers != NO_LEVEL && step_level(self, search, sight);
}

/* Also after Ctrl-C. A display that stores its contrast would stay blank for every program. */
static void go_back_to_makers(struct interview *self, const struct search *search)
{
	if (search->level == NO_LEVEL || search->level == search->makers)
		return;
	draft_set(&self->draft, DISPLAY, "Contrast", "%d", search->makers);
	self->eeprom_writes += interview_stores_levels(self) ? WRITES_FOR_A_START : 0;
	if (trial_load(&self->trial, &self->draft) && trial_start(&self->trial))
		trial_show(&self->trial, TRIAL_HELLO);
}

bool ask_about_contrast(struct interview *self)
{
	const struct advice *advice;
	struct search search;
	enum sight sight;

	if (!interview_show(self, TRIAL_HELLO))
		return false;
	advice = advice_for(interview_display(self));
	begin(&search, self);
	for (sight = look(self); sight != READABLE; sight = look(self)) {
		if (!try_next(self, &search, sight))
			interview_advise(self, sight == GARBLED ? advice->garbled : advice->blank);
		else if (interview_show(self, TRIAL_HELLO))
			continue;
		go_back_to_makers(self, &search);
		return false;
	}
	return true;
}
