#include "tests/support/owner.h"

#include <ctype.h>
#include <signal.h>
#include <unistd.h>

#include "daemon/setup/setup.h"
#include "tests/support/test.h"

enum { REPLIES_MAX = 48, QUESTIONS_MAX = 200, PATIENCE_S = 300 };

struct owner owner;

static const struct reply *given;
static struct reply unused[REPLIES_MAX];
static size_t answered_at;
static const char *puzzle;
static int keyboard[2];

/* With one blank for each run of white space. It stays valid until the next call. */
static const char *unbroken(const char *text)
{
	static char line[sizeof owner.heard];
	size_t length = 0;

	for (; *text; text++) {
		if (!strchr(" \n", *text))
			line[length++] = *text;
		else if (length > 0 && line[length - 1] != ' ')
			line[length++] = ' ';
	}
	line[length] = '\0';
	return line;
}

bool owner_heard(const char *text)
{
	return strstr(unbroken(owner.heard), text) != NULL;
}

static const char *number(int value)
{
	static char text[16];

	snprintf(text, sizeof text, "%d", value);
	return text;
}

/* A row that is exactly that comes first. NULL if the list has none. */
static const char *number_of_row(const char *page, const char *text)
{
	char whole[128];
	const char *at;

	snprintf(whole, sizeof whole, "  %s\n", text);
	at = strstr(page, whole) ? strstr(page, whole) : strstr(page, text);
	for (; at && at > page; at--) {
		if (at[0] == '\n' && at[1] == ' ' && isdigit((unsigned char)at[3]))
			return number((int)strtol(at, NULL, 10));
	}
	return NULL;
}

static const char *describe_hello(const char *page)
{
	const char *row = workbench_row(0);

	if (workbench_contrast_fault() > 0)
		return number_of_row(page, "Blocks");
	if (workbench_contrast_fault() < 0 || !row[strspn(row, " ")])
		return number_of_row(page, "Faint");
	return number_of_row(page, strncmp(row, "Hello   ", 8) ? "Other char" : "easy to read");
}

static const char *read_ruler(void)
{
	const char *row = workbench_row(0), *dot = strrchr(row, '.');

	return dot ? dot + 1 : NULL;
}

static bool shows_the_picture(const char *page)
{
	const char *line = strstr(page, "    <");

	for (int y = 0; y < workbench.unit.height; y++) {
		const char *row = workbench_row(y);

		if (!line || strncmp(line + 4, row, strlen(row)) != 0 ||
		    line[4 + strlen(row)] != '\n')
			return false;
		line = strstr(line + 4, "    <");
	}
	return !line;
}

static const char *yes_if(bool fact)
{
	return fact ? "yes" : "no";
}

/* NULL if it is not about what can be seen. */
static const char *look(const char *page, const char *text)
{
	const struct unit *unit = &workbench.unit;

	if (strstr(text, "Find the contrast screw"))
		workbench.screw_is_wrong = false;
	if (strstr(text, "Is it on now?"))
		return yes_if(workbench_is_lit());
	if (strstr(text, "Is the backlight on?"))
		return unit->lamp == NO_LAMP ? "it has none" : yes_if(workbench_is_lit());
	if (strstr(text, "Is the backlight off?"))
		return yes_if(!workbench_is_lit());
	if (strstr(text, "What do you see?"))
		return describe_hello(page);
	if (strstr(text, "How many rows"))
		return number(unit->height);
	if (strstr(text, "How many characters"))
		return number(unit->width);
	if (strstr(text, "the last number"))
		return read_ruler();
	if (strstr(text, "look like that?"))
		return yes_if(shows_the_picture(page));
	if (strstr(text, "really that wide?"))
		return yes_if(unit->width > 20);
	if (strstr(text, "D0 to D7"))
		return number(workbench.firmware.wires);
	if (strstr(text, "have buttons?"))
		return yes_if(unit->buttons[0].marking);
	return NULL;
}

