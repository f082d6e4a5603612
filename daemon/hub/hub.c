#include "daemon/hub/hub.h"

#include <stdlib.h>

#include "daemon/hub/options_menu.h"

void hub_configure(struct hub *hub, const struct settings *settings)
{
	const struct settings *old = hub->settings;
	struct model *model = &hub->model;

	if (!old || old->auto_rotate != settings->auto_rotate)
		hub->rotating = settings->auto_rotate;
	if (!old || old->backlight != settings->backlight)
		hub->backlight = settings->backlight;
	if (!old || old->heartbeat != settings->heartbeat)
		hub->heartbeat = settings->heartbeat;
	if (!old || old->title_speed != settings->title_speed)
		hub->title_speed = settings->title_speed;
	hub->settings = settings;
	model_set_size(model, settings->width, settings->height);
	model->encoding = settings->encoding;
	model->menu.permissive = settings->permissive_goto;
	model->menu.key_names = settings->menu_keys;
	model->changed = true;
	hub->notice = NULL; /* its end is counted in frames of the old length */
	screen_set_priority(model->server_screen, settings->server_screen == SERVER_SCREEN_YES
							  ? PRIORITY_INFO
							  : PRIORITY_BACKGROUND);
	options_menu_update(hub);
}

bool hub_init(struct hub *hub, const struct settings *settings)
{
	*hub = (struct hub){ .greeting = settings->hello.count > 0 };
	if (!model_init(&hub->model) || !options_menu_create(hub))
		return false;
	hub->model.info = "lcdmux " PACKAGE_VERSION;
	hub_configure(hub, settings);
	hub_advance(hub, 0);
	return true;
}

void hub_release(struct hub *hub)
{
	model_release(&hub->model);
	free(hub->reels.list);
}

void hub_count_connection(struct hub *hub, int change)
{
	hub->connections += (size_t)change;
	screen_touch(hub->model.server_screen);
}
