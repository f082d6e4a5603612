/* All that the HD44780 driver is told. Plain data, which may be copied and compared whole. */
#pragma once

#include "drivers/glass/glass.h"
#include "drivers/ports/gpio/gpio.h"
#include "drivers/ports/serial/line.h"

enum {
	GPIO_PIN_SIZE = 2 * GPIO_NAME_SIZE,
	CONTROLLERS_MAX = 2,
	MATRIX_COLUMNS = 5,
	MATRIX_ROWS = 11
};

enum lcd_model { MODEL_STANDARD, MODEL_EXTENDED, MODEL_WINSTAR_OLED, MODEL_PT6314_VFD };
enum { BACKLIGHT_EXTERNAL = 1, BACKLIGHT_INTERNAL = 2, BACKLIGHT_COMMANDS = 4 };

/* The wires between host and panel. */
enum signal {
	SIGNAL_D0,
	SIGNAL_D4 = SIGNAL_D0 + 4,
	SIGNAL_D5,
	SIGNAL_D6,
	SIGNAL_D7,
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_EN,
	SIGNAL_EN2,
	SIGNAL_BL,
	SIGNAL_COUNT
};

struct gpio_wiring {
	char chip[DEVICE_PATH_SIZE]; /* as gpio_find_chip() takes it */
	char pins[SIGNAL_COUNT]
		 [GPIO_PIN_SIZE]; /* as gpio_find_pin() takes them; "" where not wired */
	bool chipless;		  /* there is no `chip`, so each pin is a name or says its own */
};

struct i2c_wiring {
	char device[DEVICE_PATH_SIZE];
	const struct board *board;
	int address;
	int bus_khz;		     /* 0: find out */
	uint8_t masks[SIGNAL_COUNT]; /* 0 where not wired */

	/* For a controller with I2C of its own. */
	const struct native_chip *chip;
	const struct backlight_chip *backlight_chip; /* or NULL */
	uint32_t colour;			     /* 0xRRGGBB */
	bool five_volts;
};

struct adapter_wiring {
	struct serial_wiring line;
	const struct adapter *adapter;
};

struct parport_wiring {
	char device[DEVICE_PATH_SIZE]; /* "" to find it by its address */
	int address;
	const struct cable *cable;
};

/* "" for a button without a name. */
struct key_names {
	char direct[MATRIX_COLUMNS][KEY_NAME_SIZE];
	char matrix[MATRIX_COLUMNS][MATRIX_ROWS][KEY_NAME_SIZE];
};

struct hd44780_options {
	const struct bus_kind *bus;
	const char *group; /* that its device usually belongs to; NULL if it is simulated */
	union {
		struct gpio_wiring gpio;
		struct i2c_wiring i2c;
		struct adapter_wiring serial;
		struct parport_wiring parport;
		bool usb_has_buffer;
	};
	bool eight_bit;
	bool omits_function_set; /* since the width of an adapter's own bus is not known */
	bool read_back;		 /* R/W is wired, and the owner allows raising it */

	enum lcd_model model;
	struct glass_options glass;
	bool split;	  /* a controller with one row has it as two lines, end to end */
	int line_address; /* the step between rows, on a controller with four lines; else 0 */
	bool sequential_segments; /* as the module has it */
	int font_bank;
	int fosc_khz, delay_mult;
	int repair_seconds; /* 0: never */

	int backlight; /* BACKLIGHT_* */
	bool has_backlight_switch, backlight_active_low;
	uint32_t backlight_on_bytes, backlight_off_bytes;
	struct levels levels;
	bool leaves_contrast; /* as the device has stored it, until its slider moves */

	bool keypad;
	struct key_names keys;
};

/* The setting that names a signal's GPIO line: "pin_RS". */
const char *signal_setting(enum signal signal);
/* "RS". */
const char *signal_name(enum signal signal);

static inline bool options_have_brightness(const struct hd44780_options *options)
{
	return options->model == MODEL_WINSTAR_OLED || options->model == MODEL_PT6314_VFD ||
	       options->backlight & BACKLIGHT_COMMANDS;
}
