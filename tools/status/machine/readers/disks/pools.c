/* A ZFS pool is one disk, under the shortest path of its datasets, which share its free space. */
#include <errno.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers/disks/disks.h"

struct pool {
	struct disk disk;
	bool has_top; /* its free space is the top dataset's, which no quota or reservation bends */
	ARRAY_OF(unsigned int) counted; /* the datasets' device numbers */
};

struct pools {
	ARRAY_OF(struct pool) list;
};

/* NULL if memory ran out. */
static struct pool *pool_named(struct pools *pools, const char *name)
{
	struct pool *added;

	FOR_EACH(struct pool, pool, pools->list) {
		if (!strcmp(pool->disk.key, name))
			return pool;
	}
	added = APPEND(pools->list);
	if (added)
		KEEP(added->disk.key, name);
	return added;
}

/* A dataset may be mounted in several places. */
static bool count_once(struct pool *pool, const struct mount *mount)
{
	unsigned int *place;

	FOR_EACH(const unsigned int, minor, pool->counted) {
		if (*minor == mount->minor)
			return false;
	}
	place = APPEND(pool->counted);
	if (place)
		*place = mount->minor;
	return true;
}

static void add_dataset(struct pool *pool, const struct mount *mount, const struct disk *dataset)
{
	struct space *space = &pool->disk.space;
	const bool is_top = !strchr(mount->source, '/');

	if (!*pool->disk.path || strlen(dataset->path) < strlen(pool->disk.path))
		KEEP(pool->disk.path, dataset->path);
	pool->disk.partial |= !dataset->known;
	if (dataset->error == EACCES)
		pool->disk.error = EACCES;
	if (!dataset->known || !count_once(pool, mount))
		return;
	space->used += dataset->space.used;
	if (!pool->has_top)
		space->free = is_top ? dataset->space.free : MAX(space->free, dataset->space.free);
	space->size = space->used + space->free;
	pool->has_top |= is_top;
	pool->disk.known = true;
}

/*
 * Zvols are mounted nowhere, so their data is missing from the sum. Under the unit /dev is hidden.
 * Then the statistics tell: they have a file for each mounted dataset and for each zvol.
 */
static bool has_zvols(const char *root, const struct pool *pool)
{
	const char *name = pool->disk.key;

	/* A container has a dataset with a quota for its disk, whose figures are the ones to show.
	 */
	if (file_exists(root, "run/systemd/container"))
		return false;
	if (file_exists(root, "dev/zvol"))
		return file_exists(root, phrase("dev/zvol/%s", name).text);
	return file_count(root, "sys/block/zd*") > 0 &&
	       file_count(root, phrase("proc/spl/kstat/zfs/%s/objset-*", name).text) !=
		       (size_t)pool->counted.count;
}

/*
 * The datasets' free space is newer than the collector's. Quotas and reservations may bend it, so
 * without the top one it counts only if it agreed with the collector's last word.
 */
static uint64_t newest_free(const struct pool *pool, struct space told, struct history *history)
{
	enum { PARTS = 50 };
	const uint64_t seen = pool->disk.space.free;

	if (told.free != history->told_free || !history->seen_before)
		history->datasets_agreed =
			MAX(told.free, seen) - MIN(told.free, seen) <= told.size / PARTS;
	history->told_free = told.free;
	return pool->has_top || (pool->disk.known && history->datasets_agreed) ? seen : told.free;
}

/* The collector counts zvols and snapshots too. */
static void take_capacity(struct pool *pool, struct space told, struct history *history)
{
	struct disk *disk = &pool->disk;
	const uint64_t free = newest_free(pool, told, history);
	/* It may have grown since then. */
	const uint64_t used = told.size >= free ? told.size - free : told.used;

	disk->space = (struct space){ used + free, used, free };
	disk->known = true;
	disk->partial = false;
	disk->error = 0;
}

/* Whoever names the path that a pool is shown under means the pool. */
static void publish(struct machine *machine, struct disk *pool)
{
	FOR_EACH(struct disk, disk, machine->disks) {
		if (disk->pooled && !strcmp(disk->path, pool->path)) {
			disk->space = pool->space;
			disk->known = pool->known;
			disk->partial = pool->partial;
		}
	}
	pool->pooled = true;
	pool->is_pool = true;
	/* One that is mounted nowhere goes by its name, and no Disk can choose it. */
	pool->listed = machine->config->disks.count == 0 || !*pool->path;
	if (!*pool->path)
		KEEP(pool->path, pool->key);
	disks_add(machine, pool);
}

void disks_add_pools(struct machine *machine, const struct mounts *mounts)
{
	const struct facts *facts = &machine->facts[TOPIC_ZFS];
	struct pools pools = { 0 };

	FOR_EACH(const struct mount, mount, mounts->list) {
		struct disk dataset;
		struct pool *pool;

		if (!mount_is(mount, "zfs") || !mount_is_real(mount))
			continue;
		dataset = disk_of(machine, mount);
		pool = dataset.error == ENOTDIR ? NULL : pool_named(&pools, dataset.key);
		if (pool)
			add_dataset(pool, mount, &dataset);
	}
	FOR_EACH(const struct array, array, machine->arrays) {
		if (!strcmp(array->kind, "ZFS") && facts_find(facts, "space", array->name))
			pool_named(&pools, array->name);
	}
	FOR_EACH(struct pool, pool, pools.list) {
		const struct fact *capacity = facts_find(facts, "space", pool->disk.key);

		if (capacity)
			take_capacity(pool, fact_space(capacity),
				      history_of(&machine->histories,
						 phrase("pool %s", pool->disk.key).text));
		else
			pool->disk.partial |= has_zvols(machine->root, pool);
		publish(machine, &pool->disk);
		free(pool->counted.items);
	}
	free(pools.list.items);
}
