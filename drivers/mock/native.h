/*
 * The mock I2C port with an AiP31068, ST7032 or US2066, and a backlight's chip beside it that is
 * only registers. A transfer that the controller cannot take fails with EPROTO.
 */
#pragma once

#include "drivers/mock/board.h"
#include "drivers/ports/i2c/i2c.h"

struct mock_native {
	struct i2c_port port;
	struct mock_board board; /* for its clock, first controller and violations */
	struct i2c_wiring wiring;
	uint32_t hz;
	bool states_rate;
	int selected, backlight_address;
	uint8_t backlight[256];
	uint64_t transfers;

	/* The ST7032's IS; the US2066's RE and SD, and the command that awaits its value, or 0. */
	bool extended, oled_commands;
	uint8_t pending;
	uint8_t values[256]; /* of the US2066's commands */
	int contrast;
	bool booster, follower;
};

void mock_native_init(struct mock_native *mock, const struct hd44780_options *wiring, uint32_t hz);
