/* Which wire goes to which pin of the display, by the settings in force. */
#pragma once

#include <stdio.h>

#include "daemon/config/settings.h"

/* For an HD44780. Prints one line for each wire, and nothing where the owner lays none. */
void wiring_chart_print(const struct driver_settings *display, FILE *out);
