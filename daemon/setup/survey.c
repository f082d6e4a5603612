#include "daemon/setup/survey.h"

#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/ports/access.h"
#include "drivers/ports/holder.h"
#include "drivers/ports/sysfs.h"

struct surveyor {
	struct survey *survey;
	const char *root;
};

static int compare_names(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

static glob_t find(const struct surveyor *self, const char *pattern)
{
	char whole[PATH_MAX];
	glob_t found = { 0 };

	snprintf(whole, sizeof whole, "%s%s", self->root, pattern);
	if (glob(whole, 0, NULL, &found) == 0)
		qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, compare_names);
	return found;
}

static const char *last_part(const char *path)
{
	return strrchr(path, '/') + 1;
}

/* `name` is a node's in /dev, or NULL. Beyond PLACES_MAX, the result is not listed. */
static struct display_place *add(const struct surveyor *self, enum place_kind kind,
				 const char *name)
{
	static struct display_place surplus;
	struct survey *survey = self->survey;
	struct display_place *place =
		survey->count < PLACES_MAX ? &survey->places[survey->count++] : &surplus;

	*place = (struct display_place){ .kind = kind };
	if (name)
		snprintf(place->node, sizeof place->node, "/dev/%s", name);
	memcpy(place->device, place->node, sizeof place->node);
	return place;
}

static void PRINTF_LIKE(2) describe(struct display_place *place, const char *format, ...)
{
	const size_t length = strlen(place->about);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(place->about + length, sizeof place->about - length, format, arguments);
	va_end(arguments);
}

/* The first of the links that leads to something with that last name. */
static bool find_link(const struct surveyor *self, const char *pattern, const char *name,
		      char link[DEVICE_PATH_SIZE])
{
	glob_t links = find(self, pattern);
	char target[PATH_MAX];
	bool found = false;

	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		const char *path = links.gl_pathv[i] + strlen(self->root);

		found = realpath(links.gl_pathv[i], target) && !strcmp(last_part(target), name) &&
			strlen(path) < DEVICE_PATH_SIZE;
		if (found)
			memcpy(link, path, strlen(path) + 1);
	}
	globfree(&links);
	return found;
}

/* A file of the nearest folder above a device that has it. */
static bool read_above(const char *folder, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];

	if (!realpath(folder, path))
		return false;
	while (!sysfs_read(path, name, text, size)) {
		if (strrchr(path, '/') == path)
			return false;
		*strrchr(path, '/') = '\0';
	}
	return true;
}

static bool is_a_monitors(const struct surveyor *self, const char *folder, const char *name)
{
	/* The last four are the HDMI ports of the Pi 1 to 3, 4 and 5. */
	static const char *const signs[] = { "*ddc*",	   "*gmbus*",	   "*hdmi*",
					     "*dpmst*",	   "*aux*",	   "nvkm*",
					     "nvidia*",	   "amdgpu*",	   "radeon*",
					     "*7e805000*", "fef0[49]500*", "107d508200*",
					     "107d508280*" };
	char text[DEVICE_PATH_SIZE];

	for (size_t i = 0; i < COUNT(signs); i++) {
		if (fnmatch(signs[i], name, FNM_CASEFOLD) == 0)
			return true;
	}
	/* That class of PCI device is a graphics card. */
	return find_link(self, "/sys/class/drm/*/ddc", last_part(folder), text) ||
	       (read_above(folder, "class", text, sizeof text) && !strncmp(text, "0x03", 4));
}

/* Raspberry Pi OS numbers it 1. Debian's own kernel may not, but names it by its address. */
static bool is_header_bus(const struct surveyor *self, const char *folder, const char *name)
{
	if (!self->survey->is_pi)
		return false;
	if (strstr(name, "i2c@7e"))
		return strstr(name, "i2c@7e804000") != NULL;
	return !strcmp(last_part(folder), "i2c-1");
}

static void look_at_i2c(const struct surveyor *self, const char *folder)
{
	struct display_place *place;
	char name[64] = "";

	sysfs_read(folder, "name", name, sizeof name);
	if (is_a_monitors(self, folder, name))
		return;
	place = add(self, PLACE_I2C, last_part(folder));
	/* USB adapters mention it too, but not first. */
	place->is_smbus = !strncmp(name, "SMBus", 5);
	place->is_header_bus = is_header_bus(self, folder, name);
	if (place->is_header_bus)
		describe(place, "the Pi's header, pins 3 and 5");
	else
		describe(place,
			 self->survey->is_pi ? "probably not wired to your display; its name is %s"
					     : "%s",
			 name);
}

static void read_usb_id(const char *folder, char id[USB_ID_SIZE])
{
	char vendor[5], product[5];

	if (read_above(folder, "idVendor", vendor, sizeof vendor) &&
	    read_above(folder, "idProduct", product, sizeof product))
		snprintf(id, USB_ID_SIZE, "%s:%s", vendor, product);
}

