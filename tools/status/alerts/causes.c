#include "tools/status/alerts/causes.h"

#include "tools/status/disk_names.h"

enum {
	/* How far below its threshold a figure must fall. */
	MARGIN_PERCENT = 2,
	MARGIN_CELSIUS = 5,
	MARGIN_DRIVE_CELSIUS = 2,
	/* Where it takes the display again. */
	GRAVE_PERCENT = 99,
	GRAVE_CELSIUS = 10, /* above the threshold */
	GRAVE_CHARGE = 20,
	GRAVE_MINUTES = 5,
	/* How long heat must last. */
	BOOST_MS = 3800,
	LONG_BOOST_MS = 28000,
	/* A UPS's driver may restart, or find its USB port again. */
	UPS_PAUSE_MS = 18000,
};

enum kind {
	FULL,
	NOT_MOUNTED,
	SILENT,
	GONE,
	READ_ONLY,
	DISK_ERRS,
	DEGRADED,
	ARRAY_ERRS,
	FAILING,
	BAD_SECTORS,
	HOT_DRIVE,
	FAILED,
	HOT,
	UNDERVOLTAGE,
	ON_BATTERY,
	UPS_FAULT,
	UPS_SILENT,
	NO_ADDRESS,
	NO_LINK,
	TOO_HIGH,
	TOO_LOW,
	VALUE_FAILS,
	REFUSED,
};

static const struct alert_kind kinds[] = {
	[FULL] = { "disk", "Disk nearly full", "Full", .of_a_disk = true, .wavers = true },
	[NOT_MOUNTED] = { "mount", "Disk not mounted", "No mount", .of_a_disk = true },
	[SILENT] = { "mount", "Disk is silent", "Silent", .of_a_disk = true },
	[GONE] = { "mount", "Disk is gone", "Gone", .of_a_disk = true },
	[READ_ONLY] = { "mount", "Now read-only", "Now r/o", .of_a_disk = true },
	[DISK_ERRS] = { "mount", "Disk errors", "Errors", .of_a_disk = true },
	[DEGRADED] = { "array", "Array degraded", "Degraded" },
	[ARRAY_ERRS] = { "array", "Disk errors", "Errors" },
	[FAILING] = { "smart", "Disk is failing", "Failing" },
	[BAD_SECTORS] = { "smart", "New bad sectors", "Bad disk", .wavers = true },
	[HOT_DRIVE] = { "smart", "Disk too hot", "Too hot", .wavers = true },
	[FAILED] = { "unit", "Unit failed", "Failed" },
	[HOT] = { "heat", "Overheating", "Too hot", .wavers = true },
	[UNDERVOLTAGE] = { "voltage", "Undervoltage", "Low volt" },
	[ON_BATTERY] = { "battery", "On battery", "Battery", .always_news = true, .wavers = true },
	[UPS_FAULT] = { "battery", "UPS trouble", "UPS" },
	[UPS_SILENT] = { "battery", "UPS is silent", "No UPS" },
	[NO_ADDRESS] = { "address", "Address lost", "Offline" },
	[NO_LINK] = { "address", "Link lost", "No link" },
	[TOO_HIGH] = { "value", "Value too high", "Too high", .wavers = true },
	[TOO_LOW] = { "value", "Value too low", "Too low", .wavers = true },
	[VALUE_FAILS] = { "value", "Value fails", "Fails" },
	[REFUSED] = { "power", "Logind refuses", "Refused", .always_news = true },
};

struct judge {
	struct alerts *alerts;
	const struct machine *machine;
	const struct config *config;
	uint64_t now;
};

const char *causes_kind_near(const char *word)
{
	const char *near = NULL;

	/* A pattern is meant as it stands, and so is a unit such as smartd. */
	if (strpbrk(word, "*?[:") || word[strlen(word) - 1] == 'd')
		return NULL;
	for (size_t i = 0; i < COUNT(kinds); i++) {
		if (name_distance(word, kinds[i].name) <= (near ? 0 : 1))
			near = kinds[i].name;
	}
	return near;
}

