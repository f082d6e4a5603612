#include "protocol/command.h"

#include <string.h>

#include "protocol/words.h"

static const struct command *find_command(const char *name)
{
	static const struct command *const tables[] = {
		widget_commands, screen_commands, general_commands, key_commands, menu_commands,
	};

	for (size_t i = 0; i < COUNT(tables); i++) {
		for (const struct command *command = tables[i]; command->name; command++) {
			if (!strcmp(command->name, name))
				return command;
		}
	}
	return NULL;
}

void command_run(struct client *client, char *line)
{
	char *words[LIMIT_WORDS];
	const int count = words_split(line, words);
	const struct command *command = count > 0 ? find_command(words[0]) : NULL;

	if (count == 0)
		return;
	if (count < 0)
		client_error(client, "Could not parse command");
	else if (!command)
		client_error(client, "Invalid command \"%.*s\"", echo_size(words[0]), words[0]);
	else if (!client->greeted && !command->before_hello)
		client_error(client, "Function returned error \"%s\"", command->name);
	else if (command->needs_name && !client->name)
		client_error(client, "You need to give your client a name first");
	else if (count - 1 < command->min_args || count - 1 > command->max_args)
		client_error(client, "Usage: %s %s", command->name, command->usage);
	else
		command->run(client, count - 1, words + 1);
}
