#include "drivers/worker/keeper.h"

static void fail(struct keeper *keeper, const struct error *error, uint64_t now)
{
	keeper->display->ops->close(keeper->display);
	keeper->open = keeper->initialised = false;
	keeper->display->keypad.held = NULL;
	keeper->outage.health.checks.verdict =
		MIN(keeper->outage.health.checks.verdict, VERDICT_UNREAD);
	if (outage_failed(&keeper->outage, error, now))
		keeper->report(keeper, NEWS_FAULT, error);
}

bool keeper_start(struct keeper *keeper, bool lit, uint64_t now, struct error *error)
{
	keeper->open = keeper->display->ops->open(keeper->display, lit, error);
	if (keeper->open)
		return true;
	if (error->kind == ERROR_SETTING)
		return false;
	fail(keeper, error, now);
	return true;
}

void keeper_lose(struct keeper *keeper, uint64_t now)
{
	struct error error;

	error_set(&error, ERROR_DEVICE, NULL, "%s has been unplugged", keeper->display->device);
	fail(keeper, &error, now);
	/* The port keeps its descriptor until an attempt to open finds the node gone. */
	keeper->outage.retry_at = now;
}

static void report_news(struct keeper *keeper, uint64_t now)
{
	struct display *display = keeper->display;
	struct error news;

	if (outage_ended(&keeper->outage, now)) {
		error_set(&news, ERROR_DEVICE, NULL, "the display on %s works again",
			  display->device);
		keeper->report(keeper, NEWS_RECOVERY, &news);
	}
	if (*display->warning.text)
		keeper->report(keeper, NEWS_WARNING, &display->warning);
	*display->warning.text = '\0';
}

static void poll_if_due(struct keeper *keeper, bool heard, uint64_t now)
{
	const bool due = now >= keeper->poll_at;

	if (due)
		keeper->poll_at = now + keeper->display->poll_ns;
	if (due || heard)
		keeper->display->ops->poll(keeper->display);
}

uint64_t keeper_run(struct keeper *keeper, const struct keeper_job *job, uint64_t now)
{
	struct display *display = keeper->display;
	const uint64_t period = (uint64_t)display->repair_seconds * NS_PER_S;
	enum display_work work = WORK_UPDATE;
	struct error error;

	if (!keeper->open && now < keeper->outage.retry_at && !job->repair)
		return keeper->outage.retry_at;
	if (!keeper->initialised)
		work = WORK_INITIALISE;
	else if (job->repair || now >= keeper->repair_at)
		work = WORK_REPAIR;

	if (!keeper->open)
		keeper->open = display->ops->open(display, job->lit, &error);
	if (keeper->initialised)
		poll_if_due(keeper, job->heard, now);
	if (!keeper->open || !display->ops->show(display, job->picture, work, &error)) {
		fail(keeper, &error, now);
		return keeper->outage.retry_at;
	}

	if (display->leash->pulled)
		return NEVER;
	keeper->initialised = true;
	keeper->outage.health.rate = display->rate;
	keeper->outage.health.checks = display->checks;
	keeper->outage.health.repairs += work == WORK_REPAIR;
	if (work != WORK_UPDATE)
		keeper->repair_at = period ? now + period : NEVER;
	if (work == WORK_INITIALISE)
		keeper->poll_at = display->poll_ns ? now : NEVER;
	report_news(keeper, now);
	return MIN(keeper->repair_at, keeper->poll_at);
}
