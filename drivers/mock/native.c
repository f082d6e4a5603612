/* No whole data sheet was to be had: this follows the makers' own libraries, and excerpts. */
#include "drivers/mock/native.h"

#include <errno.h>

#include "drivers/hd44780/buses/native.h"
#include "drivers/hd44780/codes.h"

enum { MORE_CONTROL = 0x80, IS_DATA = 0x40 };

#define FOLLOWER_NS (200 * NS_PER_MS)

static struct mock_native *mock_of(struct i2c_port *port)
{
	return CONTAINER_OF(port, struct mock_native, port);
}

/* These two return whether the byte was one of the chip's own. */
static bool take_st7032(struct mock_native *mock, bool data, uint8_t byte)
{
	if (!data && (byte & 0xe0) == LCD_FUNCTION)
		mock->extended = byte & 1;
	if (data || !mock->extended || byte < 0x10 || byte >= 0x80 || (byte & 0xe0) == LCD_FUNCTION)
		return false;
	if (byte >> 4 == 5) {
		mock->booster = byte & 4;
		mock->contrast = (mock->contrast & 0x0f) | (byte & 3) << 4;
	} else if (byte >> 4 == 6) {
		if (!mock->follower)
			mock->board.controllers[0].busy_until = mock->board.clock.now + FOLLOWER_NS;
		mock->follower = byte & 8;
	} else if (byte >> 4 == 7) {
		mock->contrast = (mock->contrast & 0x30) | (byte & 0x0f);
	}
	return true;
}

static bool take_us2066(struct mock_native *mock, bool data, uint8_t byte)
{
	if (mock->pending && data == !mock->oled_commands) {
		mock->values[mock->pending] = byte;
		mock->contrast = mock->values[0x81];
		mock->pending = 0;
		return true;
	}
	mock->pending = 0;
	if (!data && !mock->oled_commands && (byte & 0xe0) == LCD_FUNCTION)
		mock->extended = byte & 2;
	if (data || !mock->extended || (!mock->oled_commands && (byte & 0xe0) == LCD_FUNCTION))
		return false;
	if (byte == 0x78 || byte == 0x79)
		mock->oled_commands = byte & 1;
	else if (mock->oled_commands ? byte > 0x80 : byte == 0x71 || byte == 0x72)
		mock->pending = byte;
	else if (!mock->oled_commands && (byte & 0xf8) == LCD_DISPLAY)
		mock->board.controllers[0].four_lines = byte & 1;
	return true;
}

static bool take(struct mock_native *mock, bool data, uint8_t byte)
{
	struct mock_controller *controller = &mock->board.controllers[0];
	const struct native_chip *chip = mock->wiring.chip;
	int executed;

	if (mock->board.clock.now < controller->busy_until) {
		mock->board.violations++;
		mock->board.first_violation = "written while busy";
		return false;
	}
	if ((chip == &st7032_chip && take_st7032(mock, data, byte)) ||
	    (chip == &us2066_chip && take_us2066(mock, data, byte)))
		return true;
	/* Bytes come whole, whatever the function set says. */
	controller->eight_bit = true;
	return !mock_controller_write(controller, data, byte, mock->board.clock.now, &executed);
}

static int write_bytes(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	struct mock_native *mock = mock_of(port);
	uint8_t control = MORE_CONTROL;
	bool awaits_control = true, good = true;

	mock->transfers++;
	mock->board.clock.now += 10 * NS_PER_S / mock->hz;
	errno = ENXIO;
	if (mock->selected == mock->backlight_address && count == 2)
		mock->backlight[bytes[0]] = bytes[1];
	if (mock->selected != mock->wiring.address)
		return mock->selected == mock->backlight_address ? 0 : -1;
	for (size_t i = 0; i < count; i++) {
		mock->board.clock.now += 9 * NS_PER_S / mock->hz;
		if (awaits_control)
			control = bytes[i];
		else
			good &= take(mock, control & IS_DATA, bytes[i]);
		awaits_control = !awaits_control && control & MORE_CONTROL;
	}
	errno = EPROTO;
	return good ? 0 : -1;
}

/* A Grove display may hang until its power is removed. */
static int read_byte(struct i2c_port *port, int reg)
{
	struct mock_native *mock = mock_of(port);

	(void)reg;
	if (mock->selected == mock->wiring.address) {
		mock->board.violations++;
		mock->board.first_violation = "it was read";
	}
	errno = ENXIO;
	return -1;
}

static bool open_port(struct i2c_port *port, const char *device, int address, struct error *error)
{
	struct mock_native *mock = mock_of(port);

	(void)device, (void)error;
	mock->selected = address;
	port->longest = SIZE_MAX;
	port->stated_hz = mock->states_rate ? mock->hz : 0;
	return true;
}

static void close_port(struct i2c_port *port, bool for_good)
{
	(void)for_good;
	mock_of(port)->selected = -1;
}

void mock_native_init(struct mock_native *mock, const struct hd44780_options *wiring, uint32_t hz)
{
	*mock = (struct mock_native){ .port = { .open = open_port,
						.close = close_port,
						.write = write_bytes,
						.read = read_byte },
				      .wiring = wiring->i2c,
				      .hz = hz };
	mock_board_init(&mock->board, 0, MODEL_STANDARD, wiring->fosc_khz);
	mock_controller_power_up(&mock->board.controllers[0], true, mock->board.clock.now);
}
