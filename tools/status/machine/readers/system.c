/* Names, uptime, processor and memory. */
#include <stdlib.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

/* Fewer ticks than this make a figure that is mostly chance. */
enum { TICKS_LEAST = 20, CPU_FIELDS = 8, CPU_IDLE = 3, CPU_IOWAIT = 4 };

/* User and nice time already hold the guests', which follow these eight. */
static void read_cpu(struct machine *machine)
{
	struct phrase line = file_line(machine->root, "proc/stat");
	char *at = line.text + strlen("cpu ");
	uint64_t ticks = 0, busy = 0;

	for (int i = 0; i < CPU_FIELDS && !strncmp(line.text, "cpu ", 4); i++) {
		const uint64_t count = strtoull(at, &at, 10);

		ticks += count;
		busy += i == CPU_IDLE || i == CPU_IOWAIT ? 0 : count;
	}
	if (!ticks)
		machine->cpu_promille = UNKNOWN;
	else if (ticks >= machine->cpu_ticks && ticks - machine->cpu_ticks < TICKS_LEAST)
		return;
	else if (ticks > machine->cpu_ticks && busy >= machine->cpu_busy_ticks)
		machine->cpu_promille =
			promille_of(MIN(busy - machine->cpu_busy_ticks, ticks - machine->cpu_ticks),
				    ticks - machine->cpu_ticks);
	machine->cpu_ticks = ticks;
	machine->cpu_busy_ticks = busy;
}

/* From lines that begin with a key and end with a number, or with a number and "kB". */
static void read_table(const struct machine *machine, const char *path, const char *const *keys,
		       int64_t *values)
{
	FILE *file = file_open(machine->root, path);
	char line[128];

	for (int i = 0; keys[i]; i++)
		values[i] = UNKNOWN;
	while (file && fgets(line, sizeof line, file)) {
		char *rest, *word = strtok_r(line, ": \n", &rest);
		int i = 0;

		while (word && keys[i] && strcmp(keys[i], word) != 0)
			i++;
		while (keys[i] && (word = strtok_r(NULL, " \n", &rest))) {
			const int64_t number = strtoll(word, NULL, 10);

			values[i] = strcmp(word, "kB") ? CLAMP(number, 0, INT64_MAX / 4096)
						       : MIN(values[i], INT64_MAX / 4096) * 1024;
		}
	}
	if (file)
		fclose(file);
}

/* ZFS gives its cache back when asked, and MemAvailable does not count that. */
static void read_memory(struct machine *machine)
{
	int64_t sizes[4], cache[2];

	read_table(
		machine, "proc/meminfo",
		(const char *const[]){ "MemTotal", "MemAvailable", "SwapTotal", "SwapFree", NULL },
		sizes);
	read_table(machine, "proc/spl/kstat/zfs/arcstats",
		   (const char *const[]){ "size", "c_min", NULL }, cache);
	machine->memory_size = sizes[0] > 0 && sizes[1] >= 0 ? sizes[0] : UNKNOWN;
	machine->memory_free = MIN(sizes[1] + MAX(cache[0] - cache[1], 0), sizes[0]);
	machine->swap_size = sizes[2] > 0 && sizes[3] >= 0 ? sizes[2] : UNKNOWN;
	machine->swap_free = MIN(sizes[3], sizes[2]);
}

void read_system(struct machine *machine)
{
	const char *root = machine->root;
	struct phrase loads = file_line(root, "proc/loadavg");
	const int64_t uptime = file_number(root, "proc/uptime", UNKNOWN);
	char *rest = loads.text;

	KEEP(machine->host, file_line(root, "proc/sys/kernel/hostname").text);
	machine->host[strcspn(machine->host, ".")] = '\0';
	KEEP(machine->kernel, file_line(root, "proc/sys/kernel/osrelease").text);
	machine->uptime_s = uptime < 0 ? UNKNOWN : MIN(uptime, INT32_MAX);
	for (size_t i = 0; i < COUNT(machine->loads); i++)
		KEEP(machine->loads[i], rest ? strsep(&rest, " ") : "");
	read_cpu(machine);
	read_memory(machine);
}
