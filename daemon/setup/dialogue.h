/*
 * Questions on a terminal. Each offers its answers, and all text is broken to fit 80 columns. After
 * Ctrl-C or the end of the input, the dialogue is over: nothing more is said or asked.
 */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "util.h"

enum { ANSWER_SIZE = 128 };
/* For what Enter alone would answer, and for what a question gives once the dialogue is over. */
enum { NO_ANSWER = -1 };
enum { YES, NO };

struct dialogue {
	int in;
	FILE *out;
	bool over;
	/* Optional. It is called now and then during a question, which ends with NO_ANSWER if
	 * this returns true. */
	bool (*has_happened)(void *context);
	void *context;
};

/* A line that begins with blanks is printed as it is. The last newline is added. */
void dialogue_say(struct dialogue *dialogue, const char *format, ...) PRINTF_LIKE(2);
/* One row of a numbered list. */
void dialogue_offer(struct dialogue *dialogue, int number, const char *format, ...) PRINTF_LIKE(3);
/* These ask until they understand. `usual` is what Enter alone answers. */
int dialogue_number(struct dialogue *dialogue, const char *question, int least, int most,
		    int usual);
/* `words` is like "yes / no / it has none". Returns the place of the one that was typed. */
int dialogue_choose(struct dialogue *dialogue, const char *question, const char *words, int usual);
/* False for no, and once it is over. */
bool dialogue_confirm(struct dialogue *dialogue, const char *question, int usual);
/* Any text. `kind` describes it, and `usual` may be "". False once it is over. */
bool dialogue_text(struct dialogue *dialogue, const char *question, const char *kind,
		   const char *usual, char answer[ANSWER_SIZE]);
