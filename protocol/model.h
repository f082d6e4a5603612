/* Everything that commands act on. It knows no sockets, clocks or pins. */
#pragma once

#include "protocol/menu/menu.h"
#include "protocol/screen.h"

struct model {
	int width, height;
	enum encoding encoding; /* of text that is not UTF-8 */
	const char *info;

	struct client server; /* owns the two screens below and the main menu */
	struct screen *server_screen, *menu_screen;
	struct roster_node *roster;
	uint64_t serial; /* of the newest screen or widget */
	size_t screen_count, bytes;
	LIST_HEAD(, client) followers; /* of the size */
	struct index keys;
	struct menu menu;
	uint32_t outputs;
	bool outputs_used;

	struct screen *visible; /* set by the scheduler; NULL once that screen is deleted */
	bool changed;		/* since the last frame, in a way that may show */
};

/* False if memory ran out; the model must be released all the same. */
bool model_init(struct model *model);
/* Tells the clients that follow the size, if it is another. */
void model_set_size(struct model *model, int width, int height);
/* After every other client. */
void model_release(struct model *model);
