#include "drivers/mock/expander.h"

#include <errno.h>
#include <string.h>

#include "drivers/hd44780/buses/boards.h"
#include "drivers/ports/access.h"
#include "drivers/ports/i2c/expanders.h"

enum { NO_SUCH_REGISTER = 31, MCP_BANK_0_REGISTERS = 0x16 };

static struct mock_expander *mock_of(struct i2c_port *port)
{
	return CONTAINER_OF(port, struct mock_expander, port);
}

static bool is_pca9554(const struct mock_expander *mock)
{
	return mock->wiring.i2c.board == &pca9554_board;
}

static bool is_plate(const struct mock_expander *mock)
{
	return mock->wiring.i2c.board == &pi_plate_board;
}

static bool is_mcp(const struct mock_expander *mock)
{
	return is_plate(mock) || mock->wiring.i2c.board == &mcp23008_board;
}

static bool has_registers(const struct mock_expander *mock)
{
	return is_mcp(mock) || is_pca9554(mock);
}

/* The registers of the panel's port on an MCP. */
static const uint8_t *panel_port(const struct mock_expander *mock)
{
	return mock->registers + (is_plate(mock) ? MCP_B : 0);
}

/* Inputs count as high on a PCA9554, which pulls them up, as low on the Plate, and on an
 * MCP23008 as its pull-ups say. */
static uint8_t pins(const struct mock_expander *mock)
{
	const uint8_t *r = panel_port(mock);

	if (is_mcp(mock))
		return (r[MCP_OLAT] & ~r[MCP_IODIR]) |
		       (is_plate(mock) ? 0 : r[MCP_GPPU] & r[MCP_IODIR]);
	return r[PCA9554_OUTPUT] | r[PCA9554_DIRECTION];
}

/* The data lines that are left to the panel while R/W is high. A PCF8574 drives only lows. */
static uint8_t released(const struct mock_expander *mock, enum signal signal)
{
	const uint8_t *masks = mock->wiring.i2c.masks, *r = panel_port(mock);
	const uint8_t inputs = r[is_mcp(mock)	    ? MCP_IODIR
				 : is_pca9554(mock) ? PCA9554_DIRECTION
						    : PCA9554_OUTPUT];

	return mock->board.wired >> SIGNAL_RW & 1 && pins(mock) & masks[SIGNAL_RW]
		       ? inputs & masks[signal]
		       : 0;
}

static bool listens(const struct mock_expander *mock)
{
	return released(mock, SIGNAL_D4) && released(mock, SIGNAL_D5) &&
	       released(mock, SIGNAL_D6) && released(mock, SIGNAL_D7);
}

/* With what the panel drives. */
static uint8_t sensed_pins(struct mock_expander *mock)
{
	const uint32_t levels = mock_board_sense(&mock->board);
	uint8_t value = pins(mock);

	for (enum signal signal = SIGNAL_D4; signal <= SIGNAL_D7; signal++)
		value = levels >> signal & 1 ? value | released(mock, signal)
					     : value & ~released(mock, signal);
	/* A PCF8574's high is weak, and the base of the backlight's transistor drags it down. */
	if (!has_registers(mock) && !mock->wiring.backlight_active_low)
		value &= (uint8_t)~mock->wiring.i2c.masks[SIGNAL_BL];
	return value;
}

static uint32_t signals(const struct mock_expander *mock)
{
	uint32_t levels = 0;

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		levels |= (uint32_t)((pins(mock) & mock->wiring.i2c.masks[signal]) != 0) << signal;
	return levels;
}

void mock_expander_reset(struct mock_expander *mock)
{
	memset(mock->registers, 0, sizeof mock->registers);
	if (is_mcp(mock)) {
		mock->registers[MCP_IODIR] = mock->registers[MCP_B | MCP_IODIR] = 0xff;
	} else {
		mock->registers[PCA9554_OUTPUT] = 0xff;
		mock->registers[PCA9554_DIRECTION] = is_pca9554(mock) ? 0xff : 0;
	}
	mock->board.levels = signals(mock);
	mock->board.host_drives_data = !listens(mock);
}

static int current_register(const struct mock_expander *mock)
{
	int reg = mock->pointer;

	if (!is_mcp(mock))
		return is_pca9554(mock) ? reg & 3 : PCA9554_OUTPUT;
	if (!is_plate(mock))
		return reg <= MCP_OLAT ? reg : NO_SUCH_REGISTER;
	if (!(mock->registers[MCP_IOCON] & MCP_IOCON_BANK))
		reg = reg < MCP_BANK_0_REGISTERS ? reg % 2 * MCP_B + reg / 2 : NO_SUCH_REGISTER;
	return reg == (MCP_B | MCP_IOCON) ? MCP_IOCON : MIN(reg, NO_SUCH_REGISTER);
}