static const char *choose_again(const char *page, const char *text)
{
	for (const struct reply *reply = given; reply->when; reply++) {
		if (*reply->answer == '>' && strstr(text, reply->when))
			return number_of_row(page, reply->answer + 1);
	}
	return strstr(text, "What now?") ? number_of_row(page, "same display") : NULL;
}

/* "*" if a button is the answer, and NULL if there is none. */
static const char *answer(const char *page, const char *text)
{
	const char *seen;

	for (struct reply *reply = unused; reply < unused + REPLIES_MAX; reply++) {
		if (!reply->when || !strstr(text, reply->when))
			continue;
		reply->when = NULL;
		if (*reply->answer == '~') {
			workbench_replug();
			return reply->answer + 1;
		}
		if (*reply->answer == '*')
			return workbench_press(reply->answer + 1) ? "*" : NULL;
		return *reply->answer == '>' ? number_of_row(page, reply->answer + 1)
					     : reply->answer;
	}
	if (strstr(text, "start again]")) {
		const char *advice = strstr(text, "\"start again\".");

		return workbench_press(advice ? advice : text) ? "*" : "none";
	}
	workbench_let_go();
	seen = look(page, text);
	if (seen)
		return seen;
	if (owner.tries_again && choose_again(page, text))
		return choose_again(page, text);
	if (strstr(text, "plug it in again"))
		workbench_replug();
	if (strstr(text, "Enter for "))
		return "";
	if (strstr(text, "only device wired") || strstr(text, "Send it?") ||
	    strstr(text, "Change the contrast?") || strstr(text, "without reading it?") ||
	    strstr(text, "wired like this?") || strstr(text, "Have you done that?"))
		return "yes";
	return NULL;
}

static ssize_t listen_and_answer(void *cookie, const char *bytes, size_t size)
{
	const size_t length = strlen(owner.heard);
	const char *page = owner.heard + answered_at, *typed;

	(void)cookie;
	snprintf(owner.heard + length, sizeof owner.heard - length, "%.*s", (int)size, bytes);
	if (size < 2 || memcmp(bytes + size - 2, "] ", 2) != 0)
		return (ssize_t)size;
	answered_at = strlen(owner.heard);
	owner.questions++;
	typed = owner.questions == owner.interrupts_at ? "!" : answer(page, unbroken(page));
	if (!typed || owner.questions > QUESTIONS_MAX) {
		puzzle = page;
		typed = "!";
	}
	if (*typed == '!')
		raise(SIGINT);
	else if (*typed != '*')
		dprintf(keyboard[1], "%s\n", typed);
	return (ssize_t)size;
}

/* But for those with the scratch folder's name. */
static void check_width(void)
{
	for (const char *line = owner.heard; *line; line += strcspn(line, "\n") + 1) {
		const size_t width = strcspn(line, "\n");

		if (width > 79 && !memmem(line, width, owner.root, strlen(owner.root)))
			fail_msg("too wide: %.*s", (int)width, line);
	}
}

int owner_runs_setup(const char *path, const struct reply *replies)
{
	FILE *out = fopencookie(NULL, "w", (cookie_io_functions_t){ .write = listen_and_answer });
	int status;

	given = replies;
	memset(unused, 0, sizeof unused);
	for (int i = 0; replies[i].when; i++)
		unused[i] = replies[i];
	*owner.heard = '\0';
	owner.questions = 0;
	answered_at = 0;
	puzzle = NULL;
	assert_int_equal(pipe(keyboard), 0);
	/* A press that is never heard would be awaited for ever. */
	alarm(PATIENCE_S);
	status = setup_run(owner.root, path, keyboard[0], out);
	alarm(0);
	fclose(out);
	close(keyboard[0]);
	close(keyboard[1]);
	workbench_let_go();
	if (puzzle)
		fail_msg("no answer to: %s\nThe log: %s", puzzle, workbench.log);
	for (int i = 0; i < REPLIES_MAX && !owner.interrupts_at; i++) {
		if (unused[i].when)
			fail_msg("never asked: %s\n%s%s", unused[i].when, owner.heard,
				 workbench.log);
	}
	check_width();
	return status;
}
