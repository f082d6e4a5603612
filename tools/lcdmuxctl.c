/* lcdmuxctl's command line. */
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "tools/peer.h"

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
	"  status [--json]        the panel's health, and who is connected\n"
	"  screens [--json]       every screen; which one shows, and why\n"
	"  snapshot [--svg]       what the panel shows\n"
	"  watch                  the same, live\n"
	"  key NAME               press a key, such as Enter\n"
	"  next, prev             step through the screens\n"
	"  hold [on|off]          stop or restart the rotation\n"
	"  backlight on|off|toggle|auto\n"
	"  repair                 resynchronise and redraw the panel\n"
	"\n"
	"CLASS is hidden, background, info, foreground, alert or input.\n"
	"Put -- before a row that begins with a dash.\n"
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
} commands[] = {
	{ "show", "fP", 1, INT_MAX, true }, { "tail", "fP", 0, 0, true },
	{ "bar", "fP", 1, 1, true },	    { "set", "StP", 2, INT_MAX, false },
	{ "unset", "S", 1, 1, false },	    { "status", "Sj", 0, 0, false },
	{ "screens", "Sj", 0, 0, false },   { "snapshot", "Sv", 0, 0, false },
	{ "watch", "S", 0, 0, false },	    { "key", "S", 1, 1, false },
	{ "next", "S", 0, 0, false },	    { "prev", "S", 0, 0, false },
	{ "hold", "S", 0, 1, false },	    { "backlight", "S", 1, 1, false },
	{ "repair", "S", 0, 0, false },
};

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

static const char *priority(const char *text)
{
	static const char *const classes[] = { "hidden",     "background", "info",
					       "foreground", "alert",	   "input" };

	for (size_t i = 0; i < COUNT(classes); i++) {
		if (!strcmp(text, classes[i]))
			return text;
	}
	fail(EXIT_USAGE, "\"%s\" is not a priority; see lcdmuxctl --help", text);
}

static void take_option(struct options *options, int letter, const char *word)
{
	if (letter == 'h' || letter == 'V') {
		fputs(letter == 'h' ? help : "lcdmuxctl " PACKAGE_VERSION "\n", stdout);
		exit(EXIT_SUCCESS);
	}
	if (letter == '?')
		fail(EXIT_USAGE, "%s is unknown or lacks its value; see lcdmuxctl --help", word);
	if (letter == 'H')
		options->host = optarg;
	else if (letter == 'S')
		options->socket = optarg;
	else if (letter == 'p')
		options->port = (int)number(optarg, 1, 65535, "a port");
	else if (letter == 'P')
		options->priority = priority(optarg);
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

int main(int argc, char **argv)
{
	struct options options = { .port = 13666, .seconds = -1 };
	const struct command *command = NULL;
	bool given[128] = { false };
	int letter;

	opterr = 0;
	while ((letter = getopt_long(argc, argv, "H:p:h", long_options, NULL)) >= 0) {
		take_option(&options, letter, argv[optind - 1]);
		given[letter] = letter != 'H' && letter != 'p';
	}
	for (size_t i = 0; i < COUNT(commands) && optind < argc; i++) {
		if (!strcmp(commands[i].name, argv[optind]))
			command = &commands[i];
	}
	if (!command)
		fail(EXIT_USAGE, "%s%s; see lcdmuxctl --help",
		     optind < argc ? "unknown command " : "no command",
		     optind < argc ? argv[optind] : "");
	for (const struct option *option = long_options; option->name; option++) {
		if (given[option->val] && !strchr(command->flags, option->val))
			fail(EXIT_USAGE, "%s does not take --%s", command->name, option->name);
	}
	if (argc - optind - 1 < command->least || argc - optind - 1 > command->most)
		fail(EXIT_USAGE, "wrong number of arguments for %s; see lcdmuxctl --help",
		     command->name);
	if (!command->over_tcp && !is_this_machine(options.host))
		fail(EXIT_USAGE, "%s works only on the daemon's own machine; run it there",
		     command->name);
	(command->over_tcp ? run_display_command : run_control_command)(&options, argc - optind,
									argv + optind);
	return EXIT_SUCCESS;
}
