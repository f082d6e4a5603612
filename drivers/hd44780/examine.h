/* Tests a panel that can be read, and times it. Each call blocks, for up to a few seconds. */
#pragma once

#include "drivers/hd44780/bus.h"

/* Slower than any clone that is known. */
enum { FOSC_CRAWLING_KHZ = 40 };

/*
 * Initialises the panel on an open bus, and writes and reads back each controller's memory at the
 * bus's Fosc. If that fails, `finding` says why as far as it can; ERROR_SETTING means the panel,
 * and ERROR_DEVICE the bus or a pulled leash.
 */
bool examine_memory(struct bus *bus, struct error *finding);
/* After that: in kHz, by how long Clear takes. 0 if the bus is too slow to tell. */
int examine_clock(struct bus *bus, int controller);
/* A Fosc with a margin below that clock, if the memory test passes at it; else 0. `options` are the
 * bus's own, and get that Fosc. */
int examine_fosc(struct bus *bus, struct hd44780_options *options, int khz);
