#include "daemon/setup/detect.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/config/table.h"
#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/setup/interruption.h"
#include "drivers/ports/holder.h"

static void print_wiring(FILE *out, enum backpack_kind kind)
{
	const struct choice *name = setting_find(&daemon_schema, "hd44780", "Backpack")->choices;

	while (name->name && name->value != (int)kind)
		name++;
	if (name->name) {
		fprintf(out, "Backpack=%s\n", name->name);
		return;
	}
	for (enum signal signal = SIGNAL_D4; signal < SIGNAL_COUNT; signal++) {
		if (backpacks[kind].masks[signal])
			fprintf(out, "i2c_line_%s=0x%02x\n", signal_name(signal),
				backpacks[kind].masks[signal]);
	}
	fputs("Backlight=yes\n", out);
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

bool detect_print_keys(const char *device, FILE *out, struct detection *found)
{
	struct i2c_port *port;
	struct error error = { .text = "out of memory" };
	bool there;

	*found = (struct detection){ .proven = false };
	if (!detect_bus_is_free(device))
		return false;
	port = i2c_dev_port_new(I2C_ADAPTERS);
	there = port &&
		detect_backpack(port, device, real_clock(), interruption_leash(), found, &error);
	free(port);
	if (interruption_came())
		return false;
	for (char *rest = found->others.text; rest && *rest;)
		log_message(LEVEL_WARNING, "%s", strsep(&rest, "\n"));
	if (!there && *error.text)
		log_message(LEVEL_ERROR, "%s", error.text);
	else if (!there && found->some_are_taken)
		log_message(
			LEVEL_ERROR,
			"no backpack on %s is free; stop the daemon first, as with sudo systemctl stop lcdmuxd",
			device);
	else if (!there && *found->others.text)
		log_message(LEVEL_ERROR, "no backpack found on %s whose panel answers", device);
	else if (!there)
		log_message(
			LEVEL_ERROR,
			"no backpack found on %s. Check SDA, SCL and its power. A module at 0x3c-0x3e is never probed: that is ConnectionType=us2066, aip31068 or st7032",
			device);
	if (!there)
		return false;
	fprintf(out, "ConnectionType=i2c\nDevice=%s\nPort=0x%02x\n", device, found->address);
	print_wiring(out, found->kind);
	if (found->fosc_khz)
		fprintf(out, "Fosc=%d\n", found->fosc_khz);
	fputs(found->proven
		      ? "ReadBack=yes\n"
		      : "# This backpack cannot read its panel, so the wiring is not proven.\n",
	      out);
	return true;
}

int detect_run(const char *device)
{
	struct detection found;
	char *keys = NULL;
	size_t size;
	FILE *memory = open_memstream(&keys, &size);
	const bool there = memory && detect_print_keys(device, memory, &found);

	if (memory)
		fclose(memory);
	if (there)
		printf("[hd44780]\n%s# Add Size, such as 20x4. If the light is the wrong way round: BacklightInvert=%s\n",
		       keys, backpacks[found.kind].backlight_active_high ? "no" : "yes");
	free(keys);
	return there ? EXIT_SUCCESS : EXIT_TROUBLE;
}
