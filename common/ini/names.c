#include "common/ini/names.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util.h"

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

int name_distance(const char *word, const char *name)
{
	const int rows = (int)strnlen(word, NAME_SIZE - 1),
		  columns = (int)strnlen(name, NAME_SIZE - 1);
	int cost[NAME_SIZE][NAME_SIZE] = { { 0 } };

	for (int i = 0; i <= rows; i++) {
		for (int j = 0; j <= columns; j++) {
			int least = i + j;

			if (i > 0 && j > 0)
				least = MIN(cost[i - 1][j - 1] + !same(word[i - 1], name[j - 1]),
					    MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && same(word[i - 1], name[j - 2]) &&
			    same(word[i - 2], name[j - 1]))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	}
	return cost[rows][columns];
}

bool name_is_nearer(const char *word, const char *name, const char *best)
{
	const int distance = name_distance(word, name), slips = 1 + MIN((int)strlen(name) / 7, 2);

	return distance <= slips && (!best || distance < name_distance(word, best));
}

const struct choice *choice_find(const struct choice *choices, const char *word)
{
	while (choices->name && strcasecmp(choices->name, word) != 0)
		choices++;
	return choices->name ? choices : NULL;
}

const char *choice_near(const struct choice *choices, const char *word)
{
	const char *nearest = NULL;

	for (; choices->name; choices++) {
		if (name_is_nearer(word, choices->name, nearest))
			nearest = choices->name;
	}
	return nearest;
}

const char *choice_list(const struct choice *choices)
{
	static char text[400];
	size_t used = 0;

	for (const struct choice *at = choices; at->name && used < sizeof text; at++) {
		const char *joint = at == choices ? "" : at[-1].value == at->value ? "|" : " ";

		used += (size_t)snprintf(text + used, sizeof text - used, "%s%s", joint, at->name);
	}
	return text;
}

int boolean_of(const char *word)
{
	if (name_is_among(word, (const char *[]){ "1", "true", "y", "yes", "on", NULL }))
		return 1;
	return name_is_among(word, (const char *[]){ "0", "false", "n", "no", "off", NULL })
		       ? 0
		       : NOT_SET;
}

bool name_is_among(const char *word, const char *const *names)
{
	while (*names && strcasecmp(*names, word) != 0)
		names++;
	return *names != NULL;
}

bool name_matches_any(const char *name, const char *const *patterns)
{
	while (*patterns && fnmatch(*patterns, name, FNM_CASEFOLD) != 0)
		patterns++;
	return *patterns;
}
