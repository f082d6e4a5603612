/* Someone at the workbench who runs --setup, and answers each question by what the display shows.
 */
#pragma once

#include "tests/support/workbench.h"

/*
 * What the owner knows, or gets wrong. Each reply is used once, at the first question whose text
 * since the last answer has `when`. A beginning of > picks the list's row that has the rest, and
 * one of * presses the button with that marking; one of ~ first cuts the power for a moment; ! is
 * Ctrl-C.
 */
struct reply {
	const char *when, *answer;
};

extern struct owner {
	const char *root;
	int interrupts_at; /* the question, from 1, that gets Ctrl-C; 0 for none. Unless it is 0,
			      replies may be left over */
	bool tries_again;  /* after a failure, with the same choices from the lists */
	int questions;
	char heard[65536]; /* the whole dialogue */
} owner;

/* `replies` ends with a NULL. Fails at a question that has no answer. Returns the exit status. */
int owner_runs_setup(const char *path, const struct reply *replies);
/* Whether the dialogue had that text, wherever its lines were broken. */
bool owner_heard(const char *text);
