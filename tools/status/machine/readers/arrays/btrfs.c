/*
 * btrfs. While it is mounted it never calls a device missing. But the link to a pulled disk
 * dangles, and the counters of errors rise.
 */
#include "tools/base/files.h"
#include "tools/status/machine/blocks.h"
#include "tools/status/machine/readers/arrays/arrays.h"

struct btrfs {
	int devices, lost;
	int missing;	 /* those of the lost that were absent at the mount */
	int with_errors; /* of the others */
	int64_t errors;
	struct phrase first_lost;
};

static int64_t errors_of(const char *device)
{
	FILE *file = file_open(device, "error_stats");
	int64_t sum = 0;
	char line[64];

	while (file && fgets(line, sizeof line, file))
		sum += (int64_t)MIN(strtoull(line + strcspn(line, " "), NULL, 10), UINT32_MAX);
	if (file)
		fclose(file);
	return sum;
}

static struct btrfs btrfs_in(const char *folder)
{
	glob_t infos = file_find(folder, "devinfo/*"), links = file_find(folder, "devices/*");
	struct btrfs btrfs = { .devices = (int)MAX(infos.gl_pathc, links.gl_pathc) };

	for (size_t i = 0; i < links.gl_pathc; i++) {
		const struct phrase lost = block_lost(links.gl_pathv[i]);

		if (*lost.text && btrfs.lost++ == 0)
			btrfs.first_lost = lost;
	}
	for (size_t i = 0; i < infos.gl_pathc; i++) {
		const int64_t errors = errors_of(infos.gl_pathv[i]);
		const bool is_missing = file_number(infos.gl_pathv[i], "missing", 0) > 0;

		btrfs.missing += is_missing;
		btrfs.with_errors += errors > 0 && !is_missing;
		btrfs.errors += errors;
	}
	btrfs.lost += btrfs.missing;
	globfree(&infos);
	globfree(&links);
	return btrfs;
}

/* The counters last for years, so only what is added while we watch is an alert. */
static void judge_errors(struct array *array, const struct btrfs *btrfs,
			 const struct history *history)
{
	KEEP(array->state,
	     phrase("%jd error%s", (intmax_t)btrfs->errors, btrfs->errors > 1 ? "s" : "").text);
	if (btrfs->errors > history->old_errors)
		array_set_trouble(array, ARRAY_ERRORS, btrfs->with_errors, array->state);
}

/* A disk that was pulled counts errors too. */
static void judge_loss(struct array *array, const struct btrfs *btrfs)
{
	const int erring = MAX(btrfs->with_errors - (btrfs->lost - btrfs->missing), 0);

	KEEP(array->state, "degraded");
	array_set_trouble(
		array, ARRAY_DEGRADED, array_severity(btrfs->lost, erring),
		array_with_errors(array_casualties(btrfs->lost, btrfs->first_lost.text, "lost"),
				  erring)
			.text);
}

static void read_btrfs(struct machine *machine, const char *folder)
{
	const struct btrfs btrfs = btrfs_in(folder);
	const struct phrase label = file_line(folder, "label");
	struct history *history = history_of(&machine->histories, file_name(folder));
	/* A file system that has lost its only disk is no array, but a disk that is gone. */
	const bool degraded = btrfs.lost > 0 && (btrfs.devices > 1 || !*btrfs.first_lost.text);
	struct array *array;

	if (!history->seen_before || btrfs.errors < history->old_errors)
		history->old_errors = btrfs.errors;
	if (btrfs.devices <= 1 && !degraded && (btrfs.lost > 0 || btrfs.errors == 0))
		return;
	array = array_add(machine, "Btrfs",
			  *label.text ? label.text : phrase("%.8s", file_name(folder)).text);
	if (array && degraded)
		judge_loss(array, &btrfs);
	else if (array && btrfs.errors > 0)
		judge_errors(array, &btrfs, history);
}

void arrays_read_btrfs(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/fs/btrfs/*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		read_btrfs(machine, found.gl_pathv[i]);
	globfree(&found);
}
