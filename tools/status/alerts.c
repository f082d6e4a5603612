#include "tools/status/alerts.h"

#include <string.h>
#include <strings.h>

#include "tools/base/say.h"

enum {
	BOOTING_S = 120,
	SETTLE_MS = 1500,
	TURN_MS = 4000,
	SHORTEST_MS = 8000,
	URGENT_MS = 60 * 1000,
	MEMORY_MS = 10 * 60 * 1000,
	REMINDER_MS = 15 * 60 * 1000,
	/* How far below its threshold a figure must fall. */
	MARGIN_PERCENT = 2,
	MARGIN_CELSIUS = 5,
	/* Where it takes the panel again. */
	GRAVE_PERCENT = 99,
	GRAVE_CELSIUS = 10, /* above the threshold */
	GRAVE_CHARGE = 20,
};

/* Titles fit 16 and 8 columns. */
struct alert_kind {
	const char *name, *title, *short_title;
	bool at_once; /* it may be gone by a second look, or never passes by itself */
};

static const struct alert_kind full = { "disk", "Disk nearly full", "Full", false },
			       degraded = { "array", "Array degraded", "Degraded", false },
			       failed = { "unit", "Unit failed", "Failed", true },
			       hot = { "heat", "Overheating", "Too hot", false },
			       undervoltage = { "voltage", "Undervoltage", "Low volt", true },
			       on_battery = { "battery", "On battery", "Battery", false },
			       no_address = { "address", "Address lost", "Offline", false },
			       refused = { "power", "Logind refuses", "Refused", true };

struct judge {
	struct alerts *alerts;
	const struct config *config;
	uint64_t now;
};

static struct alert *find(struct alerts *alerts, const struct alert_kind *kind, const char *subject)
{
	for (struct alert *alert = alerts->list; alert < alerts->list + ALERTS_MAX; alert++) {
		if (alert->state != ALERT_FREE && alert->kind == kind &&
		    !strcmp(alert->subject, subject))
			return alert;
	}
	return NULL;
}

static bool is_raised(struct alerts *alerts, const struct alert_kind *kind, const char *subject)
{
	const struct alert *alert = find(alerts, kind, subject);

	return alert && alert->state == ALERT_RAISED;
}

static struct alert *vacancy(struct alerts *alerts, const struct alert_kind *kind)
{
	struct alert *vacant = NULL;
	int peers = 0;

	for (struct alert *alert = alerts->list; alert < alerts->list + ALERTS_MAX; alert++) {
		if (alert->state == ALERT_SUSPECTED || alert->state == ALERT_RAISED)
			peers += alert->kind == kind;
		else if (!vacant || vacant->state != ALERT_FREE)
			vacant = alert;
	}
	return peers < ALERTS_OF_A_KIND ? vacant : NULL;
}

const char *alerts_kind_near(const char *word)
{
	static const struct alert_kind *const kinds[] = { &full,      &degraded,     &failed,
							  &hot,	      &undervoltage, &on_battery,
							  &no_address };

	for (size_t i = 0; i < COUNT(kinds); i++) {
		if (name_distance(word, kinds[i]->name) <= 1)
			return kinds[i]->name;
	}
	return NULL;
}

static bool is_ignored(const struct config *config, const struct alert_kind *kind,
		       const char *subject)
{
	for (int i = 0; i < config->ignored.count; i++) {
		if (!strcasecmp(config->ignored.items[i], kind->name) ||
		    !strcmp(config->ignored.items[i], subject))
			return true;
	}
	return false;
}

static void enter(struct alert *alert, enum alert_state state, uint64_t now)
{
	alert->state = state;
	alert->changed_at = now;
}

static void urge(struct alert *alert, uint64_t now)
{
	alert->urgent_from = now;
	say("%s: %s %s", alert->kind->title, alert->subject, alert->detail);
}

