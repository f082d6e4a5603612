#include "tools/status/layouts.h"

#include <string.h>

#include "tools/status/disk_names.h"
#include "tools/status/row.h"
#include "tools/status/values.h"

/* Disks leave these many pages to the screens that follow. */
enum { PAGES_SPARED = 30 };

static bool is_tiny(const struct pager *pager)
{
	return pager->width < 16;
}

static bool is_wide(const struct pager *pager)
{
	return pager->width >= 32;
}

static bool is_tall(const struct pager *pager)
{
	return pager->height >= 4;
}

static struct value get(const struct machine *machine, const char *name)
{
	return value_of(machine, name, "");
}

/* The first label that fits beside the figure, else the second. */
static void pair_of(struct pager *pager, const char *label, const char *shorter, const char *figure)
{
	pager_pair(pager, pager_fits(pager, label, figure) ? label : shorter, figure);
}

static void draw_address(struct pager *pager, const struct machine *machine)
{
	const char *address = *machine->address ? machine->address
			      : is_tiny(pager)	? "Offline"
						: "No address";
	const bool with_name =
		pager->width >= 20 && pager_fits(pager, address, machine->address_interface);

	pager_pair(pager, address, with_name ? machine->address_interface : "");
}

/* At the right, beside `other` if there is one. */
static void draw_load_average(struct pager *pager, const struct machine *machine, const char *other)
{
	const struct phrase all =
		phrase("%s %s %s", machine->loads[0], machine->loads[1], machine->loads[2]);
	const struct phrase named = phrase("Load %s", all.text);

	if (other)
		pager_pair(pager, other,
			   *machine->loads[0] && pager_fits(pager, other, named.text) ? named.text
										      : "");
	else if (*machine->loads[0])
		pager_pair(pager, "Load",
			   pager_fits(pager, "Load", all.text) ? all.text : machine->loads[0]);
}

static void draw_host(struct pager *pager, const struct machine *machine)
{
	const bool has_uptime = machine->uptime_s != UNKNOWN,
		   own_row = is_tall(pager) || is_tiny(pager);
	const struct phrase kernel =
		phrase("Linux %.*s", (int)strcspn(machine->kernel, "-+"), machine->kernel);
	struct phrase corner = phrase("up %s", get(machine, "uptime").phrase.text);

	if (!pager_fits(pager, machine->host, corner.text))
		corner = phrase("up %s", phrase_span(machine->uptime_s, false).text);
	if (own_row || !has_uptime)
		corner = phrase("%s",
				*machine->kernel && pager_fits(pager, machine->host, kernel.text) &&
						is_wide(pager)
					? kernel.text
					: "");
	if (*machine->host || *corner.text)
		pager_pair(pager, machine->host, corner.text);
	draw_address(pager, machine);
	if (is_tall(pager) && is_wide(pager) && has_uptime) {
		draw_load_average(pager, machine,
				  phrase("Up %s", get(machine, "uptime").phrase.text).text);
		pager_pair(pager, phrase_time(machine->time, "%A, %-d %B").text,
			   get(machine, "time").phrase.text);
		return;
	}
	if (own_row && has_uptime)
		pair_of(pager, "Uptime", "Up",
			phrase_span(machine->uptime_s, !is_tiny(pager)).text);
	if (is_tall(pager))
		draw_load_average(pager, machine, NULL);
}

/* `more` follows the percentage. */
static void draw_share(struct pager *pager, const char *label, struct value value, const char *more)
{
	if (value.promille != UNKNOWN)
		pager_gauge(pager, label, value.promille,
			    phrase("%*s%s", is_tiny(pager) ? 0 : 4, value.phrase.text, more).text);
}

static void draw_wide_load(struct pager *pager, const struct machine *machine)
{
	const struct value heat = get(machine, "temp");
	const struct phrase used = phrase("%s of %s", get(machine, "mem.used").phrase.text,
					  get(machine, "mem.size").phrase.text);
	const struct phrase load = phrase(*machine->loads[0] ? "load %s" : "%s", machine->loads[0]);
	const char *side = machine->has_heat && !is_tall(pager) ? heat.phrase.text : load.text;

	draw_share(pager, "CPU ", get(machine, "cpu"),
		   phrase("%*s%s", 13 - phrase_cells(side), "", side).text);
	draw_share(pager, "Mem ", get(machine, "mem"), phrase("%13s", used.text).text);
	if (is_tall(pager))
		draw_share(pager, "Swap", get(machine, "swap"),
			   phrase("%8s used", get(machine, "swap.used").phrase.text).text);
	if (machine->has_heat && (is_tall(pager) || machine->cpu_promille == UNKNOWN))
		pager_gauge(pager, "Temp", heat.promille,
			    phrase("%*s%s%13s", 4 - MIN(phrase_cells(heat.phrase.text), 4), "",
				   heat.phrase.text, "")
				    .text);
}

