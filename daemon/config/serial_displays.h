/* The sections of the serial displays with command sets of their own, as a driver's row wants them.
 */
#pragma once

#include "daemon/config/values.h"

bool serial_displays_read_matrix_orbital(const struct section *section,
					 struct driver_settings *driver,
					 const struct settings *settings);
bool serial_displays_read_crystalfontz(const struct section *section,
				       struct driver_settings *driver,
				       const struct settings *settings);
bool serial_displays_read_icp_a106(const struct section *section, struct driver_settings *driver,
				   const struct settings *settings);