/* A cause that keeps coming and going takes the panel twice, and then only as its reminders do. */
static void raise_alert(struct alert *alert, uint64_t now)
{
	enter(alert, ALERT_RAISED, now);
	if (alert->returns++ < 2 || alert->kind == &refused)
		urge(alert, now);
	else if (alert->urgent_from == NEVER)
		alert->urgent_from = now - MIN(now, URGENT_MS);
}

static void notice(const struct judge *judge, const struct alert_kind *kind, const char *subject,
		   const char *detail, bool grave)
{
	struct alert *alert = find(judge->alerts, kind, subject);

	if (is_ignored(judge->config, kind, subject))
		return;
	if (!alert && (alert = vacancy(judge->alerts, kind))) {
		*alert = (struct alert){ .state = ALERT_OVER, .kind = kind };
		KEEP(alert->subject, subject);
	}
	if (!alert)
		return;
	KEEP(alert->detail, detail);
	alert->seen_at = judge->now;
	if (alert->state == ALERT_RAISED && grave && !alert->grave)
		urge(alert, judge->now);
	alert->grave = grave || (alert->grave && alert->state == ALERT_RAISED);
	if (alert->state == ALERT_OVER)
		enter(alert, ALERT_SUSPECTED, judge->now);
	if (alert->state == ALERT_SUSPECTED &&
	    (kind->at_once || judge->now >= alert->changed_at + SETTLE_MS))
		raise_alert(alert, judge->now);
}

static void notice_all(const struct judge *judge, const struct machine *machine)
{
	static const char *const beyond_use[] = { "broken",  "inactive", "SUSPENDED",
						  "FAULTED", "UNAVAIL",	 NULL };
	const struct config *config = judge->config;
	struct alerts *alerts = judge->alerts;
	const int hottest =
		config->hot_celsius - (is_raised(alerts, &hot, "CPU") ? MARGIN_CELSIUS : 0);

	if (machine->has_heat && machine->millidegrees >= 1000 * hottest)
		notice(judge, &hot, "CPU",
		       phrase_heat(machine->millidegrees, config->fahrenheit).text,
		       machine->millidegrees >= 1000 * (config->hot_celsius + GRAVE_CELSIUS));
	if (machine->undervoltage)
		notice(judge, &undervoltage, "Check the supply", "", false);
	if (machine->on_battery)
		notice(judge, &on_battery, "Charge",
		       machine->battery_percent < 0 ? "unknown"
						    : phrase("%d%%", machine->battery_percent).text,
		       machine->battery_percent <= GRAVE_CHARGE);
	if (!*machine->address && *alerts->last_interface)
		notice(judge, &no_address, alerts->last_interface, "", false);
	for (const struct array *array = machine->arrays;
	     array < machine->arrays + machine->array_count; array++) {
		if (array->degraded)
			notice(judge, &degraded, array->name, array->state,
			       name_is_among(array->state, beyond_use));
	}
	for (const struct disk *disk = machine->disks; disk < machine->disks + machine->disk_count;
	     disk++) {
		const int fullest = config->full_percent -
				    (is_raised(alerts, &full, disk->path) ? MARGIN_PERCENT : 0);

		if (disk->listed && disk->known && !disk->read_only &&
		    disk_percent(disk) >= fullest)
			notice(judge, &full, disk->path, phrase("%d%%", disk_percent(disk)).text,
			       disk_percent(disk) >= GRAVE_PERCENT);
	}
	for (int i = 0; i < MIN(machine->failed_count, UNITS_MAX); i++)
		notice(judge, &failed, machine->failed[i], "", false);
}

static void age(struct alert *alert, uint64_t now)
{
	const bool gone = alert->seen_at != now;

	if (alert->state == ALERT_SUSPECTED && gone)
		enter(alert, ALERT_OVER, now);
	if (alert->state == ALERT_RAISED && gone && now >= alert->changed_at + SHORTEST_MS) {
		enter(alert, ALERT_OVER, now);
		if (alert->returns <= 2)
			say("%s: %s is over", alert->kind->title, alert->subject);
	}
	if (alert->state == ALERT_OVER && now >= alert->changed_at + MEMORY_MS)
		alert->state = ALERT_FREE;
	if (alert->state == ALERT_RAISED && alert->urgent_from != NEVER &&
	    now >= alert->urgent_from + REMINDER_MS)
		alert->urgent_from = now;
}

