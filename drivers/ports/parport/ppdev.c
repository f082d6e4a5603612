#include <errno.h>
#include <fcntl.h>
#include <linux/ppdev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/ports/access.h"
#include "drivers/ports/holder.h"
#include "drivers/ports/impatience.h"
#include "drivers/ports/parport/parport.h"
#include "drivers/ports/sysfs.h"

enum { PORTS_MAX = 16 };

struct ppdev {
	struct parport_port port;
	const char *root;
	int fd;
};

static struct ppdev *ppdev_of(struct parport_port *port)
{
	return CONTAINER_OF(port, struct ppdev, port);
}

/* The unit hides /proc/sys. In sysfs each kind of device gives its addresses in its own way. */
static bool has_address(const char *root, int number, int address)
{
	char folder[256], text[1024], wanted[32];

	snprintf(folder, sizeof folder, "%s/proc/sys/dev/parport/parport%d", root, number);
	if (sysfs_read(folder, "base-addr", text, sizeof text))
		return strtol(text, NULL, 10) == address;
	snprintf(folder, sizeof folder, "%s/sys/class/ppdev/parport%d/device", root, number);
	snprintf(wanted, sizeof wanted, "io 0x%x-", address);
	if (sysfs_read(folder, "resources", text, sizeof text))
		return strstr(text, wanted) != NULL;
	snprintf(wanted, sizeof wanted, "0x%016x 0x", address);
	if (sysfs_read(folder, "resource", text, sizeof text))
		return strstr(text, wanted) != NULL;
	snprintf(wanted, sizeof wanted, "/parport_pc.%d", address);
	memset(text, 0, sizeof text);
	return readlink(folder, text, sizeof text - 1) > 0 && strrchr(text, '/') &&
	       !strcmp(strrchr(text, '/'), wanted);
}

static bool find_node(const char *root, char device[DEVICE_PATH_SIZE], int address,
		      struct error *error)
{
	for (int number = 0; number < PORTS_MAX; number++) {
		if (has_address(root, number, address))
			return snprintf(device, DEVICE_PATH_SIZE, "/dev/parport%d", number) > 0;
	}
	return error_set(
		error, ERROR_ABSENT, "Port",
		"there is no parallel port at 0x%x: load the modules parport_pc and ppdev, or set Device; for another kind of display set ConnectionType",
		address);
}

/* A claim waits for as long as someone else has the port. */
static int claim(int fd)
{
	struct impatience impatience;
	int cause;

	if (!impatience_begin(&impatience))
		return errno;
	cause = ioctl(fd, PPCLAIM) < 0 ? errno : 0;
	impatience_end(&impatience);
	return cause;
}

static int write_data(struct parport_port *port, uint8_t value)
{
	return ioctl(ppdev_of(port)->fd, PPWDATA, &value);
}

static int write_control(struct parport_port *port, uint8_t value)
{
	return ioctl(ppdev_of(port)->fd, PPWCONTROL, &value);
}

static int read_status(struct parport_port *port)
{
	uint8_t value = 0;

	return ioctl(ppdev_of(port)->fd, PPRSTATUS, &value) < 0 ? -1 : value;
}

static bool open_port(struct parport_port *port, char device[DEVICE_PATH_SIZE], int address,
		      struct error *error)
{
	struct ppdev *self = ppdev_of(port);
	int cause, reverse = 0;

	if (!*device && !find_node(self->root, device, address, error))
		return false;
	self->fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (self->fd < 0)
		return access_explain(error, "Port", device, errno);
	/* Linux 6.1 was seen to freeze when a port was released to a waiting claim, so avoid
	 * waiting. */
	cause = flock(self->fd, LOCK_EX | LOCK_NB) < 0 || holder_is_known(device) ? EINTR
										  : claim(self->fd);
	if (cause == EINTR)
		return holder_explain(error, "Port",
				      (struct holder_claim){ device, self->fd, WHOLE_DEVICE });
	/* A first claim raises E on every eight-bit cable. */
	if (!cause &&
	    (write_control(port, CONTROL_INVERTED) < 0 || ioctl(self->fd, PPDATADIR, &reverse) < 0))
		cause = errno;
	return !cause ||
	       error_set(error, cause == ENOTTY ? ERROR_SETTING : ERROR_DEVICE, "Device",
			 "%s does not work as a parallel port: %s", device, strerror(cause));
}

static void close_port(struct parport_port *port)
{
	struct ppdev *self = ppdev_of(port);

	if (self->fd < 0)
		return;
	ioctl(self->fd, PPRELEASE);
	close(self->fd);
	self->fd = -1;
}

struct parport_port *parport_ppdev_new(const char *root)
{
	struct ppdev *self = malloc(sizeof *self);

	if (self)
		*self = (struct ppdev){
			{ open_port, close_port, write_data, write_control, read_status }, root, -1
		};
	return (struct parport_port *)self;
}
