/* ZFS pools: their true capacity, their disks' errors, and a resilver's progress. */
#include "common/ini/names.h"
#include "tools/base/files.h"
#include "tools/collect/topics.h"

struct health {
	int rows; /* of the table of disks, its heading among them */
	int failed, erring;
	int64_t damaged;
	struct phrase first_failed, first_erring, progress;
	const char *scan; /* that is under way, or NULL */
};

/* `zpool list` counts parity, and leaves reservations out. Only this gives what can be stored. */
static void collect_space(FILE *out, const struct collector *collector, const char *pool)
{
	const char *const words[] = { "zfs", "list", "-Hp", "-d0", "-o", "used,avail", pool, NULL };
	const struct run run = run_tool(collector, phrase("zfs-%s", pool).text, words);
	uint64_t used, free;
	char *at;

	if (!run_succeeded(&run, out, phrase("how full the pool %s is", pool).text, "zfs"))
		return;
	used = strtoull(run.output, &at, 10);
	free = strtoull(at, &at, 10);
	if (*at == '\n' && used + free > 0)
		FACT(out, "space", pool, FIGURE(used + free), FIGURE(used), FIGURE(free));
}

/* "NAME STATE READ WRITE CKSUM". A spare has no counts, and a heading such as "cache" no state. */
static void take_row(struct health *health, char *line)
{
	static const char *const groups[] = { "mirror-*", "raidz*",	 "draid*",
					      "spare-*",  "replacing-*", NULL };
	static const char *const working[] = { "ONLINE", "AVAIL", "INUSE", NULL };
	char *rest, *name = strtok_r(line, " \t", &rest), *state = strtok_r(NULL, " \t", &rest);
	bool has_errors = false;

	/* The heading and the pool itself come first. */
	if (++health->rows <= 2 || !name || !state || name_matches_any(name, groups))
		return;
	for (int i = 0; i < 3; i++)
		has_errors |= strtoull(rest, &rest, 10) > 0;
	if (!name_is_among(state, working) && health->failed++ == 0)
		health->first_failed = phrase("%s", file_name(name));
	if (has_errors && name_is_among(state, working) && health->erring++ == 0)
		health->first_erring = phrase("%s", file_name(name));
}

/* "0B repaired, 17.64% done, ..." */
static void take_progress(struct health *health, const char *line)
{
	const char *at = strstr(line, "% done");

	if (!at || !health->scan)
		return;
	while (at > line && strchr("0123456789.", at[-1]))
		at--;
	health->progress = phrase("%s %ld%%", health->scan, MIN(strtol(at, NULL, 10), 100));
}

static struct health health_in(char *text)
{
	struct health health = { .scan = NULL };
	bool in_table = false;

	for (char *line; (line = strsep(&text, "\n"));) {
		if (!strncmp(line, "errors: ", 8))
			health.damaged = strtoll(line + 8, NULL, 10);
		else if (in_table && *line == '\t')
			take_row(&health, line);
		else if (strstr(line, "scan: ") && strstr(line, " in progress"))
			health.scan = strstr(line, "scrub") ? "scrub" : "resilver";
		else if (strstr(line, "remove: ") || strstr(line, "expand: "))
			health.scan = NULL;
		else
			take_progress(&health, line);
		in_table |= !strcmp(line, "config:");
	}
	return health;
}

/* Bad news holds until a better answer comes. A pool whose disks are dead may hang zpool. */
static void carry_over(FILE *out, const struct facts *old, const char *pool, bool late)
{
	const struct fact *health = facts_find(old, "health", pool),
			  *before = facts_find(old, "late", pool);

	if (late)
		FACT(out, "late", pool, FIGURE(before ? fact_number(before, LATE_RUNS) + 1 : 1));
	if (health)
		FACT(out, "health", pool, health->fields[POOL_STATE], health->fields[POOL_FAILED],
		     health->fields[POOL_ERRING], health->fields[POOL_FIRST],
		     health->fields[POOL_DAMAGED]);
}

static void collect_health(FILE *out, const struct collector *collector, const struct facts *old,
			   const char *pool, const char *state)
{
	const char *const words[] = { "zpool", "status", "-pL", pool, NULL };
	const struct run run = run_tool(collector, phrase("zpool-%s", pool).text, words);
	struct health health;

	if (!run_succeeded(&run, out, phrase("errors in the pool %s", pool).text, "zpool")) {
		carry_over(out, old, pool, run.status == RUN_LATE);
		return;
	}
	health = health_in(run.output);
	FACT(out, "health", pool, state, FIGURE(health.failed), FIGURE(health.erring),
	     health.failed ? health.first_failed.text : health.first_erring.text,
	     FIGURE(health.damaged), health.progress.text);
}

/* The kernel names the pools, so no tool runs where there is none, or for one that would hang it.
 */
void collect_zfs(FILE *out, const void *context)
{
	static const char *const answering[] = { "ONLINE", "DEGRADED", NULL };
	const struct collector *collector = context;
	struct facts old = facts_read(collector->root, TOPIC_ZFS, false);
	glob_t found = file_find(collector->root, "proc/spl/kstat/zfs/[A-Za-z]*");

	for (size_t i = 0; i < found.gl_pathc; i++) {
		const struct phrase state = file_line(found.gl_pathv[i], "state");

		if (!name_is_among(state.text, answering))
			continue;
		collect_space(out, collector, file_name(found.gl_pathv[i]));
		collect_health(out, collector, &old, file_name(found.gl_pathv[i]), state.text);
	}
	globfree(&found);
	facts_release(&old);
}
