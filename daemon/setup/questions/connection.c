/* All that must be known before the first text is sent, and the owner's leave to send it. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/setup/detect.h"
#include "daemon/setup/questions/questions.h"
#include "daemon/setup/wiring_chart.h"

static bool is_answer(const struct entry *entry)
{
	return entry && !strcasecmp(entry->key, "Answer");
}

/* Its answers follow it, each as "Text" or "Text: Setting=value Setting=value". */
static bool ask_samples_question(struct interview *self, const struct entry *question)
{
	const struct ini *ini = &self->draft.sample->ini;
	char key[NAME_SIZE], value[NAME_SIZE];
	const char *settings;
	int count = 0, choice, size;

	SAY("\n%s", question->value);
	while (is_answer(ini_next(ini, "setup", NULL, question + count))) {
		const char *text = question[++count].value;

		OFFER(count, "%.*s", (int)strcspn(text, ":"), text);
	}
	choice = dialogue_number(&self->dialogue, "Type its number.", 1, count,
				 strstr(question[1].value, "(the usual one)") ? 1 : NO_ANSWER);
	if (choice == NO_ANSWER)
		return false;
	settings = strchrnul(question[choice].value, ':');
	for (; sscanf(settings, "%*[: ]%40[^=]=%40s%n", key, value, &size) == 2; settings += size)
		draft_set(&self->draft, DISPLAY, key, "%s", value);
	return true;
}

/* NO_ANSWER if it is none that a backpack can have. */
static int ask_for_address(struct interview *self)
{
	char answer[ANSWER_SIZE], *end;
	long address;

	if (!dialogue_text(&self->dialogue, "What is its I2C address?", "such as 0x27", "", answer))
		return NO_ANSWER;
	address = strtol(answer, &end, 16);
	if (!*end && ((address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f)))
		return (int)address;
	SAY("A backpack's address is 0x20 to 0x27, or 0x38 to 0x3f.");
	return NO_ANSWER;
}

/* ANY_ADDRESS, one address, or NO_ANSWER for none. */
static int ask_where_to_probe(struct interview *self)
{
	enum { AT_AN_ADDRESS = NO + 1 };
	int answer;

	SAY("\nNext, lcdmuxd sends test signals to find the backpack. If nothing but the display is connected, answer yes. Other I2C devices may react: a relay may switch. If you have such a device or a second display, give the backpack's address instead.");
	answer = dialogue_choose(&self->dialogue, "Look for it?", "yes / no / give its address",
				 NO_ANSWER);
	if (answer == AT_AN_ADDRESS)
		return ask_for_address(self);
	return answer == YES ? ANY_ADDRESS : NO_ANSWER;
}

static bool probe(struct interview *self)
{
	const int address = ask_where_to_probe(self);
	char device[DEVICE_PATH_SIZE];
	struct detection found;

	if (address == NO_ANSWER) {
		SAY("Nothing was sent.");
		return false;
	}
	snprintf(device, sizeof device, "%s", draft_get(&self->draft, DISPLAY, "Device"));
	if (!detect_into_draft(device, address, &self->draft, &found))
		return false;
	if (found.is_faulty) {
		SAY("The backpack at I2C address 0x%02x answers, but its display fails the test. Unless it is a 40x4, check that the 16 pins between the two are soldered.",
		    found.address);
		return dialogue_confirm(&self->dialogue, "Try it all the same, without reading it?",
					NO_ANSWER);
	}
	if (found.is_mute) {
		SAY("A chip like a backpack's answers at I2C address 0x%02x, but the display behind it cannot be read. That is normal for a 40x4, and for some other displays. They work without being read.",
		    found.address);
		return dialogue_confirm(&self->dialogue, "Try it as the usual backpack?", YES);
	}
	SAY("Found a backpack at I2C address 0x%02x.", found.address);
	return true;
}

static bool ask_for_pin(struct interview *self, enum signal signal, const char *usual)
{
	const bool on_header = self->draft.sample->place == PLACE_HEADER;
	char question[96], answer[ANSWER_SIZE];

	snprintf(question, sizeof question, "Which GPIO is %s wired to?",
		 signal == SIGNAL_BL ? "the backlight's transistor" : signal_name(signal));
	if (!dialogue_text(&self->dialogue, question,
			   on_header ? "its GPIO number" : "a line's number or name", usual,
			   answer))
		return false;
	draft_set(&self->draft, DISPLAY, signal_setting(signal), "%s", answer);
	return true;
}

/* `wiring` has the pins that the settings had when they were last good. */
static bool ask_for_pins(struct interview *self, const struct gpio_wiring *wiring)
{
	for (enum signal signal = 0; signal < SIGNAL_BL; signal++) {
		if (*wiring->pins[signal] && !ask_for_pin(self, signal, wiring->pins[signal]))
			return false;
	}
	if (dialogue_confirm(&self->dialogue, "Does a GPIO switch the backlight?", NO_ANSWER)) {
		draft_set(&self->draft, DISPLAY, "Backlight", "yes");
		return ask_for_pin(self, SIGNAL_BL, wiring->pins[SIGNAL_BL]);
	}
	interview_forget_backlight_switch(self);
	return !self->dialogue.over;
}

static bool settle_pins(struct interview *self)
{
	if (!trial_load(&self->trial, &self->draft))
		return false;
	for (;;) {
		const struct gpio_wiring wiring = interview_display(self)->hd44780.gpio;

		SAY("\nThese are the wires that lcdmuxd would use:");
		if (!self->dialogue.over)
			wiring_chart_print(interview_display(self), self->dialogue.out);
		interview_quote(self, "Note");
		if (dialogue_confirm(&self->dialogue, "Is the display wired like this?", NO_ANSWER))
			return true;
		do {
			if (!ask_for_pins(self, &wiring))
				return false;
		} while (!trial_load(&self->trial, &self->draft));
	}
}

static bool ask_for_leave(struct interview *self)
{
	SAY("\nNext, lcdmuxd sends the display a test text. If another kind of device is there instead, it may take that text for commands.");
	if (dialogue_confirm(&self->dialogue, "Send it?", NO_ANSWER))
		return true;
	SAY("Nothing was sent.");
	return false;
}

bool ask_about_connection(struct interview *self)
{
	const struct sample *sample = self->draft.sample;
	const struct entry *question = NULL;

	while ((question = ini_next(&sample->ini, "setup", "Question", question))) {
		if (!ask_samples_question(self, question))
			return false;
	}
	if (!strcasecmp(draft_get(&self->draft, DISPLAY, "ConnectionType"), "i2c"))
		return probe(self);
	if (sample->place == PLACE_HEADER || sample->place == PLACE_GPIO)
		return settle_pins(self);
	return ask_for_leave(self);
}
