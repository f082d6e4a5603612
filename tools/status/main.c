/* lcdmux-status: the machine's state on the display. */
#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

#include "tools/base/say.h"
#include "tools/status/link.h"
#include "tools/status/values.h"

#define USUAL_FILE SYSCONFDIR "/lcdmux-status.conf"

enum { EXIT_MISTAKE = 1, EXIT_TROUBLE = 2 };
enum action { SERVE = 256, LIST, CHECK, HELP, VERSION_OF, ROOT, MISTAKE };

static const char usage[] =
	"Usage: lcdmux-status [OPTION]...\n"
	"Shows this machine's address, load, disks and alerts through lcdmuxd or LCDd.\n"
	"\n"
	"  -H, --host HOST    the server's machine; by default this one\n"
	"  -p, --port PORT    its port; by default 13666\n"
	"  -c, --config FILE  by default " USUAL_FILE ", if it exists\n"
	"      --root DIR     read the /proc, /sys and mounts below DIR\n"
	"      --list         print every name that a Row can have, with its value,\n"
	"                     and what cannot be watched\n"
	"      --check-config list the file's problems and the settings in force\n"
	"  -h, --help, --version\n";

static void complain(void *context, bool fatal, const char *text)
{
	(void)context;
	say("%s: %s", fatal ? "error" : "warning", text);
}

static enum action read_flags(int argc, char **argv, struct config *config)
{
	static const struct option options[] = {
		{ "host", required_argument, NULL, 'H' },
		{ "port", required_argument, NULL, 'p' },
		{ "config", required_argument, NULL, 'c' },
		{ "root", required_argument, NULL, ROOT },
		{ "list", no_argument, NULL, LIST },
		{ "check-config", no_argument, NULL, CHECK },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, VERSION_OF },
		{ 0 },
	};
	enum action action = SERVE;
	const char *host = NULL, *port = NULL;

	for (int flag; (flag = getopt_long(argc, argv, "H:p:c:h", options, NULL)) != -1;) {
		if (flag == '?')
			return MISTAKE;
		host = flag == 'H' ? optarg : host;
		port = flag == 'p' ? optarg : port;
		config->ini.path = flag == 'c' ? optarg : config->ini.path;
		config->root = flag == ROOT && optarg ? optarg : config->root;
		if (flag == 'h' || flag == LIST || flag == CHECK || flag == VERSION_OF)
			action = flag == 'h' ? HELP : (enum action)flag;
	}
	if (host)
		ini_add(&config->ini, "status", "Host", host, 0, "-H");
	if (port)
		ini_add(&config->ini, "status", "Port", port, 0, "-p");
	if (optind < argc)
		say("%s is no option", argv[optind]);
	else if (*config->root && access(config->root, X_OK) < 0)
		say("--root: cannot enter %s: %m", config->root);
	else
		return action;
	return MISTAKE;
}

/* Rates need two looks, and commands their time. */
static void list(struct machine *machine)
{
	machine_look(machine, true, link_now_ms());
	do {
		usleep(250000);
		machine_look(machine, false, link_now_ms());
	} while (machine_is_asking(machine));
	machine_look(machine, true, link_now_ms());
	values_print(machine, stdout);
	gaps_print(&machine->gaps, stdout);
}

static int run(struct config *config, enum action action)
{
	struct status *status;
	int result = EXIT_SUCCESS;
	bool good = true;

	if (!config->ini.path && access(USUAL_FILE, F_OK) == 0)
		config->ini.path = USUAL_FILE;
	if (!config_load(config))
		return EXIT_MISTAKE;
	if (config->power && !manager_is_built_in())
		say("warning: Power=yes has no effect: this lcdmux-status was built without sd-bus");
	if (action != SERVE && config->flawed)
		result = EXIT_MISTAKE;
	if (action == CHECK)
		return fputs(config->in_force, stdout) < 0 ? EXIT_TROUBLE : result;
	if (action == LIST)
		config->extras = EXTRA_ALL;
	status = status_new(config);
	if (status && action == LIST)
		list(&status->machine);
	else
		good = status && link_serve(status, config);
	if (status)
		status_free(status);
	if (!good)
		say("cannot start: %m");
	return good ? result : EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
	static struct config config = { .root = "", .ini.complain = complain };
	const enum action action = read_flags(argc, argv, &config);
	int result = action == MISTAKE ? EXIT_MISTAKE : EXIT_SUCCESS;

	if (action == MISTAKE)
		say("--help lists the options");
	else if (action == HELP)
		fputs(usage, stdout);
	else if (action == VERSION_OF)
		puts("lcdmux-status " PACKAGE_VERSION);
	else
		result = run(&config, action);
	config_release(&config);
	return result;
}
