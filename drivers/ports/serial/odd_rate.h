/* Baud rates that <termios.h> has no name for. The kernel's header for them clashes with that one.
 */
#pragma once

#include <stdbool.h>

/* Leaves the tty's other modes alone. Sets errno on failure. */
bool odd_rate_set(int fd, int baud);
