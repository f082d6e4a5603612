/*
 * What the collector leaves for lcdmux-status: a file for each topic, so that a tool that hangs
 * costs only its own. A fact is a line of fields between tabs. The first line has the uptime at
 * which the file was written, which no setting of the clock can change.
 */
#pragma once

#include <stdio.h>

#include "tools/base/grow.h"
#include "tools/base/mounts.h"
#include "tools/base/phrase.h"

#define FACTS_FOLDER "run/lcdmux-collect"

/* The collector runs every 5 minutes, and may be slow. */
enum { FACTS_FRESH_S = 20 * 60 };

enum topic { TOPIC_MOUNTS, TOPIC_UPS, TOPIC_ZFS, TOPIC_LVM, TOPIC_SMART, TOPICS };

/* Every fact begins with its kind, and what it is about. That is a sentence in a "gap", and an
 * address in a "ups". */
enum { FACT_KIND, FACT_ABOUT, FACT_FIELDS = 12 };
/* "space", about a device's number, a ZFS pool or a thin pool. A "read-only" is one that the kernel
 * has made so.
 */
enum { SPACE_SIZE = 2, SPACE_USED, SPACE_FREE };

/* "health", about a ZFS pool. It counts disks that have failed, and others with errors. */
enum { POOL_STATE = 2, POOL_FAILED, POOL_ERRING, POOL_FIRST, POOL_DAMAGED, POOL_PROGRESS };

/* "late", about a ZFS pool: at how many runs in a row zpool has hung. */
enum { LATE_RUNS = 2 };
/* "thin", about a thin pool: how many percent of its metadata are used, and a fault or "". */
enum { THIN_METADATA = 2, THIN_FAULT };
/* "raid", about an LVM RAID: how many legs are dead, and a sync's progress or "". */
enum { RAID_DEAD = 2, RAID_PROGRESS };

/*
 * "drive", about a name such as sda. Its verdict is ok or failing; else asleep, hidden (behind
 * USB), hangs or none. The times are uptimes, of the last question and the last answer.
 */
enum {
	DRIVE_IDENTITY = 2,
	DRIVE_SECTORS, /* read and written until the last question */
	DRIVE_ASKED_AT,
	DRIVE_HEARD_AT,
	DRIVE_VERDICT,
	DRIVE_CELSIUS,	 /* or 0 */
	DRIVE_BAD,	 /* sectors */
	DRIVE_LEAST_BAD, /* since the boot */
};
/* One that is idle is asked after this, which is longer than any disk waits before it sleeps. */
enum { DRIVE_IDLE_S = 12 * 3600 };

struct fact {
	char *fields[FACT_FIELDS]; /* one allocation; "" after the last */
};

struct facts {
	bool fresh; /* else there are none */
	ARRAY_OF(struct fact) list;
};

/* A stale file counts only with `however_old`. Released with facts_release(). */
struct facts facts_read(const char *root, enum topic topic, bool however_old);
void facts_release(struct facts *facts);
/* NULL if there is none. */
const struct fact *facts_find(const struct facts *facts, const char *kind, const char *about);
bool fact_is(const struct fact *fact, const char *kind);
int64_t fact_number(const struct fact *fact, int field);
/* Of a "space". */
struct space fact_space(const struct fact *fact);

/* The clock of all facts. */
int64_t facts_uptime(const char *root);
/* Writes a new file through `collect`, and puts it in the old one's place. 0, or an errno. */
int facts_write(const char *root, enum topic topic, void (*collect)(FILE *out, const void *context),
		const void *context);
/* Whatever the fields hold, they stay fields. */
#define FACT(out, ...) facts_put(out, (const char *const[]){ __VA_ARGS__, NULL })
#define FIGURE(number) phrase("%jd", (intmax_t)(number)).text
void facts_put(FILE *out, const char *const *fields);
