/* Key names from a terminal's keyboard. */
#pragma once

#include "drivers/driver.h"

struct keyboard;

/* Takes standard input out of line mode. NULL if it is no terminal. */
struct keyboard *keyboard_open(struct driver_host *host);
/* Sets the mode again, after a shell has had the terminal. Both allow NULL. */
void keyboard_resume(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);
