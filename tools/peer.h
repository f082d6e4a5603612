/* lcdmuxctl's end of either socket. Every failure prints one line and exits. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "util.h"

enum { EXIT_USAGE = 2 };

struct peer {
	int fd;
	FILE *in;
	char name[320];
	char line[1024];
};

struct options {
	const char *host, *socket, *priority;
	int port;
	double seconds; /* --for or --ttl; negative if not given */
	bool json, svg;
};

_Noreturn void fail(int status, const char *format, ...) PRINTF_LIKE(2);

void peer_connect_tcp(struct peer *peer, const struct options *options);
void peer_connect_control(struct peer *peer, const struct options *options);
void peer_send(struct peer *peer, const char *format, ...) PRINTF_LIKE(2);
/* Sends a blank and then `text` as one word, whatever it holds. */
void peer_send_word(struct peer *peer, const char *text);
/* Without its LF; valid until the next call. */
const char *peer_line(struct peer *peer);
/* For an answer that may take any time. */
void peer_be_patient(struct peer *peer);

/* The commands over TCP, and all those over the control socket. `words` begins with the name. */
void run_display_command(const struct options *options, int count, char **words);
void run_control_command(const struct options *options, int count, char **words);
