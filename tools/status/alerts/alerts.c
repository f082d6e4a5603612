#include "tools/status/alerts/alerts.h"

#include "tools/base/say.h"

enum {
	DOUBT_MS = 3500,
	SHORTEST_MS = 8000,
	STAY_MS = 30 * 1000,
	URGENT_MS = 60 * 1000,
	MEMORY_MS = 10 * 60 * 1000,
	REMINDER_MS = 15 * 60 * 1000,
	FREE_RETURNS = 2,
};

static struct alert *find(const struct alerts *alerts, const struct alert_kind *kind,
			  const char *subject)
{
	FOR_EACH(struct alert, alert, alerts->list) {
		if (alert->kind == kind && !strcmp(alert->subject, subject))
			return alert;
	}
	return NULL;
}

bool alerts_has_raised(const struct alerts *alerts, const struct alert_kind *kind,
		       const char *subject)
{
	const struct alert *alert = find(alerts, kind, subject);

	return alert && alert->state == ALERT_RAISED;
}

static struct alert *add(struct alerts *alerts, const struct cause *cause)
{
	char *subject = strdup(cause->subject);
	struct alert *alert = subject ? APPEND(alerts->list) : NULL;

	if (alert)
		*alert = (struct alert){ .state = ALERT_OVER,
					 .kind = cause->kind,
					 .subject = subject };
	else
		free(subject);
	return alert;
}

static void enter(struct alert *alert, enum alert_state state, uint64_t now)
{
	alert->state = state;
	alert->changed_at = now;
}

/* It is no longer urgent, but will remind. */
static void step_back(struct alert *alert, uint64_t now)
{
	alert->urgent_from = now - MIN(now, URGENT_MS);
}

/* News ends the reminders, which could otherwise use up its minute. */
static void urge(struct alerts *alerts, struct alert *alert, uint64_t now)
{
	FOR_EACH(struct alert, other, alerts->list) {
		if (other->reminds && alert_is_urgent(other, now))
			step_back(other, now);
	}
	alert->urgent_from = now;
	alert->reminds = alert->muted = false;
	say("%s: %s%s%s", alert->kind->title, alert->subject, *alert->detail ? " " : "",
	    alert->detail);
}

static void note_severity(struct alert *alert, int severity, uint64_t now)
{
	const bool may_be_wavering = alert->kind->wavers && now < alert->worst_at + MEMORY_MS;

	if (severity < alert->worst && may_be_wavering)
		return;
	alert->worst = severity;
	alert->worst_at = now;
}

/* A cause that keeps coming and going takes the display twice, and then only if it is worse. */
static void raise_alert(struct alerts *alerts, struct alert *alert, int severity, uint64_t now)
{
	const bool is_news = alert->returns < FREE_RETURNS || severity > alert->worst ||
			     severity >= SEVERITY_BEYOND_USE || alert->kind->always_news;

	enter(alert, ALERT_RAISED, now);
	alert->muted = !is_news;
	if (is_news)
		urge(alerts, alert, now);
	else if (alert->urgent_from == NEVER)
		step_back(alert, now);
	if (alert->returns++ < FREE_RETURNS)
		alert->worst = severity;
}

static bool has_come_to_stay(const struct alert *alert, uint64_t now)
{
	return alert->muted && !alert->kind->wavers && now >= alert->changed_at + STAY_MS;
}

void alerts_notice(struct alerts *alerts, struct cause cause, uint64_t now)
{
	struct alert *alert = find(alerts, cause.kind, cause.subject);

	if (!alert && !(alert = add(alerts, &cause)))
		return;
	if (alert->seen_at == now && cause.severity < alert->severity)
		return;
	alert->severity = cause.severity;
	KEEP(alert->detail, cause.detail ? cause.detail : "");
	alert->seen_at = now;
	if (alert->state == ALERT_OVER)
		enter(alert, ALERT_SUSPECTED, now);
	if (alert->state == ALERT_RAISED &&
	    (cause.severity > alert->worst || has_come_to_stay(alert, now)))
		urge(alerts, alert, now);
	if (alert->state == ALERT_SUSPECTED && now >= alert->changed_at + (uint64_t)cause.settle_ms)
		raise_alert(alerts, alert, cause.severity, now);
	if (alert->state == ALERT_RAISED && cause.severity > alert->worst)
		note_severity(alert, cause.severity, now);
}

static void age(struct alert *alert, bool may_remind, uint64_t now)
{
	const bool gone = alert->seen_at != now;

	if (alert->state == ALERT_RAISED && !gone)
		note_severity(alert, alert->severity, now);
	if (alert->state == ALERT_SUSPECTED && gone)
		enter(alert, ALERT_OVER, now);
	if (alert->state == ALERT_RAISED && gone && now >= alert->changed_at + SHORTEST_MS) {
		enter(alert, ALERT_OVER, now);
		if (alert->returns <= FREE_RETURNS)
			say("%s: %s is over", alert->kind->title, alert->subject);
	}
	if (alert->state == ALERT_RAISED && may_remind && alert->urgent_from != NEVER &&
	    now >= alert->urgent_from + REMINDER_MS) {
		alert->urgent_from = now;
		alert->reminds = true;
	}
}

void alerts_age(struct alerts *alerts, uint64_t now)
{
	bool has_news = false;
	int kept = 0;

	FOR_EACH(const struct alert, alert, alerts->list)
		has_news |= alert_is_urgent(alert, now) && !alert->reminds;
	FOR_EACH(struct alert, alert, alerts->list) {
		age(alert, !has_news, now);
		if (alert->state == ALERT_OVER && now >= alert->changed_at + MEMORY_MS)
			free(alert->subject);
		else
			alerts->list.items[kept++] = *alert;
	}
	alerts->list.count = kept;
}

bool alerts_in_doubt(const struct alerts *alerts, uint64_t now)
{
	FOR_EACH(const struct alert, alert, alerts->list) {
		if (alert->state == ALERT_SUSPECTED && now < alert->changed_at + DOUBT_MS)
			return true;
	}
	return false;
}

bool alert_is_urgent(const struct alert *alert, uint64_t now)
{
	return alert->state == ALERT_RAISED && now >= alert->urgent_from &&
	       now - alert->urgent_from < URGENT_MS;
}

int alerts_urgent(const struct alerts *alerts, uint64_t now)
{
	int count = 0;

	FOR_EACH(const struct alert, alert, alerts->list)
		count += alert_is_urgent(alert, now);
	return count;
}

void alerts_acknowledge(struct alerts *alerts, uint64_t now)
{
	FOR_EACH(struct alert, alert, alerts->list) {
		if (alert_is_urgent(alert, now))
			alert->urgent_from = NEVER;
	}
}

void alerts_release(struct alerts *alerts)
{
	FOR_EACH(struct alert, alert, alerts->list)
		free(alert->subject);
	free(alerts->list.items);
}
