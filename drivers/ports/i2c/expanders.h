/* The registers of the port expanders, and how the Pi Plate is wired to its one. */
#pragma once

enum { PCA9554_INPUT, PCA9554_OUTPUT, PCA9554_POLARITY, PCA9554_DIRECTION };

/* An MCP23017's registers move with IOCON.BANK. These are for BANK = 1; port B adds MCP_B.
 * An MCP23008 has port A's. */
enum {
	MCP_IODIR = 0x00,
	MCP_IPOL = 0x01,
	MCP_IOCON = 0x05,
	MCP_GPPU = 0x06,
	MCP_GPIO = 0x09,
	MCP_OLAT = 0x0a,
	MCP_B = 0x10,

	MCP_IOCON_IN_BANK_0 = 0x0a,
	MCP_IOCON_BANK = 0x80,
	MCP_IOCON_SEQOP = 0x20, /* the register pointer stays where it is */
};

/* Port A has the buttons and the red and green backlights; port B the panel and the blue backlight.
 */
enum { PLATE_BUTTONS = 0x1f, PLATE_BACKLIGHTS = 0xc0 };
