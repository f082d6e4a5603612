/* Words against the names that they may mean. Case never counts. */
#pragma once

#include <stdbool.h>

enum { NOT_SET = -1, NAME_SIZE = 41 };

/* How many letters must be added, dropped, changed or swapped. */
int name_distance(const char *word, const char *name);
/* Whether `word` could be a slip for `name`, and a likelier one than for `best` (or NULL). */
bool name_is_nearer(const char *word, const char *name, const char *best);

/* A list of these ends with a NULL name. Other names for a value follow its first. */
struct choice {
	const char *name;
	int value;
};

/* NULL if there is none. */
const struct choice *choice_find(const struct choice *choices, const char *word);
/* The name that `word` could be a slip for, or NULL. */
const char *choice_near(const struct choice *choices, const char *word);
/* "a b|c", for a message. Valid until the next call. */
const char *choice_list(const struct choice *choices);
/* 0, 1 or NOT_SET. */
int boolean_of(const char *word);
/* `names` ends with NULL. */
bool name_is_among(const char *word, const char *const *names);
/* The same with shell patterns. */
bool name_matches_any(const char *name, const char *const *patterns);
