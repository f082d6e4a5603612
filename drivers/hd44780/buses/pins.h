/* The timing of a bus whose signals the host sets one by one, four or eight bits wide. */
#pragma once

#include "drivers/hd44780/bus.h"

#define BIT(signal) (UINT32_C(1) << (signal))
#define DATA_BITS UINT32_C(0xff)

struct pin_bus;

/* What carries the signals. Each returns -1 with errno on failure. */
struct wire_ops {
	/* Brings these signals to their `levels`. */
	int (*set)(struct pin_bus *bus, uint32_t changes);
	/* Optional: returns once the last change has reached the wires. */
	int (*settle)(struct pin_bus *bus);
	/* For the busy flag: turns the data lines as `reading` says, and reads their signals. */
	int (*turn)(struct pin_bus *bus);
	int (*sample)(struct pin_bus *bus, uint32_t *data);
};

struct pin_bus {
	struct bus bus;
	const struct wire_ops *wires;
	uint32_t levels; /* a bit for each signal */
	bool reading;
	unsigned int unpolled; /* controllers written to since their flag was last seen clear */
	uint64_t control_at, fell_at;
	uint64_t rose_at[CONTROLLERS_MAX], ready_at[CONTROLLERS_MAX];
};

/* Before opening: all signals low, and the backlight as `lit` says. */
void pins_reset(struct pin_bus *p, bool lit);
/* After anything else has moved the wires, opening included. */
void pins_disturbed(struct pin_bus *p);

/* The ops of a struct bus. */
void pins_restart(struct bus *bus, uint64_t quiet_ns);
void pins_send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
	       uint64_t busy_ns);
void pins_set_backlight(struct bus *bus, bool lit);
bool pins_flush(struct bus *bus, struct error *error);
int pins_read(struct bus *bus, int controller, bool data, uint64_t busy_ns);
