#include "daemon/setup/wiring_chart.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/wiring.h"
#include "drivers/hd44780/buses/gpio.h"

/* The physical pin of a signal that is on a Raspberry Pi's header; else 0. */
static int header_pin(const struct hd44780_options *options, enum signal signal)
{
	static const uint8_t by_gpio[] = { 27, 28, 3,  5,  7,  29, 31, 26, 24, 21, 19, 23, 32, 33,
					   8,  10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13 };
	const struct gpio_wiring *gpio = &options->gpio;
	unsigned long number;

	if (options->bus != &gpio_bus || gpio->chipless || *gpio->chip ||
	    !wiring_is_offset(gpio->pins[signal]))
		return 0;
	number = strtoul(gpio->pins[signal], NULL, 10);
	return number < COUNT(by_gpio) ? by_gpio[number] : 0;
}

static void print_signal(const struct driver_settings *display, enum signal signal, FILE *out)
{
	const struct hd44780_options *options = &display->hd44780;
	const int pin = module_connector_pin(display->module, signal);
	char wire[96] = "";

	if (header_pin(options, signal)) {
		snprintf(wire, sizeof wire, "GPIO %s (header pin %d)", options->gpio.pins[signal],
			 header_pin(options, signal));
	} else if (!options->bus->name_wire(options, signal, wire, sizeof wire)) {
		if (signal != SIGNAL_RW)
			return;
		strcpy(wire, "ground");
	}
	fprintf(out, "  %-4s %-23s", signal_name(signal), wire);
	if (pin && (display->module || glass_controllers(&options->glass) == 1))
		fprintf(out, " to the display's pin %d\n", pin);
	else if (signal == SIGNAL_BL)
		fputs(" to the backlight's transistor, if it has one\n", out);
	else
		fputs(" to that pin of the display\n", out);
}

void wiring_chart_print(const struct driver_settings *display, FILE *out)
{
	for (enum signal signal = 0; display->hd44780.bus->name_wire && signal < SIGNAL_COUNT;
	     signal++)
		print_signal(display, signal, out);
}
