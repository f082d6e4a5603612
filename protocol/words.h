/* LCDd's way of cutting a line into words, and its three kinds of number. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "protocol/limits.h"

/* Rewrites `line` in place. Returns the number of words, or -1 if it cannot be parsed. */
int words_split(char *line, char *words[LIMIT_WORDS]);
/* The position of `word` in a list that ends with NULL, or -1. */
int word_choice(const char *word, const char *const *choices);

/* Any leading decimal number, else 0. Saturates. */
int32_t number_loose(const char *word);
/* Must begin with a digit. One too large is how some clients write -1, and gives 0: hidden. */
bool number_coordinate(const char *word, int32_t *value);

enum strict { STRICT_OK, STRICT_SATURATED, STRICT_INVALID };
/* The whole word, in decimal, hex or octal. */
enum strict number_strict(const char *word, int64_t *value);
