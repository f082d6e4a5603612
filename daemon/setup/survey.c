#include "daemon/setup/survey.h"

#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/ports/sysfs.h"
#include "protocol/text.h"

struct surveyor {
	struct survey *survey;
	const char *root;
	bool with_smbus;
};

static glob_t find(const struct surveyor *self, const char *pattern)
{
	char whole[PATH_MAX];
	glob_t found = { 0 };

	snprintf(whole, sizeof whole, "%s%s", self->root, pattern);
	glob(whole, GLOB_BRACE, NULL, &found);
	return found;
}

static const char *last_part(const char *path)
{
	return strrchr(path, '/') + 1;
}

/* `node` is a name in /dev, or NULL. */
static struct panel_place *add(const struct surveyor *self, enum place_kind kind, const char *node,
			       const char *about)
{
	struct survey *survey = self->survey;
	struct panel_place *place = &survey->places[MIN(survey->count, PLACES_MAX - 1)];

	survey->count = MIN(survey->count + 1, PLACES_MAX);
	*place = (struct panel_place){ .kind = kind };
	if (node)
		snprintf(place->device, sizeof place->device, "%s/dev/%s", self->root, node);
	text_printable(place->about, sizeof place->about, about, ENCODING_LATIN_1);
	return place;
}

/* The first of the links that leads to something with that last name. */
static bool find_link(const struct surveyor *self, const char *pattern, const char *name,
		      char link[DEVICE_PATH_SIZE])
{
	glob_t links = find(self, pattern);
	char target[PATH_MAX];
	bool found = false;

	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		found = realpath(links.gl_pathv[i], target) && !strcmp(last_part(target), name) &&
			strlen(links.gl_pathv[i]) < DEVICE_PATH_SIZE;
		if (found)
			memcpy(link, links.gl_pathv[i], strlen(links.gl_pathv[i]) + 1);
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

static void look_at_i2c(const struct surveyor *self, const char *folder)
{
	char name[64] = "", about[80];
	bool is_smbus;

	sysfs_read(folder, "name", name, sizeof name);
	if (is_a_monitors(self, folder, name))
		return;
	/* USB bridges mention it too, but not first. */
	is_smbus = !strncmp(name, "SMBus", 5);
	self->survey->smbuses += is_smbus;
	self->survey->i2c_buses += !is_smbus;
	snprintf(about, sizeof about, "I2C bus: %s", name);
	if (!is_smbus || self->with_smbus)
		add(self, PLACE_I2C, last_part(folder), about);
}

static void read_usb_id(const char *folder, char id[16])
{
	char vendor[5], product[5];

	*id = '\0';
	if (read_above(folder, "idVendor", vendor, sizeof vendor) &&
	    read_above(folder, "idProduct", product, sizeof product))
		snprintf(id, 16, "%s:%s", vendor, product);
}

static void look_at_usb(const struct surveyor *self, const char *folder)
{
	char id[16];

	read_usb_id(folder, id);
	if (!strchr(last_part(folder), ':') && !strcmp(id, "0403:c630"))
		add(self, PLACE_USB, NULL, "an lcd2usb")->display = "lcd2usb";
}

static void look_at_tty(const struct surveyor *self, const char *folder)
{
	static const char *const known[][2] = {
		{ "0403:fc0b", "633" },	  { "0403:fc0c", "631" },	 { "0403:fc0d", "635" },
		{ "223b:0004", "635" },	  { "0403:fa0[0-6]", "MtxOrb" }, { "1b3d:*", "MtxOrb" },
		{ "239a:0001", "MtxOrb" }
	};
	char id[16], product[48] = "", about[80];
	struct panel_place *place;

	/* The kernel makes nodes for ports that are not there. */
	if (sysfs_read(folder, "type", id, sizeof id) && !strcmp(id, "0"))
		return;
	read_usb_id(folder, id);
	if (*id)
		read_above(folder, "product", product, sizeof product);
	snprintf(about, sizeof about, *id ? "serial port on USB: %s" : "serial port%s", product);
	place = add(self, PLACE_SERIAL, last_part(folder), about);
	find_link(self, "/dev/serial/by-id/*", last_part(folder), place->device);
	for (size_t i = 0; i < COUNT(known); i++)
		place->display = fnmatch(known[i][0], id, 0) == 0 ? known[i][1] : place->display;
}

static void look_at_parport(const struct surveyor *self, const char *folder)
{
	add(self, PLACE_PARALLEL, last_part(folder), "parallel port");
}

static void look_at_board(const struct surveyor *self, const char *folder)
{
	char model[48];

	self->survey->is_pi = sysfs_read(folder, "model", model, sizeof model) &&
			      !strncmp(model, "Raspberry Pi", 12);
	if (self->survey->is_pi)
		add(self, PLACE_HEADER, NULL, "the Pi's GPIO header, without a backpack");
}

void survey_take(struct survey *survey, const char *root, bool with_smbus)
{
	static const struct {
		const char *pattern;
		void (*look)(const struct surveyor *self, const char *folder);
	} looks[] = {
		{ "/sys/class/i2c-dev/i2c-{?,??}", look_at_i2c },
		{ "/sys/bus/usb/devices/*-*", look_at_usb },
		{ "/sys/class/tty/tty{USB,ACM,S,AMA}[0-9]*", look_at_tty },
		{ "/sys/class/ppdev/parport*", look_at_parport },
		{ "/proc/device-tree", look_at_board },
	};
	const struct surveyor self = { survey, root, with_smbus };

	memset(survey, 0, sizeof *survey);
	for (size_t kind = 0; kind < COUNT(looks); kind++) {
		glob_t found = find(&self, looks[kind].pattern);

		for (size_t i = 0; i < found.gl_pathc; i++)
			looks[kind].look(&self, found.gl_pathv[i]);
		globfree(&found);
	}
}
