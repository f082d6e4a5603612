#include "daemon/setup/setup.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/setup/detect.h"
#include "daemon/setup/dialogue.h"
#include "daemon/setup/displays.h"
#include "daemon/setup/handover.h"
#include "daemon/setup/interruption.h"
#include "daemon/setup/saving.h"
#include "daemon/setup/trial.h"
#include "drivers/hd44780/codes.h"

enum { OFFERS_MAX = 16, KEYS_SIZE = 768, RULER_WIDTH = 40, RULER_HEIGHT = 2 };

struct setup {
	struct dialogue dialogue;
	const char *root;
	struct handover handover;
	bool with_smbus;

	const struct display_offer *offer;
	char keys[KEYS_SIZE];
	const char *inversion, *other_inversion; /* a line for the light, in force and to try */
	bool has_spare_bit; /* R/W's, which a second controller takes as its E */
	int width, height;
	struct trial trial;
	char text[KEYS_SIZE + 256];
};

#define SAY(...) dialogue_say(&self->dialogue, __VA_ARGS__)

static void list_places(struct setup *self, const struct survey *survey)
{
	if (survey->i2c_buses == 0)
		SAY("\nThere is no I2C bus. For a panel with a backpack, %s, and run this again.",
		    survey->is_pi
			    ? "switch it on with\n  sudo raspi-config nonint do_i2c 0\nor dtparam=i2c_arm=on in config.txt, reboot"
			    : "load its module with\n  sudo modprobe i2c-dev\nor enable the board's I2C overlay");
	SAY("\nWhere is the panel?");
	for (int i = 0; i < survey->count; i++)
		SAY("%3d  %s%s%s", i + 1, survey->places[i].device,
		    *survey->places[i].device ? "  " : "", survey->places[i].about);
	SAY("%3d  Another I2C bus, serial port or parallel port, by its path", survey->count + 1);
	if (survey->smbuses && !self->with_smbus)
		SAY("%3d  The mainboard's SMBus, which its memory and sensors are on",
		    survey->count + 2);
	SAY("  0  Nowhere: stop");
}

static bool ask_for_path(struct setup *self, struct panel_place *place)
{
	char path[ANSWER_SIZE];

	if (!dialogue_text(&self->dialogue, "Its path:", "such as /dev/ttyS1", "", path))
		return false;
	if (*path != '/' || strpbrk(path, "\"#;\\") || access(path, F_OK) < 0) {
		SAY("There is no such device.");
		return false;
	}
	*place = (struct panel_place){ .kind = strstr(path, "i2c")	 ? PLACE_I2C
					       : strstr(path, "parport") ? PLACE_PARALLEL
									 : PLACE_SERIAL };
	memcpy(place->device, path, sizeof path);
	return true;
}

static bool choose_place(struct setup *self, struct panel_place *place)
{
	struct survey survey;
	int choice;

	survey_take(&survey, self->root, self->with_smbus);
	list_places(self, &survey);
	choice = dialogue_number(&self->dialogue, "Number:", 0,
				 survey.count + 1 + (survey.smbuses && !self->with_smbus),
				 survey.count ? 1 : 0);
	self->dialogue.over |= choice == 0;
	self->with_smbus |= choice == survey.count + 2;
	if (choice == survey.count + 1)
		return ask_for_path(self, place);
	if (choice < 1 || choice > survey.count)
		return false;
	*place = survey.places[choice - 1];
	return true;
}

static const struct display_offer *choose_display(struct setup *self,
						  const struct panel_place *place)
{
	const struct display_offer *offers[OFFERS_MAX];
	int count = 0,
	    usual = place->kind == PLACE_SERIAL || place->kind == PLACE_PARALLEL ? -1 : 1, choice;

	SAY("\nWhat kind is it?");
	for (const struct display_offer *offer = display_offers; offer->title && count < OFFERS_MAX;
	     offer++) {
		if (offer->place != place->kind)
			continue;
		offers[count++] = offer;
		SAY("%3d  %s", count, offer->title);
		usual = offer->id && place->display && !strcmp(offer->id, place->display) ? count
											  : usual;
	}
	SAY("  0  None of these");
	choice = dialogue_number(&self->dialogue, "Number:", 0, count, usual);
	return choice > 0 && choice <= count ? offers[choice - 1] : NULL;
}

