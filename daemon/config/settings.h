/* The settings in force: the configuration file, with the command line laid over it. */
#pragma once

#include <stdio.h>

#include "drivers/console/console.h"
#include "drivers/hd44780/geometry.h"
#include "drivers/input/buttons.h"
#include "drivers/input/evdev.h"
#include "drivers/serial/serial_display.h"
#include "protocol/menu/editor.h"

enum { DRIVERS_MAX = 8, BINDS_MAX = 8 };

#define BIND_EVERYWHERE "*"

enum driver_trait {
	DRIVER_SHOWS = 1,   /* else it is an input */
	DRIVER_PANEL = 2,   /* a display with a size and ROM of its own, which the others follow */
	DRIVER_HD44780 = 4, /* its options are those */
	DRIVER_ON_TERMINAL = 8, /* it keeps the daemon in the foreground */
	DRIVER_PRINTS = 16,	/* it needs standard output after detaching */
};

struct driver_settings;
struct section;
struct settings;

struct driver_type {
	const char *name, *alias;
	unsigned int traits;
	/* False, after a fatal complaint, if the rest of the section is about something that we
	 * lack. */
	bool (*read)(const struct section *section, struct driver_settings *driver,
		     const struct settings *settings);
	/* NULL for a mistake in the settings. A light starts as `lit` says. */
	struct driver *(*open)(const struct driver_settings *driver, bool lit,
			       struct driver_host *host, struct error *error);
};

/* Zero wherever nothing is set, so that memcmp tells whether a reload changed it. */
struct driver_settings {
	const struct driver_type *type;
	char section[41];
	const struct module *module; /* NULL unless Module is set */
	/* A display's. */
	struct glass_options glass;
	enum encoding encoding;
	bool has_backlight; /* that can be put out */
	union {
		struct hd44780_options hd44780;
		struct serial_options serial;
		struct console_options console;
		struct buttons_options buttons;
		struct evdev_options evdev;
	};
};

enum server_screen { SERVER_SCREEN_NO, SERVER_SCREEN_YES, SERVER_SCREEN_BLANK };

/* Rows of text as the file has them: UTF-8, or bytes in `encoding`. */
struct rows {
	int count;
	const char **rows;
};

struct settings {
	const char *path; /* of the file; NULL if there is none */

	int driver_count; /* at least one is a display */
	struct driver_settings *drivers;
	int width, height;	/* the first display's */
	enum encoding encoding; /* what CharMap implies */

	int bind_count;
	const char *binds[BINDS_MAX]; /* numeric addresses, or BIND_EVERYWHERE alone */
	int port, max_clients;
	const char *control_socket; /* "" for the usual place */
	const char *user;
	bool foreground, syslog;
	int report_level;

	int frame_interval_us, wait_time_ms, title_speed;
	bool auto_rotate;
	enum server_screen server_screen;
	enum level backlight, heartbeat;
	int backlight_timeout_s;      /* 0: never */
	enum level backlight_at_exit; /* LEVEL_OPEN: on, unless the server's Backlight is off */
	struct rows hello, goodbye;

	/* A key that is not set is "". */
	const char *toggle_rotate_key, *previous_screen_key, *next_screen_key;
	const char *menu_keys[MENU_KEY_OTHER];
	bool permissive_goto;

	struct settings_storage *storage; /* owns the strings */
};

/* A flag that stands for a key of [server]. Those for a list replace the file's whole list. */
struct override {
	const char *flag, *key, *value; /* "-p", "Port", "13667" */
};

struct settings_source {
	const char
		*path; /* NULL: lcdmuxd.conf, else LCDd.conf, in SYSCONFDIR; else /etc/LCDd.conf */
	const char *text;   /* if set, it is read in place of the file, and `path` only names it */
	const char *folder; /* that relative paths start from, or NULL */
	const struct override *overrides;
	int override_count;
	/* Gets every problem, as one line that begins with FILE:LINE or the flag. */
	void (*complain)(void *context, bool fatal, const char *text);
	void *context;
};

/* Touches no device. NULL if any problem was fatal. */
struct settings *settings_load(const struct settings_source *source);
void settings_free(struct settings *settings); /* NULL is allowed */
/* NULL if there is none. */
const struct driver_settings *settings_first_panel(const struct settings *settings);
/* Whether any driver has that trait. */
bool settings_use(const struct settings *settings, enum driver_trait trait);
/* The line of a key's nth occurrence, from 0. Returns 0 if the file does not have it. */
int settings_line(const struct settings *settings, const char *section, const char *key, int nth);
/* In the file's own format. */
void settings_print(const struct settings *settings, FILE *out);
