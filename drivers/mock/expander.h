/* The mock I2C port: a PCF8574, PCA9554, MCP23008 or MCP23017 in front of the simulated panel. */
#pragma once

#include "drivers/mock/board.h"
#include "drivers/ports/i2c/i2c.h"

struct mock_expander {
	struct i2c_port port;
	struct mock_board board;
	struct hd44780_options wiring; /* the kind of chip, its address and its masks */
	uint32_t hz;
	bool states_rate;
	uint64_t call_ns;
	uint64_t least_ns; /* a USB adapter takes this long for a write of any length */
	size_t longest_claimed, longest_taken;
	int failure;	 /* an errno value with which every transfer fails, or 0 */
	uint8_t buttons; /* the Pi Plate's port A pins that are pulled low */

	int selected, pointer;
	uint8_t registers[32]; /* an MCP23017's are in their BANK = 1 places */
	uint64_t transfers, wire_bytes;
	size_t longest_seen;
};

void mock_expander_init(struct mock_expander *mock, const struct hd44780_options *wiring,
			uint32_t hz);
/* The expander alone, as at power-up. */
void mock_expander_reset(struct mock_expander *mock);
