#include "daemon/server.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/timer.h"
#include "daemon/hub/options_menu.h"
#include "daemon/process/log.h"
#include "daemon/process/resume.h"
#include "daemon/process/systemd.h"
#include "daemon/process/watchdog.h"

/* Events get the middle one unless they ask; the last runs only when no socket is readable. */
enum { PRIORITIES = 3, PRIORITY_IDLE = 2 };
/* At most 50 frames a second, with one in hand so that a change just after another is prompt. */
enum { FRAME_GAP_US = 20000 };
/*
 * Clients send one update as several lines, and the states between must not show. A hold that
 * would end amid such lines goes on until they pause.
 */
enum { HOLD_US = 60000, HOLD_MOST_US = 100000, LULL_US = 8000 };

uint64_t server_now(const struct server *server)
{
	return (monotonic_ns() - server->started_ns) / NS_PER_US;
}

static void set_timer(struct server *server, uint64_t due)
{
	const uint64_t now = server->hub.now;

	if (due == server->timer_at)
		return;
	server->timer_at = due;
	if (due == NEVER)
		evtimer_del(server->timer);
	else
		timer_start(server->timer, due - MIN(due, now));
}

static bool some_display_lacks_cursor(const struct devices *devices)
{
	for (int i = 0; i < devices->count; i++) {
		if (devices->list[i]->driver->lacks_cursor)
			return true;
	}
	return false;
}

uint64_t server_hold_left(const struct server *server)
{
	const uint64_t since = server->held_since;
	uint64_t ends;

	if (since == NEVER)
		return 0;
	ends = CLAMP(server->commanded_at + LULL_US, since + HOLD_US, since + HOLD_MOST_US);
	return ends - MIN(ends, server->hub.now);
}

static bool begins_hold(const struct server *server)
{
	return server->commanded_at != NEVER && server->held_since == NEVER &&
	       (screen_serial(server->hub.model.visible) != server->shown_screen ||
		frame_takes_away(server->shown, server->with_cursor));
}

/* `shown` is the last frame with its cursor drawn in, where that is needed. */
static void draw(struct server *server, bool even_if_same)
{
	struct hub *hub = &server->hub;
	uint64_t blink_at = NEVER;

	server->animation_at = hub_draw(hub, server->frame);
	frame_copy(server->with_cursor, server->frame);
	if (some_display_lacks_cursor(&server->devices))
		blink_at = hub_draw_cursor(hub, server->with_cursor);
	server->animation_at = MIN(server->animation_at, blink_at);
	if (!even_if_same && begins_hold(server)) {
		server->held_since = hub->now;
		hub->model.changed = true;
		return;
	}
	server->commanded_at = server->held_since = NEVER;
	server->shown_screen = screen_serial(hub->model.visible);
	server->next_frame_at = MAX(server->next_frame_at, hub->now) + FRAME_GAP_US;
	if (!even_if_same && !hub->slider_moved && frame_equal(server->with_cursor, server->shown))
		return;
	hub->slider_moved = false;
	frame_copy(server->shown, server->with_cursor);
	devices_show(&server->devices, server->frame, server->with_cursor);
	server->frames++;
	if (server->frame_shown)
		server->frame_shown(server->frame_context);
}

static uint64_t advance(struct server *server)
{
	const uint64_t due = hub_advance(&server->hub, server_now(server));

	if (server->hub.now >= server->animation_at) {
		server->hub.model.changed = true;
		server->animation_at = NEVER;
	}
	return due;
}

void server_draw(struct server *server)
{
	const uint64_t due = advance(server);

	event_del(server->draw_when_idle);
	evtimer_del(server->draw_timer);
	if (server->hub.model.changed && !server_hold_left(server))
		draw(server, false);
	if (server_hold_left(server))
		timer_start(server->draw_timer, server_hold_left(server));
	set_timer(server, MIN(due, server->animation_at));
}

void server_settle(struct server *server)
{
	const uint64_t due = advance(server), now = server->hub.now;

	set_timer(server, MIN(due, server->animation_at));
	if (!server->hub.model.changed || evtimer_pending(server->draw_timer, NULL))
		return;
	if (now + FRAME_GAP_US < server->next_frame_at) {
		timer_start(server->draw_timer,
			    MIN(server->next_frame_at - FRAME_GAP_US - now, FRAME_GAP_US));
	} else {
		/* After the commands already received; but a flood never leaves the loop idle. */
		event_active(server->draw_when_idle, EV_TIMEOUT, 0);
		timer_start(server->draw_timer, FRAME_GAP_US);
	}
}

static void note_commands(struct server *server)
{
	if (server->hub.model.changed)
		server->commanded_at = server_now(server);
}

void server_settle_commands(struct server *server)
{
	server_settle(server);
	note_commands(server);
}

/* The scheduler waits for the rest of what came in one piece. */
static void on_client(struct connections *connections, enum client_news news)
{
	struct server *server = CONTAINER_OF(connections, struct server, connections);

	if (news == CLIENT_CAME)
		server_settle(server);
	else if (news == CLIENT_FINISHED)
		server_settle_commands(server);
	else
		note_commands(server);
}

