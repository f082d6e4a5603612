#include "tests/support/workbench.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/process/log.h"
#include "drivers/mock/chip.h"
#include "drivers/ports/serial/serial.h"
#include "tests/support/firmware/lcd2usb.h"
#include "tests/support/stage.h"

#define LOCKED(statement)                    \
	do {                                 \
		pthread_mutex_lock(&lock);   \
		statement;                   \
		pthread_mutex_unlock(&lock); \
	} while (0)

struct workbench workbench;

static const struct unit *const unit = &workbench.unit;
/* A display whose buttons are polled is worked by its thread while a person looks at it. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int looks_at_buttons;
static atomic_bool touched;
static struct mock_chip *gpio;
static struct mock_board *board; /* NULL on a serial line */

/* Time. On a serial line it is the real one, but every wait is skipped. */

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
uint64_t __real_monotonic_ns(void);
uint64_t __wrap_monotonic_ns(void);
struct clock *__wrap_real_clock(void);
struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters);
struct serial_port *__wrap_serial_tty_new(void);
struct usb_port *__wrap_usb_port_new(void);
bool __wrap_usb_is_built_in(void);
struct parport_port *__wrap_parport_ppdev_new(const char *root);
const struct gpio_port *__wrap_gpio_system_port(void);
void __wrap_log_message(enum log_level level, const char *format, ...);

static _Atomic uint64_t skipped_ns;

uint64_t __wrap_monotonic_ns(void)
{
	return __real_monotonic_ns() + skipped_ns;
}

static uint64_t hasty_now(struct clock *clock)
{
	(void)clock;
	return __wrap_monotonic_ns();
}

static void skip_to(struct clock *clock, uint64_t when)
{
	const uint64_t now = hasty_now(clock);

	skipped_ns += when - MIN(when, now);
}

struct clock *__wrap_real_clock(void)
{
	static struct clock hasty = { hasty_now, skip_to };

	return board ? &board->clock.clock : &hasty;
}

void __wrap_log_message(enum log_level level, const char *format, ...)
{
	const size_t length = strlen(workbench.log);
	va_list arguments;

	if (level > LEVEL_WARNING)
		return;
	va_start(arguments, format);
	vsnprintf(workbench.log + length, sizeof workbench.log - length, format, arguments);
	va_end(arguments);
}

static void *copy_of(const void *port, size_t size)
{
	void *copy = malloc(size);

	if (!copy)
		abort();
	return memcpy(copy, port, size);
}

/* I2C */

static struct i2c_port *i2c_chip; /* NULL while the open bus has nothing on it */

static bool open_i2c(struct i2c_port *port, const char *device, int address, struct error *error)
{
	port->longest = SIZE_MAX;
	port->stated_hz = 100000;
	i2c_chip = NULL;
	if (address == workbench.held_address)
		return error_set(error, workbench.held_as, "Port", "it is held");
	if (unit->hardware > BUILT_IN_I2C || strcmp(device, unit->device) != 0)
		return true;
	i2c_chip = unit->hardware == EXPANDER ? &workbench.expander.port : &workbench.native.port;
	return i2c_chip->open(i2c_chip, device, address, error);
}

static void close_i2c(struct i2c_port *port, bool for_good)
{
	(void)port;
	if (i2c_chip)
		i2c_chip->close(i2c_chip, for_good);
}

static int write_i2c(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	int result = -1;

	(void)port;
	touched = true;
	errno = ENXIO;
	if (i2c_chip)
		LOCKED(result = i2c_chip->write(i2c_chip, bytes, count));
	return result;
}

static int read_i2c(struct i2c_port *port, int reg)
{
	int result = -1;

	(void)port;
	touched = true;
	errno = ENXIO;
	if (i2c_chip)
		LOCKED(result = i2c_chip->read(i2c_chip, reg));
	looks_at_buttons++;
	return result;
}

struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters)
{
	static const struct i2c_port port = {
		.open = open_i2c, .close = close_i2c, .write = write_i2c, .read = read_i2c
	};

	(void)adapters;
	return copy_of(&port, sizeof port);
}

/* A serial line */

static int serial_bell = -1;
static atomic_bool is_unplugged;
static bool line_is_connected, speed_is_right;

