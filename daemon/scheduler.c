/* Decides which screen is visible, and when the light goes out for want of attention. */
#include "daemon/scheduler.h"

#define US_PER_S UINT64_C(1000000)

static uint64_t frames_to_us(const struct hub *hub, int32_t frames)
{
	return (uint64_t)frames * (uint64_t)hub->settings->frame_interval_us;
}

static uint64_t duration_us(const struct hub *hub, const struct screen *screen)
{
	if (screen == hub->model.server_screen)
		return US_PER_S + frames_to_us(hub, 1);
	return screen->duration ? frames_to_us(hub, screen->duration)
				: (uint64_t)hub->settings->wait_time_ms * 1000;
}

uint64_t scheduler_duration(const struct hub *hub, const struct screen *screen)
{
	return duration_us(hub, screen) / frames_to_us(hub, 1);
}

/* A timeout runs only while its screen is visible. */
static void count_down(struct hub *hub, struct screen *screen)
{
	if (screen->new_timeout)
		screen->time_left = frames_to_us(hub, screen->new_timeout);
	else if (screen->time_left != NEVER)
		screen->time_left -= MIN(screen->time_left, hub->now - hub->counted_at);
	screen->new_timeout = 0;
	hub->counted_at = hub->now;
}

void scheduler_attend(struct hub *hub)
{
	hub->attention_at = hub->now;
	hub->model.changed |= hub->dozing;
	hub->dozing = false;
}

void scheduler_show(struct hub *hub, struct screen *screen, enum reason reason)
{
	struct model *model = &hub->model;

	hub->shown_rank = screen->place.rank;
	if (model->visible == screen)
		return;
	if (model->visible)
		client_send(model->visible->owner, MESSAGE_VISIBILITY, "ignore %s",
			    model->visible->id);
	client_send(screen->owner, MESSAGE_VISIBILITY, "listen %s", screen->id);
	model->visible = screen;
	model->changed = true;
	hub->reason = reason;
	hub->shown_at = hub->counted_at = hub->now;
	count_down(hub, screen);
	if (screen == model->menu_screen)
		scheduler_attend(hub);
}

static uint64_t rotation_due(const struct hub *hub)
{
	const struct screen *screen = hub->model.visible;

	if (!hub->rotating ||
	    (screen->priority != PRIORITY_INFO && screen->priority != PRIORITY_FOREGROUND) ||
	    screen_step(&hub->model, screen->place.rank, true) == screen)
		return NEVER;
	return hub->shown_at + duration_us(hub, screen);
}

static void choose_screen(struct hub *hub)
{
	struct model *model = &hub->model;
	struct screen *first = screen_from_rank(model, 0);

	if (!model->visible)
		scheduler_show(hub, screen_step(model, hub->shown_rank, true),
			       hub->shown_rank ? REASON_DELETION : REASON_PRIORITY);
	else if (first->priority > model->visible->priority)
		scheduler_show(hub, first, REASON_PRIORITY);
	else if (hub->now >= rotation_due(hub))
		scheduler_show(hub, screen_step(model, model->visible->place.rank, true),
			       REASON_ROTATION);
	else
		hub->shown_rank = model->visible->place.rank; /* its class may have changed */
}

/* A menu that was left open does not keep the light on; a client's alert does. */
static uint64_t watch_attention(struct hub *hub)
{
	const struct screen *screen = hub->model.visible;
	const uint64_t timeout = (uint64_t)hub->settings->backlight_timeout_s * US_PER_S;
	const bool alerted = screen->priority >= PRIORITY_ALERT && screen != hub->model.menu_screen;

	if (alerted || hub->alerted || !timeout)
		scheduler_attend(hub);
	hub->alerted = alerted;
	if (alerted || !timeout || hub->dozing)
		return NEVER;
	if (hub->now < hub->attention_at + timeout)
		return hub->attention_at + timeout;
	hub->dozing = hub->model.changed = true;
	return NEVER;
}

uint64_t hub_advance(struct hub *hub, uint64_t now)
{
	struct model *model = &hub->model;
	uint64_t due, doze_at;

	hub->now = MAX(hub->now, now);
	if (model->visible) {
		count_down(hub, model->visible);
		if (model->visible->time_left == 0)
			screen_delete(model->visible);
	}
	choose_screen(hub);
	due = rotation_due(hub);
	if (model->visible->time_left != NEVER)
		due = MIN(due, hub->now + model->visible->time_left);
	doze_at = watch_attention(hub);
	return MIN(due, doze_at);
}