static bool probe(struct setup *self, const char *device, FILE *keys)
{
	struct detection found;
	struct draft draft;

	SAY("\n" PROBING_WARNING "It also reads the panel, which is safe behind a backpack.");
	if (!dialogue_confirm(&self->dialogue, "Probe this bus?", NO))
		return false;
	draft_begin(&draft, sample_named("backpack.conf"));
	if (!detect_into_draft(device, &draft, &found))
		return false;
	SAY("Found a backpack at 0x%02x.", found.address);
	if (found.is_mute &&
	    !dialogue_confirm(&self->dialogue, "Its display cannot be read. Try it all the same?",
			      NO))
		return false;
	self->has_spare_bit = found.is_mute;
	draft_unset(&draft, DISPLAY, "Size");
	for (int i = 0; i < draft.count; i++) {
		if (!strcmp(draft.lines[i].section, "hd44780"))
			fprintf(keys, "%s=%s\n", draft.lines[i].key, draft.lines[i].value);
	}
	self->other_inversion = backpacks[found.kind].backlight_active_high
					? "BacklightInvert=no\n"
					: "BacklightInvert=yes\n";
	return true;
}

static bool settle_keys(struct setup *self, const struct panel_place *place)
{
	FILE *keys = fmemopen(self->keys, sizeof self->keys, "w");
	bool good;

	self->inversion = self->other_inversion = "";
	self->has_spare_bit = false;
	if (!keys)
		return false;
	if (self->offer->keys) {
		fprintf(keys, *place->device ? "%sDevice=%s\n" : "%s%s", self->offer->keys,
			place->device);
		if (self->offer->asks_supply &&
		    dialogue_confirm(&self->dialogue, "Is it powered with 5 V, not 3.3 V?", NO))
			fputs("Supply=5\n", keys);
		good = dialogue_confirm(&self->dialogue, "Send it a picture?", YES);
	} else {
		good = probe(self, place->device, keys);
	}
	fclose(keys);
	return good;
}

static bool show(struct setup *self, int width, int height, enum trial_picture picture)
{
	const struct display_offer *offer = self->offer;
	char size[64] = "";

	if (strcmp(offer->driver, "sdeclcd") != 0)
		snprintf(size, sizeof size, "Size=%dx%d\n%s", width, height,
			 self->has_spare_bit && width * height > LCD_CELLS ? "i2c_line_EN2=0x02\n"
									   : "");
	snprintf(self->text, sizeof self->text,
		 "[server]\nDriver=%s\nServerScreen=no\n\n[%s]\n%s%s%s%s%s", offer->driver,
		 offer->driver, self->keys, self->inversion, size, offer->menu ? "\n[menu]\n" : "",
		 offer->menu ? offer->menu : "");
	return trial_show(&self->trial, self->text, picture);
}

static bool ask_for_size(struct setup *self)
{
	if (self->offer->has_ruler && !show(self, RULER_WIDTH, RULER_HEIGHT, TRIAL_RULER))
		return false;
	if (self->offer->has_ruler)
		SAY("\nThe panel now counts its columns: ...4...8..12 and so on. If it is blank or\nshows blocks, turn its contrast screw. A single row that counts to 8 twice has 16.");
	self->width = dialogue_number(
		&self->dialogue,
		self->offer->has_ruler ? "What is the last number in the top row (0 for none)?"
				       : "How many columns has it (0 to go back)?",
		0, RULER_WIDTH, -1);
	self->height = self->width > 0
			       ? dialogue_number(&self->dialogue, "How many rows has it?", 1, 4, -1)
			       : 0;
	return self->height > 0;
}

