/* Which GPIO each wire is on. */
#include <string.h>
#include <strings.h>

#include "daemon/setup/questions/questions.h"
#include "daemon/setup/wiring_chart.h"

bool ask_for_gpio(struct interview *self, const char *wire, const char *usual,
		  char answer[ANSWER_SIZE])
{
	const bool on_header = self->draft.sample->place == PLACE_HEADER;
	char question[2 * ANSWER_SIZE];

	snprintf(question, sizeof question, "Which GPIO is %s wired to?", wire);
	return dialogue_text(&self->dialogue, question,
			     on_header ? "its GPIO number" : "a line's number or name", usual,
			     answer);
}

/* What was typed the last time comes before the pin in force. */
static bool ask_for_pin(struct interview *self, enum signal signal, const char *in_force)
{
	const char *typed = draft_get(&self->draft, DISPLAY, signal_setting(signal));
	char answer[ANSWER_SIZE];

	if (!ask_for_gpio(self,
			  signal == SIGNAL_BL ? "the backlight's transistor" : signal_name(signal),
			  *typed ? typed : in_force, answer))
		return false;
	draft_set(&self->draft, DISPLAY, signal_setting(signal), "%s", answer);
	return true;
}

/* A button's value is LINE,Name, and a knob's is LINE,LINE,Name,Name. "" is none. */
static bool ask_for_contacts(struct interview *self, struct draft_line *line)
{
	const bool is_knob = !strcmp(line->key, "encoder");
	char before[sizeof line->value], *rest = memcpy(before, line->value, sizeof before);
	char wire[ANSWER_SIZE], answer[ANSWER_SIZE];
	int length = 0;

	for (int contact = 1; contact <= (is_knob ? 2 : 1); contact++) {
		const char *usual = strsep(&rest, ",");

		if (is_knob)
			snprintf(wire, sizeof wire, "the knob's contact %d", contact);
		else
			snprintf(wire, sizeof wire, "the button %.40s", rest);
		if (!ask_for_gpio(self, wire, usual, answer))
			return false;
		if (!strcasecmp(answer, "none")) {
			*line->value = '\0';
			return true;
		}
		answer[strcspn(answer, ",")] = '\0';
		length += snprintf(line->value + length, sizeof line->value - (size_t)length,
				   "%.32s,", answer);
	}
	snprintf(line->value + length, sizeof line->value - (size_t)length, "%s", rest);
	return true;
}

static bool ask_for_backlights_pin(struct interview *self, const char *in_force)
{
	if (!dialogue_confirm(&self->dialogue, "Does a GPIO switch the backlight?", NO_ANSWER)) {
		interview_forget_backlight_switch(self);
		return !self->dialogue.over;
	}
	draft_set(&self->draft, DISPLAY, "Backlight", "yes");
	return ask_for_pin(self, SIGNAL_BL, in_force);
}

/* `wiring` has the pins that the settings had when they were last good. */
static bool ask_for_pins(struct interview *self, const struct gpio_wiring *wiring)
{
	for (enum signal signal = 0; signal < SIGNAL_BL; signal++) {
		if (*wiring->pins[signal] && !ask_for_pin(self, signal, wiring->pins[signal]))
			return false;
	}
	if (!ask_for_backlights_pin(self, wiring->pins[SIGNAL_BL]))
		return false;
	if (draft_has_gpio_buttons(&self->draft))
		SAY("For a button or a knob that you do not have, type \"none\".");
	for (int i = 0; i < self->draft.count; i++) {
		struct draft_line *line = &self->draft.lines[i];

		if (!strcmp(line->section, "buttons") && !ask_for_contacts(self, line))
			return false;
	}
	draft_drop_unused_buttons(&self->draft);
	return true;
}

static void list_wires(struct interview *self)
{
	const struct buttons_options *inputs;

	SAY("\nThese are the wires that lcdmuxd would use:");
	if (!self->dialogue.over)
		wiring_chart_print(interview_display(self), self->dialogue.out);
	if (!draft_has_gpio_buttons(&self->draft))
		return;
	inputs = &self->trial.settings->drivers[1].buttons;
	for (int i = 0; i < inputs->button_count; i++)
		SAY("  The button %s is on GPIO %s.", inputs->buttons[i].key,
		    inputs->buttons[i].line);
	for (int i = 0; i < inputs->encoder_count; i++)
		SAY("  The knob is on GPIO %s and %s.", inputs->encoders[i][0].line,
		    inputs->encoders[i][1].line);
}

bool ask_about_pins(struct interview *self)
{
	if (!trial_load(&self->trial, &self->draft))
		return false;
	for (;;) {
		const struct gpio_wiring wiring = interview_display(self)->hd44780.gpio;

		list_wires(self);
		if (dialogue_confirm(&self->dialogue, "Is the display wired like this?", NO_ANSWER))
			return true;
		do {
			if (!ask_for_pins(self, &wiring))
				return false;
		} while (!trial_load(&self->trial, &self->draft));
	}
}
