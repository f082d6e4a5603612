/* --detect: finds a backpack, and prints a file that drives its display. */
#pragma once

#include "daemon/setup/draft.h"
#include "drivers/hd44780/detect.h"

/* Probes the bus, and enters the backpack in the draft. False, with the cause logged, if none. */
bool detect_into_draft(const char *device, int address, struct draft *draft,
		       struct detection *found);
/* Gives a 40x4's E2 the one bit of the backpack that no wire needs: R/W's, or an unused one. */
void detect_enter_second_enable(struct draft *draft, const uint8_t masks[SIGNAL_COUNT]);
/* Returns the exit status. */
int detect_run(const char *device, FILE *out);
/* False, with the cause logged, if a program that locks no address, such as LCDd, has the bus open.
 */
bool detect_bus_is_free(const char *device);
