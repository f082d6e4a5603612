/*
 * A simulated serial display: a microcontroller with a boot time, a receive buffer and a speed, in
 * front of a simulated HD44780. What the kinds do is from their public firmware and manuals.
 */
#pragma once

#include "drivers/mock/controller.h"

enum { FIRMWARE_BUFFER = 63, FIRMWARE_SAID = 4096, NO_VALUE = -1 };

struct firmware;

struct firmware_kind {
	/* Runs `command` and returns true, or returns false if more of it must come first. */
	bool (*take)(struct firmware *f);
	void (*power_up)(struct firmware *f); /* optional */
	bool leaves_panel_cold;		      /* so the host must send the Function Set */
	int wires;			      /* to the panel; 0 means 4 */
	uint8_t prefix, escape, no_button;    /* an adapter's */
};

/* What it stores in an EEPROM has the same fields as what is in force. */
struct firmware_levels {
	int contrast, brightness;
	uint32_t colour;
	bool scrolls;
};

struct firmware {
	/* For a test to change before the port is opened. */
	const struct firmware_kind *kind;
	int width, height, wires;
	uint64_t deaf_ns;   /* after a restart, it loses all that comes for this long */
	uint64_t banner_ns; /* and for this long it then only fills its buffer */
	uint64_t byte_ns;   /* what it needs for each byte */
	int stored_width, stored_height; /* Adafruit's; 0: those of its display */
	bool is_mute, refuses;
	uint8_t button; /* an EZIO's answer while one is held; else 0 */

	struct mock_controller lcd;
	struct firmware_levels levels, stored;
	bool switched_on, started;
	uint32_t outputs, readouts; /* a bit for each that is on */
	int x, y;
	int rows_set_up; /* at power-up; text for a row below them lands in the last. 0: all */

	int clears, blankings, function_sets, eeprom_writes, overruns, reboots, questions,
		unknown_commands;
	uint64_t asked_at, longest_unasked_ns, instructed_at, shortest_rest_ns;
	bool address_is_lost;
	const char *fault; /* the first thing that it was sent and does not know */

	uint64_t listens_at, wakes_at, said_at, now;
	uint8_t buffer[FIRMWARE_BUFFER], command[64], said[FIRMWARE_SAID];
	size_t buffered, length, said_count;
};

extern const struct firmware_kind sketch, los_sketch, picanlcd, vdr_lcd, vdr_wakeup, pertelian,
	ezio_100, ezio_300;
extern const struct firmware_kind orbital_lcd, orbital_lkd, adafruit, imitation_that_swallows,
	imitation_that_prints;
extern const struct firmware_kind crystalfontz_display, a106, a125;

void firmware_init(struct firmware *f, const struct firmware_kind *kind, int width, int height);
/* As after a power cut, or when opening its port restarts it. It shows a banner. */
void firmware_restart(struct firmware *f, uint64_t now);
void firmware_receive(struct firmware *f, uint8_t byte, uint64_t at);
/* Works off its buffer until then. */
void firmware_run(struct firmware *f, uint64_t until);
void firmware_say(struct firmware *f, const uint8_t *bytes, size_t count);
/* The code that a cell shows; NO_VALUE if the display is off or in the wrong mode. */
int firmware_code(const struct firmware *f, int x, int y);
uint64_t firmware_glyph(const struct firmware *f, int slot);
bool firmware_is_lit(const struct firmware *f);
void crystalfontz_report_button(struct firmware *f, uint8_t code);

/* For the kinds. */
int firmware_address(const struct firmware *f, int x, int y);
void firmware_clear(struct firmware *f);
void firmware_put(struct firmware *f, int x, int y, const uint8_t *codes, int count);
void firmware_complain(struct firmware *f, const char *fault);
