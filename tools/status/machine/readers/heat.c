/* The processor's temperature. A disk's sensor is never read: that wakes it. */
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

enum { COLDEST = -50000, HOTTEST = 150000, CHANNELS = 4 };

enum rank { NOT_READ, ANY_ZONE, BOARD, ARM_CHIP, X86_CHIP };

/* The numbers of hwmon devices change between boots, so sensors go by their names. */
static enum rank rank_of(const char *name)
{
	static const char *const x86[] = { "coretemp",	  "k10temp",	  "zenpower", "k8temp",
					   "via_cputemp", "x86_pkg_temp", NULL };
	static const char *const arm[] = {
		"*cpu*",    "soc*",	    "package[-_]*",    "bigcore*",  "littlecore*",
		"cluster*", "*.thermal",    "imx[-_]thermal*", "kirkwood*", "armada*",
		"bcm2835*", "scpi_sensors", "sfctemp",	       NULL
	};

	if (name_is_among(name, x86))
		return X86_CHIP;
	if (name_matches_any(name, arm))
		return ARM_CHIP;
	return strcmp(name, "acpitz") ? NOT_READ : BOARD;
}

/* A board whose names are new to us has its chip among the zones that are nothing else. */
static enum rank rank_of_zone(const char *name)
{
	static const char *const others[] = { "",	 "*bat*",     "*charg*", "*wifi*",
					      "*wlan*",	 "*phy*",     "*pmic*",	 "*nvme*",
					      "*hdd*",	 "*disk*",    "*drive*", "pch*",
					      "int3*",	 "sen[0-9]*", "*gpu*",	 "*skin*",
					      "*modem*", NULL };
	const enum rank rank = rank_of(name);

	return rank != NOT_READ || name_matches_any(name, others) ? rank : ANY_ZONE;
}

struct heat {
	int64_t now, limit; /* in millidegrees; the chip's own limit, or 0 */
};

/* AMD's Tctl is a control value, which may run ahead of Tdie. */
static struct heat chip_heat(const char *folder)
{
	int channel = 1;

	for (int i = CHANNELS; i >= 1; i--) {
		const struct phrase label = file_line(folder, phrase("temp%d_label", i).text);

		if (!strcmp(label.text, "Tdie") || !strncmp(label.text, "Package", 7) ||
		    !strcmp(label.text, "Core 0"))
			channel = i;
	}
	if (file_number(folder, phrase("temp%d_fault", channel).text, 0))
		return (struct heat){ COLDEST, 0 };
	return (struct heat){ file_number(folder, phrase("temp%d_input", channel).text, COLDEST),
			      file_number(folder, phrase("temp%d_max", channel).text, 0) };
}

/* Of equals the hottest counts. A sensor that is not wired reads 0. */
static void consider(struct machine *machine, enum rank *best, enum rank rank, struct heat heat)
{
	if (heat.now <= COLDEST || heat.now > HOTTEST || heat.now == 0 || rank < *best ||
	    (rank == *best && heat.now < machine->millidegrees))
		return;
	*best = rank;
	machine->has_heat = true;
	machine->millidegrees = (int)heat.now;
	machine->within_own_limit = heat.now < heat.limit;
}

void read_heat(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/hwmon/hwmon*");
	enum rank best = NOT_READ;

	machine->has_heat = false;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		const struct phrase name = file_line(folder, "name");

		if (rank_of(name.text) >= MAX(best, ANY_ZONE))
			consider(machine, &best, rank_of(name.text), chip_heat(folder));
	}
	globfree(&found);
	if (best > BOARD)
		return;
	found = file_find(machine->root, "sys/class/thermal/thermal_zone*");
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const enum rank rank = rank_of_zone(file_line(found.gl_pathv[i], "type").text);

		if (rank != NOT_READ)
			consider(machine, &best, rank,
				 (struct heat){ file_number(found.gl_pathv[i], "temp", COLDEST),
						0 });
	}
	globfree(&found);
	if (!machine->has_heat && !config_ignores(machine->config, "heat", "CPU"))
		gaps_note(
			&machine->gaps, GAP_LATER,
			"the processor's heat, because it has no sensor. Load its driver, such as coretemp or k10temp; in a virtual machine, set Ignore=heat.");
}
