#include "drivers/ports/gpio/lookup.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/ports/access.h"
#include "drivers/ports/sysfs.h"

static bool is_number(const char *text)
{
	return *text && !text[strspn(text, "0123456789")];
}

/* The header's chip number differs between Pi models and kernels; its label does not. */
static bool is_pi_header(const char *label)
{
	return !strcmp(label, "pinctrl-bcm2835") || !strcmp(label, "pinctrl-bcm2711") ||
	       !strcmp(label, "pinctrl-rp1");
}

/* The Pi 5's chip is on PCIe, which kernels before mid-2024 let fall asleep. */
bool gpio_posts_writes(const struct gpio_chip *chip)
{
	return !strcmp(chip->label, "pinctrl-rp1");
}

/* Raspberry Pi OS has /dev/gpiochip4 as a link, and a chip must have one path only. */
static void follow_links(char path[DEVICE_PATH_SIZE])
{
	char real[PATH_MAX];

	if (realpath(path, real) && strlen(real) < DEVICE_PATH_SIZE)
		memcpy(path, real, strlen(real) + 1);
}

size_t gpio_list_matching(const char *pattern, char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE])
{
	size_t count = 0;
	glob_t nodes;

	if (glob(pattern, 0, NULL, &nodes) != 0)
		return 0;
	for (size_t i = 0; i < nodes.gl_pathc && count < GPIO_CHIPS_MAX; i++) {
		bool is_new = true;

		snprintf(paths[count], DEVICE_PATH_SIZE, "%s", nodes.gl_pathv[i]);
		follow_links(paths[count]);
		for (size_t k = 0; k < count; k++)
			is_new &= strcmp(paths[k], paths[count]) != 0;
		if (is_new)
			count++;
	}
	globfree(&nodes);
	return count;
}

static struct gpio_chip *find_by_label(const struct gpio_port *port, const char *label,
				       struct error *error)
{
	char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE];
	const size_t count = port->list(port, paths);
	struct error refusal = { .kind = ERROR_DEVICE };

	if (*label)
		error_set(error, ERROR_ABSENT, "gpiochip", "no GPIO chip has the label %s", label);
	else
		error_set(
			error, ERROR_ABSENT, "ConnectionType",
			"no GPIO chip is a Raspberry Pi's header (on another board, set gpiochip)");
	error_append(error, count ? "; there is" : "; this machine has no /dev/gpiochip*");
	for (size_t i = 0; i < count; i++) {
		struct gpio_chip *chip = port->open(port, paths[i]);

		if (!chip) {
			if (refusal.kind != ERROR_ACCESS)
				access_explain(&refusal, "gpiochip", paths[i], errno);
			error_append(error, " %s (unreadable)", paths[i]);
			continue;
		}
		if (*label ? !strcmp(chip->label, label) : is_pi_header(chip->label))
			return chip;
		error_append(error, " %s (%s)", paths[i], chip->label);
		port->close(chip);
	}
	if (refusal.kind == ERROR_ACCESS)
		*error = refusal;
	return NULL;
}

struct gpio_chip *gpio_find_chip(const struct gpio_port *port, const char *name,
				 struct error *error)
{
	const char *number = strncmp(name, "gpiochip", 8) == 0 ? name + 8 : name;
	char path[DEVICE_PATH_SIZE];
	struct gpio_chip *chip;

	if (is_number(number))
		snprintf(path, sizeof path, "/dev/gpiochip%s", number);
	else if (*name == '/')
		snprintf(path, sizeof path, "%s", name);
	else
		return find_by_label(port, name, error);
	follow_links(path);
	chip = port->open(port, path);
	if (!chip && errno == ENOTTY)
		error_set(error, ERROR_SETTING, "gpiochip", "gpiochip: %s is not a GPIO chip",
			  path);
	else if (!chip)
		access_explain(error, "gpiochip", path, errno);
	return chip;
}