static bool settle_size(struct setup *self)
{
	self->width = self->offer->width;
	self->height = self->offer->height;
	while (self->offer->width || ask_for_size(self)) {
		const bool shown = show(self, self->width, self->height, TRIAL_CORNERS);

		if (shown)
			SAY("\nEach of %d rows should now read <Row and its number, and end with > in the\nlast of %d columns.",
			    self->height, self->width);
		if (shown && dialogue_confirm(&self->dialogue, "Does it?", YES))
			return true;
		if (self->offer->width || self->dialogue.over)
			break;
	}
	SAY("Nothing is settled. The troubleshooting page goes from what the glass shows to the cause.");
	return false;
}

static void settle_light(struct setup *self)
{
	if (dialogue_confirm(&self->dialogue, "Is its light on, or has it none?", YES) ||
	    self->dialogue.over)
		return;
	self->inversion = self->other_inversion;
	if (*self->inversion && show(self, self->width, self->height, TRIAL_CORNERS) &&
	    dialogue_confirm(&self->dialogue, "Is it on now?", YES))
		return;
	SAY(*self->inversion
		    ? "Then check the jumper on the backpack, which feeds the light.\n"
		    : "Then check its supply, and the Backlight settings in lcdmuxd.conf(5).");
	if (*self->inversion && !self->dialogue.over) {
		self->inversion = "";
		show(self, self->width, self->height, TRIAL_CORNERS);
	}
}

/* Whole or not at all. What was there stays beside it. */
static bool write_file(struct setup *self)
{
	char old[OLD_NAME_SIZE];
	const bool replaces = saving_old_name(self->handover.path, old);
	struct error error;
	bool good;

	SAY("\n%s", self->text);
	if (!replaces && handover_hides_lcdds_file(&self->handover))
		SAY("/etc/LCDd.conf stays as it is, but lcdmuxd will no longer read it.");
	if (replaces)
		SAY("%s exists. It would be kept as %s.", self->handover.path, old);
	if (!dialogue_confirm(&self->dialogue,
			      replaces ? "Replace it with this?"
				       : "Write this as the configuration?",
			      replaces ? NO : YES))
		return false;
	good = saving_write(self->handover.path, self->text, &error);
	if (good)
		SAY("Wrote %s.", self->handover.path);
	else
		log_message(LEVEL_ERROR, "%s", error.text);
	return good;
}

static bool converse(struct setup *self)
{
	struct panel_place place;

	SAY("This finds your display and writes %s.\nIt asks before it touches anything, and Ctrl-C stops it.",
	    self->handover.path);
	handover_make_way(&self->handover);
	while (!self->dialogue.over) {
		trial_end(&self->trial);
		if (!choose_place(self, &place) || !(self->offer = choose_display(self, &place)) ||
		    !settle_keys(self, &place) || !settle_size(self))
			continue;
		settle_light(self);
		return !self->dialogue.over && write_file(self);
	}
	return false;
}

int setup_run(const char *root, const char *path, int in, FILE *out)
{
	struct setup setup = { .dialogue = { .in = in, .out = out }, .root = root }, *self = &setup;
	struct error error;
	bool written;

	handover_init(&self->handover, &self->dialogue, root, path);
	if (!saving_is_possible(self->handover.path, &error)) {
		log_message(LEVEL_CRITICAL, "%s", error.text);
		return EXIT_TROUBLE;
	}
	interruption_catch();
	written = converse(self);
	trial_end(&self->trial);
	if (written)
		handover_offer_start(&self->handover, "");
	else
		fputs("\nNo file was written.\n", out);
	handover_give_back(&self->handover);
	interruption_release();
	return written ? EXIT_SUCCESS : EXIT_TROUBLE;
}
