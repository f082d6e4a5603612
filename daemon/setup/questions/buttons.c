/* Learns each button by having it pressed. */
#include <string.h>

#include "daemon/config/table.h"
#include "daemon/setup/questions/lesson.h"

enum { HAS_NONE, START_AGAIN };

static bool has_setting(const struct interview *self, const char *key)
{
	return setting_find(&daemon_schema, sample_driver(self->draft.sample), key);
}

static void name_after_settings(struct key_names *keys)
{
	for (int x = 0; x < MATRIX_COLUMNS; x++) {
		snprintf(keys->direct[x], KEY_NAME_SIZE, "KeyDirect_%d", x + 1);
		for (int y = 0; y < MATRIX_ROWS; y++)
			snprintf(keys->matrix[x][y], KEY_NAME_SIZE, "KeyMatrix_%d_%d", x + 1,
				 y + 1);
	}
}

/* A button that a setting names sends that setting's name. The others have names of their own. */
static bool start_listening(struct interview *self)
{
	const bool needs_keypad = has_setting(self, "Keypad") && !lesson_is_on_gpio(self);
	const int letters = has_setting(self, "KeyMap_A") ? SERIAL_BUTTONS : 0;
	struct driver_settings *display;

	if (needs_keypad)
		draft_set(&self->draft, DISPLAY, "Keypad", "yes");
	if (!trial_load(&self->trial, &self->draft))
		return false;
	display = &self->trial.settings->drivers[0];
	if (needs_keypad)
		name_after_settings(&display->hd44780.keys);
	for (int i = 0; i < letters; i++)
		snprintf(display->serial.keys[i], KEY_NAME_SIZE, "KeyMap_%c", 'A' + i);
	return interview_show_loaded(self, TRIAL_HELLO);
}

struct wait {
	struct lesson *lesson;
	char refused[KEY_NAME_SIZE];
};

/* A button that is held repeats, and is refused only once. */
static bool has_press_or_fault(void *context)
{
	const struct wait *wait = context;
	struct lesson *lesson = wait->lesson;
	struct trial *trial = &lesson->interview->trial;
	const bool is_new =
		trial_take_press(trial, lesson->press) && strcmp(lesson->press, wait->refused) != 0;

	return is_new || !trial_is_running(trial);
}

/* Says why not. */
static bool accept_press(const struct lesson *lesson)
{
	struct interview *self = lesson->interview;
	const struct asked_button *earlier = lesson_button_that_sent(lesson, lesson->press);

	if (earlier)
		SAY("You pressed that one for %s. If that was a mistake, type \"start again\".",
		    earlier->name);
	else if (!lesson_is_a_setting(lesson->press) && !lesson_button_named(lesson, lesson->press))
		SAY("That counted as %s. Please press it briefly.", lesson->press);
	else
		return true;
	return false;
}

/* False to start again, if the display has failed, and once the dialogue is over. */
static bool learn(struct lesson *lesson, struct asked_button *button)
{
	struct interview *self = lesson->interview;
	struct wait wait = { .lesson = lesson };
	char key[2 * KEY_NAME_SIZE], question[160];
	int answer;

	snprintf(key, sizeof key, "Press%s", button->name);
	if (*sample_says(self->draft.sample, key))
		snprintf(question, sizeof question, "%s", sample_says(self->draft.sample, key));
	else
		snprintf(question, sizeof question, "Press the button marked %s.", button->name);
	for (;;) {
		self->dialogue.has_happened = has_press_or_fault;
		self->dialogue.context = &wait;
		answer =
			dialogue_choose(&self->dialogue, question, "none / start again", NO_ANSWER);
		self->dialogue.has_happened = NULL;
		self->dialogue.context = NULL;
		if (answer != NO_ANSWER || self->dialogue.over || !trial_is_running(&self->trial))
			return answer == HAS_NONE;
		if (accept_press(lesson))
			break;
		memcpy(wait.refused, lesson->press, KEY_NAME_SIZE);
	}
	memcpy(button->heard, lesson->press, KEY_NAME_SIZE);
	return true;
}

static bool learn_all(struct lesson *lesson)
{
	dialogue_say(
		&lesson->interview->dialogue,
		"Use the display's buttons now, not the keyboard. If a button is missing or does nothing, type \"none\".");
	for (int i = 0; i < lesson->count; i++) {
		if (!learn(lesson, &lesson->buttons[i]))
			return false;
	}
	return true;
}

static bool wants_buttons(struct interview *self)
{
	const bool has_them = *draft_get(&self->draft, "server", "NextScreenKey") ||
			      *draft_get(&self->draft, DISPLAY, "Keypad");

	if (!*sample_says(self->draft.sample, "Buttons"))
		return false;
	if (lesson_is_on_gpio(self) && !draft_has_gpio_buttons(&self->draft))
		return false;
	SAY("%s", "");
	if (!has_them)
		return dialogue_confirm(&self->dialogue, "Does the display have buttons?",
					NO_ANSWER);
	return dialogue_confirm(&self->dialogue,
				"Try the buttons now? If not, they get their usual meanings.", YES);
}

bool ask_about_buttons(struct interview *self)
{
	const struct draft before = self->draft;
	struct lesson lesson;

	if (!wants_buttons(self))
		return !self->dialogue.over;
	while (!self->dialogue.over) {
		self->draft = before;
		if (!start_listening(self))
			return false;
		lesson_begin(&lesson, self);
		if (learn_all(&lesson)) {
			lesson_give_out_jobs(&lesson);
			if (dialogue_confirm(&self->dialogue, "Keep the buttons like this?", YES))
				return true;
		}
		if (!trial_is_running(&self->trial))
			break;
	}
	return false;
}
