/* The commands of the LCDproc protocol. Each is a row of data beside the function that runs it. */
#pragma once

#include "protocol/client.h"

enum { ANY_NUMBER = LIMIT_WORDS };

struct command {
	const char *name;
	const char *usage; /* what follows the name in the error for a wrong count */
	int min_args, max_args;
	bool before_hello, needs_name;
	/* `args` leaves out the command's name, and may be rewritten. */
	void (*run)(struct client *client, int count, char **args);
};

/* Each ends with a row of NULLs. */
extern const struct command general_commands[], screen_commands[], widget_commands[],
	key_commands[], menu_commands[];

/* Runs one line, which it rewrites, and sends the replies. */
void command_run(struct client *client, char *line);

/* Most options are known with or without their dash. */
static inline const char *without_dash(const char *word)
{
	return word + (*word == '-');
}
