#include "protocol/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"

static bool is_blank(char byte)
{
	return byte == ' ' || byte == '\t';
}

static char unescape(char byte)
{
	return (char)(byte == 'n' ? '\n' : byte == 'r' ? '\r' : byte == 't' ? '\t' : byte);
}

/* Returns where the next word may begin, or NULL. */
static char *take_word(char *in)
{
	char *out = in;
	char closer = '\0';

	for (; *in; in++) {
		if (*in == '\\') {
			if (!*++in)
				return NULL;
			*out++ = unescape(*in);
		} else if (closer ? *in == closer : is_blank(*in)) {
			*out = '\0';
			return in + 1;
		} else if (!closer && (*in == '"' || *in == '{')) {
			closer = *in == '"' ? '"' : '}';
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
	return closer ? NULL : in;
}

int words_split(char *line, char *words[LIMIT_WORDS])
{
	for (int count = 0;; count++) {
		while (is_blank(*line))
			line++;
		if (!*line)
			return count;
		if (count == LIMIT_WORDS)
			return -1;
		words[count] = line;
		line = take_word(line);
		if (!line)
			return -1;
	}
}

int word_choice(const char *word, const char *const *choices)
{
	for (int i = 0; choices[i]; i++) {
		if (!strcmp(word, choices[i]))
			return i;
	}
	return -1;
}

int32_t number_loose(const char *word)
{
	const long long value = strtoll(word, NULL, 10);

	return (int32_t)CLAMP(value, -INT32_MAX, INT32_MAX);
}

bool number_coordinate(const char *word, int32_t *value)
{
	const long long number = strtoll(word, NULL, 10);

	*value = number >= 0 && number <= INT32_MAX ? (int32_t)number : 0;
	return *word >= '0' && *word <= '9';
}

enum strict number_strict(const char *word, int64_t *value)
{
	char *end;

	errno = 0;
	*value = strtoll(word, &end, 0);
	if (end == word || *end)
		return STRICT_INVALID;
	return errno == ERANGE ? STRICT_SATURATED : STRICT_OK;
}
