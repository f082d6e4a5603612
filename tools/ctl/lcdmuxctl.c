/* lcdmuxctl's command line. */
#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "tools/ctl/control.h"
#include "tools/ctl/display.h"

static const char help[] =
	"Usage: lcdmuxctl [-H HOST] [-p PORT] [--socket PATH] COMMAND ...\n"
	"\n"
	"Over TCP, with lcdmuxd or LCDd (all take --for SECONDS and --priority CLASS):\n"
	"  show ROW...            show the rows, by default for 5 seconds\n"
	"  tail                   show the last lines of standard input\n"
	"  bar LABEL              show the percentages on standard input as a bar\n"
	"\n"
	"Over lcdmuxd's control socket:\n"
	"  set NAME [--ttl SECONDS] [--priority CLASS] ROW...\n"
	"                         keep a screen in the rotation\n"
	"  unset NAME             take it out again\n"
	"  status [--json]        the display's health, and who is connected\n"
	"  screens [--json]       every screen; which one shows, and why\n"
	"  snapshot [--svg]       what the display shows\n"
	"  watch                  the same, live\n"
	"  key NAME               act as if a button, such as Enter, were pressed\n"
	"  next, prev             step through the screens\n"
	"  hold [on|off]          stop or restart the rotation\n"
	"  backlight on|off|toggle|auto\n"
	"  repair                 send everything to the display again\n"
	"\n"
	"CLASS is hidden, background, info, foreground, alert or input.\n"
	"Put -- before a row that begins with a dash and a letter.\n"
	"\n"
	"Examples:\n"
	"  lcdmuxctl show --for 3 \"Backup done\" \"412 GB\"\n"
	"  journalctl -f -o cat | lcdmuxctl tail\n"
	"  seq 0 100 | lcdmuxctl bar Copying\n"
	"  lcdmuxctl set disk --ttl 3600 Disk \"$(df -h --output=avail / | tail -1)\"\n";

/* `flags` has the letters of the options that it takes, besides -H and -p. */
static const struct command {
	const char *name, *flags;
	int least, most;
	bool over_tcp;
	const char *choices; /* for its first word; NULL if any will do */
} commands[] = {
	{ "show", "fP", .least = 1, .most = INT_MAX, .over_tcp = true },
	{ "tail", "fP", .over_tcp = true },
	{ "bar", "fP", .least = 1, .most = 1, .over_tcp = true },
	{ "set", "StP", .least = 2, .most = INT_MAX },
	{ "unset", "S", .least = 1, .most = 1 },
	{ "status", "Sj", .most = 0 },
	{ "screens", "Sj", .most = 0 },
	{ "snapshot", "Sv", .most = 0 },
	{ "watch", "S", .most = 0 },
	{ "key", "S", .least = 1, .most = 1 },
	{ "next", "S", .most = 0 },
	{ "prev", "S", .most = 0 },
	{ "hold", "S", .most = 1, .choices = "on off toggle" },
	{ "backlight", "S", .least = 1, .most = 1, .choices = "on off toggle auto open" },
	{ "repair", "S", .most = 0 },
};

enum { KEY_NAME_BYTES = 40 };

static const struct option long_options[] = {
	{ "host", required_argument, NULL, 'H' },
	{ "port", required_argument, NULL, 'p' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ "socket", required_argument, NULL, 'S' },
	{ "for", required_argument, NULL, 'f' },
	{ "priority", required_argument, NULL, 'P' },
	{ "ttl", required_argument, NULL, 't' },
	{ "json", no_argument, NULL, 'j' },
	{ "svg", no_argument, NULL, 'v' },
	{ 0 },
};

static double number(const char *text, double least, double most, const char *what)
{
	char *end;
	const double value = strtod(text, &end);

	if (end == text || *end || !(value >= least && value <= most))
		fail(EXIT_USAGE, "\"%s\" is not %s", text, what);
	return value;
}

/* `choices` have a blank between them. */
static const char *choice(const char *word, const char *choices)
{
	for (const char *at = choices; *at; at += strspn(at, " ")) {
		const size_t size = strcspn(at, " ");

		if (size == strlen(word) && !strncmp(at, word, size))
			return word;
		at += size;
	}
	fail(EXIT_USAGE, "\"%s\" is not one of: %s", word, choices);
}

