/* A serial display's real driver on the fake clock, with a simulated display behind its port. */
#pragma once

#include "daemon/config/settings.h"
#include "drivers/hd44780/hd44780.h"
#include "drivers/worker/keeper.h"
#include "tests/support/firmware/firmware.h"
#include "tests/support/presses.h"

enum { WIRE_BYTES = 4096 };

struct wire {
	struct driver_settings settings;
	struct fake_clock clock;
	struct hd44780 hd44780;
	struct keeper keeper;
	struct leash leash;
	struct glass *glass;
	struct frame *frame;
	struct levels levels;
	uint64_t due;
	int news[NEWS_WARNING + 1];
	struct error last_news;
	char keys[PRESSES_SIZE];

	struct firmware firmware;
	struct wire_port *port;
	bool absent;
	bool on_usb; /* and opening the port restarts the display */
	bool is_usb_device;
	int opens, baud;
	size_t pull_after; /* the leash is pulled once that many bytes are sent; 0: never */
	uint64_t free_at, longest_backlog_ns;
	uint8_t sent[WIRE_BYTES];
	size_t sent_count;
};

/* `name` is a Driver or a ConnectionType, and `keys` are its section's. Nothing is sent yet. */
struct wire *wire_new(const struct firmware_kind *kind, const char *name, const char *keys);
/* Ends the driver, and returns its last bytes as wire_take() does. */
const char *wire_free(struct wire *w);
void wire_show(struct wire *w, bool repair);
/* Runs what falls due meanwhile. */
void wire_idle(struct wire *w, uint64_t ms);
/* The same, until the display shows the frame. False if that takes longer. */
bool wire_await(struct wire *w, uint64_t ms);
/* What the display shows that the frame does not, text, glyph or cursor; NULL if nothing. */
const char *wire_flaw(const struct wire *w);
/* What was sent since the last call, as "FE 80 ". It stays valid until the next. */
const char *wire_take(struct wire *w);
/* The device speaks, and the driver is woken. */
void wire_say(struct wire *w, const uint8_t *bytes, size_t count);

#define WIRE_SAY(w, ...) \
	wire_say(w, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))
