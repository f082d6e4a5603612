/* The GPIO port on libgpiod 1.6. */
#include <errno.h>
#include <fcntl.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/clock.h"
#include "drivers/ports/gpio/libgpiod.h"

/* The kernel queues this many edges for each line, and libgpiod reads no more at once. */
enum { EDGES_AT_ONCE = 16 };

struct chip {
	struct gpio_chip base;
	struct gpiod_chip *handle;
};

struct lines {
	struct gpio_lines base;
	struct gpiod_line_bulk bulk;
};

static struct gpiod_chip *handle_of(struct gpio_chip *chip)
{
	return CONTAINER_OF(chip, struct chip, base)->handle;
}

static struct gpiod_line_bulk *bulk_of(struct gpio_lines *lines)
{
	return &CONTAINER_OF(lines, struct lines, base)->bulk;
}

static void spread(uint32_t levels, int values[GPIO_REQUEST_MAX])
{
	for (int i = 0; i < GPIO_REQUEST_MAX; i++)
		values[i] = (int)(levels >> i & 1);
}

struct gpio_chip *libgpiod_open(const struct gpio_port *port, const char *path)
{
	/* libgpiod looks the node's name up in sysfs, so it refuses a link with another name. */
	char *node = realpath(path, NULL);
	struct chip *chip = node ? calloc(1, sizeof *chip) : NULL;

	if (chip)
		chip->handle = gpiod_chip_open(node);
	free(node);
	if (!chip || !chip->handle) {
		free(chip);
		return NULL;
	}
	chip->base.port = port;
	chip->base.line_count = gpiod_chip_num_lines(chip->handle);
	snprintf(chip->base.path, sizeof chip->base.path, "%s", path);
	snprintf(chip->base.label, sizeof chip->base.label, "%s", gpiod_chip_label(chip->handle));
	return &chip->base;
}

void libgpiod_close(struct gpio_chip *chip)
{
	gpiod_chip_close(handle_of(chip));
	free(chip);
}

int libgpiod_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	struct gpiod_line *line = gpiod_chip_get_line(handle_of(chip), offset);
	const char *name, *holder;

	if (!line)
		return -1;
	name = gpiod_line_name(line);
	holder = gpiod_line_consumer(line);
	snprintf(info->name, sizeof info->name, "%s", name ? name : "");
	snprintf(info->holder, sizeof info->holder, "%s", holder ? holder : "");
	info->taken = gpiod_line_is_used(line);
	return 0;
}

void libgpiod_release(struct gpio_lines *lines)
{
	gpiod_line_release_bulk(bulk_of(lines));
	free(lines);
}

static int request_edges(struct lines *lines)
{
	const enum gpio_mode mode = lines->base.request.mode;
	const int bias = mode == GPIO_EDGES_PULL_UP	? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
			 : mode == GPIO_EDGES_PULL_DOWN ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN
							: 0;

	if (gpiod_line_request_bulk_both_edges_events_flags(&lines->bulk, GPIO_CONSUMER, bias) < 0)
		return -1;
	for (unsigned int i = 0; i < lines->base.request.count; i++) {
		const int fd = gpiod_line_event_get_fd(gpiod_line_bulk_get_line(&lines->bulk, i));

		if (fd < 0 || fcntl(fd, F_SETFL, O_NONBLOCK) < 0) {
			gpiod_line_release_bulk(&lines->bulk);
			return -1;
		}
		lines->base.fds[lines->base.fd_count++] = fd;
	}
	return 0;
}

struct gpio_lines *libgpiod_request(struct gpio_chip *chip, const struct gpio_request *request)
{
	struct lines *lines = calloc(1, sizeof *lines);
	int values[GPIO_REQUEST_MAX], result;

	if (!lines)
		return NULL;
	lines->base.request = *request;
	spread(request->levels, values);
	result = gpiod_chip_get_lines(handle_of(chip), lines->base.request.offsets, request->count,
				      &lines->bulk);
	if (result == 0 && request->mode == GPIO_OUTPUT)
		result = gpiod_line_request_bulk_output(&lines->bulk, GPIO_CONSUMER, values);
	else if (result == 0)
		result = request_edges(lines);
	if (result < 0) {
		free(lines);
		return NULL;
	}
	return &lines->base;
}

/* Always the whole request: setting one member of it would zero the others. */
int libgpiod_set(struct gpio_lines *lines, uint32_t levels)
{
	int values[GPIO_REQUEST_MAX];

	spread(levels, values);
	return gpiod_line_set_value_bulk(bulk_of(lines), values);
}

int libgpiod_get(struct gpio_lines *lines, uint32_t *levels)
{
	int values[GPIO_REQUEST_MAX];

	if (gpiod_line_get_value_bulk(bulk_of(lines), values) < 0)
		return -1;
	*levels = 0;
	for (unsigned int i = 0; i < lines->request.count; i++)
		*levels |= (uint32_t)(values[i] != 0) << i;
	return 0;
}

int libgpiod_turn(struct gpio_lines *lines, bool output, uint32_t levels)
{
	int values[GPIO_REQUEST_MAX];

	if (!output)
		return gpiod_line_set_direction_input_bulk(bulk_of(lines));
	spread(levels, values);
	return gpiod_line_set_direction_output_bulk(bulk_of(lines), values);
}

int libgpiod_read_edges(struct gpio_lines *lines, unsigned int which, struct gpio_edge *edges,
			unsigned int most)
{
	struct gpiod_line_event events[EDGES_AT_ONCE];
	const int count = gpiod_line_event_read_fd_multiple(lines->fds[which], events,
							    MIN(most, EDGES_AT_ONCE));

	for (int i = 0; i < count; i++) {
		edges[i] = (struct gpio_edge){
			.time = (uint64_t)events[i].ts.tv_sec * NS_PER_S +
				(uint64_t)events[i].ts.tv_nsec,
			.index = which,
			.level = events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE,
		};
	}
	return count < 0 && errno == EAGAIN ? 0 : count;
}

const char *libgpiod_version(void)
{
	return gpiod_version_string();
}
