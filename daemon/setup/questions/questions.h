/*
 * The questions of --setup, a file for each topic. Each changes the draft by what the owner sees.
 * It returns false if the display cannot be made to work, and has then said what to check.
 */
#pragma once

#include "daemon/setup/advice.h"
#include "daemon/setup/dialogue.h"
#include "daemon/setup/trial.h"

/* The budget is what the drivers allow themselves in a row. */
enum { EEPROM_BUDGET = 50, WRITES_FOR_A_START = 2 };

struct interview {
	struct dialogue dialogue;
	const char *root; /* goes before every path of the machine */
	struct draft draft;
	struct trial trial;
	int eeprom_writes; /* at most, in the whole run */
};

#define SAY(...) dialogue_say(&self->dialogue, __VA_ARGS__)
#define OFFER(...) dialogue_offer(&self->dialogue, __VA_ARGS__)

/* Begins the draft. False only once the dialogue is over. */
bool ask_which_display(struct interview *self);
/* The rest come in this order. Nothing is sent to a device before ask_about_connection(). */
bool ask_about_connection(struct interview *self);
bool ask_about_backlight(struct interview *self);
bool ask_about_contrast(struct interview *self);
bool ask_about_size(struct interview *self);
bool ask_about_buttons(struct interview *self);

/* The second half of ask_which_display(): enters the port in the draft. False to go back. */
bool ask_which_port(struct interview *self);
/* Such as "I2C bus". NULL if there is nothing to choose. */
const char *port_noun(const struct sample *sample);
/* For ask_about_connection(), if the display is on GPIO pins. */
bool ask_about_pins(struct interview *self);
/* For ask_about_size(). Where the connection has none, the settings will be refused, with the
 * reason. */
bool ask_for_second_enable(struct interview *self);
/* `usual` may be "". False once the dialogue is over. */
bool ask_for_gpio(struct interview *self, const char *wire, const char *usual,
		  char answer[ANSWER_SIZE]);

/* For the topics. */
/* Drives the display by the draft. If that fails, it says what to check. */
bool interview_show(struct interview *self, enum trial_picture picture);
/* The second half of that, after trial_load(). */
bool interview_show_loaded(struct interview *self, enum trial_picture picture);
/* The display's settings in the last trial. */
const struct driver_settings *interview_display(const struct interview *self);
/* The same if it is an HD44780 on that kind of bus; else NULL. */
const struct hd44780_options *interview_bus(const struct interview *self,
					    const struct bus_kind *bus);
/* Whether the display keeps its contrast and brightness in an EEPROM. */
bool interview_stores_levels(const struct interview *self);
/* If the budget is spent, it ends the dialogue. One start is kept back, for tidying up. */
bool interview_spend_writes(struct interview *self, int writes);
/* Says a text of the sample's [setup] section, if it has one. */
void interview_quote(struct interview *self, const char *key);
/* Says that advice, and the sample's own. Returns false. */
bool interview_advise(struct interview *self, const char *advice);
/* No GPIO switches the backlight, so that line stays free for other uses. */
void interview_forget_backlight_switch(struct interview *self);
