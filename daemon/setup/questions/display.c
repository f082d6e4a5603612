/* How the display is connected, and which of the samples it is. */
#include "daemon/setup/questions/questions.h"

enum { OFFERS_MAX = 64, FOUND_MAX = 8 };

#define ON(kind) (1U << (kind))

static const struct group {
	const char *title;
	unsigned int places; /* 0: every sample that names appliances */
} groups[] = {
	{ "By I2C: it has four pins, marked GND, VCC, SDA and SCL", ON(PLACE_I2C) },
	{ "It is built into the front of a NAS or a firewall", 0 },
	{ "By USB or a serial cable", ON(PLACE_SERIAL) | ON(PLACE_USB) },
	{ "By six or more wires to GPIO pins, without a backpack",
	  ON(PLACE_HEADER) | ON(PLACE_GPIO) },
	{ "By a parallel port", ON(PLACE_PARALLEL) },
	{ "Not at all: I want a simulated one", ON(PLACE_NONE) },
};

static bool is_in(const struct group *group, const struct sample *sample)
{
	if (group->places)
		return group->places & ON(sample->place);
	return *sample_says(sample, "Appliances") != '\0';
}

static bool is_plugged_in(const struct survey *survey, const struct sample *sample)
{
	for (int i = 0; i < survey->count; i++) {
		if (survey->places[i].kind == sample->place &&
		    sample_has_usb_id(sample, survey->places[i].usb_id))
			return true;
	}
	return false;
}

/* NULL to go back. */
static const struct sample *choose_in(struct interview *self, const struct group *group)
{
	const struct sample *offers[OFFERS_MAX];
	size_t total;
	const struct sample *samples = samples_all(&total);
	int count = 0, choice;

	for (size_t i = 0; i < total && count < OFFERS_MAX; i++) {
		if (is_in(group, &samples[i]))
			offers[count++] = &samples[i];
	}
	if (count <= 1)
		return count ? offers[0] : NULL;
	SAY("\nWhich display is it?");
	for (int i = 0; i < count; i++) {
		const char *appliances = sample_says(offers[i], "Appliances");

		OFFER(i + 1, *appliances ? "%s (%s)" : "%s%s", offers[i]->title, appliances);
	}
	OFFER(0, "None of these: go back");
	choice = dialogue_number(&self->dialogue, "Type its number.", 0, count,
				 *sample_says(offers[0], "Usual") ? 1 : NO_ANSWER);
	return choice > 0 ? offers[choice - 1] : NULL;
}

/* Displays that USB has named come first. NULL to ask again. */
static const struct sample *choose(struct interview *self, const struct survey *survey)
{
	const struct sample *found[FOUND_MAX];
	size_t total;
	const struct sample *samples = samples_all(&total);
	int count = 0, choice;

	SAY("\nHow is the display connected?");
	for (size_t i = 0; i < total && count < FOUND_MAX; i++) {
		if (!is_plugged_in(survey, &samples[i]))
			continue;
		found[count++] = &samples[i];
		OFFER(count, "It is this one, found on USB: %s", samples[i].title);
	}
	for (int i = 0; i < (int)COUNT(groups); i++)
		OFFER(count + 1 + i, "%s", groups[i].title);
	OFFER(0, "Stop");
	choice = dialogue_number(&self->dialogue, "Type a number.", 0, count + (int)COUNT(groups),
				 count > 0 || survey->is_pi ? 1 : NO_ANSWER);
	if (choice <= 0) {
		self->dialogue.over = true;
		return NULL;
	}
	return choice <= count ? found[choice - 1] : choose_in(self, &groups[choice - count - 1]);
}

bool ask_which_display(struct interview *self)
{
	struct survey survey;

	while (!self->dialogue.over) {
		const struct sample *sample;

		survey_take(&survey, self->root);
		sample = choose(self, &survey);
		if (!sample)
			continue;
		draft_begin(&self->draft, sample);
		if (ask_which_port(self))
			return true;
	}
	return false;
}
