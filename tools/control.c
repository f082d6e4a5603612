/* The commands that go over the control socket. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/peer.h"

/* `margin` stands on both sides of each row. */
static void copy_answer(struct peer *peer, const char *margin)
{
	const char *head = peer_line(peer);
	bool row_begins = true;

	if (strncmp(head, "ok ", 3) != 0)
		fail(EXIT_FAILURE, "%s", strncmp(head, "error ", 6) != 0 ? head : head + 6);
	for (long left = strtol(head + 3, NULL, 10); left > 0; left--) {
		const int byte = fgetc(peer->in);

		if (byte == EOF)
			fail(EXIT_FAILURE, "%s: the answer was cut short", peer->name);
		printf("%s%c", row_begins || byte == '\n' ? margin : "", byte);
		row_begins = byte == '\n';
	}
	if (fflush(stdout) != 0)
		fail(EXIT_FAILURE, "cannot write to standard output");
}

static _Noreturn void watch(struct peer *peer)
{
	const bool terminal = isatty(STDOUT_FILENO);

	fputs(terminal ? "\033[H\033[2J" : "", stdout);
	for (;;) {
		copy_answer(peer, "|");
		fputs(terminal ? "\033[J\nCtrl-C ends.\n" : "\n", stdout);
		fflush(stdout);
		fputs(terminal ? "\033[H" : "", stdout);
		peer_be_patient(peer);
	}
}

void run_control_command(const struct options *options, int count, char **words)
{
	static struct peer peer;

	peer_connect_control(&peer, options);
	peer_send(&peer, "%s", words[0]);
	for (int i = 1; i < count; i++) {
		peer_send_word(&peer, words[i]);
		if (i == 1 && !strcmp(words[0], "set"))
			peer_send(&peer, " %f %s", MAX(options->seconds, 0),
				  options->priority ? options->priority : "info");
	}
	peer_send(&peer, "%s\n", options->json ? " json" : options->svg ? " svg" : "");
	if (!strcmp(words[0], "watch"))
		watch(&peer);
	copy_answer(&peer, "");
}
