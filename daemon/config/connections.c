#include "daemon/config/connections.h"

#include <string.h>

#include "daemon/config/backlight.h"
#include "daemon/config/native.h"
#include "daemon/config/serial.h"
#include "daemon/config/wiring.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/gpio.h"
#include "drivers/hd44780/buses/lcd2usb.h"
#include "drivers/mock/chip.h"
#include "drivers/mock/mock_bus.h"

static bool needs_chip(const struct gpio_wiring *gpio)
{
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (wiring_is_offset(gpio->pins[signal]))
			return true;
	}
	return !*gpio->pins[SIGNAL_RS];
}

static void read_gpiod(const struct section *section, const struct connection_type *type,
		       struct hd44780_options *options)
{
	(void)type;
	wiring_read_pins(section, options, NULL);
	options->gpio.chipless = !*options->gpio.chip;
	if (options->gpio.chipless && needs_chip(&options->gpio))
		ini_complain(
			section->ini, true, section_entry(section, "ConnectionType"),
			"gpiochip is missing: expected a path, name or label, as gpiodetect lists them; or each pin as CHIP:LINE");
}

/* With only names, the chip is a Pi's header, as with numbers that sysfs lacks. */
static bool names_a_chip(const struct gpio_wiring *gpio)
{
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (strchr(gpio->pins[signal], ':'))
			return true;
	}
	return false;
}

static void read_sysfs(const struct section *section, const struct connection_type *type,
		       struct hd44780_options *options)
{
	(void)type;
	wiring_read_pins(section, options, NULL);
	options->gpio.chipless =
		!*options->gpio.chip && !needs_chip(&options->gpio) && names_a_chip(&options->gpio);
	if (!*options->gpio.chip && !options->gpio.chipless)
		wiring_translate_sysfs_numbers(section, options);
}

static void read_raspberry_pi(const struct section *section, const struct connection_type *type,
			      struct hd44780_options *options)
{
	static const uint8_t usual[SIGNAL_COUNT] = {
		[SIGNAL_D4] = 25, [SIGNAL_D5] = 24, [SIGNAL_D6] = 23,  [SIGNAL_D7] = 18,
		[SIGNAL_RS] = 7,  [SIGNAL_EN] = 8,  [SIGNAL_EN2] = 22, [SIGNAL_BL] = 17,
	};

	(void)type;
	wiring_read_pins(section, options, usual);
}

static void read_i2c(const struct section *section, const struct connection_type *type,
		     struct hd44780_options *options)
{
	const int kind = section_int(section, "Backpack");
	const bool named = kind != NOT_SET;
	const struct backpack *backpack = &backpacks[named ? kind : BACKPACK_LCDD];
	const int port = wiring_read_address(section, options, "/dev/i2c-0", backpack->address);

	(void)type;
	backlight_read(section, options, named);
	options->i2c.board =
		port & 0x80 && backpack->board == &pcf8574_board ? &pca9554_board : backpack->board;
	options->backlight_active_low =
		!section_int_or(section, "BacklightInvert", backpack->backlight_active_high);
	wiring_read_masks(section, options, backpack->masks);
	options->read_back = options->i2c.masks[SIGNAL_RW] && section_int(section, "ReadBack");
	if (!named)
		wiring_suggest_retail(section, port);
}

static void read_pi_plate(const struct section *section, const struct connection_type *type,
			  struct hd44780_options *options)
{
	(void)type;
	options->i2c = (struct i2c_wiring){
		.board = &pi_plate_board,
		.masks = {
			[SIGNAL_D4] = 0x10, [SIGNAL_D5] = 0x08, [SIGNAL_D6] = 0x04, [SIGNAL_D7] = 0x02,
			[SIGNAL_RS] = 0x80, [SIGNAL_RW] = 0x40, [SIGNAL_EN] = 0x20, [SIGNAL_BL] = 0x01,
		},
	};
	wiring_read_address(section, options, "/dev/i2c-1", pi_plate_board.address);
	backlight_read(section, options, false);
	options->has_backlight_switch = options->backlight_active_low = true;
	options->read_back = section_int(section, "ReadBack");
}

