#include "daemon/config/wiring.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/backlight.h"
#include "drivers/hd44780/buses/boards.h"
#include "drivers/ports/gpio/lookup.h"

#define SYSFS_GPIO "/sys/class/gpio"

bool wiring_is_offset(const char *pin)
{
	return *pin && !pin[strspn(pin, "0123456789")];
}

void wiring_require_gpio(const struct section *section, const char *key)
{
	if (!gpio_system_port())
		ini_complain(section->ini, true, section_entry(section, key),
			     "[%s] needs GPIO, and this lcdmuxd was built without libgpiod",
			     section->name);
}

static bool is_essential(const struct hd44780_options *options, enum signal signal)
{
	if (signal == SIGNAL_EN2)
		return glass_controllers(&options->glass) == 2;
	return signal >= SIGNAL_D4 && signal != SIGNAL_RW && signal != SIGNAL_BL;
}

static void complain_of_missing(const struct section *section, enum signal signal, const char *key)
{
	const struct entry *cause = NULL;

	for (const char *const *other = (const char *[]){ "vspan", "Module", "Size", NULL };
	     signal == SIGNAL_EN2 && *other && !cause; other++)
		cause = section_entry(section, *other);
	ini_complain(section->ini, true, cause ? cause : section_entry(section, "ConnectionType"),
		     "%s is missing%s", key,
		     signal == SIGNAL_EN2
			     ? ": a display of this size has two enable pins, E1 and E2"
		     : signal < SIGNAL_D4 ? ": the 8-bit bus needs all of pin_D0 to pin_D7"
					  : "");
}

static int pin_user(const struct hd44780_options *options, const char *line, int except)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (signal != except && !strcmp(options->gpio.pins[signal], line))
			return signal;
	}
	return NOT_SET;
}

/* LCDd writes -1 for a pin that is not wired. */
static const struct entry *pin_entry(const struct section *section,
				     const struct hd44780_options *options, enum signal signal)
{
	const struct entry *entry = section_entry(section, signal_setting(signal));

	if (!entry || is_essential(options, signal))
		return entry;
	if (signal == SIGNAL_EN2 || !strcmp(entry->value, "-1") ||
	    (signal == SIGNAL_BL && !(options->backlight & BACKLIGHT_EXTERNAL)))
		return NULL;
	return entry;
}

/* LINE or CHIP:LINE. The driver also tries the whole as a name. */
static void read_place(const struct section *section, const struct entry *entry,
		       char place[GPIO_PIN_SIZE])
{
	const char *colon = strchr(entry->value, ':');
	const int chip_size = colon ? (int)(colon + 1 - entry->value) : 0;
	char line[GPIO_NAME_SIZE];

	if (chip_size == 1 || chip_size > GPIO_NAME_SIZE)
		ini_complain(section->ini, true, entry,
			     "%s=%.120s: expected CHIP:LINE, such as gpiochip1:13", entry->key,
			     entry->value);
	else if (section_line(section, entry, entry->value + chip_size, line))
		snprintf(place, GPIO_PIN_SIZE, "%.*s%s", chip_size, entry->value, line);
}

static void read_pin(const struct section *section, struct hd44780_options *options,
		     enum signal signal, int usual)
{
	const struct entry *entry = pin_entry(section, options, signal);
	const bool light = signal == SIGNAL_BL && options->backlight & BACKLIGHT_EXTERNAL;
	const bool needed =
		is_essential(options, signal) || (options->eight_bit && signal < SIGNAL_D4);
	char *line = options->gpio.pins[signal];
	int other;

	if (entry)
		read_place(section, entry, line);
	else if (usual && (needed || light))
		snprintf(line, GPIO_NAME_SIZE, "%d", usual);
	else if (needed)
		complain_of_missing(section, signal, signal_setting(signal));
	else if (light)
		ini_complain(section->ini, false, section_entry(section, "Backlight"),
			     "Backlight is set without pin_BL, so nothing switches the backlight");
	other = *line ? pin_user(options, line, (int)signal) : NOT_SET;
	if (other != NOT_SET && light && !entry)
		memset(line, 0, GPIO_PIN_SIZE);
	else if (other != NOT_SET)
		ini_complain(section->ini, true,
			     entry ? entry
				   : section_entry(section, signal_setting((enum signal)other)),
			     "%s and %s are both line %s; each needs a line of its own",
			     signal_setting((enum signal)other), signal_setting(signal), line);
}

