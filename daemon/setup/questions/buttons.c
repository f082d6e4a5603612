/* Learns each button by having it pressed, and gives the buttons their jobs. */
#include <string.h>

#include "daemon/config/table.h"
#include "daemon/setup/questions/questions.h"

enum { BUTTONS_ASKED_MAX = 8 };
enum { HAS_NONE, START_AGAIN };

struct lesson {
	struct interview *interview;
	int count;
	struct pupil {
		char name[KEY_NAME_SIZE];  /* as the sample calls it */
		char heard[KEY_NAME_SIZE]; /* what its press sent; "" if there is no such button */
	} buttons[BUTTONS_ASKED_MAX];
	char press[KEY_NAME_SIZE];
};

enum job { MENU, ENTER, UP, DOWN, LEFT, RIGHT, PREVIOUS, NEXT, JOBS };

static const struct {
	const char *section, *setting, *usual;
} jobs[JOBS] = {
	{ "menu", "MenuKey", "Escape" },     { "menu", "EnterKey", "Enter" },
	{ "menu", "UpKey", "Up" },	     { "menu", "DownKey", "Down" },
	{ "menu", "LeftKey", "" },	     { "menu", "RightKey", "" },
	{ "server", "PrevScreenKey", "Up" }, { "server", "NextScreenKey", "Down" },
};

/* Listening */