static void draw_load(struct pager *pager, const struct machine *machine)
{
	const struct value cpu = get(machine, "cpu"), memory = get(machine, "mem"),
			   heat = get(machine, "temp");
	const bool heat_beside =
		machine->has_heat && cpu.promille != UNKNOWN && !is_tall(pager) && !is_tiny(pager);

	if (is_wide(pager)) {
		draw_wide_load(pager, machine);
		return;
	}
	if (heat_beside)
		pager_pair(pager, phrase("CPU %4s", cpu.phrase.text).text, heat.phrase.text);
	else
		draw_share(pager, "CPU", cpu, "");
	if (heat_beside && memory.promille != UNKNOWN) {
		pager_text(pager, 0, pager->width, phrase("Mem %4s", memory.phrase.text).text);
		pager_bar(pager, 9, pager->width - 9, memory.promille);
		pager_end_row(pager);
	} else {
		draw_share(pager, "Mem", memory, "");
	}
	if (is_tall(pager) && memory.promille != UNKNOWN && !is_tiny(pager))
		pair_of(pager, "Free mem", "Free",
			phrase("%s/%s", get(machine, "mem.free").phrase.text,
			       get(machine, "mem.size").phrase.text)
				.text);
	if (machine->has_heat && !heat_beside)
		pair_of(pager, "Temperature",
			!is_tiny(pager)				     ? "Temp"
			: pager_fits(pager, "CPU", heat.phrase.text) ? "CPU"
								     : "",
			heat.phrase.text);
	else if (is_tall(pager) && !is_tiny(pager))
		draw_share(pager, "Swp", get(machine, "swap"), "");
}

/* The room is that beside the widest figure, so that the name does not change with the figure. */
static struct phrase disk_label(const struct machine *machine, const struct disk *disk, int room)
{
	const struct phrase name = disk_name(machine, disk, MAX(room, NAME_LEAST));

	return !strcmp(name.text, "/") && room >= 6 ? phrase("Disk /") : name;
}

static void draw_disk(struct pager *pager, const struct machine *machine, const struct disk *disk,
		      int count)
{
	const int percent = disk_percent(disk), name_room = pager->width - 29;
	const struct phrase free = phrase_size(disk->space.free);
	const struct phrase both =
		phrase(is_wide(pager) ? "%3d%% %4s free" : "%d%% %s", percent, free.text);
	const int widest = (int)strlen(is_wide(pager) ? "999G free of 999G" : "999G free");
	struct phrase figure = phrase("%s free", free.text),
		      label = disk_label(machine, disk, name_room);

	if (is_tiny(pager)) {
		pager_keep_together(pager, 2);
		pager_pair(pager, disk_label(machine, disk, pager->width).text, "");
		pager_pair(pager, phrase("%d%%", percent).text, free.text);
		return;
	}
	if (name_room >= 8 && 2 * count > pager->height) {
		pager_text(pager, 0, name_room, label.text);
		pager_text(pager, name_room + 1, 1, "[");
		pager_bar(pager, name_room + 2, 11, 10 * percent);
		pager_pair(pager, "", phrase("] %s", both.text).text);
		return;
	}
	if (pager->height == 1 || is_wide(pager))
		figure = pager->height > 1 ? phrase("%s free of %s", free.text,
						    phrase_size(disk->space.size).text)
					   : both;
	pager_keep_together(pager, 2);
	pager_pair(pager, disk_label(machine, disk, pager->width - widest - 1).text, figure.text);
	if (pager->height > 1)
		pager_gauge(pager, "", 10 * percent, phrase("%3d%%", percent).text);
	if (count == 1 && is_tall(pager)) {
		pager_pair(pager, "Used", phrase_size(disk->space.used).text);
		pager_pair(pager, "Size", phrase_size(disk->space.size).text);
	}
}

/* Nobody stores anything on these, but one that fills still alerts. */
static bool is_of_the_system(const struct disk *disk)
{
	static const struct list paths = { 3, { "/boot", "/boot/*", "/efi" } };

	return list_matches(&paths, disk->path) || !strncmp(disk->device, "zram", 4);
}