static void note_pins(const struct section *section, const struct gpio_wiring *gpio)
{
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (gpio->pins[signal][0])
			section_note(section, signal_setting(signal), "%s", gpio->pins[signal]);
	}
	if (*gpio->chip)
		section_note(section, "gpiochip", "%s", gpio->chip);
}

void wiring_translate_sysfs_numbers(const struct section *section, struct hd44780_options *options)
{
	struct gpio_sysfs_chip chip, bank;

	if (!gpio_find_sysfs_number(SYSFS_GPIO, strtol(options->gpio.pins[SIGNAL_RS], NULL, 10),
				    &chip)) {
		ini_complain(
			section->ini, false, section_entry(section, "ConnectionType"),
			"gpiochip is not set and sysfs does not have pin_RS, so the pins are taken as a Raspberry Pi's GPIO numbers");
		return;
	}
	memcpy(options->gpio.chip, chip.label, strlen(chip.label));
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		char *pin = options->gpio.pins[signal];
		const long number = strtol(pin, NULL, 10);

		if (!wiring_is_offset(pin))
			continue;
		memset(pin, 0, GPIO_PIN_SIZE);
		if (!gpio_find_sysfs_number(SYSFS_GPIO, number, &bank))
			ini_complain(section->ini, true,
				     section_entry(section, signal_setting(signal)),
				     "%s=%ld is on no chip in " SYSFS_GPIO, signal_setting(signal),
				     number);
		else if (bank.base == chip.base)
			snprintf(pin, GPIO_PIN_SIZE, "%ld", number - bank.base);
		else if (!strcmp(bank.label, chip.label))
			ini_complain(
				section->ini, true, section_entry(section, signal_setting(signal)),
				"%s is on another chip that is also called %s: expected CHIP:LINE",
				signal_setting(signal), bank.label);
		else
			snprintf(pin, GPIO_PIN_SIZE, "%s:%ld", bank.label, number - bank.base);
	}
	note_pins(section, &options->gpio);
}

void wiring_read_pins(const struct section *section, struct hd44780_options *options,
		      const uint8_t *usual)
{
	struct gpio_wiring *gpio = &options->gpio;

	wiring_require_gpio(section, "ConnectionType");
	backlight_read(section, options, false);
	for (enum signal signal = 0; signal < SIGNAL_D4; signal++)
		options->eight_bit |= pin_entry(section, options, signal) != NULL;
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		read_pin(section, options, signal, usual ? usual[signal] : 0);
	snprintf(gpio->chip, sizeof gpio->chip, "%s", section_text(section, "gpiochip"));
	note_pins(section, gpio);
	options->has_backlight_switch = gpio->pins[SIGNAL_BL][0] != '\0';
	options->backlight_active_low = section_int(section, "BacklightActiveLow");
	if (gpio->pins[SIGNAL_RW][0])
		options->read_back = section_int(section, "BusyFlag");
}

static const char *const mask_keys[SIGNAL_COUNT] = {
	[SIGNAL_D4] = "i2c_line_D4", [SIGNAL_D5] = "i2c_line_D5",   [SIGNAL_D6] = "i2c_line_D6",
	[SIGNAL_D7] = "i2c_line_D7", [SIGNAL_RS] = "i2c_line_RS",   [SIGNAL_RW] = "i2c_line_RW",
	[SIGNAL_EN] = "i2c_line_EN", [SIGNAL_EN2] = "i2c_line_EN2", [SIGNAL_BL] = "i2c_line_BL",
};

