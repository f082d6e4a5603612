#include "tools/base/facts.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/base/files.h"

enum { FACTS_MOST = 4096, LINE_SIZE = FACT_FIELDS * PHRASE_SIZE };

static const char *const topics[TOPICS] = { "mounts", "ups", "zfs", "lvm", "smart" };

int64_t facts_uptime(const char *root)
{
	return file_number(root, "proc/uptime", 0);
}

static bool is_fresh(const char *root, const char *first_line)
{
	const int64_t written = strtoll(first_line, NULL, 10), now = facts_uptime(root);

	return written >= 0 && written <= now && now - written <= FACTS_FRESH_S;
}

static void add(struct facts *facts, const char *line)
{
	char *rest = strndup(line, strcspn(line, "\n"));
	struct fact *fact = rest ? APPEND(facts->list) : NULL;
	char *end = rest ? strchr(rest, '\0') : NULL;

	if (!fact)
		free(rest);
	for (int i = 0; fact && i < FACT_FIELDS; i++)
		fact->fields[i] = rest ? strsep(&rest, "\t") : end;
}

struct facts facts_read(const char *root, enum topic topic, bool however_old)
{
	FILE *file = file_open(root, phrase(FACTS_FOLDER "/%s", topics[topic]).text);
	struct facts facts = { .fresh = false };
	char line[LINE_SIZE];

	if (!file)
		return facts;
	facts.fresh = fgets(line, sizeof line, file) && (however_old || is_fresh(root, line));
	while (facts.fresh && facts.list.count < FACTS_MOST && fgets(line, sizeof line, file))
		add(&facts, line);
	fclose(file);
	return facts;
}

void facts_release(struct facts *facts)
{
	FOR_EACH(struct fact, fact, facts->list)
		free(fact->fields[0]);
	free(facts->list.items);
	*facts = (struct facts){ .fresh = false };
}

bool fact_is(const struct fact *fact, const char *kind)
{
	return !strcmp(fact->fields[FACT_KIND], kind);
}

const struct fact *facts_find(const struct facts *facts, const char *kind, const char *about)
{
	FOR_EACH(const struct fact, fact, facts->list) {
		if (fact_is(fact, kind) && !strcmp(fact->fields[FACT_ABOUT], about))
			return fact;
	}
	return NULL;
}

/* It is bounded, so that sums of a few cannot overflow. */
int64_t fact_number(const struct fact *fact, int field)
{
	const int64_t number = strtoll(fact->fields[field], NULL, 10);

	return CLAMP(number, 0, INT64_MAX / 4);
}

struct space fact_space(const struct fact *fact)
{
	return (struct space){ (uint64_t)fact_number(fact, SPACE_SIZE),
			       (uint64_t)fact_number(fact, SPACE_USED),
			       (uint64_t)fact_number(fact, SPACE_FREE) };
}

void facts_put(FILE *out, const char *const *fields)
{
	for (; *fields; fields++)
		fprintf(out, "%s%c", phrase("%s", *fields).text, fields[1] ? '\t' : '\n');
}

int facts_write(const char *root, enum topic topic, void (*collect)(FILE *out, const void *context),
		const void *context)
{
	char path[PATH_MAX], draft[PATH_MAX + 16];
	int error = 0;
	FILE *out;

	snprintf(path, sizeof path, "%s/" FACTS_FOLDER, root);
	mkdir(path, 0755);
	snprintf(path, sizeof path, "%s/" FACTS_FOLDER "/%s", root, topics[topic]);
	snprintf(draft, sizeof draft, "%s.%d", path, (int)getpid());
	out = fopen(draft, "we");
	if (!out)
		return errno;
	FACT(out, FIGURE(facts_uptime(root)));
	collect(out, context);
	if (fclose(out) != 0 || rename(draft, path) < 0) {
		error = errno;
		unlink(draft);
	}
	return error;
}