static bool open_serial(struct serial_port *port, const char *device, int baud, struct error *error)
{
	eventfd_t rings;

	if (is_unplugged)
		return error_set(error, ERROR_ABSENT, "Device", "it is gone");
	if (serial_bell < 0)
		serial_bell = eventfd(0, EFD_NONBLOCK);
	eventfd_read(serial_bell, &rings);
	workbench.openings++;
	port->fd = serial_bell;
	line_is_connected = unit->hardware == SERIAL && !strcmp(device, unit->device);
	speed_is_right = baud == unit->baud;
	workbench.firmware.said_count = 0;
	return true;
}

static void close_serial(struct serial_port *port)
{
	port->fd = -1;
}

static int write_serial(struct serial_port *port, const uint8_t *bytes, size_t count)
{
	(void)port;
	touched = true;
	for (size_t i = 0; i < count && line_is_connected; i++)
		LOCKED(firmware_receive(&workbench.firmware, speed_is_right ? bytes[i] : '?',
					hasty_now(NULL)));
	looks_at_buttons = workbench.firmware.questions;
	return 0;
}

static int read_serial(struct serial_port *port, uint8_t *bytes, size_t room, uint64_t ns)
{
	struct firmware *f = &workbench.firmware;
	eventfd_t rings;
	size_t count;

	errno = ENODEV;
	if (is_unplugged)
		return -1;
	pthread_mutex_lock(&lock);
	eventfd_read(port->fd, &rings);
	count = MIN(room, f->said_count);
	memcpy(bytes, f->said, count);
	f->said_count = 0;
	pthread_mutex_unlock(&lock);
	if (count == 0)
		skipped_ns += ns;
	return (int)count;
}

struct serial_port *__wrap_serial_tty_new(void)
{
	static const struct serial_port port = { open_serial, close_serial, write_serial,
						 read_serial, .fd = -1 };

	return copy_of(&port, sizeof port);
}

/* USB and the parallel port */

static int tell_usb(struct usb_port *port, uint8_t request, uint16_t value, uint16_t index)
{
	int result;

	touched = true;
	LOCKED(result = lcd2usb_port.tell(port, request, value, index));
	return result;
}

static int ask_usb(struct usb_port *port, uint8_t request)
{
	int result;

	LOCKED(result = lcd2usb_port.ask(port, request));
	looks_at_buttons++;
	return result;
}

struct usb_port *__wrap_usb_port_new(void)
{
	const struct usb_port port = { lcd2usb_port.open, lcd2usb_port.close, tell_usb, ask_usb };

	return copy_of(&port, sizeof port);
}

bool __wrap_usb_is_built_in(void)
{
	return true;
}

static int write_data(struct parport_port *port, uint8_t value)
{
	int result;

	touched = true;
	LOCKED(result = parallel_port.write_data(port, value));
	return result;
}

static int write_control(struct parport_port *port, uint8_t value)
{
	int result;

	LOCKED(result = parallel_port.write_control(port, value));
	return result;
}

static int read_status(struct parport_port *port)
{
	int result;

	LOCKED(result = parallel_port.read_status(port));
	looks_at_buttons++;
	return result;
}

struct parport_port *__wrap_parport_ppdev_new(const char *root)
{
	const struct parport_port port = { parallel_port.open, parallel_port.close, write_data,
					   write_control, read_status };

	(void)root;
	return copy_of(&port, sizeof port);
}

/* GPIO. The mock's line n is signal n, so the unit's wires lead there from the header's lines. */

static struct gpio_port mock_port;

static unsigned int mock_line(unsigned int number)
{
	for (unsigned int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (unit->gpios[signal] && unit->gpios[signal] == number)
			return signal;
	}
	return SIGNAL_COUNT + number % (MOCK_LINES - SIGNAL_COUNT);
}

static struct gpio_lines *request_lines(struct gpio_chip *chip, const struct gpio_request *request)
{
	struct gpio_request wired = *request;

	touched = true;
	for (unsigned int i = 0; i < wired.count; i++)
		wired.offsets[i] = mock_line(wired.offsets[i]);
	return mock_port.request(chip, &wired);
}

static int line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	return mock_port.line_info(chip, mock_line(offset), info);
}

static struct gpio_chip *open_chip(const struct gpio_port *port, const char *path)
{
	(void)port, (void)path;
	return &gpio->chip;
}

