/* Reads one controller back, against what it should hold. */
#pragma once

#include "drivers/hd44780/bus.h"
#include "drivers/hd44780/panel/plan.h"

/* Valid in every line mode. Its halves differ, from each other and from a bus that is stuck. */
enum { PROBE_ADDRESS = 0x12 };

/* Sets an address and reads it. `busy_ns`, here and below, is what an instruction takes. */
bool read_back_probe(struct bus *bus, int controller, struct shadow *shadow, uint64_t busy_ns);
/* Whether its address is where the writes should have left it. It then moves that, unless `hurried`
 * makes do with one read. */
bool read_back_address(struct bus *bus, int controller, struct shadow *shadow, bool hurried,
		       uint64_t busy_ns);
/*
 * Reads the cells and glyphs that `image` uses. What is right leaves doubt, and each wrong cell is
 * noted as it was read, so that only it is sent again. Returns how many were wrong, but for the
 * glyphs of `unwritten`.
 */
int read_back_memory(struct bus *bus, int controller, struct shadow *shadow,
		     const struct controller_image *image, uint8_t unwritten, uint64_t busy_ns);