static bool describe(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info,
		     struct error *error)
{
	return chip->port->line_info(chip, offset, info) == 0 ||
	       error_set(error, ERROR_DEVICE, "gpiochip", "%s: cannot look at line %u: %s",
			 chip->path, offset, strerror(errno));
}

static bool find_line(struct gpio_chip *chip, const struct gpio_wanted *wanted,
		      unsigned int *offset, struct error *error)
{
	const char *line = wanted->line;
	struct gpio_line_info info;

	/* Pi kernels before 2024 give some header lines other names, or none. */
	if (is_pi_header(chip->label) && !strncmp(line, "GPIO", 4) && is_number(line + 4))
		line += 4;
	if (is_number(line)) {
		*offset = (unsigned int)MIN(strtoul(line, NULL, 10), UINT_MAX);
		return *offset < chip->line_count ||
		       error_set(error, ERROR_SETTING, wanted->setting,
				 "%s=%s is past the end of %s (%s), whose lines are 0 to %u",
				 wanted->setting, wanted->line, chip->path, chip->label,
				 chip->line_count - 1);
	}
	for (*offset = 0; *offset < chip->line_count; ++*offset) {
		if (!describe(chip, *offset, &info, error))
			return false;
		if (!strcmp(info.name, line))
			return true;
	}
	return error_set(
		error, ERROR_SETTING, wanted->setting,
		"%s=%s: %s (%s) has no line of that name; expected an offset from 0 to %u, or a name that gpioinfo lists",
		wanted->setting, line, chip->path, chip->label, chip->line_count - 1);
}

static bool has_name(struct gpio_chip *chip, const struct gpio_wanted *wanted)
{
	struct error ignored;
	unsigned int offset;

	return find_line(chip, wanted, &offset, &ignored);
}

/* With no chip to go by, one that is missing may yet come. */
static struct gpio_chip *find_by_line_name(const struct gpio_port *port, struct gpio_chip *usual,
					   const struct gpio_wanted *wanted, struct error *error)
{
	char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE];
	const size_t count = port->list(port, paths);
	struct gpio_chip *found = NULL;

	error_set(error, ERROR_ABSENT, wanted->setting,
		  "%s=%s: no GPIO chip has a line of that name; gpioinfo lists them",
		  wanted->setting, wanted->line);
	for (size_t i = 0; i < count; i++) {
		struct gpio_chip *chip = port->open(port, paths[i]);

		if (!chip) {
			access_explain(error, wanted->setting, paths[i], errno);
		} else if (!has_name(chip, wanted)) {
			port->close(chip);
		} else if (found) {
			error_set(
				error, ERROR_SETTING, wanted->setting,
				"%s=%s: both %s and %s have a line of that name; expected CHIP:LINE",
				wanted->setting, wanted->line, found->path, chip->path);
			port->close(chip);
			port->close(found);
			return NULL;
		} else {
			found = chip;
		}
	}
	return found ? found : usual;
}

struct gpio_chip *gpio_find_pin(const struct gpio_port *port, struct gpio_chip *usual,
				struct gpio_wanted *wanted, struct error *error)
{
	const char *colon = strchr(wanted->line, ':');
	char name[DEVICE_PATH_SIZE];
	struct gpio_chip *chip;

	if (usual && (is_number(wanted->line) || has_name(usual, wanted)))
		return usual;
	if (!colon)
		return find_by_line_name(port, usual, wanted, error);
	snprintf(name, sizeof name, "%.*s", (int)(colon - wanted->line), wanted->line);
	wanted->line = colon + 1;
	chip = gpio_find_chip(port, name, error);
	error->setting = wanted->setting;
	return chip;
}

static bool check_unique(const struct gpio_wanted *wanted, const unsigned int *offsets,
			 unsigned int last, struct error *error)
{
	for (unsigned int i = 0; i < last; i++) {
		if (offsets[i] == offsets[last])
			return error_set(error, ERROR_SETTING, wanted[last].setting,
					 "%s and %s are both line %u; each needs a line of its own",
					 wanted[i].setting, wanted[last].setting, offsets[i]);
	}
	return true;
}

