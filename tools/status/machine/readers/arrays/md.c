/* Linux's software RAID. */
#include "tools/base/files.h"
#include "tools/status/machine/blocks.h"
#include "tools/status/machine/readers/arrays/arrays.h"

/* A NAS keeps its system on a small mirror with a slot for every bay that it might have. */
enum { BAYS_LEAST = 4, SYSTEM_SECTORS_MOST = 64 << 20 };

struct md {
	const char *folder;
	struct phrase level, state, action;
	int missing; /* slots without a working member */
	bool at_boot;
	int good, spare, failed;
	struct phrase first_failed;
};

/* An idle array does not notice that a disk was pulled, but its link to the disk dangles. */
static void count_member(struct md *md, const char *folder)
{
	const struct phrase state = file_line(folder, "state");
	const bool in_sync = strstr(state.text, "in_sync");
	glob_t link = file_find(folder, "block");
	const bool lost = link.gl_pathc > 0 && *block_lost(*link.gl_pathv).text;

	globfree(&link);
	if (lost || strstr(state.text, "faulty")) {
		if (md->failed++ == 0)
			md->first_failed = phrase("%s", file_name(folder) + strlen("dev-"));
		md->missing += in_sync;
	} else if (in_sync) {
		md->good++;
	} else {
		md->spare++;
	}
}

static struct md md_in(const char *folder, bool at_boot)
{
	struct md md = { folder,
			 file_line(folder, "level"),
			 file_line(folder, "array_state"),
			 file_line(folder, "sync_action"),
			 .missing = (int)CLAMP(file_number(folder, "degraded", 0), 0, 255),
			 .at_boot = at_boot };
	glob_t members = file_find(folder, "dev-*");

	for (size_t i = 0; i < members.gl_pathc; i++)
		count_member(&md, members.gl_pathv[i]);
	globfree(&members);
	return md;
}

/* The container of a BIOS RAID is always inactive. */
static bool is_array(const struct md *md)
{
	const struct phrase metadata = file_line(md->folder, "metadata_version");
	const bool is_container =
		!strcmp(md->level.text, "container") ||
		(!strncmp(metadata.text, "external:", 9) && !strchr(metadata.text, '/'));

	return !is_container && strcmp(md->state.text, "clear") != 0;
}

static bool is_system_mirror(const struct md *md)
{
	return !strcmp(md->level.text, "raid1") && md->good >= 2 &&
	       file_number(md->folder, "raid_disks", 0) >= BAYS_LEAST &&
	       file_number(md->folder, "../size", 0) <= SYSTEM_SECTORS_MOST;
}

/*
 * A new RAID 4 or 5 begins one disk short, and so does any array that is given one more. At boot
 * the same look means that a disk did not come up, and a spare has stepped in.
 */
static bool is_being_built(const struct md *md, const struct history *history)
{
	const bool is_filling = md->spare > 0 || !strcmp(md->action.text, "recover");
	const bool has_one_parity =
		!strcmp(md->level.text, "raid5") || !strcmp(md->level.text, "raid4");

	return is_filling && md->good > 0 && !history->troubled &&
	       (history->seen_before || (has_one_parity && md->missing == 1 && !md->at_boot));
}

/* "" unless it is syncing. */
static struct phrase progress_of(const struct md *md, const char *word_for_recover)
{
	const struct phrase progress = file_line(md->folder, "sync_completed");
	const char *action = md->action.text;
	char *slash;
	const uint64_t done = strtoull(progress.text, &slash, 10);
	const uint64_t whole = strncmp(slash, " / ", 3) ? 0 : strtoull(slash + 3, NULL, 10);

	if (!whole || !strcmp(action, "idle") || !strcmp(action, "frozen"))
		return (struct phrase){ "" };
	return phrase("%s %d%%", strcmp(action, "recover") ? action : word_for_recover,
		      promille_of(MIN(done, whole), whole) / 10);
}

static void judge(struct array *array, const struct md *md, struct history *history)
{
	const bool has_lost = md->failed > 0 || (md->missing > 0 && md->good < history->good);
	const bool building = !has_lost && md->missing > 0 && is_being_built(md, history);
	const bool degraded = md->missing > 0 && !building && (has_lost || !is_system_mirror(md));
	const struct phrase progress = progress_of(md, building ? "sync" : "rebuild"),
			    failures =
				    array_casualties(md->failed, md->first_failed.text, "failed");

	if (*progress.text)
		KEEP(array->state, progress.text);
	else if (building)
		KEEP(array->state, "syncing");
	else if (degraded)
		KEEP(array->state, "degraded");
	else if (md->failed > 0)
		KEEP(array->state, failures.text);
	if (degraded || md->failed > 0)
		array_set_trouble(array, ARRAY_DEGRADED, md->missing + md->failed,
				  md->failed > 0 ? failures.text : array->state);
	history->good = md->missing > 0 ? MAX(history->good, md->good) : md->good;
	history->troubled = degraded;
}

static void read_md(struct machine *machine, const char *folder, const char *name)
{
	const struct md md = md_in(folder, machine_is_booting(machine));
	struct array *array = is_array(&md) ? array_add(machine, "RAID", name) : NULL;

	if (!array)
		return;
	if (!strcmp(md.state.text, "broken") || !strcmp(md.state.text, "inactive")) {
		KEEP(array->state, md.state.text);
		array_set_trouble(array, ARRAY_BEYOND_USE, 0, array->state);
	} else {
		judge(array, &md, history_of(&machine->histories, name));
	}
}

void arrays_read_md(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/block/md*/md");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_md(machine, found.gl_pathv[i], file_parent_name(found.gl_pathv[i]).text);
	globfree(&found);
}
