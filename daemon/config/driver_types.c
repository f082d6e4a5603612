#include "daemon/config/driver_types.h"

#include <string.h>

#include "daemon/config/hd44780.h"
#include "daemon/config/inputs.h"
#include "daemon/config/serial_displays.h"
#include "drivers/hd44780/hd44780.h"

static struct driver *open_hd44780(const struct driver_settings *driver, bool lit,
				   struct driver_host *host, struct error *error)
{
	return hd44780_open(&driver->hd44780, lit, host, error);
}

static struct driver *open_serial(const struct driver_settings *driver, bool lit,
				  struct driver_host *host, struct error *error)
{
	return serial_display_open(&driver->serial, lit, host, error);
}

static bool read_text(const struct section *section, struct driver_settings *driver,
		      const struct settings *settings)
{
	const struct driver_settings *panel = settings_first_panel(settings);
	struct glass_options *glass = &driver->glass;
	int width = settings->width, height = settings->height;

	if (panel)
		memcpy(glass, &panel->glass, sizeof *glass);
	if (!width)
		section_size(section, &width, &height);
	if (glass->width != width || glass->height != height) {
		glass->width = width;
		glass->height = height;
		glass->upper_rows = height == 4 && width > 20 ? 2 : height;
	}
	section_note(section, "Size", "%dx%d", width, height);
	memcpy(&driver->console.glass, glass, sizeof *glass);
	return true;
}

static struct driver *open_text(const struct driver_settings *driver, bool lit,
				struct driver_host *host, struct error *error)
{
	(void)lit;
	return text_open(&driver->console, host, error);
}

static bool read_terminal(const struct section *section, struct driver_settings *driver,
			  const struct settings *settings)
{
	struct console_options *options = &driver->console;

	read_text(section, driver, settings);
	options->ink = (enum colour)section_int(section, "Foreground");
	options->paper_dark = (enum colour)section_int(section, "Background");
	options->paper_lit = (enum colour)section_int(section, "Backlight");
	options->left = section_int(section, "TopLeftX");
	options->top = section_int(section, "TopLeftY");
	options->border = section_int(section, "DrawBorder");
	text_printable(options->caption, sizeof options->caption, section_text(section, "Caption"),
		       ENCODING_LATIN_1);
	driver->has_backlight = true;
	return true;
}

static struct driver *open_terminal(const struct driver_settings *driver, bool lit,
				    struct driver_host *host, struct error *error)
{
	(void)lit;
	return terminal_open(&driver->console, host, error);
}

static struct driver *open_buttons(const struct driver_settings *driver, bool lit,
				   struct driver_host *host, struct error *error)
{
	(void)lit;
	return buttons_open(&driver->buttons, gpio_system_port(), host, error);
}

static struct driver *open_evdev(const struct driver_settings *driver, bool lit,
				 struct driver_host *host, struct error *error)
{
	(void)lit;
	return evdev_open(&driver->evdev, host, error);
}

const struct driver_type driver_types[] = {
	{ .name = "hd44780",
	  .traits = DRIVER_SHOWS | DRIVER_PANEL | DRIVER_HD44780,
	  .read = hd44780_read,
	  .open = open_hd44780 },
	{ .name = "sdeclcd",
	  .traits = DRIVER_SHOWS | DRIVER_PANEL | DRIVER_HD44780,
	  .read = hd44780_read_sdeclcd,
	  .open = open_hd44780 },
	{ .name = "MtxOrb",
	  .traits = DRIVER_SHOWS | DRIVER_PANEL,
	  .read = serial_displays_read_matrix_orbital,
	  .open = open_serial },
	{ .name = "CFontzPacket",
	  .traits = DRIVER_SHOWS | DRIVER_PANEL,
	  .read = serial_displays_read_crystalfontz,
	  .open = open_serial },
	{ .name = "icp_a106",
	  .traits = DRIVER_SHOWS | DRIVER_PANEL,
	  .read = serial_displays_read_icp_a106,
	  .open = open_serial },
	{ .name = "terminal",
	  .alias = "curses",
	  .traits = DRIVER_SHOWS | DRIVER_ON_TERMINAL,
	  .read = read_terminal,
	  .open = open_terminal },
	{ .name = "text",
	  .traits = DRIVER_SHOWS | DRIVER_PRINTS,
	  .read = read_text,
	  .open = open_text },
	{ .name = "buttons", .read = inputs_read_buttons, .open = open_buttons },
	{ .name = "linux_input", .read = inputs_read_evdev, .open = open_evdev },
	{ 0 },
};

const struct choice *driver_choices(void)
{
	static struct choice choices[2 * COUNT(driver_types)];
	struct choice *next = choices;

	for (int i = 0; driver_types[i].name; i++) {
		*next++ = (struct choice){ driver_types[i].name, i };
		if (driver_types[i].alias)
			*next++ = (struct choice){ driver_types[i].alias, i };
	}
	return choices;
}

const struct driver_type *driver_type_find(const char *name)
{
	const struct choice *choice = choice_find(driver_choices(), name);

	return choice ? &driver_types[choice->value] : NULL;
}
