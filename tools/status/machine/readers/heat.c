/* The processor's temperature, and a Pi's supply. A disk's sensor is never read: that wakes it. */
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

enum { COLDEST = -50000, HOTTEST = 150000, CHANNELS = 4 };

/* The numbers of hwmon devices change between boots. The higher the better; 0 is not read. */
static int rank_of(const char *name)
{
	static const char *const own[] = { "coretemp",	  "k10temp",	  "zenpower", "k8temp",
					   "via_cputemp", "x86_pkg_temp", NULL };

	if (name_is_among(name, own))
		return 3;
	return strstr(name, "cpu") || !strncmp(name, "soc", 3) ? 2 : !strcmp(name, "acpitz");
}

/* AMD's Tctl is a control value, which may run ahead of Tdie. */
static int64_t chip_heat(const char *folder)
{
	int channel = 1;

	for (int i = CHANNELS; i >= 1; i--) {
		const struct phrase label = file_line(folder, phrase("temp%d_label", i).text);

		if (!strcmp(label.text, "Tdie") || !strncmp(label.text, "Package", 7) ||
		    !strcmp(label.text, "Core 0"))
			channel = i;
	}
	if (file_number(folder, phrase("temp%d_fault", channel).text, 0))
		return COLDEST;
	return file_number(folder, phrase("temp%d_input", channel).text, COLDEST);
}

/* Of equals the hottest counts. A sensor that is not wired reads 0. */
static void consider(struct machine *machine, int *best, int rank, int64_t heat)
{
	if (heat <= COLDEST || heat > HOTTEST || heat == 0 || rank < *best ||
	    (rank == *best && heat < machine->millidegrees))
		return;
	*best = rank;
	machine->has_heat = true;
	machine->millidegrees = (int)heat;
}

void read_heat(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/hwmon/hwmon*");
	int best = 0;

	machine->has_heat = machine->undervoltage = false;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		const struct phrase name = file_line(folder, "name");

		if (!strcmp(name.text, "rpi_volt"))
			machine->undervoltage = file_number(folder, "in0_lcrit_alarm", 0) == 1;
		else if (rank_of(name.text) >= MAX(best, 1))
			consider(machine, &best, rank_of(name.text), chip_heat(folder));
	}
	globfree(&found);
	if (best > 1)
		return;
	found = file_find(machine->root, "sys/class/thermal/thermal_zone*");
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const int rank = rank_of(file_line(found.gl_pathv[i], "type").text);

		if (rank)
			consider(machine, &best, rank,
				 file_number(found.gl_pathv[i], "temp", COLDEST));
	}
	globfree(&found);
}
