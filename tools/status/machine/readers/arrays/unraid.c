/* Unraid's array, whose /proc/mdstat has lines of key=value. NonRAID is the same driver. */
#include "tools/base/files.h"
#include "tools/status/machine/readers/arrays/arrays.h"

enum { SLOTS = 30, PARITY = 0, SECOND_PARITY = 29 };

struct slot {
	char status[24];
	bool assigned;
	uint64_t errors;
};

struct unraid {
	char state[32], action[32];
	uint64_t sync_size, sync_done;
	struct slot slots[SLOTS];
};

static void take(struct unraid *unraid, char *key, const char *value)
{
	const char *name = strsep(&key, ".");
	const unsigned long number = key ? strtoul(key, NULL, 10) : SLOTS;
	struct slot *slot = number < SLOTS ? &unraid->slots[number] : NULL;

	if (!strcmp(name, "mdState"))
		KEEP(unraid->state, value);
	else if (!strcmp(name, "mdResyncAction"))
		KEEP(unraid->action, value);
	else if (!strcmp(name, "mdResync"))
		unraid->sync_size = strtoull(value, NULL, 10);
	else if (!strcmp(name, "mdResyncPos"))
		unraid->sync_done = strtoull(value, NULL, 10);
	else if (slot && !strcmp(name, "rdevStatus"))
		KEEP(slot->status, value);
	else if (slot && !strcmp(name, "rdevNumErrors"))
		slot->errors = strtoull(value, NULL, 10);
	else if (slot && (!strcmp(name, "diskId") || !strcmp(name, "diskName")))
		slot->assigned |= *value != '\0';
}

/* Linux's own file has no = in its first line, and is not read further. */
static bool read_file(struct unraid *unraid, const char *root, const char *name)
{
	FILE *file = file_open(root, name);
	char line[PHRASE_SIZE];

	*unraid = (struct unraid){ .state = "" };
	while (file && fgets(line, sizeof line, file) && strncmp(line, "Personalities", 13) != 0) {
		char *value = line, *key = strsep(&value, "=");

		if (value)
			take(unraid, key, strsep(&value, "\n"));
	}
	if (file)
		fclose(file);
	return *unraid->state;
}

static struct phrase slot_name(int number)
{
	if (number == PARITY || number == SECOND_PARITY)
		return phrase(number == PARITY ? "parity" : "parity2");
	return phrase("disk%d", number);
}

/* An unused parity slot counts as disabled, and new parity as invalid until it is built. */
static bool has_failed(const struct slot *slot, int number, bool was_troubled)
{
	static const char *const bad[] = { "DISK_DSBL", "DISK_DSBL_NEW", "DISK_NP_MISSING",
					   "DISK_WRONG", NULL };
	const bool is_parity = number == PARITY || number == SECOND_PARITY;

	if (!strcmp(slot->status, "DISK_NP_DSBL"))
		return slot->assigned || !is_parity;
	if (!strcmp(slot->status, "DISK_INVALID"))
		return was_troubled || !is_parity;
	return name_is_among(slot->status, bad);
}

static struct phrase state_of(const struct unraid *unraid, bool degraded)
{
	const bool lacks_parity = !strcmp(unraid->slots[PARITY].status, "DISK_INVALID") ||
				  !strcmp(unraid->slots[SECOND_PARITY].status, "DISK_INVALID");
	const char *work = degraded ? "rebuild" : "sync";

	if (unraid->sync_size > 0)
		return phrase(
			"%s %d%%", strncmp(unraid->action, "check", 5) ? work : "check",
			promille_of(MIN(unraid->sync_done, unraid->sync_size), unraid->sync_size) /
				10);
	if (degraded)
		return phrase("degraded");
	if (strcmp(unraid->state, "STARTED") != 0)
		return phrase("stopped");
	return phrase(lacks_parity ? "not synced" : "ok");
}

static void judge(struct array *array, const struct unraid *unraid, struct history *history)
{
	struct phrase first_failed = { "" }, first_erring = { "" };
	int failed = 0, erring = 0;

	for (int i = 0; i < SLOTS; i++) {
		const bool is_out = has_failed(&unraid->slots[i], i, history->troubled);

		if (is_out && failed++ == 0)
			first_failed = slot_name(i);
		if (!is_out && unraid->slots[i].errors > 0 && erring++ == 0)
			first_erring = slot_name(i);
	}
	KEEP(array->state, state_of(unraid, failed > 0).text);
	if (failed) {
		array_set_trouble(
			array, ARRAY_DEGRADED, array_severity(failed, erring),
			array_with_errors(array_casualties(failed, first_failed.text, "failed"),
					  erring)
				.text);
	} else if (erring) {
		KEEP(array->state, "errors");
		array_set_trouble(array, ARRAY_ERRORS, erring,
				  erring > 1 ? phrase("%d disks", erring).text : first_erring.text);
	}
	history->troubled = failed > 0;
}

void arrays_read_unraid(struct machine *machine)
{
	struct unraid unraid;
	struct array *array;

	if (!read_file(&unraid, machine->root, "proc/mdstat") &&
	    !read_file(&unraid, machine->root, "proc/nmdstat"))
		return;
	array = array_add(machine, "Array", "Unraid");
	if (array)
		judge(array, &unraid, history_of(&machine->histories, array->name));
}
