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

int array_severity(int failed, int erring)
{
	enum { MOST = 1023 };

	return MIN(failed, MOST) * (MOST + 1) + MIN(erring, MOST);
}

struct phrase array_casualties(int count, const char *first, const char *word)
{
	if (count > 1)
		return phrase("%d %s", count, word);
	return *first ? phrase("%.16s %s", first, word) : phrase("degraded");
}

struct phrase array_with_errors(struct phrase casualties, int erring)
{
	return erring > 0 ? phrase("%s, errors", casualties.text) : casualties;
}

void read_arrays(struct machine *machine)
{
	machine->arrays.count = 0;
	arrays_read_md(machine);
	arrays_read_zfs(machine);
	arrays_read_btrfs(machine);
	arrays_read_lvm(machine);
	arrays_read_unraid(machine);
}