/* `usual` are the masks of the backpack that the file names, or else LCDd's defaults. */
static void settle_backlight(const struct section *section, uint8_t *masks, const uint8_t *usual,
			     enum signal other)
{
	const struct entry *entry = section_entry(section, "i2c_line_BL");
	const struct entry *wish = section_entry(section, "Backlight");
	const char *name = signal_name(other);
	const bool is_named = section_entry(section, "Backpack") != NULL;
	const bool is_only_default = !is_named && !section_entry(section, mask_keys[other]);
	const uint8_t meant =
		is_named ? usual[SIGNAL_BL] : backpacks[BACKPACK_RETAIL].masks[SIGNAL_BL];
	uint8_t taken = 0;
	char advice[64] = "";

	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_BL; signal++)
		taken |= masks[signal];
	if (!(taken & meant))
		snprintf(advice, sizeof advice, "; %s backpack needs i2c_line_BL=0x%02x",
			 is_named ? "this" : "the usual", meant);
	if (entry && is_only_default)
		ini_complain(
			section->ini, true, entry,
			"i2c_line_BL=0x%02x is the default bit of %s: expected Backpack, or all the i2c_line settings",
			masks[SIGNAL_BL], name);
	else if (entry)
		ini_complain(section->ini, false, entry,
			     "i2c_line_BL=0x%02x is %s's bit, so the backlight is not controlled%s",
			     masks[SIGNAL_BL], name, advice);
	else if (wish && boolean_of(wish->value) == 1)
		ini_complain(
			section->ini, false, wish,
			"Backlight=%s has no effect: the default i2c_line_BL=0x%02x is %s's bit%s",
			wish->value, masks[SIGNAL_BL], name, advice);
	masks[SIGNAL_BL] = 0;
}

/* R/W can be grounded, so its bit is free for anything; the backlight can be done without. */
static void settle_overlap(const struct section *section, uint8_t *masks, const uint8_t *usual,
			   enum signal a, enum signal b)
{
	const struct entry *first = section_entry(section, mask_keys[a]);
	const struct entry *second = section_entry(section, mask_keys[b]);

	if (a == SIGNAL_RW || b == SIGNAL_RW)
		masks[SIGNAL_RW] = 0;
	else if (b == SIGNAL_BL)
		settle_backlight(section, masks, usual, a);
	else if (!first || !second)
		masks[first ? b : a] = 0;
	else
		ini_complain(section->ini, true, second, "%s and %s are the same bit", mask_keys[a],
			     mask_keys[b]);
}

void wiring_read_masks(const struct section *section, struct hd44780_options *options,
		       const uint8_t *usual)
{
	uint8_t *masks = options->i2c.masks;

	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		const char *key = mask_keys[signal];

		if (signal == SIGNAL_EN2 && !is_essential(options, signal))
			continue;
		masks[signal] = (uint8_t)section_int_or(section, key, usual[signal]);
		if (is_essential(options, signal) && masks[signal] & (masks[signal] - 1))
			ini_complain(section->ini, true, section_entry(section, key),
				     "%s=0x%02x: expected a mask with one bit, such as 0x10", key,
				     masks[signal]);
		for (enum signal other = SIGNAL_D4; other < signal; other++) {
			if (masks[other] & masks[signal])
				settle_overlap(section, masks, usual, other, signal);
		}
	}
	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		if (!masks[signal] && is_essential(options, signal))
			complain_of_missing(section, signal, mask_keys[signal]);
		if (notes_have(section->notes, mask_keys[signal]))
			section_note(section, mask_keys[signal], "0x%02x", masks[signal]);
	}
	options->has_backlight_switch = masks[SIGNAL_BL] != 0;
}

void wiring_suggest_retail(const struct section *section, int port)
{
	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		if (section_entry(section, mask_keys[signal]))
			return;
	}
	if (port == 0x27 || port == 0x3f)
		ini_complain(
			section->ini, false, section_entry(section, "Port"),
			"Port=0x%02x is the usual backpack's, which the default i2c_line masks do not fit; add Backpack=retail",
			port);
}

static void warn_of_reserved(const struct section *section, int address)
{
	const struct entry *entry = section_entry(section, "Port");

	if (entry && (address < 0x08 || address > 0x77))
		ini_complain(
			section->ini, false, entry,
			"Port=%.120s is the I2C address 0x%02x, which %s; expected the display's own, which i2cdetect lists",
			entry->value, address,
			address ? "is reserved" : "reaches every chip on the bus");
}

int wiring_read_address(const struct section *section, struct hd44780_options *options,
			const char *device, int port)
{
	section_device(section, options->i2c.device, device);
	port = section_int_or(section, "Port", port);
	options->i2c.address = port & 0x7f;
	warn_of_reserved(section, options->i2c.address);
	options->i2c.bus_khz = section_int(section, "BusRate");
	return port;
}