void alerts_judge(struct alerts *alerts, struct machine *machine, uint64_t now)
{
	const struct judge judge = { alerts, machine->config, now };
	const bool booting = machine->uptime_s != UNKNOWN && machine->uptime_s < BOOTING_S;

	if (*machine->address)
		KEEP(alerts->last_interface, machine->address_interface);
	if (machine->config->alerts && !booting)
		notice_all(&judge, machine);
	if (*machine->refusal)
		notice(&judge, &refused, machine->refusal, "", false);
	*machine->refusal = '\0';
	for (int i = 0; i < ALERTS_MAX; i++)
		age(&alerts->list[i], now);
}

bool alerts_in_doubt(const struct alerts *alerts)
{
	for (int i = 0; i < ALERTS_MAX; i++) {
		if (alerts->list[i].state == ALERT_SUSPECTED)
			return true;
	}
	return false;
}

static bool is_urgent(const struct alert *alert, uint64_t now)
{
	return alert->state == ALERT_RAISED && now >= alert->urgent_from &&
	       now - alert->urgent_from < URGENT_MS;
}

int alerts_urgent(const struct alerts *alerts, uint64_t now)
{
	int count = 0;

	for (int i = 0; i < ALERTS_MAX; i++)
		count += is_urgent(&alerts->list[i], now);
	return count;
}

void alerts_acknowledge(struct alerts *alerts, uint64_t now)
{
	for (int i = 0; i < ALERTS_MAX; i++) {
		if (is_urgent(&alerts->list[i], now))
			alerts->list[i].urgent_from = NEVER;
	}
}

static void draw(const struct alert *alert, struct pager *pager, const char *hint)
{
	const struct alert_kind *kind = alert->kind;
	const char *title = pager->width >= 16 ? kind->title : kind->short_title;
	const struct phrase whole =
		phrase("%s%s%s", alert->subject, *alert->detail ? " " : "", alert->detail);

	if (pager->height == 1) {
		pager_centre(pager, phrase("%s: %s", kind->short_title, whole.text).text);
		return;
	}
	pager_centre(pager, phrase(pager->width >= 20 ? "! %s !" : "%s", title).text);
	if (pager->height >= 4) {
		pager_centre(pager, alert->subject);
		pager_centre(pager, alert->detail);
		pager_centre(pager, pager->width >= 16 ? hint : "");
	} else {
		pager_centre(pager, whole.text);
	}
	pager_end_page(pager);
}

/* The turns begin again with each newcomer. */
void alerts_draw_urgent(const struct alerts *alerts, struct pager *pager, uint64_t now)
{
	const struct alert *urgent[ALERTS_MAX];
	int count = 0, newest = 0, turn;

	for (const struct alert *alert = alerts->list; alert < alerts->list + ALERTS_MAX; alert++) {
		if (!is_urgent(alert, now))
			continue;
		urgent[count] = alert;
		newest = alert->urgent_from > urgent[newest]->urgent_from ? count : newest;
		count++;
	}
	if (count == 0)
		return;
	turn = (int)((now - urgent[newest]->urgent_from) / TURN_MS % (uint64_t)count);
	draw(urgent[(newest + turn) % count], pager,
	     count > 1 ? phrase("%d/%d Any key", turn + 1, count).text : "Press any key");
}

void alerts_draw_all(const struct alerts *alerts, struct pager *pager)
{
	for (int i = 0; i < ALERTS_MAX; i++) {
		if (alerts->list[i].state == ALERT_RAISED)
			draw(&alerts->list[i], pager, "");
	}
}
