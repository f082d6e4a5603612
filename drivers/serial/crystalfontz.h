/* Crystalfontz's packets: type, length, data and a CRC, each of them answered. */
#pragma once

#include "drivers/serial/serial_display.h"

struct crystalfontz_model {
	int number, width, height, baud;
	int most_contrast;
	int good_contrast; /* the maker's, from 0 to 1000 */
	int readouts; /* the live displays of fans and sensors that it may have been left with */
	bool has_own_rom, has_leds;
};

extern const struct crystalfontz_model crystalfontz_models[]; /* ends with the number 0 */
extern const struct dialect crystalfontz;
