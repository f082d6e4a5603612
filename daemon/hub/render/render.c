/* Puts a frame together: the visible screen, then cursor, heartbeat and notice. */
#include <string.h>

#include "daemon/hub/render/light.h"
#include "daemon/hub/render/menu.h"
#include "daemon/hub/render/pictures.h"
#include "daemon/hub/render/widgets.h"
#include "daemon/hub/scheduler.h"

/* The frames, of every 16, in which a drawn cursor shows. */
enum { CURSOR_PATTERN = 0xcccc };
/* Before a new text begins to scroll. */
enum { REST_US = 750000 };

static struct animation animation_now(const struct hub *hub)
{
	return (struct animation){ .tick = hub_tick(hub),
				   .next = NEVER,
				   .title_speed = hub->title_speed };
}

static uint64_t next_change(const struct hub *hub, const struct animation *animation)
{
	const uint64_t interval = (uint64_t)hub->settings->frame_interval_us;

	return animation->next > NEVER / interval ? NEVER : animation->next * interval;
}

static void draw_rows(const struct hub *hub, const struct canvas *canvas, const struct rows *rows)
{
	for (int i = 0; i < rows->count; i++)
		canvas_string(canvas, 1, 1 + i, rows->rows[i], hub->model.encoding);
}

/* Returns whether the heart beats on it. */
static bool draw_server_screen(struct hub *hub, const struct canvas *canvas)
{
	const size_t clients = hub->connections, screens = hub->model.screen_count;
	struct text *title;
	char rows[2][64] = { "", "" };

	hub->greeting &= clients == 0;
	if (hub->greeting)
		draw_rows(hub, canvas, &hub->settings->hello);
	if (hub->greeting || hub->settings->server_screen == SERVER_SCREEN_BLANK)
		return false;
	if (canvas->frame->height >= 3) {
		snprintf(rows[0], sizeof rows[0], "Clients: %zu", clients);
		snprintf(rows[1], sizeof rows[1], "Screens: %zu", screens);
	} else {
		snprintf(rows[0], sizeof rows[0],
			 canvas->frame->width < 16 ? "C: %zu  S: %zu" : "Cli: %zu  Scr: %zu",
			 clients, screens);
	}
	title = text_new("LCDproc Server", ENCODING_LATIN_1);
	draw_title(canvas, title, screen_serial(hub->model.server_screen));
	text_free(title);
	canvas_string(canvas, 1, 2, rows[0], ENCODING_LATIN_1);
	canvas_string(canvas, 1, 3, rows[1], ENCODING_LATIN_1);
	return true;
}

static void place_cursor(struct frame *frame, const struct screen *screen)
{
	static const enum cursor_shape shapes[] = {
		[SCREEN_CURSOR_ON] = CURSOR_BOTH,
		[SCREEN_CURSOR_UNDER] = CURSOR_UNDERLINE,
		[SCREEN_CURSOR_BLOCK] = CURSOR_BLOCK,
	};

	if (screen->cursor == SCREEN_CURSOR_OFF || screen->cursor_x > frame->width ||
	    screen->cursor_y > frame->height)
		return;
	frame->cursor = shapes[screen->cursor];
	frame->cursor_x = screen->cursor_x - 1;
	frame->cursor_y = screen->cursor_y - 1;
}

/* Returns the screen's own wish for the heartbeat. */
static enum level draw_screen(struct hub *hub, const struct canvas *canvas)
{
	const struct model *model = &hub->model;
	const struct screen *screen = model->visible;

	if (screen == model->server_screen)
		return draw_server_screen(hub, canvas) ? LEVEL_OPEN : LEVEL_OFF;
	if (screen == model->menu_screen) {
		/* The heart would hide the arrow that says that the list has scrolled. */
		if (model->menu.open)
			draw_menu(canvas, &model->menu);
		return LEVEL_OFF;
	}
	draw_widgets(canvas, screen, scheduler_duration(hub, screen));
	place_cursor(canvas->frame, screen);
	return screen->heartbeat;
}

static void draw_notice(struct hub *hub, const struct canvas *canvas)
{
	char text[16];

	if (!hub->notice || canvas->animation->tick >= hub->notice_ends) {
		hub->notice = NULL;
		return;
	}
	snprintf(text, sizeof text, "| %s", hub->notice);
	canvas_string(canvas, canvas->right + 1 - (int64_t)strlen(text), canvas->bottom, text,
		      ENCODING_LATIN_1);
	animation_changes_at(canvas->animation, hub->notice_ends);
}

uint64_t hub_draw(struct hub *hub, struct frame *frame)
{
	struct animation animation = animation_now(hub);
	const struct canvas canvas = canvas_whole(frame, &animation);
	enum level heartbeat;

	frame_clear(frame);
	frame->backlight = light_is_on(hub, &animation);
	frame->steady_backlight = light_is_steadily_on(hub);
	frame->insists_on_backlight = hub->alerted || hub->backlight == LEVEL_ON;
	frame->outputs = hub->model.outputs;
	frame->outputs_used = hub->model.outputs_used;
	animation.reels = &hub->reels;
	reels_begin_frame(&hub->reels, screen_lasting_name(hub->model.visible), animation.tick,
			  MAX(REST_US / (uint64_t)hub->settings->frame_interval_us, 1));
	heartbeat = draw_screen(hub, &canvas);
	reels_end_frame(&hub->reels);
	if ((hub->heartbeat != LEVEL_OPEN ? hub->heartbeat : heartbeat) != LEVEL_OFF)
		draw_heart(&canvas);
	draw_notice(hub, &canvas);
	hub->model.changed = false;
	return next_change(hub, &animation);
}

bool hub_is_lit(const struct hub *hub)
{
	struct animation animation = animation_now(hub);

	return light_is_on(hub, &animation);
}

uint64_t hub_draw_cursor(const struct hub *hub, struct frame *frame)
{
	struct animation animation = animation_now(hub);
	const struct canvas canvas = canvas_whole(frame, &animation);

	if (frame->cursor == CURSOR_NONE || !animation_pattern(&animation, CURSOR_PATTERN))
		return next_change(hub, &animation);
	if (frame->cursor == CURSOR_UNDERLINE)
		canvas_put(&canvas, frame->cursor_x + 1, frame->cursor_y + 1, cell_character('_'));
	else
		draw_icon(&canvas, frame->cursor_x + 1, frame->cursor_y + 1, ICON_BLOCK_FILLED);
	return next_change(hub, &animation);
}

void hub_draw_goodbye(const struct hub *hub, struct frame *frame)
{
	static const char *const thanks[] = { "Thanks for using", "LCDproc & Linux!" };
	const struct settings *settings = hub->settings;
	const struct canvas canvas = canvas_whole(frame, NULL);
	const int width = (int)strlen(thanks[0]);

	frame_clear(frame);
	frame->backlight = frame->steady_backlight =
		(settings->backlight_at_exit != LEVEL_OPEN ? settings->backlight_at_exit
							   : hub->backlight) != LEVEL_OFF;
	draw_rows(hub, &canvas, &settings->goodbye);
	if (settings->goodbye.count > 0 || frame->width < width || frame->height < 2)
		return;
	for (int i = 0; i < 2; i++)
		canvas_string(&canvas, (frame->width - width) / 2 + 1, frame->height / 2 + i,
			      thanks[i], ENCODING_LATIN_1);
}
