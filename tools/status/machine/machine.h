/* What is known of the machine. A reader in this folder fills each part. */
#pragma once

#include "tools/base/facts.h"
#include "tools/base/mounts.h"
#include "tools/base/ups_address.h"
#include "tools/status/config.h"
#include "tools/status/machine/gaps.h"
#include "tools/status/machine/history.h"
#include "tools/status/machine/job.h"
#include "tools/status/machine/netdevs.h"

enum { UNKNOWN = -1, INTERFACES_MAX = 512 };

enum disk_trouble {
	DISK_WELL,
	DISK_NOT_MOUNTED,
	DISK_GONE,
	DISK_READ_ONLY,
	DISK_ERRORS,
	DISK_SILENT,
	DISK_TROUBLES
};

struct disk {
	char path[PHRASE_SIZE];
	size_t path_size; /* of its mount point, which for a row's path is not all of it */
	char key[64];	  /* see disk_key() */
	bool listed;	  /* on the screen, and watched; else only a row asks for it */
	bool far;	  /* asking may hang, so a job does it */
	int idle_s;	  /* as its mount has it */
	bool pooled;	  /* it is on ZFS */
	bool is_pool;	  /* a whole one, of ZFS or LVM, whose name is its key */
	bool is_union;	  /* of other disks, by mergerfs or Unraid */
	bool may_fill;	  /* it is read-only, or one of those others */
	bool known;
	char device[32]; /* the kernel's name for it, or "" */
	char label[40];	 /* its file system's, or "" */
	enum disk_trouble trouble;
	bool partial; /* it holds more than can be seen, so only its free space is right */
	int error;    /* why its space is not known, or 0 */
	struct space space;
};

struct far_disk {
	char path[PHRASE_SIZE];
	bool in_use;
	struct job job;
};

enum direction { INWARD, OUTWARD, DIRECTIONS };

struct interface {
	char name[IF_NAMESIZE];
	bool down;
	uint64_t counters[DIRECTIONS];	 /* the kernel's */
	uint64_t bytes[DIRECTIONS];	 /* the same, but for a bridge */
	int64_t rates[DIRECTIONS], peak; /* bytes a second, or UNKNOWN */
};

enum array_trouble { ARRAY_WELL, ARRAY_ERRORS, ARRAY_DEGRADED, ARRAY_BEYOND_USE };

struct array {
	char name[64];
	const char *kind;
	char state[32];
	int members; /* of an LVM RAID */
	enum array_trouble trouble;
	int severity;	 /* of that; it rises with each further failure */
	char detail[32]; /* for the alert */
};

/* A piece of hardware, where a disk is a file system. */
struct drive {
	char name[32];
	char state[24]; /* "" if nothing is known */
	bool spins, failing;
	int celsius;
	int64_t bad, new_bad; /* sectors; those since the boot */
};

struct battery {
	bool present, in_use;
	int percent, minutes;
	char state[16];
};

enum ups_flag {
	UPS_ON_MAINS = 1 << 0,
	UPS_CHARGING = 1 << 1,
	UPS_CALIBRATING = 1 << 2,
	UPS_ON_BATTERY = 1 << 3,
	UPS_LOW = 1 << 4,
	UPS_SHUTTING_DOWN = 1 << 5,
	UPS_WORN = 1 << 6,
	UPS_NO_BATTERY = 1 << 7,
	UPS_OVERLOADED = 1 << 8,
	UPS_BYPASSED = 1 << 9,
	UPS_OFF = 1 << 10,
	UPS_UNREACHED = 1 << 11,
	UPS_ALARM = 1 << 12,
	UPS_EXPECTED = 1 << 13, /* its server misses it too */
};

struct ups {
	struct ups_address address;
	bool wanted;
	bool expected; /* it is known to exist, so its silence is an alert */
	unsigned int flags;
	struct battery battery;
	struct job job;
};

struct fan {
	char name[48];
	int speed; /* in turns a minute */
};

struct unit {
	char name[96];
};

/* A figure is UNKNOWN, and a text "", where the machine does not tell. */
struct machine {
	const struct config *config;
	const char *root; /* what every path is read below */
	int64_t time, uptime_s;
	char host[65], kernel[65], loads[3][12];
	int cpu_promille;
	uint64_t cpu_ticks, cpu_busy_ticks;
	int64_t memory_size, memory_free, swap_size, swap_free;

	bool undervoltage; /* at some time since someone cleared it */
	int bell;	   /* readable when that may have changed; or -1 */
	bool has_heat, within_own_limit;
	int millidegrees;
	ARRAY_OF(struct fan) fans;
	int containers, virtual_machines;
	struct battery battery; /* the kernel's own, as one */
	ARRAY_OF(struct ups) upses;

	char address[INET6_ADDRSTRLEN], address_interface[IF_NAMESIZE];
	char main_interface[IF_NAMESIZE]; /* the default route's, else the address's */
	char last_interface[IF_NAMESIZE]; /* that had the address */
	char last_way_out[IF_NAMESIZE];	  /* that had the default route */
	struct list unplugged;		  /* those that matter, and have lost their link */
	struct netdevs netdevs;
	uint64_t traffic_at;

	struct manager *manager; /* NULL without one */
	int failed_count;
	ARRAY_OF(struct unit) failed;
	char refusal[96]; /* logind's, until someone clears it */

	struct facts facts[TOPICS]; /* the collector's */
	struct gaps gaps;
	int interface_count;
	ARRAY_OF(struct drive) drives;
	ARRAY_OF(struct array) arrays;
	struct histories histories;
	struct job values[OWN_MAX];
	ARRAY_OF(struct disk) disks;
	ARRAY_OF(struct far_disk) far_disks;
	struct interface interfaces[INTERFACES_MAX];
};

/* `machine` is all zero. Times are monotonic milliseconds. */
void machine_init(struct machine *machine, const struct config *config);
/* Reads what changes by the second and, if `everything`, the rest too. Nothing here waits. */
void machine_look(struct machine *machine, bool everything, uint64_t now);
/* The descriptor that is worth waking for, or -1; and what to call when it is readable. */
int machine_bell(const struct machine *machine);
void machine_answer_bell(struct machine *machine);
/* Whether an answer is on its way. */
bool machine_is_asking(const struct machine *machine);
/* While it boots, much is not there yet. */
bool machine_is_booting(const struct machine *machine);
void machine_release(struct machine *machine);

/* These return NULL if it is not known. Of several batteries, the one that matters most. */
const struct battery *machine_battery(const struct machine *machine);
const struct disk *machine_disk(const struct machine *machine, const char *path);
const struct drive *machine_worst_drive(const struct machine *machine);
const struct drive *machine_hottest_drive(const struct machine *machine);
const struct interface *machine_interface(const struct machine *machine, const char *name);

static inline int promille_of(uint64_t part, uint64_t whole)
{
	return whole ? (int)(1000 * ((double)part / (double)whole)) : 0;
}

/* As df has it: of what users can get, and rounded up. */
static inline int disk_percent(const struct disk *disk)
{
	const uint64_t whole = (disk->space.used >> 9) + (disk->space.free >> 9);

	return whole ? (int)(((disk->space.used >> 9) * 100 + whole - 1) / whole) : 0;
}
