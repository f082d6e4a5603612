#include "drivers/worker/keeper.h"

/*
 * Opening its port restarts an Arduino. The boot loader has the line for 1.53 s and must not be
 * sent text. A sketch may then show a banner, and drop what comes. The first catch-up is for
 * the usual banner of 1 s, and the second for one of 3 s. That may only complete a command which
 * was cut in two, so there is a third.
 */
#define BOOT_LOADER_NS (1800 * NS_PER_MS)

static const uint64_t catch_up_ns[] = { 3000 * NS_PER_MS, 5200 * NS_PER_MS, 6200 * NS_PER_MS };

static bool open_device(struct keeper *keeper, bool lit, uint64_t now, struct error *error)
{
	keeper->open = keeper->display->ops->open(keeper->display, lit, error);
	keeper->opened_at = now;
	keeper->catch_ups = 0;
	return keeper->open;
}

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
	if (open_device(keeper, lit, now, error))
		return true;
	if (error->kind == ERROR_SETTING)
		return false;
	fail(keeper, error, now);
	return true;
}

void keeper_lose(struct keeper *keeper, uint64_t now)
{
	struct error error;

	error_set(&error, ERROR_ABSENT, NULL, "%s has been unplugged", keeper->display->device);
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

static uint64_t poll_at(const struct display *display)
{
	return display->poll_ns ? display->polled_at + display->poll_ns : NEVER;
}

static void poll_if_due(struct display *display, bool heard, uint64_t now)
{
	const bool due = now >= poll_at(display);

	if (due)
		display->polled_at = now;
	if (due || heard)
		display->ops->poll(display);
}

bool keeper_is_starting(const struct keeper *keeper)
{
	return keeper->open && !keeper->initialised;
}

static uint64_t catch_up_at(const struct keeper *keeper)
{
	return keeper->display->booting ? keeper->opened_at + catch_up_ns[keeper->catch_ups]
					: NEVER;
}

static enum display_work work_due(const struct keeper *keeper, bool asked, uint64_t now)
{
	if (!keeper->initialised)
		return WORK_INITIALISE;
	if (now >= catch_up_at(keeper))
		return WORK_CATCH_UP;
	if (asked)
		return WORK_REPAIR;
	return now >= keeper->refresh_at ? WORK_REFRESH : WORK_UPDATE;
}

static void note_success(struct keeper *keeper, enum display_work work, uint64_t now)
{
	const struct display *display = keeper->display;
	const uint64_t period = (uint64_t)display->repair_seconds * NS_PER_S;

	keeper->initialised = true;
	keeper->outage.health.rate = display->rate;
	keeper->outage.health.checks = display->checks;
	if (work == WORK_REFRESH || work == WORK_REPAIR)
		keeper->outage.health.repairs++;
	if (work != WORK_UPDATE)
		keeper->refresh_at = period ? now + period : NEVER;
	report_news(keeper, now);
}

uint64_t keeper_run(struct keeper *keeper, const struct keeper_job *job, uint64_t now)
{
	struct display *display = keeper->display;
	const enum display_work work = work_due(keeper, job->repair, now);
	struct error error;

	if (!keeper->open && now < keeper->outage.retry_at && !job->repair)
		return keeper->outage.retry_at;
	if (!keeper->open && !open_device(keeper, job->lit, now, &error)) {
		fail(keeper, &error, now);
		return keeper->outage.retry_at;
	}
	if (display->booting && now < keeper->opened_at + BOOT_LOADER_NS)
		return keeper->opened_at + BOOT_LOADER_NS;

	if (work == WORK_CATCH_UP) {
		keeper->catch_ups++;
		display->booting = keeper->catch_ups < (int)COUNT(catch_up_ns);
	}
	if (keeper->initialised)
		poll_if_due(display, job->heard, now);
	if (!display->ops->show(display, job->picture, work, &error)) {
		fail(keeper, &error, now);
		return keeper->outage.retry_at;
	}
	if (display->leash->pulled)
		return NEVER;
	note_success(keeper, work, now);
	return MIN(MIN(keeper->refresh_at, poll_at(display)), catch_up_at(keeper));
}