static bool has_setting(const struct interview *self, const char *key)
{
	return setting_find(&daemon_schema, draft_get(&self->draft, "server", "Driver"), key);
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

static bool is_on_gpio(const struct interview *self)
{
	return ini_next(&self->draft.sample->ini, "buttons", NULL, NULL) != NULL;
}

/* A button that a setting names sends that setting's name. The others have names of their own. */
static bool start_listening(struct interview *self)
{
	const bool needs_keypad = has_setting(self, "Keypad") && !is_on_gpio(self);
	struct driver_settings *display;

	if (needs_keypad)
		draft_set(&self->draft, DISPLAY, "Keypad", "yes");
	if (!trial_load(&self->trial, &self->draft))
		return false;
	display = &self->trial.settings->drivers[0];
	if (needs_keypad)
		name_after_settings(&display->hd44780.keys);
	for (int i = 0; has_setting(self, "KeyMap_A") && i < SERIAL_BUTTONS; i++)
		snprintf(display->serial.keys[i], KEY_NAME_SIZE, "KeyMap_%c", 'A' + i);
	return interview_show_loaded(self, TRIAL_HELLO);
}

static bool is_a_setting(const char *heard)
{
	return strchr(heard, '_') != NULL;
}

static void begin(struct lesson *lesson, struct interview *self)
{
	const char *names = sample_says(self->draft.sample, "Buttons");
	int size;

	*lesson = (struct lesson){ .interview = self };
	while (lesson->count < BUTTONS_ASKED_MAX &&
	       sscanf(names, "%40s%n", lesson->buttons[lesson->count].name, &size) == 1) {
		names += size;
		lesson->count++;
	}
}

/* These two return NULL if there is none. */
static const struct pupil *button_named(const struct lesson *lesson, const char *name)
{
	for (int i = 0; i < lesson->count; i++) {
		if (!strcmp(lesson->buttons[i].name, name))
			return &lesson->buttons[i];
	}
	return NULL;
}

static const struct pupil *button_that_sent(const struct lesson *lesson, const char *heard)
{
	for (int i = 0; i < lesson->count; i++) {
		if (!strcmp(lesson->buttons[i].heard, heard))
			return &lesson->buttons[i];
	}
	return NULL;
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
	const struct pupil *earlier = button_that_sent(lesson, lesson->press);

	if (earlier)
		SAY("You pressed that one for %s. If that was a mistake, type \"start again\".",
		    earlier->name);
	else if (!is_a_setting(lesson->press) && !button_named(lesson, lesson->press))
		SAY("That counted as %s. Please press it briefly.", lesson->press);
	else
		return true;
	return false;
}

/* False to start again, if the display has failed, and once the dialogue is over. */
static bool learn(struct lesson *lesson, struct pupil *button)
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

/* Giving out the jobs */

/* The key that it will send; "" if there is no such button. */
static const char *key_of(const struct lesson *lesson, const struct pupil *button)
{
	const bool gets_its_name =
		is_a_setting(button->heard) || (*button->heard && is_on_gpio(lesson->interview));

	return gets_its_name ? button->name : button->heard;
}

/* A key of the sample's that was not asked for is a long press, of which all must be there. */
static const char *key_for(const struct lesson *lesson, enum job job)
{
	const struct entry *entry = ini_next(&lesson->interview->draft.sample->ini,
					     jobs[job].section, jobs[job].setting, NULL);
	const struct pupil *button = button_named(lesson, entry ? entry->value : jobs[job].usual);

	if (button)
		return key_of(lesson, button);
	return entry && !button_that_sent(lesson, "") ? entry->value : "";
}

/* With Up and Down, one more button can both open the menu and choose. */
static void settle_menu(const char *keys[JOBS])
{
	const bool can_move_both_ways = *keys[UP] && *keys[DOWN];

	if (can_move_both_ways && !*keys[MENU])
		keys[MENU] = keys[ENTER];
	if (can_move_both_ways && !*keys[ENTER])
		keys[ENTER] = keys[MENU];
	if (*keys[MENU] && *keys[ENTER] && (*keys[UP] || *keys[DOWN]))
		return;
	for (enum job job = MENU; job < PREVIOUS; job++)
		keys[job] = "";
}

/* The last button that has nothing to do outside the menu, or "". */
static const char *spare_key(const struct lesson *lesson, const char *keys[JOBS])
{
	for (int i = lesson->count - 1; i >= 0; i--) {
		const char *key = key_of(lesson, &lesson->buttons[i]);

		if (*key && strcmp(key, keys[MENU]) != 0 && strcmp(key, keys[PREVIOUS]) != 0 &&
		    strcmp(key, keys[NEXT]) != 0)
			return key;
	}
	return "";
}

static void settle_paging(const struct lesson *lesson, const char *keys[JOBS])
{
	if (!*keys[NEXT])
		keys[NEXT] = spare_key(lesson, keys);
	if (!*keys[PREVIOUS])
		keys[PREVIOUS] = spare_key(lesson, keys);
	if (!*keys[NEXT]) {
		keys[NEXT] = keys[PREVIOUS];
		keys[PREVIOUS] = "";
	}
}

static void enter_jobs(struct draft *draft, const char *keys[JOBS])
{
	for (enum job job = MENU; job < JOBS; job++) {
		if (*keys[job])
			draft_set(draft, jobs[job].section, jobs[job].setting, "%s", keys[job]);
		else
			draft_unset(draft, jobs[job].section, jobs[job].setting);
	}
	/* Unless these are set, Enter holds the screen, and Left goes back. */
	if (!strcmp(keys[NEXT], "Enter") || !strcmp(keys[PREVIOUS], "Enter"))
		draft_set(draft, "server", "ToggleRotateKey", "None");
	if (!strcmp(keys[NEXT], "Left") && !*keys[PREVIOUS])
		draft_set(draft, "server", "PrevScreenKey", "None");
}

/* In a value such as 19,26,Down,Up. One that nobody pressed is emptied. */
static void rename_contacts(struct draft_line *line, const struct lesson *lesson)
{
	char before[sizeof line->value], *rest = memcpy(before, line->value, sizeof before);
	bool is_used = false;

	*line->value = '\0';
	while (rest) {
		const char *word = strsep(&rest, ",");
		const struct pupil *button = button_that_sent(lesson, word);
		const size_t length = strlen(line->value);

		is_used |= button != NULL;
		if (button_named(lesson, word))
			word = button ? button->name : "None";
		snprintf(line->value + length, sizeof line->value - length, "%s%s", word,
			 rest ? "," : "");
	}
	if (!is_used)
		*line->value = '\0';
}

static void enter_names(struct draft *draft, const struct lesson *lesson)
{
	for (int i = 0; i < draft->count; i++) {
		if (!strcmp(draft->lines[i].section, "buttons"))
			rename_contacts(&draft->lines[i], lesson);
	}
	draft_drop_unused_buttons(draft);
	draft_unset(draft, DISPLAY, "Key*_*");
	for (int i = 0; i < lesson->count; i++) {
		const struct pupil *button = &lesson->buttons[i];

		if (is_a_setting(button->heard))
			draft_set(draft, DISPLAY, button->heard, "%s", button->name);
	}
}

/* As the owner knows it. */
static const char *name_of(const struct lesson *lesson, const char *key)
{
	for (int i = 0; i < lesson->count; i++) {
		if (!strcmp(key_of(lesson, &lesson->buttons[i]), key))
			return lesson->buttons[i].name;
	}
	return key;
}

static void tell_jobs(const struct lesson *lesson, const char *keys[JOBS])
{
	struct interview *self = lesson->interview;

	if (!*keys[NEXT]) {
		SAY("No button was pressed, so the screens will only change by themselves.");
		return;
	}
	if (!button_that_sent(lesson, ""))
		interview_quote(self, "AboutButtons");
	SAY("%s will show the next screen.", name_of(lesson, keys[NEXT]));
	if (*keys[PREVIOUS])
		SAY("%s will show the screen before.", name_of(lesson, keys[PREVIOUS]));
	if (*keys[MENU])
		SAY("%s will open the menu.", name_of(lesson, keys[MENU]));
	else
		SAY("There are too few buttons for the menu.");
}

static void give_out_jobs(const struct lesson *lesson)
{
	struct draft *draft = &lesson->interview->draft;
	const char *keys[JOBS];

	for (enum job job = MENU; job < JOBS; job++)
		keys[job] = key_for(lesson, job);
	settle_menu(keys);
	settle_paging(lesson, keys);
	enter_names(draft, lesson);
	enter_jobs(draft, keys);
	if (!*keys[NEXT])
		draft_unset(draft, DISPLAY, "Keypad");
	tell_jobs(lesson, keys);
}

static bool wants_buttons(struct interview *self)
{
	const bool has_them = *draft_get(&self->draft, "server", "NextScreenKey") ||
			      *draft_get(&self->draft, DISPLAY, "Keypad");

	if (!*sample_says(self->draft.sample, "Buttons"))
		return false;
	if (is_on_gpio(self) && !draft_has_gpio_buttons(&self->draft))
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
		begin(&lesson, self);
		if (learn_all(&lesson)) {
			give_out_jobs(&lesson);
			if (dialogue_confirm(&self->dialogue, "Keep the buttons like this?", YES))
				return true;
		}
		if (!trial_is_running(&self->trial))
			break;
	}
	return false;
}
