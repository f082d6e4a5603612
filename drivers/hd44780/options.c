#include "drivers/hd44780/options.h"

#include <string.h>

const char *signal_setting(enum signal signal)
{
	static const char *const keys[SIGNAL_COUNT] = {
		"pin_D0", "pin_D1", "pin_D2", "pin_D3", "pin_D4",  "pin_D5", "pin_D6",
		"pin_D7", "pin_RS", "pin_RW", "pin_EN", "pin_EN2", "pin_BL",
	};

	return keys[signal];
}

const char *signal_name(enum signal signal)
{
	return signal_setting(signal) + strlen("pin_");
}
