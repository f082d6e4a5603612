#include "drivers/hd44780/buses/boards.h"

#include "drivers/ports/i2c/expanders.h"

const struct board pcf8574_board = { .output = NO_REGISTER, .input = NO_REGISTER };

static void prepare_pca9554(struct i2c_link *link, bool high)
{
	(void)high;
	link_write(link, PCA9554_POLARITY, 0);
}

static void drive_pca9554(struct i2c_link *link)
{
	link_write(link, PCA9554_DIRECTION, 0);
}

const struct board pca9554_board = {
	.output = PCA9554_OUTPUT,
	.input = PCA9554_INPUT,
	.direction = PCA9554_DIRECTION,
	.prepare = prepare_pca9554,
	.drive = drive_pca9554,
};

static void set_plate_backlights(struct i2c_link *link, bool high)
{
	link_write(link, MCP_GPIO, high ? PLATE_BACKLIGHTS : 0);
}

static void prepare_plate(struct i2c_link *link, bool high)
{
	/* The first write gives BANK = 0 from either state, and is harmless in it. */
	link_write(link, MCP_IOCON, 0);
	link_write(link, MCP_IOCON_IN_BANK_0, MCP_IOCON_BANK | MCP_IOCON_SEQOP);
	link_write(link, MCP_IPOL, 0);
	link_write(link, MCP_B | MCP_IPOL, 0);
	set_plate_backlights(link, high);
}

static void drive_plate(struct i2c_link *link)
{
	link_write(link, MCP_IODIR, PLATE_BUTTONS);
	link_write(link, MCP_GPPU, PLATE_BUTTONS);
	link_write(link, MCP_B | MCP_IODIR, 0);
	link_write(link, MCP_B | MCP_GPPU, 0);
}

static int read_plate_buttons(struct i2c_link *link)
{
	/* Select, Up, Down, Left and Right. */
	static const uint8_t buttons[] = { 0x01, 0x08, 0x04, 0x10, 0x02 };
	const int pins = link_read(link, MCP_GPIO);
	int keys = 0;

	/* No one holds all five: the expander was reset, and that is now another register. */
	if (!(pins & PLATE_BUTTONS))
		return BOARD_WAS_RESET;
	for (size_t i = 0; i < COUNT(buttons); i++)
		keys |= !(pins & buttons[i]) << i;
	return keys;
}

/* Other programs expect the registers where they are after power-up. */
static void release_mcp(struct i2c_link *link)
{
	link_write(link, MCP_IOCON, 0);
}

static void prepare_mcp23008(struct i2c_link *link, bool high)
{
	(void)high;
	link_write(link, MCP_IOCON, MCP_IOCON_SEQOP);
	link_write(link, MCP_IPOL, 0);
}

static void drive_mcp23008(struct i2c_link *link)
{
	link_write(link, MCP_IODIR, 0);
}

const struct board mcp23008_board = {
	.output = MCP_GPIO,
	.input = MCP_GPIO,
	.direction = MCP_IODIR,
	.address = 0x20,
	.address_hint = "Adafruit's backpack is at 0x20 until its jumpers are closed",
	.prepare = prepare_mcp23008,
	.drive = drive_mcp23008,
	.release = release_mcp,
};

const struct board pi_plate_board = {
	.output = MCP_B | MCP_GPIO,
	.input = MCP_B | MCP_GPIO,
	.direction = MCP_B | MCP_IODIR,
	.backlight_idles_low = true,
	.address = 0x20,
	.address_hint = "a Pi Plate is at 0x20",
	.prepare = prepare_plate,
	.drive = drive_plate,
	.set_backlights = set_plate_backlights,
	.read_buttons = read_plate_buttons,
	.release = release_mcp,
};

const struct backpack backpacks[] = {
	[BACKPACK_LCDD] = { &pcf8574_board,
			    0x378,
			    false,
			    { [SIGNAL_D4] = 0x01,
			      0x02,
			      0x04,
			      0x08,
			      [SIGNAL_RS] = 0x10,
			      [SIGNAL_RW] = 0x20,
			      [SIGNAL_EN] = 0x40,
			      [SIGNAL_BL] = 0x80 } },
	[BACKPACK_RETAIL] = { &pcf8574_board,
			      0x27,
			      true,
			      { [SIGNAL_D4] = 0x10,
				0x20,
				0x40,
				0x80,
				[SIGNAL_RS] = 0x01,
				[SIGNAL_RW] = 0x02,
				[SIGNAL_EN] = 0x04,
				[SIGNAL_BL] = 0x08 } },
	[BACKPACK_MJKDZ] = { &pcf8574_board,
			     0x20,
			     false,
			     { [SIGNAL_D4] = 0x01,
			       0x02,
			       0x04,
			       0x08,
			       [SIGNAL_RS] = 0x40,
			       [SIGNAL_RW] = 0x20,
			       [SIGNAL_EN] = 0x10,
			       [SIGNAL_BL] = 0x80 } },
	[BACKPACK_ADAFRUIT] = { &mcp23008_board,
				0x20,
				true,
				{ [SIGNAL_D4] = 0x08,
				  0x10,
				  0x20,
				  0x40,
				  [SIGNAL_RS] = 0x02,
				  [SIGNAL_EN] = 0x04,
				  [SIGNAL_BL] = 0x80 } },
};