void server_settle_key(struct server *server)
{
	if (server->held_since != NEVER)
		evtimer_del(server->draw_timer);
	server->commanded_at = server->held_since = NEVER;
	server_settle(server);
}

static void on_draw(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	server_draw(context);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct server *server = context;

	(void)fd, (void)what;
	server->timer_at = NEVER;
	server_settle(server);
}

void server_press(struct server *server, const char *key)
{
	advance(server);
	hub_press(&server->hub, key);
	server_settle_key(server);
}

static void on_key(struct devices *devices, const char *name)
{
	server_press(CONTAINER_OF(devices, struct server, devices), name);
}

static void tell_status(struct devices *devices)
{
	const struct server *server = CONTAINER_OF(devices, struct server, devices);
	const struct settings *settings = server->hub.settings;
	char text[600];

	if (!server->remark)
		return;
	for (int i = 0; i < devices->count; i++) {
		const struct driver_health health = device_health(devices->list[i]);

		if (!health.down)
			continue;
		text_printable(text, sizeof text, health.last_fault.text, ENCODING_LATIN_1);
		systemd_notify("STATUS=Waiting for %s: %s%s", device_kind(devices->list[i]), text,
			       server->remark);
		return;
	}
	systemd_notify("STATUS=%dx%d display working%s, on port %d%s", settings->width,
		       settings->height, devices_simulated(devices) ? " (simulated)" : "",
		       settings->port, server->remark);
}

void server_ready(struct server *server, const char *remark)
{
	server->remark = remark;
	tell_status(&server->devices);
	systemd_notify("READY=1");
	if (!server->watchdog)
		server->watchdog = watchdog_new(server->base, devices_hang, &server->devices);
}

static void on_resume(void *devices)
{
	devices_repair(devices);
}

static void free_frames(struct frame *frame, struct frame *shown, struct frame *with_cursor)
{
	free(frame);
	free(shown);
	free(with_cursor);
}

static void start_drawing(struct server *server)
{
	for (int i = 0; i < server->devices.count; i++) {
		const struct device *device = server->devices.list[i];

		if (device->driver->levels)
			options_menu_add_driver(&server->hub, device->settings.section,
						device->driver->levels);
	}
	advance(server);
	draw(server, true);
	server_settle(server);
}

bool server_configure(struct server *server, const struct settings *settings)
{
	struct frame *frame = frame_new(settings->width, settings->height);
	struct frame *shown = frame_new(settings->width, settings->height);
	struct frame *with_cursor = frame_new(settings->width, settings->height);
	const bool running = server->frames > 0;
	const bool lit = settings->backlight != LEVEL_OFF && (!running || server->shown->backlight);
	bool good = frame && shown && with_cursor;

	options_menu_drop_drivers(&server->hub);
	if (good && devices_configure(&server->devices, settings, lit)) {
		free_frames(server->frame, server->shown, server->with_cursor);
		server->frame = frame;
		server->shown = shown;
		server->with_cursor = with_cursor;
		hub_configure(&server->hub, settings);
	} else {
		good = false;
		free_frames(frame, shown, with_cursor);
		if (running)
			devices_configure(&server->devices, server->hub.settings, lit);
	}
	if (good || running)
		start_drawing(server);
	return good;
}

bool server_init(struct server *server, struct event_base *base, const struct settings *settings)
{
	event_base_priority_init(base, PRIORITIES);
	*server = (struct server){
		.base = base,
		.devices = { .base = base, .key = on_key, .health_changed = tell_status },
		.started_ns = monotonic_ns(),
		.commanded_at = NEVER,
		.held_since = NEVER,
		.timer_at = NEVER,
		.animation_at = NEVER,
		.timer = evtimer_new(base, on_timer, server),
		.draw_when_idle = evtimer_new(base, on_draw, server),
		.draw_timer = evtimer_new(base, on_draw, server),
	};
	connections_init(&server->connections, base, &server->hub, on_client);
	if (!hub_init(&server->hub, settings) || !server->timer || !server->draw_when_idle ||
	    !server->draw_timer) {
		log_message(LEVEL_CRITICAL, "out of memory");
		return false;
	}
	server->resume = resume_new(base, on_resume, &server->devices);
	event_priority_set(server->draw_when_idle, PRIORITY_IDLE);
	return server_configure(server, settings);
}

void server_release(struct server *server)
{
	connections_release(&server->connections);
	if (server->frames > 0) {
		hub_draw_goodbye(&server->hub, server->frame);
		devices_show(&server->devices, server->frame, server->frame);
	}
	devices_close(&server->devices);
	hub_release(&server->hub);
	watchdog_free(server->watchdog);
	resume_free(server->resume);
	event_drop(server->timer);
	event_drop(server->draw_when_idle);
	event_drop(server->draw_timer);
	free_frames(server->frame, server->shown, server->with_cursor);
}