static void notice_after(const struct judge *judge, int settle_ms, enum kind kind,
			 const char *subject, const char *detail, int severity)
{
	const struct cause cause = { &kinds[kind], subject, detail, severity, settle_ms };

	if (!config_ignores(judge->config, kinds[kind].name, subject))
		alerts_notice(judge->alerts, cause, judge->now);
}

static void notice(const struct judge *judge, enum kind kind, const char *subject,
		   const char *detail, int severity)
{
	notice_after(judge, SETTLE_MS, kind, subject, detail, severity);
}

/* An alert lasts until its figure is `margin` below where it began. */
static int threshold(const struct judge *judge, enum kind kind, const char *subject, int begins,
		     int margin)
{
	return alerts_has_raised(judge->alerts, &kinds[kind], subject) ? begins - margin : begins;
}

static void judge_arrays(const struct judge *judge)
{
	FOR_EACH(const struct array, array, judge->machine->arrays) {
		if (array->trouble == ARRAY_ERRORS)
			notice(judge, ARRAY_ERRS, array->name, array->detail, array->severity);
		else if (array->trouble != ARRAY_WELL)
			notice(judge, DEGRADED, array->name, array->detail,
			       array->severity + (array->trouble == ARRAY_BEYOND_USE
							  ? SEVERITY_BEYOND_USE
							  : 0));
	}
}

/* A disk that is seen only in part is at least as full as it seems. */
static void judge_space(const struct judge *judge, const struct disk *disk)
{
	const int percent = disk_percent(disk);
	const struct phrase figure = disk->partial
					     ? phrase("%s free", phrase_size(disk->space.free).text)
					     : phrase("%d%%", percent);

	if (percent >=
	    threshold(judge, FULL, disk->path, judge->config->full_percent, MARGIN_PERCENT))
		notice(judge, FULL, disk->path, figure.text,
		       (percent >= GRAVE_PERCENT) + (disk->space.free == 0));
}

static bool is_watched(const struct judge *judge, const struct disk *disk, enum kind kind)
{
	return disk->listed && !disk_is_ignored(judge->machine, disk, kinds[kind].name);
}

static void judge_mounts(const struct judge *judge)
{
	static const enum kind kind_of[DISK_TROUBLES] = {
		[DISK_NOT_MOUNTED] = NOT_MOUNTED, [DISK_SILENT] = SILENT,    [DISK_GONE] = GONE,
		[DISK_READ_ONLY] = READ_ONLY,	  [DISK_ERRORS] = DISK_ERRS,
	};

	FOR_EACH(const struct disk, disk, judge->machine->disks) {
		if (disk->trouble != DISK_WELL && is_watched(judge, disk, kind_of[disk->trouble]))
			notice(judge, kind_of[disk->trouble], disk->path, NULL, 0);
	}
}

static void judge_spaces(const struct judge *judge)
{
	FOR_EACH(const struct disk, disk, judge->machine->disks) {
		if (disk->known && !disk->may_fill && is_watched(judge, disk, FULL))
			judge_space(judge, disk);
	}
}

/* Bad sectors are news again whenever they have doubled. */
static void judge_drive(const struct judge *judge, const struct drive *drive)
{
	const int hot =
		drive->spins ? judge->config->hot_disk_celsius : judge->config->hot_ssd_celsius;
	int doublings = 0;

	while (drive->new_bad >> doublings > 1)
		doublings++;
	if (drive->failing)
		notice(judge, FAILING, drive->name, NULL, 0);
	else if (drive->new_bad > 0)
		notice(judge, BAD_SECTORS, drive->name, drive->state, doublings);
	if (drive->celsius != UNKNOWN &&
	    drive->celsius >= threshold(judge, HOT_DRIVE, drive->name, hot, MARGIN_DRIVE_CELSIUS))
		notice(judge, HOT_DRIVE, drive->name,
		       phrase_heat(1000 * drive->celsius, judge->config->fahrenheit).text,
		       drive->celsius >= hot + GRAVE_CELSIUS);
}

