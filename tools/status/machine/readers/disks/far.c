/* Asking a network or FUSE mount may hang, so a job does it. */
#include <errno.h>
#include <unistd.h>

#include "tools/status/machine/readers.h"
#include "tools/status/machine/readers/disks/disks.h"

enum { INTERVAL_MS = 30000, LIMIT_MS = 10000 };

struct question {
	const char *root, *path;
	bool is_union;
};

static int print_space(const void *argument)
{
	const struct question *question = argument;
	struct space space = { 0 };
	const int error = mount_measure(question->root, question->path, &space);

	dprintf(STDOUT_FILENO, "%d %ju %ju %ju ", error, (uintmax_t)space.size,
		(uintmax_t)space.used, (uintmax_t)space.free);
	if (!error && question->is_union)
		union_print_branches(question->root, question->path);
	return EXIT_SUCCESS;
}

static struct far_disk *find(const struct machine *machine, const char *path)
{
	FOR_EACH(struct far_disk, far, machine->far_disks) {
		if (!strcmp(far->path, path))
			return far;
	}
	return NULL;
}

const struct job *far_job(const struct machine *machine, const char *path)
{
	const struct far_disk *far = find(machine, path);

	return far ? &far->job : NULL;
}

static void take_answer(struct disk *disk, const struct job *job)
{
	char *at;

	disk->error = (int)strtol(job_line(job), &at, 10);
	disk->space.size = strtoull(at, &at, 10);
	disk->space.used = strtoull(at, &at, 10);
	disk->space.free = strtoull(at, &at, 10);
	disk->known = disk->space.size > 0 && disk->trouble != DISK_GONE;
}

/* It may also be out of our reach, a bound file, or without any size. */
static bool is_fault(int error)
{
	return error && error != EACCES && error != ENOTDIR && error != ENODATA;
}

/* Each question counts as use. So an automount gets the time to go away between two of them. */
static uint64_t interval_for(const struct disk *disk)
{
	return INTERVAL_MS + 2000 * (uint64_t)disk->idle_s;
}

static void ask(struct machine *machine, struct disk *disk, uint64_t now)
{
	char path[PHRASE_SIZE];
	const struct question question = { machine->root, path, disk->is_union };
	struct far_disk *far;

	phrase_keep(path, disk->path_size + 1, disk->path);
	far = find(machine, path);
	if (!far && (far = APPEND(machine->far_disks)))
		KEEP(far->path, path);
	if (!far)
		return;
	far->in_use = true;
	job_tend(&far->job,
		 &(struct task){ print_space, &question, path, interval_for(disk), LIMIT_MS }, now);
	take_answer(disk, &far->job);
	/* One late answer may only be a server whose disks were asleep. */
	if (disk->trouble == DISK_WELL && (far->job.late > 1 || is_fault(disk->error)))
		disk->trouble = DISK_SILENT;
}

void read_far_disks(struct machine *machine, uint64_t now)
{
	int kept = 0;

	FOR_EACH(struct disk, disk, machine->disks) {
		if (disk->far)
			ask(machine, disk, now);
	}
	FOR_EACH(struct far_disk, far, machine->far_disks) {
		const bool stays = far->in_use || !job_end(&far->job);

		far->in_use = false;
		if (stays)
			machine->far_disks.items[kept++] = *far;
	}
	machine->far_disks.count = kept;
}
