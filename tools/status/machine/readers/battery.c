/* The machine's own batteries, or a UPS that the kernel knows. */
#include <ctype.h>
#include <string.h>

#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

enum { MICRO = 1000000 };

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

/* In watt-hours, or in ampere-hours if it tells no voltage; or 0. */
static double size_of(const char *folder)
{
	const double energy = (double)file_number(folder, "energy_full", 0) / MICRO,
		     charge = (double)file_number(folder, "charge_full", 0) / MICRO;
	const int64_t voltage = file_number(folder, "voltage_min_design",
					    file_number(folder, "voltage_now", MICRO));

	return energy > 0 ? energy : MAX(charge * (double)voltage / MICRO, 0);
}

/* Batteries count by their sizes, if each tells its own. */
struct average {
	int count;
	double sum, weighted_sum, weight;
	bool lacks_a_size;
};

static void add_to(struct average *average, int64_t percent, double size)
{
	if (percent < 0)
		return;
	average->count++;
	average->sum += (double)percent;
	average->weighted_sum += (double)percent * size;
	average->weight += size;
	average->lacks_a_size |= size <= 0;
}

static int percent_of(const struct average *average)
{
	if (average->count == 0)
		return UNKNOWN;
	return (int)(0.5 + (average->lacks_a_size ? average->sum / average->count
						  : average->weighted_sum / average->weight));
}

void read_battery(struct machine *machine)
{
	glob_t found = file_find(machine->root, "sys/class/power_supply/*");
	struct battery *battery = &machine->battery;
	struct average average = { 0 };
	bool mains = false, discharging = false;

	*battery = (struct battery){ .minutes = UNKNOWN };
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i];
		const struct phrase type = file_line(folder, "type");

		/* That scope is a mouse's. */
		if (!strcmp(file_line(folder, "scope").text, "Device") ||
		    !file_number(folder, "present", 1))
			continue;
		if (strcmp(type.text, "Battery") != 0 && strcmp(type.text, "UPS") != 0) {
			mains |= file_number(folder, "online", 0) > 0;
			continue;
		}
		if (!discharging)
			KEEP(battery->state, file_line(folder, "status").text);
		discharging = !strcmp(battery->state, "Discharging");
		battery->present = true;
		add_to(&average, percent_in(folder), size_of(folder));
	}
	globfree(&found);
	*battery->state = (char)tolower((unsigned char)*battery->state);
	battery->percent = percent_of(&average);
	battery->in_use = discharging && !mains;
}