/* A processor boosts for a few seconds, and for longer if it was made for that heat. */
static void judge_heat(const struct judge *judge)
{
	const struct machine *machine = judge->machine;
	const int hot = judge->config->hot_celsius;
	const bool grave = machine->millidegrees >= 1000 * (hot + GRAVE_CELSIUS);

	if (machine->has_heat &&
	    machine->millidegrees >= 1000 * threshold(judge, HOT, "CPU", hot, MARGIN_CELSIUS))
		notice_after(judge, machine->within_own_limit && !grave ? LONG_BOOST_MS : BOOST_MS,
			     HOT, "CPU",
			     phrase_heat(machine->millidegrees, judge->config->fahrenheit).text,
			     grave);
}

/* "87% 12 min", or as much of it as is known. */
static struct phrase charge_of(const struct battery *battery)
{
	const struct phrase percent = phrase("%d%%", battery->percent),
			    left = phrase("%d min", battery->minutes);

	if (battery->minutes == UNKNOWN)
		return battery->percent == UNKNOWN ? phrase("unknown") : percent;
	return battery->percent == UNKNOWN ? left : phrase("%s %s", percent.text, left.text);
}

static int gravity_of(const struct battery *battery)
{
	return (battery->percent != UNKNOWN && battery->percent <= GRAVE_CHARGE) +
	       (battery->minutes != UNKNOWN && battery->minutes <= GRAVE_MINUTES);
}

/* Two may have one name, on different hosts. */
static struct phrase name_of_ups(const struct machine *machine, const struct ups *ups)
{
	FOR_EACH(const struct ups, other, machine->upses) {
		if (other != ups && !strcmp(other->address.name, ups->address.name))
			return phrase("%s@%s", ups->address.name, ups->address.host);
	}
	return phrase("%s", ups->address.name);
}

static void judge_ups(const struct judge *judge, const struct ups *ups)
{
	/* The gravest comes last. */
	static const struct choice faults[] = {
		{ "alarm", UPS_ALARM },	      { "battery low", UPS_LOW },
		{ "battery worn", UPS_WORN }, { "no battery", UPS_NO_BATTERY },
		{ "bypassed", UPS_BYPASSED }, { "overloaded", UPS_OVERLOADED },
		{ "is off", UPS_OFF },	      { "shuts down", UPS_SHUTTING_DOWN },
	};
	const struct phrase name = name_of_ups(judge->machine, ups);
	const bool low_is_explained = ups->flags & (UPS_ON_BATTERY | UPS_CALIBRATING);
	const unsigned int flags =
		low_is_explained ? ups->flags & ~(unsigned int)UPS_LOW : ups->flags;
	int worst = (int)COUNT(faults) - 1;

	while (worst >= 0 && !(flags & (unsigned int)faults[worst].value))
		worst--;
	if (ups->battery.in_use)
		notice_after(judge, 0, ON_BATTERY, name.text, charge_of(&ups->battery).text,
			     gravity_of(&ups->battery) + ((ups->flags & UPS_LOW) != 0));
	if (worst >= 0)
		notice(judge, UPS_FAULT, name.text, faults[worst].name, worst);
	if (ups->expected && flags & UPS_UNREACHED)
		notice_after(judge, UPS_PAUSE_MS, UPS_SILENT, name.text, NULL, 0);
}

static void judge_power(const struct judge *judge)
{
	const struct machine *machine = judge->machine;

	if (machine->undervoltage)
		notice_after(judge, 0, UNDERVOLTAGE, "Check the supply", NULL, 0);
	if (machine->battery.in_use)
		notice(judge, ON_BATTERY, "Charge", charge_of(&machine->battery).text,
		       gravity_of(&machine->battery));
	FOR_EACH(const struct ups, ups, machine->upses)
		judge_ups(judge, ups);
}