const struct gpio_port *__wrap_gpio_system_port(void)
{
	return &gpio->port;
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

static void plug_pins(void)
{
	struct hd44780_options wiring = { .fosc_khz = 270 };

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		wiring.gpio.pins[signal][0] = unit->gpios[signal] ? '1' : '\0';
	free(gpio);
	gpio = mock_chip_new(&wiring);
	strcpy(gpio->chip.label, "pinctrl-bcm2711");
	mock_port = gpio->port;
	gpio->port.open = open_chip;
	gpio->port.request = request_lines;
	gpio->port.line_info = line_info;
	gpio->inputs = UINT32_MAX;
}

static struct mock_board *plug_i2c(void)
{
	struct settings *settings = settings_from(
		"[server]\nDriver=hd44780\n[hd44780]\n%s\nConnectionType=i2c\nSize=%dx%d",
		unit->wiring, unit->width, unit->height);

	if (!settings)
		abort();
	mock_expander_init(&workbench.expander, &settings->drivers[0].hd44780, 100000);
	mock_native_init(&workbench.native, &settings->drivers[0].hd44780, 100000);
	workbench.native.backlight_address = unit->lamp_address;
	settings_free(settings);
	return unit->hardware == EXPANDER ? &workbench.expander.board : &workbench.native.board;
}

void workbench_replug(void)
{
	plug_pins();
	parallel_plug(&unit->plug, unit->idle_status);
	mock_board_init(&lcd2usb_device.board, 0, MODEL_STANDARD, 270);
	firmware_restart(&workbench.firmware, hasty_now(NULL));
	board = NULL;
	if (unit->hardware <= BUILT_IN_I2C)
		board = plug_i2c();
	else if (unit->hardware == LCD2USB)
		board = &lcd2usb_device.board;
	else if (unit->hardware == PARALLEL)
		board = &parallel.board;
	else if (unit->hardware == PINS)
		board = &gpio->board;
	if (!board)
		return;
	/* Probing, and wrong answers, break rules. Their effects show. */
	board->tolerant = true;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		board->controllers[i].fosc_khz = unit->fosc_khz ? unit->fosc_khz : 270;
		mock_controller_power_up(&board->controllers[i], true, board->clock.now);
	}
}

void workbench_plug(const struct unit *wanted)
{
	workbench = (struct workbench){ .unit = *wanted, .held_as = ERROR_ACCESS };
	firmware_init(&workbench.firmware, unit->firmware ? unit->firmware : &sketch, unit->width,
		      unit->height);
	if (unit->wires)
		workbench.firmware.wires = unit->wires;
	lcd2usb_device = (struct lcd2usb_device){ .controllers = 3,
						  .contrast = 255,
						  .gone = unit->hardware != LCD2USB };
	if (unit->stored_contrast)
		workbench.firmware.stored.contrast = lcd2usb_device.contrast =
			unit->stored_contrast;
	touched = is_unplugged = false;
	workbench_replug();
}

/* What a person sees */

bool workbench_was_touched(void)
{
	return touched;
}

int workbench_eeprom_writes(void)
{
	return workbench.firmware.eeprom_writes + lcd2usb_device.eeprom_writes;
}

static bool is_lit_by_command(void)
{
	static const uint8_t untouched[sizeof workbench.native.backlight];

	if (unit->hardware == SERIAL)
		return firmware_is_lit(&workbench.firmware);
	if (unit->hardware == LCD2USB)
		return lcd2usb_device.brightness > 0;
	return memcmp(workbench.native.backlight, untouched, sizeof untouched) != 0;
}

static bool is_lit(void)
{
	bool is_high;

	if (unit->lamp == LIT_BY_COMMAND)
		return is_lit_by_command();
	if (unit->lamp != LIT_WHEN_HIGH && unit->lamp != LIT_WHEN_LOW)
		return unit->lamp == ALWAYS_LIT;
	is_high = unit->hardware == PARALLEL ? parallel.pins[unit->plug.light]
					     : board->levels >> SIGNAL_BL & 1;
	return is_high == (unit->lamp == LIT_WHEN_HIGH);
}

bool workbench_is_lit(void)
{
	bool lit;

	LOCKED(lit = is_lit());
	return lit;
}

