#include "daemon/setup/setup.h"

#include <stdlib.h>

#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/setup/handover.h"
#include "daemon/setup/interruption.h"
#include "daemon/setup/questions/questions.h"
#include "daemon/setup/saving.h"

enum { STOP, AGAIN, ANOTHER_DISPLAY, ANOTHER_PORT };
enum { FIRST_FREE_PORT = 1024 };

/* `again` is what another try begins with. */
static bool settle(struct interview *self, struct draft *again)
{
	*again = self->draft;
	if (self->draft.sample->place == PLACE_NONE)
		return trial_load(&self->trial, &self->draft);
	if (!ask_about_connection(self))
		return false;
	/* So that the pins need not be typed again. */
	if (sample_is_on_pins(self->draft.sample))
		*again = self->draft;
	return ask_about_backlight(self) && ask_about_contrast(self) && ask_about_size(self) &&
	       ask_about_buttons(self);
}

static int ask_what_now(struct interview *self)
{
	const char *port = port_noun(self->draft.sample);

	SAY("\nThe display is not set up yet. What now?");
	OFFER(AGAIN, "Try the same display again");
	OFFER(ANOTHER_DISPLAY, "Choose another display");
	if (port)
		OFFER(ANOTHER_PORT, "Choose another %s", port);
	OFFER(STOP, "Stop");
	return dialogue_number(&self->dialogue, "Type a number.", STOP,
			       port ? ANOTHER_PORT : ANOTHER_DISPLAY, NO_ANSWER);
}

static bool find_display(struct interview *self)
{
	for (int next = ANOTHER_DISPLAY; next > STOP; next = ask_what_now(self)) {
		struct draft again;

		if (next == ANOTHER_PORT && !ask_which_port(self))
			next = ANOTHER_DISPLAY;
		if (next == ANOTHER_DISPLAY && !ask_which_display(self))
			break;
		if (settle(self, &again))
			return true;
		trial_end(&self->trial);
		self->draft = again;
	}
	return false;
}

static void ask_for_tcp_port(struct interview *self, const struct handover *handover)
{
	const int usual = handover_usual_port(handover);
	int port;

	SAY("\nPrograms reach each display through a TCP port of its own.");
	for (;;) {
		port = dialogue_number(&self->dialogue, "Which TCP port shall this one have?",
				       MIN(usual, FIRST_FREE_PORT), UINT16_MAX, usual);
		if (port == NO_ANSWER || !handover_port_is_taken(handover, port))
			break;
		SAY("Another display has that port.");
	}
	draft_set(&self->draft, "server", "Port", "%d", port);
}

static bool may_write(struct interview *self, const struct handover *handover)
{
	char old[OLD_NAME_SIZE];

	SAY("\nThe display is ready. These are its settings; you need not change them:\n");
	if (!self->dialogue.over)
		draft_print(&self->draft, self->dialogue.out);
	SAY("%s", "");
	if (saving_old_name(handover->path, old)) {
		SAY("%s exists already. If you replace it, the old file is kept as %s.",
		    handover->path, old);
		return dialogue_confirm(&self->dialogue, "Replace it?", NO_ANSWER);
	}
	if (handover_hides_lcdds_file(handover))
		SAY("/etc/LCDd.conf stays as it is, but lcdmuxd will no longer read it.");
	return dialogue_confirm(&self->dialogue, "Save it?", YES);
}

static bool save(struct interview *self, const struct handover *handover)
{
	struct error error = { .text = "out of memory" };
	char *text;
	bool saved;

	draft_greet(&self->draft, self->trial.settings->height);
	if (handover->is_instance)
		ask_for_tcp_port(self, handover);
	if (!may_write(self, handover))
		return false;
	text = draft_text(&self->draft);
	saved = text && saving_write(handover->path, text, &error);
	free(text);
	if (saved)
		SAY("Saved as %s.", handover->path);
	else
		log_message(LEVEL_ERROR, "%s", error.text);
	return saved;
}

int setup_run(const char *root, const char *path, int in, FILE *out)
{
	struct interview interview = { .dialogue = { .in = in, .out = out }, .root = root };
	struct interview *self = &interview;
	struct handover handover;
	struct error error;
	bool saved;

	handover_init(&handover, &self->dialogue, root, path);
	if (!saving_is_possible(handover.path, &error)) {
		log_message(LEVEL_CRITICAL, "%s", error.text);
		return EXIT_TROUBLE;
	}
	interruption_catch();
	SAY("This sets up your display, and saves its settings as %s. It asks before it changes anything. Ctrl-C stops it.",
	    handover.path);
	handover_make_way(&handover);
	saved = find_display(self) && save(self, &handover);
	trial_end(&self->trial);
	if (saved)
		handover_offer_start(&handover, draft_get(&self->draft, "server", "Port"));
	else
		fputs("No file was written.\n", out);
	handover_give_back(&handover);
	interruption_release();
	return saved ? EXIT_SUCCESS : EXIT_TROUBLE;
}
