#include "tools/status/disk_names.h"

#include "tools/base/files.h"

enum { UUID_DIGITS_LEAST = 16 };

/* DiskName=NAME:DISK. "" if there is none. */
static struct phrase own_name(const struct config *config, const struct disk *disk)
{
	for (int i = 0; i < config->disk_names.count; i++) {
		const char *item = config->disk_names.items[i];
		const size_t size = strcspn(item, ":");
		const char *which = item + size + strspn(item + size, ": ");

		if (!strcmp(which, disk->path) || (*disk->label && !strcmp(which, disk->label)))
			return phrase("%.*s", (int)(size - (size > 1 && item[size - 1] == ' ')),
				      item);
	}
	return (struct phrase){ "" };
}

bool disk_is_hidden(const struct config *config, const struct disk *disk)
{
	const struct list *hidden = &config->hidden;

	return list_matches(hidden, disk->path) || list_matches(hidden, disk->label) ||
	       list_matches(hidden, disk->device) ||
	       (disk->is_pool && list_matches(hidden, disk->key)) ||
	       list_matches(hidden, own_name(config, disk).text);
}

/* Whoever ignores the array md0 still wants to know when its file system is full. */
static bool ignores_alias(const struct machine *machine, const char *kind, const char *alias)
{
	FOR_EACH(const struct array, array, machine->arrays) {
		if (!strcmp(array->name, alias))
			return config_ignores_both(machine->config, kind, alias);
	}
	return config_ignores(machine->config, kind, alias);
}

bool disk_is_ignored(const struct machine *machine, const struct disk *disk, const char *kind)
{
	return ignores_alias(machine, kind, disk->label) ||
	       ignores_alias(machine, kind, disk->device) ||
	       ignores_alias(machine, kind, own_name(machine->config, disk).text) ||
	       (disk->is_pool && config_ignores_both(machine->config, kind, disk->key));
}

static struct phrase end_of(const char *text, int room)
{
	/* A byte from 0x80 to 0xbf lies within a character. */
	while (*text && (phrase_cells(text) > room || (*text & 0xc0) == 0x80))
		text++;
	return phrase("%s", text);
}

/* As OpenMediaVault and desktops make them. */
static bool is_made_of_an_id(const char *name)
{
	return !strncmp(name, "dev-disk-by-", 12) ||
	       (!name[strspn(name, "0123456789abcdefABCDEF-")] &&
		strlen(name) >= UUID_DIGITS_LEAST);
}

/* Whether another disk's path ends with that tail, or its last part or label begins with that head.
 */
static bool is_taken(const struct machine *machine, const struct disk *disk, const char *tail,
		     const char *head)
{
	FOR_EACH(const struct disk, other, machine->disks) {
		const size_t size = strlen(other->path);

		if (other == disk || !other->listed)
			continue;
		if (tail && size >= strlen(tail) &&
		    !strcmp(other->path + size - strlen(tail), tail))
			return true;
		if (head && (!strncmp(file_name(other->path), head, strlen(head)) ||
			     !strncmp(other->label, head, strlen(head))))
			return true;
	}
	return false;
}

/* It loses parts at its front, for as long as that tells it from the others. */
static const char *shortened_path(const struct machine *machine, const struct disk *disk, int room)
{
	const char *path = disk->path, *slash;

	while (phrase_cells(path) > room && (slash = strchr(path, '/')) &&
	       !is_taken(machine, disk, slash, NULL))
		path = slash + 1;
	return path;
}

static bool has_own_label(const struct machine *machine, const struct disk *disk)
{
	FOR_EACH(const struct disk, other, machine->disks) {
		if (other != disk && other->listed && !strcmp(other->label, disk->label))
			return false;
	}
	return *disk->label;
}

struct phrase disk_name(const struct machine *machine, const struct disk *disk, int room)
{
	const struct phrase own = own_name(machine->config, disk);
	const char *last = file_name(disk->path), *path = shortened_path(machine, disk, room);
	const bool path_speaks = !is_made_of_an_id(last);
	const struct phrase head = phrase_cut(path_speaks ? last : disk->label, room);

	if (*own.text)
		return phrase_cut(own.text, room);
	if (!strcmp(disk->path, "/"))
		return phrase("/");
	if (path_speaks && phrase_cells(path) <= room)
		return phrase("%s", path);
	if (has_own_label(machine, disk) && phrase_cells(disk->label) <= room)
		return phrase("%s", disk->label);
	if (*head.text && !is_taken(machine, disk, NULL, head.text))
		return head;
	if (*disk->device && phrase_cells(disk->device) <= room)
		return phrase("%s", disk->device);
	/* Paths that begin alike mostly differ at their ends. */
	return end_of(path, room);
}
