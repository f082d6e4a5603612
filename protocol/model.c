#include "protocol/model.h"

bool model_init(struct model *model)
{
	*model = (struct model){ .info = "" };
	client_init(&model->server, model, NULL);
	/* Being the oldest, the server screen keeps hidden screens from ever showing. */
	model->server_screen = screen_new(&model->server, "server");
	model->menu_screen = screen_new(&model->server, "menu");
	if (!model->server_screen || !model->menu_screen)
		return false;
	model->screen_count = 0;
	screen_set_priority(model->menu_screen, PRIORITY_HIDDEN);
	model->server.menu =
		menu_item_new(&model->server, NULL, "mainmenu", ITEM_MENU, "LCDproc Menu");
	return model->server.menu != NULL;
}

void model_set_size(struct model *model, int width, int height)
{
	struct client *client;

	if (width == model->width && height == model->height)
		return;
	model->width = width;
	model->height = height;
	LIST_FOREACH(client, &model->followers, among_followers)
		client_send(client, MESSAGE_EVENT, "resize %d %d", width, height);
}

void model_release(struct model *model)
{
	client_release(&model->server);
}
