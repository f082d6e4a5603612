/* What lcdmux-status cannot see of the mounts: those in private folders, and their true flags. */
#include <unistd.h>

#include "common/ini/names.h"
#include "tools/base/mounts.h"
#include "tools/collect/topics.h"

/* A person's remount would have changed the flag of one mount too. */
static bool was_made_read_only(const struct mounts *mounts, const struct mount *mount)
{
	static const char *const without_a_count[] = { "btrfs", "vfat", "exfat", "f2fs", NULL };

	if (!mount->read_only || !name_is_among(mount->type, without_a_count))
		return false;
	FOR_EACH(const struct mount, other, mounts->list) {
		if (other->major == mount->major && other->minor == mount->minor &&
		    !other->flag_writable)
			return false;
	}
	return true;
}

/* A sandbox has flags of its own, and process 1 has the machine's. */
static int print_mounts(const void *root)
{
	struct mounts mounts = mounts_read(root, "proc/1/mountinfo");
	FILE *out = fdopen(STDOUT_FILENO, "w");
	struct space space;

	FOR_EACH(const struct mount, mount, mounts.list) {
		const struct phrase number = mount_number(mount);

		if (!out || !mount_is_real(mount) || mount_is(mount, "zfs") || mount->may_hang)
			continue;
		if (was_made_read_only(&mounts, mount))
			FACT(out, "read-only", number.text);
		if (mount_measure(root, mount->path, &space) == 0)
			FACT(out, "space", number.text, FIGURE(space.size), FIGURE(space.used),
			     FIGURE(space.free));
	}
	mounts_release(&mounts);
	return !out || fclose(out) != 0;
}

void collect_mounts(FILE *out, const void *context)
{
	const struct collector *collector = context;
	const struct run run = run_function(collector, "mounts", print_mounts, collector->root);

	if (run_succeeded(&run, out, "mounts in private folders", "asking for their space"))
		fputs(run.output, out);
}
