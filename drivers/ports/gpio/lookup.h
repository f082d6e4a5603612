/* Finds chips and lines by what the settings call them, and says why not when that fails. */
#pragma once

#include "drivers/ports/gpio/gpio.h"

/* A line as the settings name it. */
struct gpio_wanted {
	const char *setting;
	int occurrence;	  /* of the setting, if it is a list */
	const char *line; /* a decimal offset or a line name */
};

/* `name` is a path, a name, a number or a label; "" is the header of a Raspberry Pi. */
struct gpio_chip *gpio_find_chip(const struct gpio_port *port, const char *name,
				 struct error *error);
/*
 * The chip of a pin that is OFFSET, NAME or CHIP:LINE; `wanted->line` loses the chip. It is
 * `usual`, which may be NULL, or one that has been opened. A name is looked for on `usual` first.
 */
struct gpio_chip *gpio_find_pin(const struct gpio_port *port, struct gpio_chip *usual,
				struct gpio_wanted *wanted, struct error *error);
/* Fills in `offsets`, and checks that the lines exist, differ and are free. */
bool gpio_find_lines(struct gpio_chip *chip, const struct gpio_wanted *wanted, unsigned int count,
		     unsigned int *offsets, struct error *error);
struct gpio_lines *gpio_claim(struct gpio_chip *chip, const struct gpio_request *request,
			      struct error *error);
/* Whether its writes can wait behind a sleeping link, and then all happen at once. */
bool gpio_posts_writes(const struct gpio_chip *chip);
/* For a port's `list`. A link counts as the chip that it leads to. */
size_t gpio_list_matching(const char *pattern, char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE]);

/* The chip that holds a number of the old sysfs interface. */
struct gpio_sysfs_chip {
	char label[GPIO_NAME_SIZE]; /* or its name in /dev, if other chips have the same label */
	long base, count;
};

/* `folder` is /sys/class/gpio. */
bool gpio_find_sysfs_number(const char *folder, long number, struct gpio_sysfs_chip *chip);
