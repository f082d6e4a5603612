/* A display that is driven from a draft, which is not in any file yet. */
#pragma once

#include "daemon/devices.h"
#include "daemon/setup/draft.h"

/* All zero at first. */
struct trial {
	struct devices devices;
	struct settings *settings;
	char *text; /* that they were read from */
	char pressed[KEY_NAME_SIZE];
};

enum trial_picture {
	TRIAL_HELLO,
	TRIAL_HELLO_UNLIT,
	TRIAL_RULER,   /* every row counts its columns, in fours */
	TRIAL_CORNERS, /* every row has its number, and an angle at each end */
};

enum { TRIAL_ROW_SIZE = 96 };

/*
 * Ends the trial before it, and reads the draft into `settings`, which the caller may then change.
 * No device is touched. False, with the cause logged, if the draft is refused.
 */
bool trial_load(struct trial *trial, const struct draft *draft);
/* These two follow in turn. They return false, with the cause logged, if the display fails. */
bool trial_start(struct trial *trial);
bool trial_show(struct trial *trial, enum trial_picture picture);
bool trial_is_running(const struct trial *trial);
/* It was started, and does not run. */
bool trial_has_failed(const struct trial *trial);
bool trial_is_running_on(const struct trial *trial, const struct draft *draft);
/* Whether a failure was the display's own, and not of the access to it. */
bool trial_is_unanswered(const struct trial *trial);
/* The text of a picture's row, from 0, filled up to that width. */
void trial_row(enum trial_picture picture, int y, int width, char row[TRIAL_ROW_SIZE]);
/* Takes the name of a button that has been pressed since the last call. It does not wait. */
bool trial_take_press(struct trial *trial, char name[KEY_NAME_SIZE]);
void trial_end(struct trial *trial);
