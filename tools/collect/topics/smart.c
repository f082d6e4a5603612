/*
 * The disks' own opinion of their health, through smartctl.
 *
 * "-n standby" leaves a sleeping disk asleep, but any question may restart the timer of one that is
 * about to sleep. So a disk is asked only if someone else has used it since the last question, or
 * after it has been idle for half a day. In between, its last answer is carried over. NVMe has no
 * such timer.
 */
#include "tools/base/drives.h"
#include "tools/collect/topics.h"

/* smartctl's exit statuses. The last two are ours, given after -n. */
enum { BAD_FLAGS = 1, ASLEEP = 3, HIDES_ITS_SLEEP = 5 };

struct drive {
	const char *folder, *name;
	struct phrase identity;
	int64_t sectors, asked_at, heard_at;
	const char *verdict;
	int64_t celsius, bad, least_bad;
};

/* SMART's own commands do not count here. */
static int64_t sectors_moved(const char *folder)
{
	enum { READ = 2, WRITTEN = 6 };
	struct phrase line = file_line(folder, "stat");
	char *at = line.text;
	uint64_t sum = 0;

	for (int i = 0; i <= WRITTEN; i++) {
		const uint64_t count = strtoull(at, &at, 10);

		sum += i == READ || i == WRITTEN ? count : 0;
	}
	return (int64_t)(sum & INT64_MAX / 4);
}

static bool is_nvme(const struct drive *drive)
{
	return !strncmp(drive->name, "nvme", 4);
}

static bool is_on_usb(const char *folder)
{
	char *path = realpath(folder, NULL);
	const bool usb = path && strstr(path, "/usb");

	free(path);
	return usb;
}

/* Finding the type out may itself wake a disk. It is harmless where nothing spins. */
static const char *type_of(const struct drive *drive)
{
	if (is_nvme(drive))
		return "nvme";
	if (is_on_usb(drive->folder))
		return drive_spins(drive->folder) ? "sat" : "auto";
	return strncmp(file_line(drive->folder, "device/vendor").text, "ATA", 3) ? "scsi" : "sat";
}

static struct run ask_when(const struct collector *collector, const struct drive *drive,
			   const char *when)
{
	const struct phrase node = phrase("/dev/%s", drive->name);
	const char *const words[] = { "smartctl",     "--json=g", "-n", when,	   "-d",
				      type_of(drive), "-H",	  "-A", node.text, NULL };

	return run_tool(collector, drive->name, words);
}

static struct run ask(const struct collector *collector, const struct drive *drive)
{
	const struct run run = ask_when(collector, drive, "standby,3,5");

	if (run.status == HIDES_ITS_SLEEP && !drive_spins(drive->folder))
		return ask_when(collector, drive, "never");
	/* Before 7.3 there is no second number, and without it a disk behind USB may be woken. */
	if (run.status == BAD_FLAGS && !is_on_usb(drive->folder))
		return ask_when(collector, drive, "standby,3");
	return run;
}

/* What follows "json.KEY = " in smartctl's flat JSON, or "". */
static const char *value_in(const char *output, const char *key)
{
	const struct phrase start = phrase("json.%s = ", key);

	for (const char *at = output; (at = strstr(at, start.text)); at++) {
		if (at == output || at[-1] == '\n')
			return at + strlen(start.text);
	}
	return "";
}

static int64_t number_in(const char *output, const char *key)
{
	const char *value = value_in(output, key);
	const int64_t number = strtoll(value + (*value == '"'), NULL, 10);

	return CLAMP(number, 0, INT32_MAX);
}

/* Attributes go by their names, since some makers give these numbers other meanings. */
static int64_t bad_sectors_in(const char *output)
{
	enum { ATTRIBUTES_MOST = 30 };
	static const char *const names[] = { "\"Reallocated_Sector_Ct\"",
					     "\"Current_Pending_Sector\"",
					     "\"Offline_Uncorrectable\"", NULL };
	int64_t counts[COUNT(names)] = { 0 };

	for (int i = 0; i < ATTRIBUTES_MOST; i++) {
		const struct phrase row = phrase("ata_smart_attributes.table[%d]", i);
		const char *name = value_in(output, phrase("%s.name", row.text).text);

		for (size_t k = 0; names[k]; k++) {
			if (!strncmp(name, names[k], strlen(names[k])))
				counts[k] =
					number_in(output, phrase("%s.raw.string", row.text).text);
		}
	}
	/* The last two mostly count the same sectors. */
	return counts[0] + MAX(counts[1], counts[2]) + number_in(output, "scsi_grown_defect_list") +
	       number_in(output, "nvme_smart_health_information_log.media_errors");
}

