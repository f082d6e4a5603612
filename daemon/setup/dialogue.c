#include "daemon/setup/dialogue.h"

#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/paragraph.h"
#include "daemon/setup/interruption.h"
#include "protocol/text.h"

/* Endless input, as from yes(1), must not keep a display's server stopped for ever. */
enum { MISUNDERSTANDINGS_MAX = 10 };
enum { TEXT_SIZE = 2048, LOOK_EVERY_MS = 20, ROOM_TO_TYPE = 6 };

#define SEPARATOR " / "

static bool is_over(struct dialogue *dialogue)
{
	dialogue->over |= interruption_came();
	return dialogue->over;
}

/* Paths and the names of devices may hold anything. Returns the width of the last line. */
static int print_paragraph(FILE *out, const char *lead, const char *text)
{
	char printable[TEXT_SIZE];

	text_printable(printable, sizeof printable, text, ENCODING_LATIN_1);
	if (*printable == ' ')
		return fprintf(out, "%s", printable);
	return paragraph_print(out, lead, (int)strlen(lead), printable);
}

void dialogue_say(struct dialogue *dialogue, const char *format, ...)
{
	char text[TEXT_SIZE], *rest = text;
	va_list arguments;

	if (is_over(dialogue))
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	while (rest) {
		print_paragraph(dialogue->out, "", strsep(&rest, "\n"));
		fputc('\n', dialogue->out);
	}
	fflush(dialogue->out);
}

void dialogue_offer(struct dialogue *dialogue, int number, const char *format, ...)
{
	char text[TEXT_SIZE], lead[16];
	va_list arguments;

	if (is_over(dialogue))
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	snprintf(lead, sizeof lead, "%3d  ", number);
	print_paragraph(dialogue->out, lead, text);
	fputc('\n', dialogue->out);
}

static void prompt(FILE *out, const char *question, const char *answers, const char *usual)
{
	const int column = print_paragraph(out, "", question);
	char hint[2 * ANSWER_SIZE];

	if (*usual)
		snprintf(hint, sizeof hint, "[%s; Enter for %s]", answers, usual);
	else
		snprintf(hint, sizeof hint, "[%s]", answers);
	fputc(column + (int)strlen(hint) + ROOM_TO_TYPE > PARAGRAPH_COLUMNS ? '\n' : ' ', out);
	print_paragraph(out, "", hint);
	fputc(' ', out);
	fflush(out);
}

/* A byte at a time, so that poll() knows of all that is left. False if none is to come. */
static bool read_byte(struct dialogue *dialogue, char *byte)
{
	struct pollfd in = { .fd = dialogue->in, .events = POLLIN };

	while (!is_over(dialogue)) {
		if (dialogue->has_happened && dialogue->has_happened(dialogue->context))
			return false;
		if (poll(&in, 1, LOOK_EVERY_MS) <= 0)
			continue;
		if (read(dialogue->in, byte, 1) == 1)
			return true;
		dialogue->over = true;
	}
	return false;
}

/* Without the blanks around it. One that is too long stays too long for ANSWER_SIZE. */
static bool read_line(struct dialogue *dialogue, char line[ANSWER_SIZE + 1])
{
	size_t length = 0;
	char byte = '\0';

	while (read_byte(dialogue, &byte) && byte != '\n') {
		const bool is_blank = byte == ' ' || byte == '\t' || byte == '\r';

		if (length < ANSWER_SIZE && (length > 0 || !is_blank))
			line[length++] = is_blank ? ' ' : byte;
	}
	while (length > 0 && line[length - 1] == ' ')
		length--;
	line[length] = '\0';
	/* A terminal has echoed it. */
	if (!isatty(dialogue->in) && length > 0)
		print_paragraph(dialogue->out, "", line);
	if (!isatty(dialogue->in) || byte != '\n')
		fputc('\n', dialogue->out);
	return byte == '\n';
}

struct question {
	const char *text, *answers, *usual;
	/* Returns NO_ANSWER if it does not understand. */
	int (*understand)(const struct question *question, const char *line);
	int least, most;
};

static int ask(struct dialogue *dialogue, const struct question *question,
	       char line[ANSWER_SIZE + 1])
{
	for (int tries = 0; tries < MISUNDERSTANDINGS_MAX; tries++) {
		int answer;

		if (is_over(dialogue))
			return NO_ANSWER;
		prompt(dialogue->out, question->text, question->answers, question->usual);
		if (!read_line(dialogue, line))
			return NO_ANSWER;
		if (!*line)
			snprintf(line, ANSWER_SIZE, "%s", question->usual);
		answer = *line ? question->understand(question, line) : NO_ANSWER;
		if (answer != NO_ANSWER)
			return answer;
		dialogue_say(dialogue, "Please type your answer, then Enter. It can be: %s.",
			     question->answers);
	}
	dialogue_say(dialogue, "No answer was understood, so the setup stops.");
	dialogue->over = true;
	return NO_ANSWER;
}

static int understand_number(const struct question *question, const char *line)
{
	char *end;
	const long number = strtol(line, &end, 10);

	return !*end && number >= question->least && number <= question->most ? (int)number
									      : NO_ANSWER;
}

int dialogue_number(struct dialogue *dialogue, const char *question, int least, int most, int usual)
{
	char answers[32], fallback[16] = "", line[ANSWER_SIZE + 1];

	snprintf(answers, sizeof answers, "%d to %d", least, most);
	if (usual != NO_ANSWER)
		snprintf(fallback, sizeof fallback, "%d", usual);
	return ask(
		dialogue,
		&(struct question){ question, answers, fallback, understand_number, least, most },
		line);
}

/* False if there are not that many. */
static bool word_at(const char *words, int place, char word[ANSWER_SIZE])
{
	const char *end;

	for (; place > 0 && words; place--) {
		words = strstr(words, SEPARATOR);
		words = words ? words + strlen(SEPARATOR) : NULL;
	}
	if (!words || place < 0)
		return false;
	end = strstr(words, SEPARATOR);
	snprintf(word, ANSWER_SIZE, "%.*s", end ? (int)(end - words) : ANSWER_SIZE - 1, words);
	return true;
}

/* The beginning of an answer will do, or its last word. */
static int understand_word(const struct question *question, const char *line)
{
	char word[ANSWER_SIZE];

	for (int place = 0; word_at(question->answers, place, word); place++) {
		const char *last = strrchr(word, ' ');

		if (!strncasecmp(word, line, strlen(line)) || (last && !strcasecmp(last + 1, line)))
			return place;
	}
	return NO_ANSWER;
}

int dialogue_choose(struct dialogue *dialogue, const char *question, const char *words, int usual)
{
	char fallback[ANSWER_SIZE] = "", line[ANSWER_SIZE + 1];

	word_at(words, usual, fallback);
	return ask(dialogue,
		   &(struct question){ question, words, fallback, .understand = understand_word },
		   line);
}

bool dialogue_confirm(struct dialogue *dialogue, const char *question, int usual)
{
	return dialogue_choose(dialogue, question, "yes / no", usual) == YES;
}

static int understand_text(const struct question *question, const char *line)
{
	(void)question;
	return strlen(line) < ANSWER_SIZE ? 0 : NO_ANSWER;
}

bool dialogue_text(struct dialogue *dialogue, const char *question, const char *kind,
		   const char *usual, char answer[ANSWER_SIZE])
{
	char line[ANSWER_SIZE + 1];

	if (ask(dialogue,
		&(struct question){ question, kind, usual, .understand = understand_text },
		line) == NO_ANSWER)
		return false;
	memcpy(answer, line, strlen(line) + 1);
	return true;
}