static void read_mock(const struct section *section, const struct connection_type *type,
		      struct hd44780_options *options)
{
	(void)type;
	backlight_read(section, options, true);
	options->read_back = section_int(section, "BusyFlag");
	options->has_backlight_switch = true;
	mock_chip_wire(options);
}

/* The setting that asks for a mode which only the Function Set gives; NULL if none does. */
static const struct entry *needs_function_set(const struct section *section,
					      const struct hd44780_options *options)
{
	const struct entry *model = section_entry(section, "Model");
	const struct entry *module = section_entry(section, "Module");
	const struct entry *extended = section_entry(section, "ExtendedMode");

	if (options->model == MODEL_EXTENDED && extended && boolean_of(extended->value) == 1)
		return extended;
	if (options->model == MODEL_EXTENDED || options->model == MODEL_PT6314_VFD)
		return model;
	if (options->font_bank)
		return section_entry(section, "FontBank");
	if (!uses_two_lines(options, 0))
		return module ? module : section_entry(section, "Size");
	return NULL;
}

/* A Function Set of another width than the sketch's own garbles the display for good. */
static void read_wires(const struct section *section, const struct adapter *adapter,
		       struct hd44780_options *options)
{
	const int wires = adapter->wires ? adapter->wires : section_int(section, "DataWires");
	const struct entry *need = needs_function_set(section, options);

	options->eight_bit = wires == 8;
	options->omits_function_set = wires == NOT_SET;
	if (options->omits_function_set && need)
		ini_complain(
			section->ini, false, need,
			"%s=%.120s needs a mode that is left to the adapter; if the display looks wrong, set DataWires=4 or 8, the number of data wires between the two",
			need->key, need->value);
}

static void read_adapter(const struct section *section, const struct connection_type *type,
			 struct hd44780_options *options)
{
	const struct adapter *adapter = &type->adapter;

	options->serial.adapter = adapter;
	read_wires(section, adapter, options);
	options->has_backlight_switch = adapter->backlight_on != 0;
	memcpy(options->glass.commands, adapter->commands, sizeof adapter->commands);
	serial_read(section, &options->serial.line, adapter->baud);
	backlight_read(section, options, false);
}

static void read_lcd2usb(const struct section *section, const struct connection_type *type,
			 struct hd44780_options *options)
{
	if (!usb_is_built_in())
		ini_complain(section->ini, true, section_entry(section, "ConnectionType"),
			     "%s is not supported by this lcdmuxd, which was built without libusb",
			     type->name);
	options->has_backlight_switch = true;
	options->usb_has_buffer = !section_int(section, "DisableBuffer");
	options->leaves_contrast =
		!section_level(section, "Contrast", &options->levels.contrast, LCD2USB_CONTRAST);
	backlight_read(section, options, false);
	if (options->backlight & BACKLIGHT_EXTERNAL)
		backlight_read_brightness(section, &options->levels);
}

/* LCDd ignores Device here, and its sample has a serial port in it. */
static void read_cable(const struct section *section, const struct connection_type *type,
		       struct hd44780_options *options)
{
	const struct entry *device = section_entry(section, "Device");
	const struct cable *cable = &type->cable;

	options->parport.cable = cable;
	if (device && strstr(device->value, "parport"))
		section_device(section, options->parport.device, "");
	else
		options->parport.address = section_int(section, "Port");
	options->eight_bit = cable->pins[SIGNAL_D0] != 0;
	options->backlight_active_low = !cable->backlight_active_high;
	options->has_backlight_switch =
		cable->pins[SIGNAL_BL] && (cable->pins[SIGNAL_BL] != cable->pins[SIGNAL_EN2] ||
					   glass_controllers(&options->glass) == 1);
}

static void read_parport(const struct section *section, const struct connection_type *type,
			 struct hd44780_options *options)
{
	read_cable(section, type, options);
	backlight_read(section, options, false);
}

#define NATIVE .bus = &native_bus, .group = "i2c", .read = native_read
#define ADAPTER .bus = &adapter_bus, .group = "dialout", .read = read_adapter
#define PARPORT .bus = &parport_bus, .group = "lp", .read = read_parport
#define DATA_ON_2_TO_9 [SIGNAL_D0] = 2, 3, 4, 5, 6, 7, 8, 9