static void take_option(struct options *options, int letter, const char *word)
{
	/* Only a value may follow a letter in the same word. */
	if (word[1] != '-' && word[2] &&
	    (letter == 'h' || (letter == 'p' && isalpha((unsigned char)word[2]))))
		letter = '?';
	if (letter == 'h' || letter == 'V') {
		fputs(letter == 'h' ? help : "lcdmuxctl " PACKAGE_VERSION "\n", stdout);
		exit(EXIT_SUCCESS);
	}
	if (letter == '?')
		fail(EXIT_USAGE, "unknown option %s; if it is text, put -- before it", word);
	if (letter == ':')
		fail(EXIT_USAGE, "a value must follow %s", word);
	if (letter == 'p' && optarg[strspn(optarg, "0123456789")])
		fail(EXIT_USAGE, "\"%s\" is not a port", optarg);
	if (letter == 'H')
		options->host = optarg;
	else if (letter == 'S')
		options->socket = optarg;
	else if (letter == 'p')
		options->port = (int)number(optarg, 1, 65535, "a port");
	else if (letter == 'P')
		options->priority = choice(optarg, "hidden background info foreground alert input");
	else if (letter == 'f' || letter == 't')
		options->seconds = number(optarg, 0, 1e9, "a number of seconds");
	options->json |= letter == 'j';
	options->svg |= letter == 'v';
}

static bool is_this_machine(const char *host)
{
	return !host || !strcmp(host, "localhost") || !strcmp(host, "127.0.0.1") ||
	       !strcmp(host, "::1");
}

/* So "-5°C" and "---" are text. */
static bool is_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[1 + (word[1] == '-')]);
}

/* Moves the other words to the front of `argv`, and returns how many they are. */
static int take_options(struct options *options, bool given[128], int argc, char **argv)
{
	bool ended = false;
	int count = 0;

	opterr = 0;
	while (optind < argc) {
		char *word = argv[optind];

		if (!ended && is_option(word)) {
			const int letter = getopt_long(argc, argv, "+:H:p:h", long_options, NULL);

			take_option(options, letter, word);
			given[letter] = letter != 'H' && letter != 'p';
			continue;
		}
		if (ended || strcmp(word, "--") != 0)
			argv[count++] = word;
		else
			ended = true;
		optind++;
	}
	return count;
}

static const struct command *find_command(int count, char **words)
{
	if (count == 0)
		fail(EXIT_USAGE, "no command; see lcdmuxctl --help");
	for (size_t i = 0; i < COUNT(commands); i++) {
		if (!strcmp(commands[i].name, words[0]))
			return &commands[i];
	}
	fail(EXIT_USAGE, "unknown command %s; see lcdmuxctl --help", words[0]);
}

static void check_words(const struct command *command, int count, char **words)
{
	if (count - 1 < command->least)
		fail(EXIT_USAGE, "too few words after %s; see lcdmuxctl --help", command->name);
	if (count - 1 > command->most)
		fail(EXIT_USAGE, "%s does not take \"%s\"; see lcdmuxctl --help", command->name,
		     words[command->most + 1]);
	if (count > 1 && command->choices)
		choice(words[1], command->choices);
	if (!strcmp(command->name, "key") && (!*words[1] || strlen(words[1]) > KEY_NAME_BYTES))
		fail(EXIT_USAGE, "a key's name has 1 to %d bytes", KEY_NAME_BYTES);
}

int main(int argc, char **argv)
{
	struct options options = { .port = 13666, .seconds = -1 };
	bool given[128] = { false };
	const int count = take_options(&options, given, argc, argv);
	const struct command *command = find_command(count, argv);

	for (const struct option *option = long_options; option->name; option++) {
		if (given[option->val] && !strchr(command->flags, option->val))
			fail(EXIT_USAGE, "%s does not take --%s", command->name, option->name);
	}
	check_words(command, count, argv);
	if (!command->over_tcp && !is_this_machine(options.host))
		fail(EXIT_USAGE, "%s works only on the daemon's own machine; run it there",
		     command->name);
	(command->over_tcp ? run_display_command : run_control_command)(&options, count, argv);
	return EXIT_SUCCESS;
}
