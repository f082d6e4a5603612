/* The fans that a sensor chip counts. */
#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

/* A header without a fan may read 65535. */
enum { FASTEST = 40000 };

/* Two chips may have one name. */
static struct phrase unique(const struct machine *machine, struct phrase name)
{
	FOR_EACH(const struct fan, fan, machine->fans) {
		if (!strcmp(fan->name, name.text))
			name = phrase("%s+", fan->name);
	}
	return name;
}

/* `path` is that of its fanN_input. Its name is its label, or the chip's name and that number. */
static void read_fan(struct machine *machine, char *path)
{
	char *slash = strrchr(path, '/');
	const struct phrase stem = phrase("%.*s", (int)strcspn(slash + 1, "_"), slash + 1);
	struct phrase label;
	struct fan *fan;
	int64_t speed;

	*slash = '\0';
	speed = file_number(path, slash + 1, UNKNOWN);
	label = file_line(path, phrase("%s_label", stem.text).text);
	if (!*label.text)
		label = phrase("%s.%s", file_line(path, "name").text, stem.text + strlen("fan"));
	label = unique(machine, label);
	fan = speed >= 0 && speed <= FASTEST ? APPEND(machine->fans) : NULL;
	if (fan) {
		KEEP(fan->name, label.text);
		fan->speed = (int)speed;
	}
}

void read_fans(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/hwmon/hwmon*/fan[0-9]*_input");

	machine->fans.count = 0;
	for (size_t i = 0; i < found.gl_pathc; i++)
		read_fan(machine, found.gl_pathv[i]);
	globfree(&found);
}
