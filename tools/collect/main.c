/* lcdmux-collect: fetches for lcdmux-status what needs root or may hang. */
#include <getopt.h>
#include <sys/stat.h>

#include "tools/base/say.h"
#include "tools/collect/topics.h"

enum { EXIT_MISTAKE = 1, EXIT_TROUBLE = 2, USUAL_LIMIT_S = 15, LIMIT_MOST_S = 600 };
enum action { COLLECT = 256, HELP, VERSION_OF, ROOT, LIMIT, MISTAKE };

static const char usage[] =
	"Usage: lcdmux-collect [OPTION]...\n"
	"Asks smartctl, zfs, zpool and dmsetup once, and leaves their facts for\n"
	"lcdmux-status in /" FACTS_FOLDER ". Run it as root, every 5 minutes.\n"
	"\n"
	"      --timeout SECONDS  for each question; by default 15\n"
	"      --root DIR         use the /proc, /sys, /etc and /run below DIR\n"
	"  -h, --help, --version\n";

static bool read_limit(const char *word, struct collector *collector)
{
	char *end;
	const long seconds = strtol(word, &end, 10);

	collector->limit_s = (int)CLAMP(seconds, 1, LIMIT_MOST_S);
	if (*end || seconds != collector->limit_s)
		say("--timeout %s: expected whole seconds from 1 to %d", word, LIMIT_MOST_S);
	return !*end && seconds == collector->limit_s;
}

static enum action read_flags(int argc, char **argv, struct collector *collector)
{
	static const struct option options[] = {
		{ "root", required_argument, NULL, ROOT },
		{ "timeout", required_argument, NULL, LIMIT },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, VERSION_OF },
		{ 0 },
	};

	for (int flag; (flag = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
		if (flag == 'h' || flag == VERSION_OF)
			return flag == 'h' ? HELP : VERSION_OF;
		if (flag == ROOT)
			collector->root = optarg;
		else if (flag != LIMIT || !read_limit(optarg, collector))
			return MISTAKE;
	}
	if (optind < argc)
		say("%s is no option", argv[optind]);
	return optind < argc ? MISTAKE : COLLECT;
}

/* cron's path lacks the folders of root's tools. */
static void widen_path(void)
{
	const char *path = getenv("PATH");
	char *wider;

	if (asprintf(&wider, "%s:/usr/local/sbin:/usr/sbin:/sbin",
		     path && *path ? path : "/usr/bin:/bin") < 0)
		return;
	setenv("PATH", wider, 1);
	free(wider);
}

/* The quick ones come first. */
static int collect(const struct collector *collector)
{
	static void (*const topics[TOPICS])(FILE * out, const void *context) = {
		[TOPIC_MOUNTS] = collect_mounts, [TOPIC_UPS] = collect_ups,
		[TOPIC_ZFS] = collect_zfs,	 [TOPIC_LVM] = collect_lvm,
		[TOPIC_SMART] = collect_smart,
	};

	umask(022);
	setenv("LC_ALL", "C", 1);
	widen_path();
	for (enum topic topic = 0; topic < TOPICS; topic++) {
		const int error = facts_write(collector->root, topic, topics[topic], collector);

		if (error) {
			say("cannot write to %s/" FACTS_FOLDER ": %s; run it as root",
			    collector->root, strerror(error));
			return EXIT_TROUBLE;
		}
	}
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct collector collector = { .root = "", .limit_s = USUAL_LIMIT_S };
	const enum action action = read_flags(argc, argv, &collector);

	if (action == COLLECT)
		return collect(&collector);
	if (action == HELP)
		fputs(usage, stdout);
	else if (action == VERSION_OF)
		puts("lcdmux-collect " PACKAGE_VERSION);
	else
		say("--help lists the options");
	return action == MISTAKE ? EXIT_MISTAKE : EXIT_SUCCESS;
}
