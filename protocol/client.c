#include "protocol/client.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/claims.h"
#include "protocol/model.h"

#define MIB ((size_t)1024 * 1024)

/* What malloc and the indexes add to each thing, so that the total is near the truth. */
enum { OVERHEAD = 32, MESSAGE_MAX = 2 * LIMIT_LINE_BYTES + 256 };

void client_init(struct client *client, struct model *model,
		 void (*send)(struct client *, enum message, const char *, size_t))
{
	*client = (struct client){ .model = model, .send = send, .light.level = LEVEL_OPEN };
}

void client_follow_size(struct client *client, bool follow)
{
	if (follow && !client->follows_size)
		LIST_INSERT_HEAD(&client->model->followers, client, among_followers);
	else if (!follow && client->follows_size)
		LIST_REMOVE(client, among_followers);
	client->follows_size = follow;
}

void client_release(struct client *client)
{
	client_follow_size(client, false);
	if (client->menu)
		menu_item_delete(client->menu);
	while (!LIST_EMPTY(&client->screens))
		screen_delete(LIST_FIRST(&client->screens));
	claims_clear(client, &client->keys);
	client_set_text(client, &client->name, NULL);
}

static void send_line(struct client *client, enum message kind, const char *prefix,
		      const char *format, va_list arguments)
{
	static char line[MESSAGE_MAX];
	size_t size = (size_t)(stpcpy(line, prefix) - line);

	if (!client->send || client->unasked)
		return;
	vsnprintf(line + size, sizeof line - size - 1, format, arguments);
	for (; line[size]; size++) {
		if (((uint8_t)line[size] < ' ' && line[size] != '\t') || line[size] == 0x7f)
			line[size] = '?';
	}
	line[size++] = '\n';
	client->send(client, kind, line, size);
}

void client_send(struct client *client, enum message kind, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	send_line(client, kind, "", format, arguments);
	va_end(arguments);
}

void client_success(struct client *client)
{
	static const char line[] = "success\n";

	client->send(client, MESSAGE_REPLY, line, sizeof line - 1);
}

bool client_error(struct client *client, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	send_line(client, MESSAGE_REPLY, "huh? ", format, arguments);
	va_end(arguments);
	return false;
}

int echo_size(const char *word)
{
	return (int)text_cut(word, LIMIT_ECHO_BYTES);
}

struct cost {
	size_t text, memory;
};

static bool exchange(struct client *client, struct cost given_up, struct cost taken)
{
	const size_t text = client->text_bytes - given_up.text + taken.text;
	const size_t total = client->model->bytes - given_up.memory + taken.memory;

	if (text > LIMIT_TEXT_MIB * MIB)
		return client_error(client, "Too much text (limit: %d MiB for each client)",
				    LIMIT_TEXT_MIB);
	/* The server's own few things are never refused. */
	if (total > LIMIT_TOTAL_MIB * MIB && taken.memory > given_up.memory && client->send)
		return client_error(client, "Server memory is full (limit: %d MiB for all clients)",
				    LIMIT_TOTAL_MIB);
	client->text_bytes = text;
	client->model->bytes = total;
	return true;
}

static struct cost cost_of_thing(size_t size, const char *id)
{
	return (struct cost){ strlen(id), size + strlen(id) + OVERHEAD };
}

void *client_hold(struct client *client, enum holding kind, size_t size, size_t id_offset,
		  const char *id)
{
	static const struct {
		const char *name;
		uint32_t most;
	} limits[HOLDING_KINDS] = {
		[HOLDING_SCREEN] = { "screens", LIMIT_SCREENS },
		[HOLDING_WIDGET] = { "widgets", LIMIT_WIDGETS },
		[HOLDING_MENU_ITEM] = { "menu items", LIMIT_MENU_ITEMS },
		[HOLDING_KEY] = { "keys", LIMIT_KEYS },
	};
	const struct cost cost = cost_of_thing(size, id), nothing = { 0, 0 };
	char *thing;

	/* The client's own menu is not one of its items. */
	if (client->holdings[kind] >= limits[kind].most + (kind == HOLDING_MENU_ITEM)) {
		client_error(client, "Too many %s (limit: %u for each client)", limits[kind].name,
			     limits[kind].most);
		return NULL;
	}
	if (!exchange(client, nothing, cost))
		return NULL;
	thing = calloc(1, size + cost.text + 1);
	if (!thing) {
		exchange(client, cost, nothing);
		client_error(client, "Out of memory");
		return NULL;
	}
	memcpy(thing + id_offset, id, cost.text + 1);
	client->holdings[kind]++;
	return thing;
}

void client_drop(struct client *client, enum holding kind, void *thing, size_t size, const char *id)
{
	exchange(client, cost_of_thing(size, id), (struct cost){ 0, 0 });
	client->holdings[kind]--;
	free(thing);
}

static void add_cost(struct cost *cost, const struct text *text)
{
	cost->text += text_size(text);
	cost->memory += text ? text_footprint(text) + OVERHEAD : 0;
}

bool client_set_texts(struct client *client, struct text **texts, const char *const *values,
		      int count)
{
	struct cost given_up = { 0, 0 }, taken = { 0, 0 };
	struct text *fresh[2] = { NULL, NULL };
	bool good = true;

	for (int i = 0; i < count; i++) {
		if (values[i])
			fresh[i] = text_new(values[i], client->model->encoding);
		good &= fresh[i] || !values[i];
		add_cost(&given_up, texts[i]);
		add_cost(&taken, fresh[i]);
	}
	good = good ? exchange(client, given_up, taken) : client_error(client, "Out of memory");
	for (int i = 0; i < count; i++) {
		text_free(good ? texts[i] : fresh[i]);
		if (good)
			texts[i] = fresh[i];
	}
	return good;
}

bool client_set_text(struct client *client, struct text **text, const char *value)
{
	return client_set_texts(client, text, &value, 1);
}

bool client_share_text(struct client *client, struct text **empty, struct text *text)
{
	struct cost taken = { 0, 0 };

	add_cost(&taken, text);
	if (!exchange(client, (struct cost){ 0, 0 }, taken))
		return false;
	*empty = text_share(text);
	return true;
}

bool client_set_text_unasked(struct client *client, struct text **text, const char *value)
{
	bool done;

	client->unasked = true;
	done = client_set_text(client, text, value);
	client->unasked = false;
	return done;
}

bool light_apply(struct light *light, const char *word)
{
	const bool blink = !strcmp(word, "blink"), flash = !strcmp(word, "flash");
	const struct light before = *light;

	if (!strcmp(word, "on") || !strcmp(word, "off")) {
		*light = (struct light){ .level = word[1] == 'n' ? LEVEL_ON : LEVEL_OFF };
	} else if (blink || flash) {
		light->level = light->level == LEVEL_OPEN ? LEVEL_OFF : light->level;
		light->blink |= blink;
		light->flash |= flash;
	} else if (strcmp(word, "toggle") != 0) {
		return false;
	} else if (light->level != LEVEL_OPEN && !light->blink && !light->flash) {
		light->level = light->level == LEVEL_ON ? LEVEL_OFF : LEVEL_ON;
	}
	light->asked = light_is_wanted(*light) &&
		       (before.asked || light->level != before.level ||
			light->blink != before.blink || light->flash != before.flash);
	return true;
}
