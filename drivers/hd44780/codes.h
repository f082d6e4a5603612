/* The HD44780's instructions and timing, from Hitachi's data sheet and the modules' own. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum instruction {
	LCD_CLEAR = 0x01,
	LCD_HOME = 0x02,

	LCD_ENTRY = 0x04,
	LCD_ENTRY_INCREMENT = 0x02,
	LCD_ENTRY_SHIFT = 0x01,

	LCD_DISPLAY = 0x08,
	LCD_DISPLAY_ON = 0x04,
	LCD_DISPLAY_CURSOR = 0x02,
	LCD_DISPLAY_BLINK = 0x01,
	LCD_DISPLAY_CURSORS = LCD_DISPLAY_CURSOR | LCD_DISPLAY_BLINK,

	LCD_SHIFT = 0x10,
	LCD_SHIFT_DISPLAY = 0x08,
	LCD_SHIFT_RIGHT = 0x04,

	LCD_FUNCTION = 0x20,
	LCD_FUNCTION_8BIT = 0x10,
	LCD_FUNCTION_TWO_LINES = 0x08,
	LCD_FUNCTION_5X10 = 0x04,

	LCD_CGRAM = 0x40,
	LCD_DDRAM = 0x80,

	/* The KS0073 reuses the font bit to reach its extended registers. */
	KS0073_FUNCTION_EXTENDED = 0x04,
	KS0073_FOUR_LINES = 0x09,
	/* The WS0010 reuses two cursor shifts: text mode with the OLED's supply on or off. */
	WS0010_POWER_ON = 0x17,
	WS0010_POWER_OFF = 0x13,
};

static inline bool is_display_control(uint8_t instruction)
{
	return instruction >= LCD_DISPLAY && instruction < LCD_SHIFT;
}

enum { LCD_STATUS_BUSY = 0x80, LCD_SECOND_LINE = 0x40, LCD_LINE_CELLS = 40, LCD_CELLS = 80 };

/* Execution times are quoted at this frequency, and scale as 1 / fosc. */
enum {
	FOSC_REFERENCE_KHZ = 250,
	FOSC_SLOWEST_KHZ = 190,
	EXECUTE_NS = 40000,
	EXECUTE_CLEAR_NS = 1640000
};

/* Bus timing in ns: the strictest figure of any supported module, at 3 V or 5 V. */
enum {
	T_CYCLE = 1000,	    /* from one rise of E to the next */
	T_PULSE = 460,	    /* E high */
	T_SETUP = 140,	    /* RS and R/W before E rises */
	T_HOLD = 20,	    /* RS, R/W and data after E falls */
	T_DATA_SETUP = 195, /* data before E falls */
	T_ADDRESS = 8000,   /* from the end of busy until the address has moved on */
	T_READ_DELAY = 360, /* from E rising until the panel's data is valid */
};