static bool has_page(const struct config *config, const struct disk *disk)
{
	const bool is_chosen = config->disks.count > 0;
	const bool is_wanted = is_chosen ? !disk->is_pool : !is_of_the_system(disk);

	return disk->listed && is_wanted && (disk->known || disk->trouble != DISK_WELL) &&
	       !disk_is_hidden(config, disk);
}

static void draw_without_share(struct pager *pager, const struct machine *machine,
			       const struct disk *disk)
{
	static const char *const words[DISK_TROUBLES] = {
		[DISK_NOT_MOUNTED] = "no mount", [DISK_GONE] = "gone",
		[DISK_READ_ONLY] = "errors",	 [DISK_ERRORS] = "errors",
		[DISK_SILENT] = "silent",
	};
	const struct phrase free =
		phrase(is_tiny(pager) ? "%s" : "%s free", phrase_size(disk->space.free).text);
	const char *word = disk->known ? free.text : words[disk->trouble];

	pager_pair(pager,
		   disk_label(machine, disk,
			      pager->width - (is_tiny(pager) ? 0 : (int)strlen("999G free ")))
			   .text,
		   word);
}

static void draw_disks(struct pager *pager, const struct machine *machine)
{
	int count = 0;

	for (int i = 0; i < machine->disks.count; i++)
		count += has_page(machine->config, &machine->disks.items[i]);
	FOR_EACH(const struct disk, disk, machine->disks) {
		if (!has_page(machine->config, disk) || pager->page >= PAGES_MAX - PAGES_SPARED)
			continue;
		if (disk->known && !disk->partial)
			draw_disk(pager, machine, disk, count);
		else
			draw_without_share(pager, machine, disk);
	}
}

static void draw_way(struct pager *pager, const struct machine *machine, const char *name,
		     const char *label, enum direction way)
{
	const struct value rate = value_of(machine, way == INWARD ? "net.in" : "net.out", name);
	const struct phrase figure =
		phrase("%s %7s", way == INWARD ? "in " : "out", rate.phrase.text);

	if (is_tiny(pager))
		pager_pair(pager, way == INWARD ? "In" : "Out",
			   phrase("%.*s", (int)strcspn(rate.phrase.text, "B/"), rate.phrase.text)
				   .text);
	else if (is_wide(pager) || is_tall(pager))
		pager_gauge(
			pager,
			phrase("%s%s%s", label, *label ? " " : "", way == INWARD ? "In " : "Out")
				.text,
			MAX(rate.promille, 0), phrase("%7s", rate.phrase.text).text);
	else
		pager_pair(pager, label,
			   pager_fits(pager, label, figure.text)
				   ? figure.text
				   : phrase("%s %4.*s", way == INWARD ? "in" : "out",
					    (int)strcspn(rate.phrase.text, "B/"), rate.phrase.text)
					     .text);
}

static void draw_interface(struct pager *pager, const struct machine *machine, const char *name,
			   bool alone)
{
	const struct interface *interface = machine_interface(machine, name);
	const bool headed = is_tall(pager) || (is_tiny(pager) && !alone);
	const char *label = headed ? "" : alone && !is_wide(pager) ? "Net" : name;
	struct phrase totals;

	if (!interface)
		return;
	if (interface->down) {
		pager_pair(pager, name, is_tiny(pager) ? "down" : "no link");
		return;
	}
	pager_keep_together(pager, 2 + 2 * headed);
	if (headed)
		pager_pair(pager, pager_fits(pager, "Network", name) ? "Network" : name,
			   pager_fits(pager, "Network", name) ? name : "");
	draw_way(pager, machine, name, label, INWARD);
	draw_way(pager, machine, name, label, OUTWARD);
	totals = phrase(is_wide(pager) ? "%s in, %s out" : "%s/%s",
			phrase_size(interface->bytes[INWARD]).text,
			phrase_size(interface->bytes[OUTWARD]).text);
	if (is_tall(pager) && !is_tiny(pager))
		pager_pair(pager, "Total", totals.text);
}

static void draw_network(struct pager *pager, const struct machine *machine)
{
	const struct list *chosen = &machine->config->interfaces;

	if (chosen->count == 0)
		draw_interface(pager, machine, machine->main_interface, true);
	for (int i = 0; i < chosen->count; i++)
		draw_interface(pager, machine, chosen->items[i], false);
}

static void draw_arrays(struct pager *pager, const struct machine *machine)
{
	for (int i = 0; i < machine->arrays.count; i++) {
		const struct array *array = &machine->arrays.items[i];

		pair_of(pager, phrase("%s %s", array->kind, array->name).text, array->name,
			array->state);
	}
}

