/* Sends instructions and plans to all of a panel's controllers, and knows how long they take. */
#pragma once

#include "drivers/hd44780/panel/panel.h"

/* Times DelayMult. */
uint64_t wait_stretched(const struct panel *panel, uint64_t ns);
/* What an instruction or a byte of data takes at Fosc. */
uint64_t wait_usual(const struct panel *panel);
/* These two are for setting up, which must also work on a panel that is slower than Fosc says. */
uint64_t wait_short(const struct panel *panel);
uint64_t wait_long(const struct panel *panel);

void send_instruction(struct panel *panel, uint8_t instruction, uint64_t busy_ns);
/* One strobe, for controllers whose mode is not known. */
void send_wake(struct panel *panel, uint8_t byte, uint64_t busy_ns);
void send_plans(struct panel *panel, const struct plan plans[CONTROLLERS_MAX], uint64_t busy_ns);
