/* The machine's own batteries, or a UPS that the kernel knows. */
#include <ctype.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

static int64_t percent_in(const char *folder)
{
	static const char *const pairs[][2] = { { "energy_now", "energy_full" },
						{ "charge_now", "charge_full" } };
	int64_t percent = file_number(folder, "capacity", UNKNOWN);

	for (size_t i = 0; i < COUNT(pairs) && percent < 0; i++) {
		const int64_t left = file_number(folder, pairs[i][0], UNKNOWN),
			      full = file_number(folder, pairs[i][1], 0);

		if (left >= 0 && full > 0)
			percent = promille_of((uint64_t)MIN(left, full), (uint64_t)full) / 10;
	}
	return MIN(percent, 100);
}

void read_battery(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/power_supply/*");
	int64_t sum = 0, count = 0;
	bool mains = false, discharging = false;

	machine->has_battery = false;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		const struct phrase type = file_line(folder, "type");
		int64_t percent;

		/* That scope is a mouse's. */
		if (!strcmp(file_line(folder, "scope").text, "Device") ||
		    !file_number(folder, "present", 1))
			continue;
		if (strcmp(type.text, "Battery") != 0 && strcmp(type.text, "UPS") != 0) {
			mains |= file_number(folder, "online", 0) > 0;
			continue;
		}
		if (!discharging)
			KEEP(machine->battery_state, file_line(folder, "status").text);
		discharging = !strcmp(machine->battery_state, "Discharging");
		machine->has_battery = true;
		percent = percent_in(folder);
		sum += MAX(percent, 0);
		count += percent >= 0;
	}
	globfree(&found);
	*machine->battery_state = (char)tolower((unsigned char)*machine->battery_state);
	machine->battery_percent = count ? (int)(sum / count) : UNKNOWN;
	machine->on_battery = discharging && !mains;
}