/* Those with a colon are a device's interfaces. */
static void look_at_usb(const struct surveyor *self, const char *folder)
{
	if (!strchr(last_part(folder), ':'))
		read_usb_id(folder, add(self, PLACE_USB, NULL)->usb_id);
}

/*
 * The kernel makes nodes for ports that are not there, and gives them type 0. Only root may read
 * that. Without it, they are known by the placeholder that they hang on.
 */
static bool has_hardware(const char *folder)
{
	char path[PATH_MAX], real[PATH_MAX], type[16];

	snprintf(path, sizeof path, "%s/device", folder);
	if (!realpath(path, real))
		return false;
	if (sysfs_read(folder, "type", type, sizeof type))
		return strcmp(type, "0") != 0;
	return !strstr(real, "/serial8250");
}

/* Two adapters of one make differ only in where they are plugged in. */
static void describe_usb_port(struct display_place *place, const char *folder)
{
	char product[48], socket[16];

	if (read_above(folder, "product", product, sizeof product))
		describe(place, "%s on USB", product);
	else
		describe(place, "a USB device with the id %s", place->usb_id);
	if (read_above(folder, "devpath", socket, sizeof socket))
		describe(place, ", socket %s", socket);
}

static void describe_built_in_port(const struct surveyor *self, struct display_place *place,
				   const char *folder)
{
	static const unsigned long com_ports[] = { 0x3f8, 0x2f8, 0x3e8, 0x2e8 };
	char text[DEVICE_PATH_SIZE];
	const unsigned long address =
		sysfs_read(folder, "port", text, sizeof text) ? strtoul(text, NULL, 16) : 0;

	describe(place, "built in");
	for (size_t i = 0; i < COUNT(com_ports); i++) {
		if (address == com_ports[i])
			describe(place, ", COM%zu", i + 1);
	}
	if (address)
		describe(place, ", at address 0x%lx", address);
	if (self->survey->is_pi && find_link(self, "/dev/serial0", last_part(folder), text))
		describe(place, ", the Pi's own serial port");
}

/*
 * Adapters without a serial number share one name under by-id, which leads to whichever came last.
 * The others are named by their sockets.
 */
static void find_lasting_name(const struct surveyor *self, struct display_place *place,
			      const char *name)
{
	if (!find_link(self, "/dev/serial/by-id/*", name, place->device))
		find_link(self, "/dev/serial/by-path/*", name, place->device);
}

static void look_at_tty(const struct surveyor *self, const char *folder)
{
	const char *name = last_part(folder);
	struct display_place *place;

	if (!has_hardware(folder))
		return;
	place = add(self, PLACE_SERIAL, name);
	read_usb_id(folder, place->usb_id);
	if (*place->usb_id) {
		describe_usb_port(place, folder);
		find_lasting_name(self, place, name);
	} else {
		describe_built_in_port(self, place, folder);
	}
	place->is_console = access_is_kernel_console(self->root, name) ||
			    holder_has_getty_unit(self->root, name);
	if (place->is_console)
		describe(place, "; Linux uses it as a console");
}

static void look_at_parport(const struct surveyor *self, const char *folder)
{
	describe(add(self, PLACE_PARALLEL, last_part(folder)), "parallel port");
}

static void look_at_gpio(const struct surveyor *self, const char *folder)
{
	char path[PATH_MAX], real[PATH_MAX];

	snprintf(path, sizeof path, "%s/..", folder);
	describe(add(self, PLACE_GPIO, last_part(folder)), "%s",
		 realpath(path, real) ? last_part(real) : "GPIO chip");
}

static bool is_pi(const char *root)
{
	char folder[PATH_MAX], model[48];

	snprintf(folder, sizeof folder, "%s/proc/device-tree", root);
	return sysfs_read(folder, "model", model, sizeof model) &&
	       !strncmp(model, "Raspberry Pi", 12);
}

void survey_take(struct survey *survey, const char *root)
{
	static const struct {
		const char *pattern;
		void (*look)(const struct surveyor *self, const char *folder);
	} looks[] = {
		{ "/sys/class/tty/tty[A-Za-z]*", look_at_tty },
		{ "/sys/class/ppdev/parport*", look_at_parport },
		{ "/sys/class/i2c-dev/i2c-*", look_at_i2c },
		{ "/sys/bus/gpio/devices/gpiochip*", look_at_gpio },
		{ "/sys/bus/usb/devices/*-*", look_at_usb },
	};
	const struct surveyor self = { survey, root };

	survey->count = 0;
	survey->is_pi = is_pi(root);
	for (size_t kind = 0; kind < COUNT(looks); kind++) {
		glob_t found = find(&self, looks[kind].pattern);

		for (size_t i = 0; i < found.gl_pathc; i++)
			looks[kind].look(&self, found.gl_pathv[i]);
		globfree(&found);
	}
}