static void take_answer(struct drive *drive, const struct run *run)
{
	const char *passed =
		run->status == RUN_LATE ? "" : value_in(run->output, "smart_status.passed");
	const bool was_heard = drive->heard_at > 0;

	if (*passed) {
		drive->verdict = strncmp(passed, "true", 4) ? "failing" : "ok";
		drive->heard_at = drive->asked_at;
		drive->celsius = number_in(run->output, "temperature.current");
		drive->bad = bad_sectors_in(run->output);
		drive->least_bad = was_heard ? MIN(drive->least_bad, drive->bad) : drive->bad;
	} else if (run->status == ASLEEP) {
		drive->verdict = was_heard ? drive->verdict : "asleep";
	} else if (strcmp(drive->verdict, "failing") != 0) {
		drive->verdict = run->status == HIDES_ITS_SLEEP ? "hidden" : "none";
		drive->verdict = run->status == RUN_LATE ? "hangs" : drive->verdict;
	}
}

static struct drive recall(const char *folder, const struct facts *old)
{
	struct drive drive = { folder, file_name(folder), .sectors = -1, .verdict = "asleep" };
	const struct fact *fact = facts_find(old, "drive", drive.name);

	drive.identity = drive_identity(folder);
	if (!fact || strcmp(fact->fields[DRIVE_IDENTITY], drive.identity.text) != 0)
		return drive;
	drive.sectors = fact_number(fact, DRIVE_SECTORS);
	drive.asked_at = fact_number(fact, DRIVE_ASKED_AT);
	drive.heard_at = fact_number(fact, DRIVE_HEARD_AT);
	drive.verdict = fact->fields[DRIVE_VERDICT];
	drive.celsius = fact_number(fact, DRIVE_CELSIUS);
	drive.bad = fact_number(fact, DRIVE_BAD);
	drive.least_bad = fact_number(fact, DRIVE_LEAST_BAD);
	return drive;
}

/* Opening a disk that the kernel has suspended would resume it. */
static bool is_due(const struct drive *drive, int64_t now)
{
	if (!strcmp(file_line(drive->folder, "device/power/runtime_status").text, "suspended"))
		return false;
	return is_nvme(drive) || sectors_moved(drive->folder) != drive->sectors ||
	       now - drive->asked_at >= DRIVE_IDLE_S;
}

/* False if there is no smartctl. */
static bool collect_drive(FILE *out, const struct collector *collector, struct drive drive)
{
	const int64_t now = MAX(facts_uptime(collector->root), 1);

	if (is_due(&drive, now)) {
		const struct run run = ask(collector, &drive);

		if (run.status == RUN_MISSING) {
			FACT(out, "gap",
			     "the disks' health, because smartctl is not installed. Install smartmontools.");
			return false;
		}
		drive.asked_at = now;
		drive.sectors = sectors_moved(drive.folder);
		take_answer(&drive, &run);
	}
	FACT(out, "drive", drive.name, drive.identity.text, FIGURE(drive.sectors),
	     FIGURE(drive.asked_at), FIGURE(drive.heard_at), drive.verdict, FIGURE(drive.celsius),
	     FIGURE(drive.bad), FIGURE(drive.least_bad));
	return true;
}

void collect_smart(FILE *out, const void *context)
{
	const struct collector *collector = context;
	struct facts old = facts_read(collector->root, TOPIC_SMART, true);
	glob_t found = drives_find(collector->root);

	for (size_t i = 0; i < found.gl_pathc; i++) {
		if (drive_is_there(found.gl_pathv[i]) &&
		    !collect_drive(out, collector, recall(found.gl_pathv[i], &old)))
			break;
	}
	globfree(&found);
	facts_release(&old);
}
