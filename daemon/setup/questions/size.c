/* Columns and rows, and how a single row is built. */
#include <string.h>

#include "daemon/setup/questions/questions.h"
#include "drivers/hd44780/buses/serial_adapter.h"
#include "drivers/hd44780/codes.h"
#include "drivers/serial/matrix_orbital.h"

enum { COLUMNS_LEAST = 8, COLUMNS_MOST = 40, ROWS_MOST = 4, SPLIT_COLUMNS = 16 };

struct size {
	int width, height;
};

static bool stores_size(const struct interview *self)
{
	return *sample_says(self->draft.sample, "StoresSize") != '\0';
}

static bool ask_for_numbers(struct interview *self, bool has_ruler, struct size *size)
{
	const char *question =
		"How many characters fit in a row? A 1602 has 16, and a 2004 has 20.";

	SAY("%s", "");
	size->height = dialogue_number(
		&self->dialogue,
		"How many rows does the display have? A 1602 has 2, and a 2004 has 4.", 1,
		ROWS_MOST, NO_ANSWER);
	if (has_ruler && size->height == 1)
		question =
			"The row is now full of dots and digits. How many characters is that in all? Most displays have 16.";
	else if (has_ruler)
		question =
			"The top row now counts the columns: ...4...8..12 and so on. Ignore the other rows. What is the last number in the top row?";
	size->width =
		dialogue_number(&self->dialogue, question, COLUMNS_LEAST,
				stores_size(self) ? ADAFRUIT_COLUMNS : COLUMNS_MOST, NO_ANSWER);
	draft_set(&self->draft, DISPLAY, "Size", "%dx%d", size->width, size->height);
	return !self->dialogue.over;
}

/* A linear row needs a mode that we can set only if we know this of an adapter. */
static bool ask_for_data_wires(struct interview *self)
{
	const struct hd44780_options *adapter = interview_bus(self, &adapter_bus);
	int answer;

	if (!adapter || !adapter->omits_function_set)
		return true;
	answer = dialogue_choose(
		&self->dialogue,
		"How many of the display's pins D0 to D7 are wired to the adapter? With a backpack, it is 4.",
		"4 / 8", NO_ANSWER);
	draft_set(&self->draft, DISPLAY, "DataWires", "%d", answer == 0 ? 4 : 8);
	return answer != NO_ANSWER;
}

static bool corners_are_right(struct interview *self, struct size size)
{
	char row[TRIAL_ROW_SIZE];

	if (!interview_show(self, TRIAL_CORNERS))
		return false;
	SAY("\nThe display should now show this, from edge to edge:");
	for (int y = 0; y < size.height; y++) {
		trial_row(TRIAL_CORNERS, y, size.width, row);
		SAY("    %s", row);
	}
	return dialogue_confirm(&self->dialogue, "Does it look like that?", NO_ANSWER);
}

/* Most 16x1 displays are two halves of 8, and the others are one piece. */
static bool other_layout_is_right(struct interview *self, struct size size)
{
	const struct driver_settings *display =
		self->trial.settings ? interview_display(self) : NULL;

	if (size.height != 1 || !display || !(display->type->traits & DRIVER_HD44780))
		return false;
	draft_set(&self->draft, DISPLAY, "Layout", "%s",
		  display->hd44780.split ? "linear" : "split");
	SAY("A single row can be built in two ways, so lcdmuxd tries the other one.");
	return ask_for_data_wires(self) && corners_are_right(self, size);
}

static bool have_replugged(struct interview *self, const char *reason)
{
	trial_end(&self->trial);
	SAY("%s Unplug it, plug it in again, and wait three seconds.", reason);
	return dialogue_confirm(&self->dialogue, "Have you done that?", NO_ANSWER);
}

/* Adafruit's backpack sets its rows up only when it gets power. */
static bool tell_size(struct interview *self)
{
	enum { WRITES_FOR_A_SIZE = 2 };

	SAY("The backpack keeps a size of its own, which is 16x2 when new. It must be %s.",
	    draft_get(&self->draft, DISPLAY, "Size"));
	if (!dialogue_confirm(&self->dialogue, "Store that size in it?", YES))
		return !self->dialogue.over;
	if (!interview_spend_writes(self, WRITES_FOR_A_SIZE) ||
	    !trial_load(&self->trial, &self->draft))
		return false;
	self->trial.settings->drivers[0].serial.tells_size = true;
	if (!interview_show_loaded(self, TRIAL_HELLO))
		return false;
	return have_replugged(self, "It will use that size when it next gets power.");
}

static bool is_right(struct interview *self, struct size size)
{
	if (stores_size(self) && !tell_size(self))
		return false;
	return corners_are_right(self, size) || other_layout_is_right(self, size);
}

static bool needs_two_controllers(struct size size)
{
	return size.width * size.height > LCD_CELLS;
}

/* The third row of a 2004 goes on counting to 40. */
static bool is_really_that_large(struct interview *self, struct size size)
{
	SAY("That would be a rare, large display, with %d characters side by side. A 2004 has 20.",
	    size.width);
	return dialogue_confirm(&self->dialogue, "Is it really that wide?", NO_ANSWER);
}

static bool try_a_size(struct interview *self, bool has_ruler)
{
	struct size size;

	if (has_ruler)
		draft_set(&self->draft, DISPLAY, "Size", "%dx2", COLUMNS_MOST);
	if (!interview_show(self, has_ruler ? TRIAL_RULER : TRIAL_HELLO) ||
	    !ask_for_numbers(self, has_ruler, &size))
		return false;
	if (needs_two_controllers(size) &&
	    !(is_really_that_large(self, size) && ask_for_second_enable(self)))
		return false;
	if (size.height == 1 && size.width != SPLIT_COLUMNS && !ask_for_data_wires(self))
		return false;
	return is_right(self, size);
}

static bool check_known_size(struct interview *self)
{
	const struct size size = { self->trial.settings->width, self->trial.settings->height };

	if (needs_two_controllers(size) && !ask_for_second_enable(self))
		return false;
	if (is_right(self, size))
		return true;
	return interview_advise(
		self, needs_two_controllers(size)
			      ? "If rows 3 and 4 are empty or on top, check the wires to E1 and E2."
			      : "Then it is probably another display than the one you chose.");
}

bool ask_about_size(struct interview *self)
{
	const char *way = sample_says(self->draft.sample, "AskSize");
	const struct advice *advice = advice_for(interview_display(self));
	const struct draft before = self->draft;

	if (!*way)
		return check_known_size(self);
	while (!try_a_size(self, !strcmp(way, "ruler"))) {
		const bool has_set_mode = strcmp(draft_get(&self->draft, DISPLAY, "DataWires"),
						 draft_get(&before, DISPLAY, "DataWires")) != 0;

		if (trial_has_failed(&self->trial))
			return false;
		if (has_set_mode)
			have_replugged(self, "That try has changed a mode in the adapter.");
		self->draft = before;
		if (dialogue_confirm(&self->dialogue, "That size did not work. Enter it again?",
				     YES))
			continue;
		if (stores_size(self))
			SAY("The backpack keeps the size that it stored last, until a setup stores another.");
		SAY("Look the size up by the part number on the display's back. If it was right:");
		return interview_advise(self, advice->garbled);
	}
	return true;
}
