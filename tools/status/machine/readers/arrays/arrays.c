#include "tools/status/machine/readers/arrays/arrays.h"

#include "tools/status/machine/readers.h"

struct array *array_add(struct machine *machine, const char *kind, const char *name)
{
	struct array *array = APPEND(machine->arrays);

	if (!array)
		return NULL;
	array->kind = kind;
	KEEP(array->name, name);
	KEEP(array->state, "ok");
	return array;
}

struct array *array_find(const struct machine *machine, const char *kind, const char *name)
{
	FOR_EACH(struct array, array, machine->arrays) {
		if (!strcmp(array->kind, kind) &&
		    !strncmp(array->name, name, sizeof array->name - 1))
			return array;
	}
	return NULL;
}

void array_set_trouble(struct array *array, enum array_trouble trouble, int severity,
		       const char *detail)
{
	array->trouble = trouble;
	array->severity = severity;
	KEEP(array->detail, detail);
}

struct history *array_history(struct machine *machine, const char *key)
{
	static struct history without_memory;
	struct history *found = NULL;

	FOR_EACH(struct history, history, machine->histories)
		found = strcmp(history->key, key) ? found : history;
	if (!found && !(found = APPEND(machine->histories)))
		return memset(&without_memory, 0, sizeof without_memory);
	KEEP(found->key, key);
	found->in_use = true;
	return found;
}

struct phrase array_casualties(int count, const char *first, const char *word)
{
	if (count > 1)
		return phrase("%d %s", count, word);
	return *first ? phrase("%.16s %s", first, word) : phrase("degraded");
}

static void age_histories(struct machine *machine)
{
	int kept = 0;

	FOR_EACH(struct history, history, machine->histories) {
		if (!history->in_use)
			continue;
		history->in_use = false;
		history->seen_before = true;
		machine->histories.items[kept++] = *history;
	}
	machine->histories.count = kept;
}

void read_arrays(struct machine *machine)
{
	machine->arrays.count = 0;
	arrays_read_md(machine);
	arrays_read_zfs(machine);
	arrays_read_btrfs(machine);
	arrays_read_lvm(machine);
	arrays_read_unraid(machine);
	age_histories(machine);
}
