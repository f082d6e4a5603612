#include "daemon/setup/questions/lesson.h"

#include <string.h>

enum job { MENU, ENTER, UP, DOWN, LEFT, RIGHT, PREVIOUS, NEXT, JOBS };

static const struct {
	const char *section, *setting, *usual;
} jobs[JOBS] = {
	{ "menu", "MenuKey", "Escape" },     { "menu", "EnterKey", "Enter" },
	{ "menu", "UpKey", "Up" },	     { "menu", "DownKey", "Down" },
	{ "menu", "LeftKey", "" },	     { "menu", "RightKey", "" },
	{ "server", "PrevScreenKey", "Up" }, { "server", "NextScreenKey", "Down" },
};

void lesson_begin(struct lesson *lesson, struct interview *self)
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

const struct asked_button *lesson_button_named(const struct lesson *lesson, const char *name)
{
	for (int i = 0; i < lesson->count; i++) {
		if (!strcmp(lesson->buttons[i].name, name))
			return &lesson->buttons[i];
	}
	return NULL;
}

const struct asked_button *lesson_button_that_sent(const struct lesson *lesson, const char *heard)
{
	for (int i = 0; i < lesson->count; i++) {
		if (!strcmp(lesson->buttons[i].heard, heard))
			return &lesson->buttons[i];
	}
	return NULL;
}

bool lesson_is_a_setting(const char *heard)
{
	return strchr(heard, '_') != NULL;
}

bool lesson_is_on_gpio(const struct interview *self)
{
	return ini_next(&self->draft.sample->ini, "buttons", NULL, NULL) != NULL;
}

/* The key that it will send; "" if there is no such button. */
static const char *key_of(const struct lesson *lesson, const struct asked_button *button)
{
	const bool gets_its_name = lesson_is_a_setting(button->heard) ||
				   (*button->heard && lesson_is_on_gpio(lesson->interview));

	return gets_its_name ? button->name : button->heard;
}

/* A key of the sample's that was not asked for is a long press, of which all must be there. */
static const char *key_for(const struct lesson *lesson, enum job job)
{
	const char *samples =
		sample_get(lesson->interview->draft.sample, jobs[job].section, jobs[job].setting);
	const struct asked_button *button =
		lesson_button_named(lesson, *samples ? samples : jobs[job].usual);

	if (button)
		return key_of(lesson, button);
	return lesson_button_that_sent(lesson, "") ? "" : samples;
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
		const struct asked_button *button = lesson_button_that_sent(lesson, word);
		const size_t length = strlen(line->value);

		is_used |= button != NULL;
		if (lesson_button_named(lesson, word))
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
		const struct asked_button *button = &lesson->buttons[i];

		if (lesson_is_a_setting(button->heard))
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
	if (!lesson_button_that_sent(lesson, ""))
		interview_quote(self, "AboutButtons");
	SAY("%s will show the next screen.", name_of(lesson, keys[NEXT]));
	if (*keys[PREVIOUS])
		SAY("%s will show the screen before.", name_of(lesson, keys[PREVIOUS]));
	if (*keys[MENU])
		SAY("%s will open the menu.", name_of(lesson, keys[MENU]));
	else
		SAY("There are too few buttons for the menu.");
}

void lesson_give_out_jobs(const struct lesson *lesson)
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