static void store(struct mock_expander *mock, uint8_t value)
{
	const uint8_t mode = mock->registers[MCP_IOCON];
	int reg = current_register(mock);

	if (is_mcp(mock) && (reg & ~MCP_B) == MCP_GPIO)
		reg += MCP_OLAT - MCP_GPIO;
	mock->registers[reg] = value;
	if (is_mcp(mock) && !(mode & MCP_IOCON_SEQOP))
		mock->pointer++;
	else if (is_plate(mock) && !(mode & MCP_IOCON_BANK))
		mock->pointer ^= 1;
	mock->board.host_drives_data = !listens(mock);
	mock_board_drive(&mock->board, UINT32_MAX, signals(mock));
}

static void pass_bits(struct mock_expander *mock, uint64_t bits)
{
	mock->board.clock.now += bits * NS_PER_S / mock->hz;
}

/* A start and the address. */
static bool begin_transfer(struct mock_expander *mock)
{
	mock->transfers++;
	mock->board.clock.now += mock->call_ns;
	pass_bits(mock, 10);
	errno = mock->selected != mock->wiring.i2c.address ? ENXIO : mock->failure;
	return errno == 0;
}

static int write_bytes(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	struct mock_expander *mock = mock_of(port);
	const uint64_t violations = mock->board.violations, began = mock->board.clock.now;

	errno = EOPNOTSUPP;
	if (count > mock->longest_taken || !begin_transfer(mock))
		return -1;
	mock->wire_bytes += count;
	mock->longest_seen = MAX(mock->longest_seen, count);
	for (size_t i = 0; i < count; i++) {
		pass_bits(mock, 9);
		if (i == 0 && has_registers(mock))
			mock->pointer = bytes[0];
		else
			store(mock, bytes[i]);
	}
	pass_bits(mock, 1);
	mock->board.clock.now = MAX(mock->board.clock.now, began + mock->least_ns);
	errno = EPROTO;
	return mock->board.violations == violations ? 0 : -1;
}

static int read_byte(struct i2c_port *port, int reg)
{
	struct mock_expander *mock = mock_of(port);
	const uint8_t pointer = (uint8_t)reg;
	const uint8_t *r = mock->registers;

	if ((reg >= 0 && write_bytes(port, &pointer, 1) < 0) || !begin_transfer(mock))
		return -1;
	pass_bits(mock, 10);
	reg = current_register(mock);
	if (!is_mcp(mock))
		return reg <= PCA9554_OUTPUT ? sensed_pins(mock) ^ r[PCA9554_POLARITY] : r[reg];
	if (reg == MCP_GPIO && is_plate(mock))
		return (r[MCP_OLAT] & ~r[MCP_IODIR]) |
		       (((r[MCP_GPPU] & ~mock->buttons) ^ r[MCP_IPOL]) & r[MCP_IODIR]);
	if (r + reg != panel_port(mock) + MCP_GPIO)
		return r[reg];
	return sensed_pins(mock) ^ (panel_port(mock)[MCP_IPOL] & panel_port(mock)[MCP_IODIR]);
}

static bool open_port(struct i2c_port *port, const char *device, int address, struct error *error)
{
	struct mock_expander *mock = mock_of(port);

	mock->selected = address;
	port->longest = mock->longest_claimed;
	port->stated_hz = mock->states_rate ? mock->hz : 0;
	return mock->failure != ENOENT || access_explain(error, "Device", device, ENOENT);
}

static void close_port(struct i2c_port *port, bool for_good)
{
	(void)for_good;
	mock_of(port)->selected = -1;
}

void mock_expander_init(struct mock_expander *mock, const struct hd44780_options *wiring,
			uint32_t hz)
{
	uint32_t wired = 0;

	*mock = (struct mock_expander){
		.port = { .open = open_port,
			  .close = close_port,
			  .write = write_bytes,
			  .read = read_byte },
		.wiring = *wiring,
		.hz = hz,
		.longest_claimed = SIZE_MAX,
		.longest_taken = SIZE_MAX,
	};
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		wired |= (uint32_t)(wiring->i2c.masks[signal] != 0) << signal;
	mock_board_init(&mock->board, wired, wiring->model, wiring->fosc_khz);
	mock_expander_reset(mock);
}