const struct connection_type connection_sdeclcd = {
	.name = "sdeclcd", .bus = &parport_bus, .group = "lp", .read = read_cable,
	.cable = {
		.pins = { DATA_ON_2_TO_9, [SIGNAL_RS] = 17, [SIGNAL_EN] = 14, [SIGNAL_BL] = 1 },
		.backlight_active_high = true,
		.backlight_seconds = 30,
		.status_mask = 0xf8,
		/* Those of the X-e models, then the X-Peak's. */
		.status_buttons = { { 0x70, 0 }, { 0xf8, 1 }, { 0x68, 2 }, { 0x58, 3 }, { 0xc8, 0 }, { 0xe0, 1 }, { 0xc0, 2 }, { 0xe8, 3 } },
	},
};

const struct connection_type connection_types[] = {
	{ .name = "gpiod",
	  .bus = &gpio_bus,
	  .group = "gpio",
	  .can = CAN_SECOND_CONTROLLER,
	  .read = read_gpiod },
	{ .name = "gpio",
	  .alias = "ugpio",
	  .bus = &gpio_bus,
	  .group = "gpio",
	  .can = CAN_SECOND_CONTROLLER,
	  .read = read_sysfs },
	{ .name = "raspberrypi",
	  .alias = "rpi",
	  .bus = &gpio_bus,
	  .group = "gpio",
	  .can = CAN_SECOND_CONTROLLER,
	  .read = read_raspberry_pi },
	{ .name = "i2c",
	  .bus = &expander_bus,
	  .group = "i2c",
	  .can = CAN_SECOND_CONTROLLER,
	  .read = read_i2c },
	{ .name = "piplate",
	  .bus = &expander_bus,
	  .group = "i2c",
	  .direct_buttons = 5,
	  .read = read_pi_plate },
	{ .name = "aip31068", NATIVE, .native = &aip31068_chip },
	{ .name = "st7032", NATIVE, .native = &st7032_chip },
	{ .name = "us2066", NATIVE, .native = &us2066_chip },
	{ .name = "ezio",
	  ADAPTER,
	  .can = CAN_BUTTON_MATRIX,
	  .adapter = { .baud = 2400,
		       .wires = 4,
		       .prefix = 0xfe,
		       .commands = { 0xfe },
		       .taken = { 0x06 },
		       .start = 0xfe28,
		       .has_one_cursor = true,
		       .instruction_ns = 40 * NS_PER_MS,
		       .buttons = ADAPTER_IS_ASKED_FOR_BUTTONS } },
	{ .name = "lcdserializer",
	  ADAPTER,
	  .adapter = { .baud = 9600, .prefix = 0xfe, .commands = { 0xfe } } },
	{ .name = "los-panel",
	  ADAPTER,
	  .can = CAN_BUTTON_MATRIX,
	  .direct_buttons = 4,
	  .adapter = { .baud = 9600,
		       .prefix = 0xfe,
		       .commands = { 0xfd, 0xfe },
		       .backlight_on = 0xfdff,
		       .backlight_off = 0xfd00,
		       .may_print_backlight = true,
		       .buttons = ADAPTER_REPORTS_BUTTONS } },
	{ .name = "pertelian",
	  ADAPTER,
	  .adapter = { .baud = 9600,
		       .wires = 8,
		       .prefix = 0xfe,
		       .commands = { 0xfe },
		       .taken = { 0x02, 0x03 },
		       .backlight_on = 0xfe03,
		       .backlight_off = 0xfe02 } },
	{ .name = "picanlcd",
	  ADAPTER,
	  .adapter = { .baud = 9600,
		       .wires = 8,
		       .prefix = 0x11,
		       .escape = 0x12,
		       .escaped_to = 0x1f } },
	{ .name = "vdr-lcd",
	  ADAPTER,
	  .adapter = { .baud = 9600, .wires = 4, .prefix = 0xfe, .commands = { 0xfe } } },
	{ .name = "vdr-wakeup",
	  ADAPTER,
	  .adapter = { .baud = 9600,
		       .wires = 4,
		       .prefix = 0xc0,
		       .escape = 0xc4,
		       .escaped_from = 0xc0,
		       .escaped_to = 0xcf,
		       .backlight_on = 0xc8,
		       .backlight_off = 0xc9,
		       .stop = 0xcf } },
	{ .name = "lcd2usb",
	  .bus = &lcd2usb_bus,
	  .group = "dialout",
	  .can = CAN_SECOND_CONTROLLER,
	  .direct_buttons = 3,
	  .read = read_lcd2usb },
	{ .name = "4bit",
	  PARPORT,
	  .can = CAN_BUTTON_MATRIX | CAN_SECOND_CONTROLLER,
	  .direct_buttons = 5,
	  .cable = { .pins = { [SIGNAL_D4] = 2,
			       3,
			       4,
			       5,
			       [SIGNAL_RS] = 6,
			       [SIGNAL_RW] = 7,
			       [SIGNAL_EN] = 8,
			       [SIGNAL_EN2] = 9,
			       [SIGNAL_BL] = 7 },
		     .button_rows = { 2, 3, 4, 5, 6, 7, 1, 14, 16, 17 } } },
	{ .name = "8bit",
	  PARPORT,
	  .can = CAN_BUTTON_MATRIX,
	  .direct_buttons = 5,
	  .cable = { .pins = { DATA_ON_2_TO_9, [SIGNAL_RS] = 1, [SIGNAL_RW] = 14, [SIGNAL_EN] = 16,
			       [SIGNAL_BL] = 17 },
		     .button_rows = { 2, 3, 4, 5, 6, 7, 8, 9, 1, 17 } } },
	{ .name = "winamp",
	  PARPORT,
	  .can = CAN_BUTTON_MATRIX | CAN_SECOND_CONTROLLER,
	  .direct_buttons = 5,
	  .cable = { .pins = { DATA_ON_2_TO_9, [SIGNAL_RS] = 16, [SIGNAL_RW] = 14, [SIGNAL_EN] = 1,
			       [SIGNAL_EN2] = 17, [SIGNAL_BL] = 17 },
		     .button_rows = { 2, 3, 4, 5, 6, 7, 8, 9 } } },
	{ .name = "lcm162",
	  PARPORT,
	  .direct_buttons = 4,
	  .cable = { .pins = { DATA_ON_2_TO_9, [SIGNAL_RS] = 17, [SIGNAL_RW] = 16,
			       [SIGNAL_EN] = 14 },
		     .status_mask = 0x68,
		     .status_buttons = { { 0x40, 0 }, { 0x60, 1 }, { 0x48, 2 }, { 0x68, 3 } } } },
	{ .name = "mock", .bus = &mock_bus, .can = CAN_SECOND_CONTROLLER, .read = read_mock },
	{ 0 },
};

