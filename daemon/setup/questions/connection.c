/* All that must be known before the first text is sent, and the owner's leave to send it. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/setup/detect.h"
#include "daemon/setup/questions/questions.h"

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

/* NO_ANSWER if the owner does not know it. */
static int ask_for_address(struct interview *self)
{
	char answer[ANSWER_SIZE], *end;

	SAY("Then lcdmuxd will send signals only to the backpack. For that it needs the backpack's I2C address, the number that it answers to.\nA new backpack has 0x27, or 0x3f if its chip is marked PCF8574A. Soldering its pads A0 to A2 changes that.");
	while (dialogue_text(&self->dialogue, "What is its I2C address?",
			     "such as 0x27, or unknown", "", answer) &&
	       strcasecmp(answer, "unknown") != 0) {
		const long address = strtol(answer, &end, 16);

		if (!*end && detect_may_probe(address))
			return (int)address;
		SAY("lcdmuxd probes only 0x20 to 0x27, 0x38 to 0x3b, and 0x3f. Other devices may hang.");
		if (!dialogue_confirm(&self->dialogue, "Type another address?", NO_ANSWER))
			break;
	}
	return NO_ANSWER;
}

/* ANY_ADDRESS, one address, or NO_ANSWER for none. */
static int ask_where_to_probe(struct interview *self)
{
	SAY("\nlcdmuxd will send test signals to find the backpack. If another device shares its wires, the signals could disturb that device.");
	if (dialogue_confirm(
		    &self->dialogue,
		    "Is the display the only device wired to SDA and SCL? Its backpack and a level shifter do not count.",
		    NO_ANSWER))
		return ANY_ADDRESS;
	return ask_for_address(self);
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
	if (draft_has_backpack(&self->draft))
		return probe(self);
	if (sample_is_on_pins(sample))
		return ask_about_pins(self);
	return ask_for_leave(self);
}
