/* LVM's thin pools and RAID. dmsetup asks the kernel alone, where lvs would read every disk. */
#include "tools/base/lvm.h"
#include "tools/collect/topics.h"

/* "NAME: START SECTORS TARGET", and then the target's own. */
enum { NAME, START, SECTORS, TARGET, FIRST, WORDS = 80, SECTOR_BYTES = 512 };

/* "3/4" is 0.75. Negative if it is no such thing. */
static double fraction_in(const char *word)
{
	char *slash;
	const uint64_t part = strtoull(word, &slash, 10);
	const uint64_t whole = *slash == '/' ? strtoull(slash + 1, NULL, 10) : 0;

	return whole ? (double)MIN(part, whole) / (double)whole : -1;
}

/* "ID METADATA DATA ROOT MODE DISCARD WHEN_FULL CHECK", or "Fail". */
static void take_thin_pool(FILE *out, const char *name, const char *const *words)
{
	const double metadata = fraction_in(words[FIRST + 1]), data = fraction_in(words[FIRST + 2]);
	const uint64_t size =
		(strtoull(words[SECTORS], NULL, 10) & (UINT64_MAX >> 12)) * SECTOR_BYTES;
	const uint64_t used = (uint64_t)((double)size * MAX(data, 0));
	const char *fault = "";

	if (data < 0)
		fault = "failed";
	else if (!strcmp(words[FIRST + 7], "needs_check"))
		fault = "damaged";
	else if (!strcmp(words[FIRST + 4], "ro"))
		fault = "read-only";
	if (data >= 0)
		FACT(out, "space", name, FIGURE(size), FIGURE(used),
		     FIGURE(size - MIN(used, size)));
	FACT(out, "thin", name, FIGURE(100 * MAX(metadata, 0)), fault);
}

/* `letters` has one for each leg: A for good, a for not in sync yet, others for dead. */
static void take_raid(FILE *out, const char *name, const char *letters, const char *synced)
{
	const double done = fraction_in(synced);
	int dead = 0;

	for (; *letters; letters++)
		dead += !strchr("Aa-", *letters);
	FACT(out, "raid", name, FIGURE(dead),
	     done >= 0 && done < 1 ? phrase("sync %d%%", (int)(100 * done)).text : "");
}

static void take_line(FILE *out, char *line)
{
	const char *words[WORDS];
	struct phrase name;
	size_t legs;

	for (int i = 0; i < WORDS; i++)
		words[i] = line ? strsep(&line, " ") : "";
	name = lvm_name(phrase("%.*s", (int)strcspn(words[NAME], ":"), words[NAME]).text);
	legs = strtoul(words[FIRST], NULL, 10) % (WORDS - FIRST - 4);
	if (!strcmp(words[TARGET], "thin-pool"))
		take_thin_pool(out, name.text, words);
	else if (!strcmp(words[TARGET], "raid")) /* "LEVEL COUNT LETTERS SYNCED" */
		take_raid(out, name.text, words[FIRST + 2], words[FIRST + 3]);
	else if (!strcmp(words[TARGET], "mirror")) /* "COUNT LEG... SYNCED 1 LETTERS" */
		take_raid(out, name.text, words[FIRST + legs + 3], words[FIRST + legs + 1]);
}

void collect_lvm(FILE *out, const void *context)
{
	/* Without --noflush a thin pool writes its metadata first. */
	static const char *const words[] = { "dmsetup", "status", "--noflush", NULL };
	const struct collector *collector = context;
	struct run run;

	if (!lvm_needs_root(collector->root))
		return;
	run = run_tool(collector, "lvm", words);
	if (!run_succeeded(&run, out, "LVM's thin pools and RAID", "dmsetup"))
		return;
	while (run.output)
		take_line(out, strsep(&run.output, "\n"));
}