/* How many are well, or the worst if it has any bad news; and the hottest. */
static void draw_smart(struct pager *pager, const struct machine *machine)
{
	const struct drive *worst = machine_worst_drive(machine),
			   *hottest = machine_hottest_drive(machine);
	int count = 0, known = 0, well = 0;

	FOR_EACH(const struct drive, drive, machine->drives) {
		if (config_ignores(machine->config, "smart", drive->name))
			continue;
		count++;
		known += *drive->state != '\0';
		well += !strcmp(drive->state, "ok");
	}
	if (!worst || known == 0)
		return;
	if (worst->failing || worst->bad > 0)
		pair_of(pager, phrase("SMART %s", worst->name).text, worst->name, worst->state);
	else
		pager_pair(pager, "SMART",
			   phrase(is_tiny(pager) ? "%d/%d ok" : "%d of %d ok", well, count).text);
	if (hottest)
		pair_of(pager, phrase("Hottest %s", hottest->name).text, hottest->name,
			phrase_heat(1000 * hottest->celsius, machine->config->fahrenheit).text);
}

static void draw_battery(struct pager *pager, const struct battery *battery, const char *name)
{
	const char *label = is_tiny(pager) ? "Bat" : name;
	struct phrase left = phrase("%d min", battery->minutes);

	pager_keep_together(pager, 2);
	if (battery->percent == UNKNOWN)
		pager_pair(pager, label, "");
	else
		pager_gauge(pager, label, 10 * battery->percent,
			    phrase("%d%%", battery->percent).text);
	if (!pager_fits(pager, battery->state, left.text))
		left = phrase_span(60 * (int64_t)battery->minutes, false);
	if (battery->minutes != UNKNOWN)
		pair_of(pager, battery->state, "Left", left.text);
	else
		pair_of(pager, "State", "", battery->state);
}

/* A UPS goes by its name if it is not the only battery. */
static void draw_batteries(struct pager *pager, const struct machine *machine)
{
	const bool are_several = machine->battery.present + machine->upses.count > 1;

	if (machine->battery.present)
		draw_battery(pager, &machine->battery, "Battery");
	FOR_EACH(const struct ups, ups, machine->upses) {
		if (ups->battery.present)
			draw_battery(pager, &ups->battery, are_several ? ups->address.name : "UPS");
	}
}

/* No seconds, which would be sent all day. */
static void draw_time(struct pager *pager, const struct machine *machine)
{
	static const char *const sides[][4] = { { "%a", "%-d", "%b", "%Y" },
						{ "%A", "%-d %B", "%Y", "%Z" } };
	static const int columns[][5] = { { 0, 4, 7, 8, 12 }, { 1, 5, 9, 11, 15 } };
	const struct phrase clock = phrase_time(machine->time, "%R");
	const bool wide = is_wide(pager);

	if (pager->height == 4 && pager->width >= 20) {
		for (int i = 0; i < 5 && clock.text[i]; i++)
			pager_digit(pager, columns[wide][i], clock.text[i] - '0');
		for (int row = 0; row < 4; row++)
			pager_pair(pager, "", phrase_time(machine->time, sides[wide][row]).text);
	} else if (pager->height == 1) {
		pager_centre(
			pager,
			phrase_time(machine->time, is_tiny(pager) ? "%R" : "%a %-d %b %R").text);
	} else {
		if (is_tall(pager))
			pager_end_row(pager);
		pager_centre(pager, clock.text);
		pager_centre(pager, phrase_time(machine->time, is_tiny(pager) ? "%-d %b"
							       : wide	      ? "%A, %-d %B %Y"
									      : "%a %-d %b %Y")
					    .text);
	}
}

const struct layout layouts[] = {
	{ "host", draw_host },	       { "load", draw_load },	{ "disks", draw_disks },
	{ "arrays", draw_arrays },     { "smart", draw_smart }, { "network", draw_network },
	{ "battery", draw_batteries }, { "time", draw_time },	{ 0 },
};

void layouts_draw(struct pager *pager, const struct machine *machine)
{
	const struct config *config = machine->config;

	for (int i = 0; i < config->screen_count; i++) {
		const struct config_screen *screen = &config->screens[i];
		const struct entry *row = NULL;

		if (!screen->section)
			layouts[screen->built_in].draw(pager, machine);
		while (screen->section &&
		       (row = ini_next(&config->ini, screen->section, "Row", row)))
			row_draw(pager, machine, row->value);
		pager_end_page(pager);
	}
}
