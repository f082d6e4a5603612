#include "drivers/ports/wear.h"

#include "common/allowance.h"

enum { IN_A_ROW = 50 };

bool wear_afford(struct wear *wear, uint64_t now)
{
	return allowance_take(&wear->paid_until, IN_A_ROW, now);
}

bool wear_lit(struct wear *wear, bool wanted, uint64_t now, struct error *warning)
{
	wear->dark = !wanted && (wear->dark || wear_afford(wear, now));
	if (!wanted && !wear->dark && !wear->warned) {
		error_set(
			warning, ERROR_DEVICE, NULL,
			"the backlight has gone out so often that it now does so only once an hour, to spare the device's EEPROM");
		wear->warned = true;
	}
	return !wear->dark;
}
