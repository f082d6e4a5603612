#include "daemon/process/flags.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/config/driver_types.h"
#include "daemon/process/log.h"

enum {
	OPTION_HELP = 256,
	OPTION_VERSION,
	OPTION_CHECK_CONFIG,
	OPTION_TEST_PATTERN,
	OPTION_DETECT,
	OPTION_SETUP
};

static const char help[] =
	"Usage: lcdmuxd [OPTION]...\n"
	"Share an HD44780 character display among LCDproc clients.\n"
	"\n"
	"  -c, --config FILE         default: lcdmuxd.conf, else LCDd.conf, in " SYSCONFDIR "\n"
	"  -d, --driver NAME         may be repeated, and replaces the file's drivers\n"
	"  -f, --foreground          do not detach\n"
	"  -a, --address ADDRESS     listen there (default 127.0.0.1)\n"
	"  -p, --port PORT           listen on that port (default 13666)\n"
	"  -u, --user NAME           run as that user, if started as root\n"
	"  -w, --wait-time SECONDS   how long each screen is shown\n"
	"  -s, --syslog yes|no       log to syslog\n"
	"  -r, --report-level LEVEL  from 0, critical errors only, to 5\n"
	"  -i, --server-screen yes|no|blank\n"
	"                            keep the server's own screen in the rotation\n"
	"      --check-config        list the file's problems and the settings in force\n"
	"      --test-pattern        check the display's wiring with two pictures\n"
	"      --setup               set the display up, by asking what you see\n"
	"      --detect BUS          print a file for the backpack on BUS (/dev/i2c-1)\n"
	"  -h, --help                show this help\n"
	"      --version             show the version\n"
	"\n"
	"--detect writes to whatever answers at 0x20-0x27, 0x38-0x3b and 0x3f. A relay\n"
	"board there will switch, and a sensor may need a reset.\n"
	"To try it without a display: lcdmuxd -d terminal\n";

static const struct option long_options[] = {
	{ "config", required_argument, NULL, 'c' },
	{ "driver", required_argument, NULL, 'd' },
	{ "foreground", no_argument, NULL, 'f' },
	{ "address", required_argument, NULL, 'a' },
	{ "bind", required_argument, NULL, 'a' },
	{ "port", required_argument, NULL, 'p' },
	{ "user", required_argument, NULL, 'u' },
	{ "wait-time", required_argument, NULL, 'w' },
	{ "syslog", required_argument, NULL, 's' },
	{ "report-level", required_argument, NULL, 'r' },
	{ "server-screen", required_argument, NULL, 'i' },
	{ "help", no_argument, NULL, OPTION_HELP },
	{ "version", no_argument, NULL, OPTION_VERSION },
	{ "check-config", no_argument, NULL, OPTION_CHECK_CONFIG },
	{ "test-pattern", no_argument, NULL, OPTION_TEST_PATTERN },
	{ "detect", required_argument, NULL, OPTION_DETECT },
	{ "setup", no_argument, NULL, OPTION_SETUP },
	{ 0 },
};

static const struct override keys[] = {
	{ "-d", "Driver", NULL },	  { "-f", "Foreground", "yes" },
	{ "-a", "Bind", NULL },		  { "-p", "Port", NULL },
	{ "-u", "User", NULL },		  { "-w", "WaitTime", NULL },
	{ "-s", "ReportToSyslog", NULL }, { "-r", "ReportLevel", NULL },
	{ "-i", "ServerScreen", NULL },
};

static _Noreturn void refuse(const char *what, const char *word)
{
	log_message(LEVEL_CRITICAL, "%s \"%s\"; see lcdmuxd --help", what, word);
	exit(EXIT_MISTAKE);
}

static void set_path(struct flags *flags, const char *path)
{
	const char *folder = *path == '/' ? NULL : flags->folder;

	free(flags->path);
	if (asprintf(&flags->path, "%s%s%s", folder ? folder : "", folder ? "/" : "", path) < 0)
		exit(EXIT_TROUBLE);
}

static void add_override(struct flags *flags, int letter, const char *word)
{
	for (size_t i = 0; i < COUNT(keys); i++) {
		if (keys[i].flag[1] != letter)
			continue;
		if (flags->override_count == (int)COUNT(flags->overrides))
			refuse("too many options at", word);
		flags->overrides[flags->override_count++] =
			(struct override){ keys[i].flag, keys[i].key,
					   keys[i].value ? keys[i].value : optarg };
		return;
	}
	if (letter == ':')
		refuse("a value must follow", word);
	refuse("unknown option", optopt && optopt < OPTION_HELP && strncmp(word, "--", 2) != 0
					 ? (const char[]){ '-', (char)optopt, '\0' }
					 : word);
}

void flags_parse(struct flags *flags, int argc, char **argv)
{
	int option;

	*flags = (struct flags){ .task = TASK_SERVE, .folder = getcwd(NULL, 0) };
	while ((option = getopt_long(argc, argv, ":c:d:fa:p:u:w:s:r:i:h", long_options, NULL)) >=
	       0) {
		switch (option) {
		case 'c':
			set_path(flags, optarg);
			break;
		case 'h': /* exits as LCDd's does */
		case OPTION_HELP:
			printf("%sDrivers:\n  %s\n", help, choice_list(driver_choices()));
			exit(option == 'h' ? EXIT_MISTAKE : EXIT_SUCCESS);
		case OPTION_VERSION:
			printf("lcdmuxd %s (%s)\n", PACKAGE_VERSION, gpio_system_name());
			exit(EXIT_SUCCESS);
		case OPTION_CHECK_CONFIG:
			flags->task = TASK_CHECK_CONFIG;
			break;
		case OPTION_TEST_PATTERN:
			flags->task = TASK_TEST_PATTERN;
			break;
		case OPTION_DETECT:
			flags->task = TASK_DETECT;
			flags->bus = optarg;
			break;
		case OPTION_SETUP:
			flags->task = TASK_SETUP;
			break;
		default:
			add_override(flags, option, argv[optind - 1]);
		}
	}
	if (optind < argc)
		refuse("unexpected word", argv[optind]);
}
