/* ICP's A106, and the A125 of QNAP's servers: whole rows, a backlight and two buttons, at 1200
 * baud.
 */
#pragma once

#include "drivers/serial/serial_display.h"

enum { ICP_A106_BAUD = 1200, A125_COLUMNS = 16 };

extern const struct dialect icp_a106;
