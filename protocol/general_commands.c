#include <stdio.h>
#include <string.h>

#include "protocol/command.h"
#include "protocol/model.h"
#include "protocol/words.h"

/* Clients refuse any other name, version or protocol. */
static void hello(struct client *client, int count, char **args)
{
	(void)args;
	if (count)
		client_error(client, "extra parameters ignored");
	client->greeted = true;
	client_send(client, MESSAGE_REPLY,
		    "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid 5 cellhgt 8",
		    client->model->width, client->model->height);
}

static void bye(struct client *client, int count, char **args)
{
	(void)count, (void)args;
	client->leaving = true;
}

static void noop(struct client *client, int count, char **args)
{
	(void)count, (void)args;
	client_send(client, MESSAGE_REPLY, "noop complete");
}

static void info(struct client *client, int count, char **args)
{
	(void)args;
	if (count)
		client_error(client, "Extra arguments ignored...");
	client_send(client, MESSAGE_REPLY, "%s", client->model->info);
}

/* It exists to show the words exactly, so only the byte that would forge a line is replaced. */
static void test_func(struct client *client, int count, char **args)
{
	static char line[LIMIT_LINE_BYTES + 64];

	for (int i = 0; i <= count; i++) {
		const int size = snprintf(line, sizeof line, "test_func_func:  %d -> %s\n", i,
					  i ? args[i - 1] : "test_func");

		for (int at = 0; at < size - 1; at++) {
			if (line[at] == '\n')
				line[at] = '?';
		}
		client->send(client, MESSAGE_REPLY, line, (size_t)size);
	}
}

static void client_set(struct client *client, int count, char **args)
{
	const char *first = without_dash(args[0]), *second = without_dash(args[1]);

	(void)count;
	if (!strcmp(first, "name")) {
		if (client_set_text(client, &client->name, args[1]))
			client_success(client);
		return;
	}
	client_error(client, "invalid parameter (%.*s)", echo_size(first), first);
	if (!strcmp(second, "name"))
		client_error(client, "internal error: no parameter #3");
	else
		client_error(client, "invalid parameter (%.*s)", echo_size(second), second);
}

/* The size is told at once, since it may have changed after the greeting. */
static void follow_size(struct client *client, int count, char **args)
{
	(void)count, (void)args;
	client_follow_size(client, true);
	client_send(client, MESSAGE_REPLY, "resize %d %d", client->model->width,
		    client->model->height);
}

static void backlight(struct client *client, int count, char **args)
{
	struct model *model = client->model;

	(void)count;
	light_apply(&client->light, args[0]);
	model->changed |= model->visible && model->visible->owner == client;
	client_success(client);
}

static bool take_number(struct client *client, const char *word, int64_t *value)
{
	const enum strict result = number_strict(word, value);

	if (result == STRICT_SATURATED)
		return client_error(client, "number argument: Numerical result out of range");
	return result == STRICT_OK || client_error(client, "invalid parameter...");
}

static void output(struct client *client, int count, char **args)
{
	int64_t bits = !strcmp(args[0], "on") ? -1 : 0;

	(void)count;
	if (!bits && strcmp(args[0], "off") != 0 && !take_number(client, args[0], &bits))
		return;
	client->model->changed |=
		client->model->outputs != (uint32_t)bits || !client->model->outputs_used;
	client->model->outputs_used = true;
	client->model->outputs = (uint32_t)bits;
	client_success(client);
}

static void pretend_to_sleep(struct client *client, int count, char **args)
{
	int64_t seconds;

	(void)count;
	if (!take_number(client, args[0], &seconds))
		return;
	client_send(client, MESSAGE_REPLY, "sleeping %d seconds", (int)CLAMP(seconds, 1, 60));
	client_error(client, "ignored (not fully implemented)");
}

const struct command general_commands[] = {
	{ .name = "hello", .max_args = ANY_NUMBER, .before_hello = true, .run = hello },
	{ .name = "bye", .max_args = ANY_NUMBER, .before_hello = true, .run = bye },
	{ .name = "noop", .max_args = ANY_NUMBER, .run = noop },
	{ .name = "info", .max_args = ANY_NUMBER, .run = info },
	{ .name = "follow_size", .max_args = ANY_NUMBER, .run = follow_size },
	{ .name = "test_func", .max_args = ANY_NUMBER, .before_hello = true, .run = test_func },
	{ "client_set", "-name <name>", 2, 2, .run = client_set },
	{ "backlight", "{on|off|toggle|blink|flash}", 1, 1, .run = backlight },
	{ "output", "{on|off|<num>}", 1, 1, .run = output },
	{ "sleep", "<secs>", 1, 1, .run = pretend_to_sleep },
	{ 0 },
};
