/* Matrix Orbital's commands, which Adafruit's USB and serial backpack speaks too. */
#pragma once

#include "drivers/serial/serial_display.h"

enum { MATRIX_ORBITAL_PREFIX = 0xfe };
/* Told a greater width, Adafruit's backpack writes beyond its buffer. */
enum { ADAFRUIT_COLUMNS = 20 };

struct matrix_orbital_model {
	bool is_vfd; /* it has no contrast, and is dimmed where an LCD's backlight is switched */
	bool has_keypad;      /* and then six outputs, which have numbers */
	bool may_be_backpack; /* Adafruit's */
};

extern const struct dialect matrix_orbital;
