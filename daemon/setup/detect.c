#include "daemon/setup/detect.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/table.h"
#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/setup/interruption.h"
#include "drivers/ports/holder.h"

static void enter_wiring(struct draft *draft, enum backpack_kind kind)
{
	const struct choice *name = setting_find(&daemon_schema, "hd44780", "Backpack")->choices;
	char key[NAME_SIZE];

	while (name->name && name->value != (int)kind)
		name++;
	if (name->name) {
		draft_set(draft, DISPLAY, "Backpack", "%s", name->name);
		return;
	}
	draft_unset(draft, DISPLAY, "Backpack");
	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		snprintf(key, sizeof key, "i2c_line_%s", signal_name(signal));
		if (backpacks[kind].masks[signal])
			draft_set(draft, DISPLAY, key, "0x%02x", backpacks[kind].masks[signal]);
	}
	draft_set(draft, DISPLAY, "Backlight", "yes");
}

void detect_enter_second_enable(struct draft *draft, const uint8_t masks[SIGNAL_COUNT])
{
	uint8_t spare = 0xff;

	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		if (signal != SIGNAL_RW && signal != SIGNAL_EN2)
			spare &= (uint8_t)~masks[signal];
	}
	draft_set(draft, DISPLAY, "i2c_line_EN2", "0x%02x", spare);
	draft_unset(draft, DISPLAY, "ReadBack");
	draft_unset(draft, DISPLAY, "i2c_line_RW");
}

static void enter(struct draft *draft, const char *device, const struct detection *found)
{
	draft_set(draft, DISPLAY, "Device", "%s", device);
	draft_set(draft, DISPLAY, "Port", "0x%02x", found->address);
	enter_wiring(draft, found->kind);
	if (found->fosc_khz)
		draft_set(draft, DISPLAY, "Fosc", "%d", found->fosc_khz);
	if (found->proven)
		draft_set(draft, DISPLAY, "ReadBack", "yes");
	else
		draft_unset(draft, DISPLAY, "ReadBack");
	/* A sample's own bit may be in use on this kind. */
	if (*draft_get(draft, DISPLAY, "i2c_line_EN2"))
		detect_enter_second_enable(draft, backpacks[found->kind].masks);
}

bool detect_bus_is_free(const char *device)
{
	struct error error;

	if (!holder_is_known(device))
		return true;
	holder_explain(&error, NULL, (struct holder_claim){ device, -1, WHOLE_DEVICE });
	log_message(LEVEL_ERROR, "%s. It does not say at which address, so stop it first",
		    error.text);
	return false;
}

static void log_absence(const char *device, int address, const struct detection *found)
{
	if (found->some_are_taken)
		log_message(
			LEVEL_ERROR,
			"no backpack on %s is free. Stop the daemon first: sudo systemctl stop lcdmuxd",
			device);
	else if (address != ANY_ADDRESS)
		log_message(LEVEL_ERROR,
			    "no backpack found at 0x%02x on %s. It may have another address",
			    address, device);
	else if (*found->others.text)
		log_message(LEVEL_ERROR, "no backpack found on %s", device);
	else
		log_message(
			LEVEL_ERROR,
			"no backpack found on %s. Check its four wires, and that SDA and SCL are not swapped. A display with I2C built in, such as a Grove, is never probed for: choose it by name in lcdmuxd --setup",
			device);
}

bool detect_into_draft(const char *device, int address, struct draft *draft,
		       struct detection *found)
{
	struct i2c_port *port;
	struct error error = { .text = "out of memory" };
	bool there;

	*found = (struct detection){ .proven = false };
	if (!detect_bus_is_free(device))
		return false;
	port = i2c_dev_port_new(I2C_ADAPTERS);
	there = port && detect_backpack(port, device, address, real_clock(), interruption_leash(),
					found, &error);
	free(port);
	if (interruption_came())
		return false;
	for (char *rest = found->others.text; rest && *rest;)
		log_message(LEVEL_WARNING, "%s", strsep(&rest, "\n"));
	if (there)
		enter(draft, device, found);
	else if (*error.text)
		log_message(LEVEL_ERROR, "%s", error.text);
	else
		log_absence(device, address, found);
	return there;
}

int detect_run(const char *device, FILE *out)
{
	struct detection found;
	struct draft draft;

	draft_begin(&draft, sample_named("backpack.conf"));
	if (!detect_into_draft(device, ANY_ADDRESS, &draft, &found))
		return EXIT_TROUBLE;
	if (found.is_mute) {
		log_message(
			LEVEL_ERROR,
			"0x%02x on %s answers like a backpack, but no display can be read behind it. If it has one, sudo lcdmuxd --setup can try it without reading",
			found.address, device);
		return EXIT_TROUBLE;
	}
	/* It shows on a larger display too, while a larger size would hide text on a small one. */
	draft_set(&draft, DISPLAY, "Size", "16x2");
	draft_greet(&draft, 2);
	draft_print(&draft, out);
	fputs("# Size cannot be detected. For a 2004, change it to 20x4.\n", out);
	if (!found.proven)
		fputs("# This backpack cannot read its display, so the wiring is not proven.\n",
		      out);
	fprintf(out, "# If the backlight is off, add BacklightInvert=%s.\n",
		backpacks[found.kind].backlight_active_high ? "no" : "yes");
	return EXIT_SUCCESS;
}