int workbench_contrast_fault(void)
{
	int level = workbench.native.contrast;

	if (workbench.screw_is_wrong)
		return -1;
	if (!unit->most_contrast)
		return 0;
	if (unit->hardware != BUILT_IN_I2C)
		LOCKED(level = board ? lcd2usb_device.contrast
				     : workbench.firmware.levels.contrast);
	return level < unit->least_contrast ? -1 : level > unit->most_contrast;
}

/* By the data sheets' address maps. */
static int code_at(int x, int y)
{
	const bool has_two = unit->width * unit->height > 80;
	const bool is_split = unit->height == 1 && !unit->is_linear;
	const struct mock_controller *lcd;

	if (!board)
		return firmware_code(&workbench.firmware, x, y);
	lcd = &board->controllers[has_two ? y / 2 : 0];
	y = has_two ? y % 2 : y;
	if (lcd->four_lines && lcd->display_on)
		return lcd->ddram[0x20 * y + x];
	if (is_split) {
		y = x / (unit->width / 2);
		x %= unit->width / 2;
	}
	if (!lcd->display_on || lcd->shift || (y % 2 && !lcd->two_lines))
		return NO_VALUE;
	return lcd->ddram[y % 2 * 0x40 + y / 2 * unit->width + x];
}

const char *workbench_row(int y)
{
	static char row[41];

	memset(row, 0, sizeof row);
	pthread_mutex_lock(&lock);
	for (int x = 0; x < unit->width; x++) {
		const int code = code_at(x, y);

		row[x] = (char)(code == NO_VALUE ? ' ' : code ? code : '?');
	}
	pthread_mutex_unlock(&lock);
	return row;
}

/* Buttons */

static bool is_polled(void)
{
	return unit->hardware != PINS && (board || unit->firmware->no_button);
}

/* 0 is no button. */
static void hold(int code)
{
	workbench.expander.buttons = workbench.firmware.button = (uint8_t)code;
	lcd2usb_device.keys = code;
	parallel.row_pin = code >> 8;
	parallel.column_pin = code >> 8 ? code & 0xff : 0;
	parallel.status = code && !(code >> 8) ? (uint8_t)code : unit->idle_status;
}

static void report(int code)
{
	struct firmware *f = &workbench.firmware;

	if (f->kind == &crystalfontz_display)
		crystalfontz_report_button(f, (uint8_t)code);
	else if (f->kind == &a125 || f->kind == &a106)
		firmware_say(f, (const uint8_t[]){ 0x53, 5, 0, (uint8_t)code, 0x53, 5, 0, 0 }, 8);
	else if (f->kind == &los_sketch)
		firmware_say(f, (const uint8_t[]){ 0xfe, (uint8_t)code }, 2);
	else
		firmware_say(f, (const uint8_t[]){ (uint8_t)code }, 1);
	eventfd_write(serial_bell, 1);
}

static void close_contacts(int code)
{
	const unsigned int first = mock_line((unsigned int)code >> 8),
			   last = mock_line(code & 0xff);

	if (code >> 8)
		mock_chip_set_input(gpio, first, false);
	mock_chip_set_input(gpio, last, false);
	if (code >> 8) {
		mock_chip_set_input(gpio, first, true);
		mock_chip_set_input(gpio, last, true);
	}
}

void workbench_let_go(void)
{
	LOCKED(hold(0));
	for (unsigned int line = SIGNAL_COUNT; line < MOCK_LINES; line++) {
		if (!(gpio->inputs >> line & 1))
			mock_chip_set_input(gpio, line, true);
	}
}

/* A scan of a matrix takes several looks. */
static void await_looks(void)
{
	const int wanted = looks_at_buttons + (unit->hardware == PARALLEL ? 4 : 2);

	for (int ms = 0; ms < 10000 && looks_at_buttons < wanted; ms++)
		usleep(1000);
}

bool workbench_press(const char *text)
{
	const struct unit_button *button = unit->buttons;

	workbench_let_go();
	while (button->marking && !strstr(text, button->marking))
		button++;
	if (!button->marking)
		return false;
	if (workbench.unplugged_by && !strcmp(workbench.unplugged_by, button->marking))
		is_unplugged = true;
	if (unit->hardware == PINS) {
		close_contacts(button->code);
	} else if (is_polled()) {
		await_looks();
		LOCKED(hold(button->code));
	} else {
		LOCKED(report(button->code));
	}
	return true;
}
