/* Which bus, port or chip the display is on. */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "daemon/setup/questions/questions.h"
#include "drivers/ports/access.h"

struct list {
	int count, smbuses; /* the latter are listed only on request */
	const struct display_place *places[PLACES_MAX];
};

static const struct kind {
	const char *noun, *setting, *example, *if_absent;
} kinds[] = {
	[PLACE_I2C] = { "I2C bus", "Device", "such as /dev/i2c-1",
			"No I2C bus was found. Switch I2C on in your board's settings, and load its driver:\n    sudo modprobe i2c-dev" },
	[PLACE_SERIAL] = { "serial port", "Device", "such as /dev/ttyS1",
			   "No serial port was found. Plug the display in, or switch the port on in the BIOS." },
	[PLACE_PARALLEL] = { "parallel port", "Device", "such as /dev/parport0",
			     "No parallel port was found. Load its drivers, and start again:\n    sudo modprobe -a parport_pc ppdev" },
	[PLACE_GPIO] = { "GPIO chip", "gpiochip", "such as /dev/gpiochip0",
			 "No GPIO chip was found." },
};

/* The draft has the last choice instead. */
static const char *usual_device(const struct sample *sample)
{
	return sample_get(sample, sample_driver(sample), "Device");
}

static bool is_proposed(const struct draft *draft, const struct display_place *place)
{
	const bool is_appliances = *sample_says(draft->sample, "Appliances") &&
				   !strcmp(place->node, usual_device(draft->sample));

	return is_appliances || place->is_header_bus ||
	       sample_has_usb_id(draft->sample, place->usb_id);
}

/* Proposed places come first. */
static void gather(const struct draft *draft, const struct survey *survey, bool with_smbus,
		   struct list *list)
{
	list->count = list->smbuses = 0;
	for (int round = 0; round < 2; round++) {
		for (int i = 0; i < survey->count; i++) {
			const struct display_place *place = &survey->places[i];

			if (place->kind != draft->sample->place ||
			    is_proposed(draft, place) != (round == 0))
				continue;
			if (place->is_smbus && !with_smbus)
				list->smbuses++;
			else
				list->places[list->count++] = place;
		}
	}
}

static void explain_what_is_missing(struct interview *self, const struct survey *survey,
				    const struct list *list)
{
	const struct sample *sample = self->draft.sample;

	if (list->count > 0 && is_proposed(&self->draft, list->places[0]))
		return;
	if (sample->place == PLACE_I2C && survey->is_pi)
		SAY("\nI2C is switched off on the Pi's header. Stop here with Ctrl-C, switch it on, and start again:\n"
		    "    sudo raspi-config nonint do_i2c 0\n"
		    "Without raspi-config, put dtparam=i2c_arm=on in config.txt, reboot, and run:\n"
		    "    sudo modprobe i2c-dev");
	else if (list->count == 0)
		SAY("\n%s", kinds[sample->place].if_absent);
	else if (*sample_says(sample, "Appliances"))
		SAY("\nThis display is usually on %s, which this machine does not have.",
		    usual_device(sample));
}

static void enter(struct interview *self, const char *device)
{
	const enum place_kind place = self->draft.sample->place;

	draft_set(&self->draft, DISPLAY, kinds[place].setting, "%s", device);
	if (place == PLACE_PARALLEL)
		draft_unset(&self->draft, DISPLAY, "Port");
}

static bool ask_for_path(struct interview *self)
{
	const enum place_kind place = self->draft.sample->place;
	char answer[ANSWER_SIZE], path[PATH_MAX];

	if (!dialogue_text(&self->dialogue, "What is its path?", kinds[place].example, "", answer))
		return false;
	snprintf(path, sizeof path, "%s%s", self->root, answer);
	if (*answer != '/' || access(path, F_OK) < 0) {
		SAY("There is no such device.");
		return false;
	}
	/* The daemon would take the port at 0x378 instead. */
	if (place == PLACE_PARALLEL && !strstr(answer, "parport")) {
		SAY("A parallel port has \"parport\" in its name. A USB printer cable will not do.");
		return false;
	}
	enter(self, answer);
	return true;
}

/* False if the owner thinks better of it. */
static bool take(struct interview *self, const struct display_place *place)
{
	struct error how;

	if (place->is_console) {
		error_set(&how, ERROR_TAKEN, NULL, "Linux writes to %s itself", place->node);
		access_explain_console(&how, place->node);
		SAY("%s.", how.text);
		if (!dialogue_confirm(&self->dialogue, "Use it now all the same?", NO))
			return false;
	}
	enter(self, place->device);
	return true;
}

/* Returns the answer. Those after the list's are a path, and the SMBus. */
static int offer(struct interview *self, const struct survey *survey, const struct list *list)
{
	const struct draft *draft = &self->draft;
	const bool is_built_in = *sample_says(draft->sample, "Appliances");
	const bool has_proposal = list->count > 0 && is_proposed(draft, list->places[0]);
	const char *noun = port_noun(draft->sample);

	explain_what_is_missing(self, survey, list);
	SAY("\nWhich %s is it on?%s", noun,
	    draft->sample->place == PLACE_I2C ? " A bus is one pair of SDA and SCL pins." : "");
	for (int i = 0; i < list->count; i++)
		OFFER(i + 1, "%s: %s%s", list->places[i]->node, list->places[i]->about,
		      i == 0 && has_proposal && is_built_in ? " (the usual one)" : "");
	OFFER(list->count + 1, "Another one: I will type its path");
	if (list->smbuses)
		OFFER(list->count + 2,
		      "The mainboard's SMBus, which its memory and sensors are on");
	OFFER(0, "Go back");
	return dialogue_number(&self->dialogue, "Type its number.", 0,
			       list->count + (list->smbuses ? 2 : 1),
			       has_proposal && !list->places[0]->is_console ? 1 : NO_ANSWER);
}

const char *port_noun(const struct sample *sample)
{
	return sample->place < COUNT(kinds) ? kinds[sample->place].noun : NULL;
}

bool ask_which_port(struct interview *self)
{
	bool with_smbus = false;
	struct survey survey;
	struct list list;

	if (!port_noun(self->draft.sample))
		return true;
	survey_take(&survey, self->root);
	for (;;) {
		int choice;

		gather(&self->draft, &survey, with_smbus, &list);
		choice = offer(self, &survey, &list);
		if (choice <= 0)
			return false;
		if (choice == list.count + 2)
			with_smbus = true;
		else if (choice > list.count ? ask_for_path(self)
					     : take(self, list.places[choice - 1]))
			return true;
	}
}
