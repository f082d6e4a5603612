/*
 * Where an instance's control socket is; shared by the daemon and lcdmuxctl.
 *
 * A request is one line, cut into words as the TCP protocol's are. The answer is "error TEXT" on
 * one line, or "ok SIZE" and that many bytes; `watch` gets another with each new frame.
 */
#pragma once

#include <stdbool.h>
#include <sys/un.h>

/* /run/lcdmux, then the user's runtime folder, then a folder of the user's own in /tmp. */
enum { CONTROL_PLACES = 3 };

/* False if that place does not exist or cannot be trusted. `create` makes it if need be. */
bool control_address(struct sockaddr_un *address, int place, int port, bool create);
