#include "daemon/setup/advice.h"

#include "drivers/hd44780/buses/boards.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/lcd2usb.h"
#include "drivers/hd44780/buses/native.h"
#include "drivers/hd44780/buses/parport.h"
#include "drivers/hd44780/buses/serial_adapter.h"

static const struct advice for_wires = {
	"Check the backlight's pins, marked A and K, and its transistor if it has one.",
	"Check the power, the contrast pin, and the wires to E and RS. R/W must go to ground.",
	"Check the data wires: two may be swapped, or one loose. If the characters keep changing, shorten the cable or set DelayMult=2.",
};

static const struct advice for_backpack = {
	"Check that the small plastic cap is on the two pins at the backpack's edge.",
	"Check the four wires. Most displays are too faint on 3.3 V, so VCC needs 5 V. Check also that the 16 pins between the backpack and the display are soldered.",
	"Check that all 16 pins between the backpack and the display are soldered. Try shorter wires.",
};

static const struct advice for_plate = {
	"Check that the display's pins 15 and up are soldered to the plate.",
	"Check that the plate sits straight on the Pi's header, and that all its parts are soldered.",
	"Check that all of the display's pins are soldered to the plate.",
};

static const struct advice for_built_in_i2c = {
	"Check the display's make and version. They switch the backlight in different ways.",
	"Check the four wires, the voltage, and the display's make and version.",
	"Check the display's make and version. Try shorter wires.",
};

static const struct advice for_serial = {
	"Check the display's power, and that it is on this port.",
	"Check the display's power and cable, and that it is on this port.",
	"If its text did not change, it is on another port. Otherwise the speed or the kind of display is wrong.",
};

static const struct advice for_lcd2usb = {
	"Check that the backlight's two pins are soldered to the adapter.",
	"Check the pins between the adapter and the display. Then plug the adapter in again.",
	"Check the pins between the adapter and the display.",
};

static const struct advice for_parallel = {
	"Check the backlight's power supply. The port cannot feed it.",
	"Check the display's power, and the kind of cable. The port must be switched on in the BIOS.",
	"The kind of cable is wrong, or a data wire is loose.",
};

const struct advice *advice_for(const struct driver_settings *display)
{
	static const struct {
		const struct bus_kind *bus;
		const struct advice *advice;
	} kinds[] = {
		{ &expander_bus, &for_backpack }, { &native_bus, &for_built_in_i2c },
		{ &adapter_bus, &for_serial },	  { &lcd2usb_bus, &for_lcd2usb },
		{ &parport_bus, &for_parallel },
	};

	if (!(display->type->traits & DRIVER_HD44780))
		return &for_serial;
	if (display->hd44780.bus == &expander_bus && display->hd44780.i2c.board == &pi_plate_board)
		return &for_plate;
	for (size_t i = 0; i < COUNT(kinds); i++) {
		if (kinds[i].bus == display->hd44780.bus)
			return kinds[i].advice;
	}
	return &for_wires;
}