static void refuse(const struct section *section, const struct entry *entry,
		   const struct choice *ours)
{
	static const char *const only_in_lcdd[] = {
		"serialLpt", "lis2", "mplay", "usblcd",	   "bwctusb", "usbtiny", "uss720",
		"usb4all",   "ftdi", "spi",   "pifacecad", "ethlcd",  NULL,
	};

	if (!name_is_among(entry->value, only_in_lcdd) && choice_near(ours, entry->value))
		ini_complain(section->ini, true, entry,
			     "ConnectionType=%.120s is unknown; did you mean %s?", entry->value,
			     choice_near(ours, entry->value));
	else
		ini_complain(section->ini, true, entry,
			     "ConnectionType=%.120s is not supported; expected one of: %s",
			     entry->value, choice_list(ours));
}

const struct connection_type *connection_type_of(const struct section *section)
{
	const struct entry *entry = section_entry(section, "ConnectionType");
	struct choice ours[2 * COUNT(connection_types)] = { { 0 } }, *next = ours;
	const struct choice *choice;

	for (int i = 0; connection_types[i].name; i++) {
		*next++ = (struct choice){ connection_types[i].name, i };
		if (connection_types[i].alias)
			*next++ = (struct choice){ connection_types[i].alias, i };
	}
	choice = choice_find(ours, entry ? entry->value : section->ini->path ? "4bit" : "mock");
	if (!choice && entry)
		refuse(section, entry, ours);
	if (!choice)
		return NULL;
	section_note(section, "ConnectionType", "%s", choice->name);
	return &connection_types[choice->value];
}