/* Of a bridge, the port whose cable to look at; else "". */
static struct phrase dead_port_of(const struct machine *machine, const char *name)
{
	const struct netdev *bridge = netdevs_find(&machine->netdevs, name);

	FOR_EACH(const struct netdev, port, machine->netdevs.list) {
		if (bridge && !port->cabled && netdev_is_uplink_of(port, bridge))
			return phrase("at %s", port->name);
	}
	return (struct phrase){ "" };
}

static void judge_network(const struct judge *judge)
{
	const struct machine *machine = judge->machine;
	const char *offline = *machine->address ? "" : machine->last_interface;

	if (*offline)
		notice(judge, NO_ADDRESS, offline, dead_port_of(machine, offline).text, 0);
	for (int i = 0; i < machine->unplugged.count; i++) {
		const char *name = machine->unplugged.items[i];

		if (strcmp(name, offline) != 0)
			notice(judge, NO_LINK, name, dead_port_of(machine, name).text, 0);
	}
}

/* "" if it gave what it should. */
static struct phrase failure_of(const struct own_value *value, const struct job *job,
				bool is_number)
{
	if (job->late)
		return phrase("no answer");
	if (job->status)
		return *value->file ? phrase("no file") : phrase("exit %d", job->status);
	return phrase("%s", !is_number && value_has_threshold(value) ? "no number" : "");
}

/* A second look would only find the same run's answer. */
static void judge_value(const struct judge *judge, const struct own_value *value,
			const struct job *job)
{
	const char *line = job_line(job) + strspn(job_line(job), " ");
	int size;
	const double number = phrase_number(line, &size);
	const bool is_number = !isnan(number);
	const struct phrase figure = phrase("%.*s", MIN(size, 15), line),
			    failure = failure_of(value, job, is_number);

	if (number > value->above)
		notice_after(judge, 0, TOO_HIGH, value->name, figure.text, 0);
	else if (number < value->below)
		notice_after(judge, 0, TOO_LOW, value->name, figure.text, 0);
	else if (value->alerts_on_failure && job->has_run && *failure.text)
		notice_after(judge, 0, VALUE_FAILS, value->name, failure.text, 0);
}

/* A wait-online unit fails at every boot of a machine with an unused network port. */
static bool is_excused(const struct config *config, const char *unit)
{
	const char *suffix = strrchr(unit, '.');
	const bool is_service = suffix && !strcmp(suffix, ".service");

	if (strstr(unit, "-wait-online.") || strstr(unit, "-wait-online@"))
		return true;
	return is_service && config_ignores(config, kinds[FAILED].name,
					    phrase("%.*s", (int)(suffix - unit), unit).text);
}

static void judge_units(const struct judge *judge)
{
	FOR_EACH(const struct unit, unit, judge->machine->failed) {
		if (!is_excused(judge->config, unit->name))
			notice_after(judge, 0, FAILED, unit->name, NULL, 0);
	}
}

void causes_judge(struct alerts *alerts, struct machine *machine, uint64_t now)
{
	const struct judge judge = { alerts, machine, machine->config, now };

	/* Of those that come together, the first is shown first. */
	if (machine->config->alerts && !machine_is_booting(machine)) {
		judge_arrays(&judge);
		judge_mounts(&judge);
		FOR_EACH(const struct drive, drive, machine->drives)
			judge_drive(&judge, drive);
		judge_power(&judge);
		judge_heat(&judge);
		judge_network(&judge);
		judge_spaces(&judge);
		for (int i = 0; i < machine->config->value_count; i++)
			judge_value(&judge, &machine->config->values[i], &machine->values[i]);
		judge_units(&judge);
		machine->undervoltage = false;
	}
	if (*machine->refusal)
		notice_after(&judge, 0, REFUSED, machine->refusal, NULL, 0);
	*machine->refusal = '\0';
	alerts_age(alerts, now);
}
