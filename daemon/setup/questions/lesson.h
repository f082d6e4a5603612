/* What the owner has pressed for each button of a sample, and the settings that follow from it. */
#pragma once

#include "daemon/setup/questions/questions.h"

enum { BUTTONS_ASKED_MAX = 8 };

struct lesson {
	struct interview *interview;
	int count;
	struct asked_button {
		char name[KEY_NAME_SIZE];  /* as the sample calls it */
		char heard[KEY_NAME_SIZE]; /* what its press sent; "" if there is no such button */
	} buttons[BUTTONS_ASKED_MAX];
	char press[KEY_NAME_SIZE];
};

/* With the sample's buttons, none of them heard yet. */
void lesson_begin(struct lesson *lesson, struct interview *self);
/* These two return NULL if there is none. */
const struct asked_button *lesson_button_named(const struct lesson *lesson, const char *name);
const struct asked_button *lesson_button_that_sent(const struct lesson *lesson, const char *heard);
/* Whether a press came as the name of the setting that names its button, such as KeyMap_A. */
bool lesson_is_a_setting(const char *heard);
bool lesson_is_on_gpio(const struct interview *self);
/* Enters the buttons' names and jobs in the draft, and tells the owner of them. */
void lesson_give_out_jobs(const struct lesson *lesson);
