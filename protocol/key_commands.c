#include <string.h>

#include "protocol/claims.h"
#include "protocol/command.h"
#include "protocol/screen.h"

#define ADD_KEY_USAGE "[-exclusively|-shared] {<key>}+"

/* One success for the whole command, or an error for each key in conflict. */
static void claim_all(struct client *client, struct claim_list *list, int count, char **keys,
		      bool exclusive)
{
	bool granted = true;

	for (int i = 0; i < count; i++) {
		const enum claim_result result = claims_add(client, list, keys[i], exclusive);

		if (result == CLAIM_REFUSED)
			return;
		if (result == CLAIM_CONFLICT)
			granted = client_error(client, "Could not reserve key \"%.*s\"",
					       echo_size(keys[i]), keys[i]);
	}
	if (granted)
		client_success(client);
}

static void client_add_key(struct client *client, int count, char **args)
{
	const bool has_option = args[0][0] == '-';
	const bool exclusive = !strcmp(args[0], "-exclusively");

	if (has_option && count == 1) {
		client_error(client, "Usage: client_add_key " ADD_KEY_USAGE);
		return;
	}
	if (has_option && !exclusive && strcmp(args[0], "-shared") != 0)
		client_error(client, "Invalid option: %.*s", echo_size(args[0]), args[0]);
	claim_all(client, &client->keys, count - has_option, args + has_option, exclusive);
}

static void client_del_key(struct client *client, int count, char **args)
{
	for (int i = 0; i < count; i++)
		claims_remove(client, &client->keys, args[i]);
	client_success(client);
}

static void key_add(struct client *client, int count, char **args)
{
	struct screen *screen = screen_find(client, args[0]);

	if (screen)
		claim_all(client, &screen->keys, count - 1, args + 1, false);
	else
		client_error(client, "Unknown screen id");
}

static void key_del(struct client *client, int count, char **args)
{
	struct screen *screen = screen_find(client, args[0]);

	if (!screen)
		client_error(client, "Unknown screen id");
	for (int i = 1; screen && i < count; i++) {
		if (claims_remove(client, &screen->keys, args[i]))
			client_success(client);
		else
			client_error(client, "Key not requested");
	}
}

const struct command key_commands[] = {
	{ "client_add_key", ADD_KEY_USAGE, 1, ANY_NUMBER, .run = client_add_key },
	{ "client_del_key", "{<key>}+", 1, ANY_NUMBER, .run = client_del_key },
	{ "key_add", "screen_id {<key>}+", 2, ANY_NUMBER, .before_hello = true, .run = key_add },
	{ "key_del", "screen_id {<key>}+", 2, ANY_NUMBER, .before_hello = true, .run = key_del },
	{ 0 },
};