static bool check_free(struct gpio_chip *chip, const struct gpio_wanted *wanted,
		       unsigned int offset, struct error *error)
{
	struct gpio_line_info info;

	if (!describe(chip, offset, &info, error))
		return false;
	return !info.taken ||
	       error_set(error, ERROR_ACCESS, wanted->setting,
			 "%s: line %u of %s is held by \"%s\"; stop that, or use another line",
			 wanted->setting, offset, chip->path,
			 *info.holder ? info.holder : "the kernel");
}

bool gpio_find_lines(struct gpio_chip *chip, const struct gpio_wanted *wanted, unsigned int count,
		     unsigned int *offsets, struct error *error)
{
	/* Mistakes in the settings come first: waiting for a taken line would hide them. */
	for (unsigned int i = 0; i < count; i++) {
		if (!find_line(chip, &wanted[i], &offsets[i], error) ||
		    !check_unique(wanted, offsets, i, error)) {
			error->occurrence = wanted[i].occurrence;
			return false;
		}
	}
	for (unsigned int i = 0; i < count; i++) {
		if (!check_free(chip, &wanted[i], offsets[i], error)) {
			error->occurrence = wanted[i].occurrence;
			return false;
		}
	}
	return true;
}

struct gpio_lines *gpio_claim(struct gpio_chip *chip, const struct gpio_request *request,
			      struct error *error)
{
	struct gpio_lines *lines = chip->port->request(chip, request);
	const int cause = errno;

	if (lines)
		return lines;
	error_set(error, ERROR_DEVICE, "gpiochip", "%s: cannot claim the lines: %s", chip->path,
		  strerror(cause));
	/* The kernel's old interface, which libgpiod 1.6 uses, says ENODEV. */
	if (request->mode != GPIO_OUTPUT && (cause == ENXIO || cause == ENODEV))
		error_append(error, "; buttons need lines that can interrupt");
	return NULL;
}

/* Older BeagleBone kernels call every bank "gpio". */
static void name_apart(const glob_t *chips, size_t own, struct gpio_sysfs_chip *chip)
{
	char pattern[PATH_MAX], label[GPIO_NAME_SIZE];
	bool shared = false;
	glob_t nodes;

	for (size_t i = 0; i < chips->gl_pathc; i++)
		shared |= i != own &&
			  sysfs_read(chips->gl_pathv[i], "label", label, sizeof label) &&
			  !strcmp(label, chip->label);
	snprintf(pattern, sizeof pattern, "%s/device/gpiochip*", chips->gl_pathv[own]);
	if (!shared)
		return;
	if (glob(pattern, 0, NULL, &nodes) == 0 && nodes.gl_pathc == 1)
		snprintf(chip->label, sizeof chip->label, "%s",
			 strrchr(nodes.gl_pathv[0], '/') + 1);
	globfree(&nodes);
}

bool gpio_find_sysfs_number(const char *folder, long number, struct gpio_sysfs_chip *chip)
{
	char pattern[PATH_MAX], base[GPIO_NAME_SIZE], count[GPIO_NAME_SIZE];
	bool found = false;
	glob_t chips;

	snprintf(pattern, sizeof pattern, "%s/gpiochip*", folder);
	if (glob(pattern, 0, NULL, &chips) == 0) {
		for (size_t i = 0; i < chips.gl_pathc && !found; i++) {
			if (!sysfs_read(chips.gl_pathv[i], "base", base, sizeof base) ||
			    !sysfs_read(chips.gl_pathv[i], "ngpio", count, sizeof count) ||
			    !sysfs_read(chips.gl_pathv[i], "label", chip->label,
					sizeof chip->label))
				continue;
			chip->base = strtol(base, NULL, 10);
			chip->count = strtol(count, NULL, 10);
			found = number >= chip->base && number - chip->base < chip->count;
			if (found)
				name_apart(&chips, i, chip);
		}
	}
	globfree(&chips);
	return found;
}
