/* The I2C port on Linux's i2c-dev. */
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/ports/access.h"
#include "drivers/ports/holder.h"
#include "drivers/ports/i2c/i2c.h"

struct i2c_dev {
	struct i2c_port port;
	const char *adapters;
	int fd;
	bool is_open; /* the descriptor may outlast that */
	unsigned long functions;
};

static struct i2c_dev *dev_of(struct i2c_port *port)
{
	return CONTAINER_OF(port, struct i2c_dev, port);
}

/* The device tree's clock-frequency, a big-endian number. */
static uint32_t stated_rate(const char *adapters, const char *device)
{
	char node[PATH_MAX], path[PATH_MAX];
	uint32_t rate = 0;
	int fd;

	if (!realpath(device, node))
		return 0;
	snprintf(path, sizeof path, "%s/%.32s/of_node/clock-frequency", adapters,
		 strrchr(node, '/') + 1);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return 0;
	if (read(fd, &rate, sizeof rate) != sizeof rate)
		rate = 0;
	close(fd);
	return ntohl(rate);
}

/* An SMBus write is the same bytes on the wire as a plain one; the first is called "command". */
static size_t longest_write(unsigned long functions)
{
	if (functions & I2C_FUNC_I2C)
		return SIZE_MAX;
	if (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return 1 + I2C_SMBUS_BLOCK_MAX;
	if (!(functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA))
		return functions & I2C_FUNC_SMBUS_WRITE_BYTE ? 1 : 0;
	return functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA ? 3 : 2;
}

static void close_port(struct i2c_port *port, bool for_good)
{
	struct i2c_dev *dev = dev_of(port);

	dev->is_open = false;
	if (for_good && dev->fd >= 0) {
		close(dev->fd);
		dev->fd = -1;
	}
}

static bool select_chip(struct i2c_dev *dev, const char *device, int address, struct error *error)
{
	if (ioctl(dev->fd, I2C_FUNCS, &dev->functions) < 0)
		return error_set(error,
				 errno == ENOTTY || errno == ENOSYS ? ERROR_SETTING : ERROR_DEVICE,
				 "Device", "%s does not work as an I2C adapter: %s", device,
				 strerror(errno));
	dev->port.longest = longest_write(dev->functions);
	dev->port.stated_hz = stated_rate(dev->adapters, device);
	if (!dev->port.longest)
		return error_set(error, ERROR_SETTING, "Device", "%s cannot write bytes", device);
	if (ioctl(dev->fd, I2C_SLAVE, (unsigned long)address) == 0)
		return true;
	if (errno == EBUSY)
		return error_set(
			error, ERROR_ACCESS, "Port",
			"address 0x%02x on %s is held by a kernel driver (UU in i2cdetect)",
			address, device);
	return error_set(error, ERROR_DEVICE, "Port", "cannot select address 0x%02x on %s: %s",
			 address, device, strerror(errno));
}

/* Those beside the missing node, else those in /dev. */
static void list_buses(const char *device, struct error *error)
{
	const char *slash = strrchr(device, '/');
	char pattern[DEVICE_PATH_SIZE + 16];
	glob_t buses;

	snprintf(pattern, sizeof pattern, "%.*si2c-[0-9]*", slash ? (int)(slash + 1 - device) : 0,
		 device);
	if (glob(pattern, 0, NULL, &buses) != 0 &&
	    glob("/dev/i2c-[0-9]*", GLOB_APPEND, NULL, &buses) != 0)
		error_append(
			error,
			"; there is no I2C bus: is I2C switched on, and the module i2c-dev loaded?");
	for (size_t i = 0; i < buses.gl_pathc; i++)
		error_append(error, "%s %s", i ? "," : "; the buses here are", buses.gl_pathv[i]);
	globfree(&buses);
}

/* A byte of the node for each address, so that displays can share a bus. It is held until the
 * close. */
static bool lock_address(const struct i2c_dev *dev, const char *device, int address,
			 struct error *error)
{
	struct flock range = {
		.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = address, .l_len = 1
	};

	if (fcntl(dev->fd, F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES))
		return true;
	return holder_explain(error, "Port", (struct holder_claim){ device, dev->fd, address });
}

static bool open_node(struct i2c_dev *dev, const char *device, struct error *error)
{
	const int fd = open(device, O_RDWR | O_CLOEXEC);
	const int cause = errno;

	/* A node that only root may open is not lost with root: the old descriptor still serves. */
	if (fd >= 0 || cause != EACCES) {
		close_port(&dev->port, true);
		dev->fd = fd;
	}
	dev->is_open = dev->fd >= 0;
	if (dev->is_open)
		return true;
	access_explain(error, "Device", device, cause);
	if (cause == ENOENT)
		list_buses(device, error);
	return false;
}

static bool open_port(struct i2c_port *port, const char *device, int address, struct error *error)
{
	struct i2c_dev *dev = dev_of(port);

	if (!dev->is_open && !open_node(dev, device, error))
		return false;
	return select_chip(dev, device, address, error) &&
	       lock_address(dev, device, address, error);
}

static int smbus(const struct i2c_dev *dev, uint8_t direction, uint8_t command, uint32_t kind,
		 union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data call = { direction, command, kind, data };

	return ioctl(dev->fd, I2C_SMBUS, &call);
}

/* A transfer cut short has no errno of its own. */
static int whole(ssize_t done, size_t count)
{
	if (done >= 0 && (size_t)done != count)
		errno = EIO;
	return done >= 0 && (size_t)done == count ? 0 : -1;
}

static int write_bytes(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	const struct i2c_dev *dev = dev_of(port);
	union i2c_smbus_data data = { 0 };

	if (dev->functions & I2C_FUNC_I2C)
		return whole(write(dev->fd, bytes, count), count);
	if (count == 1)
		return smbus(dev, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_BYTE, NULL);
	if (dev->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) {
		data.block[0] = (uint8_t)(count - 1);
		memcpy(data.block + 1, bytes + 1, count - 1);
		return smbus(dev, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &data);
	}
	if (count == 2) {
		data.byte = bytes[1];
		return smbus(dev, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_BYTE_DATA, &data);
	}
	data.word = (uint16_t)(bytes[1] | bytes[2] << 8);
	return smbus(dev, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_WORD_DATA, &data);
}

static int read_byte(struct i2c_port *port, int reg)
{
	const struct i2c_dev *dev = dev_of(port);
	union i2c_smbus_data data = { 0 };
	const uint8_t pointer = (uint8_t)reg;
	int result;

	if (!(dev->functions & I2C_FUNC_I2C))
		result = smbus(dev, I2C_SMBUS_READ, pointer,
			       reg < 0 ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA, &data);
	else if (reg >= 0 && write_bytes(port, &pointer, 1) < 0)
		result = -1;
	else
		result = whole(read(dev->fd, &data.byte, 1), 1);
	return result < 0 ? -1 : data.byte;
}

struct i2c_port *i2c_dev_port_new(const char *adapters)
{
	struct i2c_dev *dev = calloc(1, sizeof *dev);

	if (!dev)
		return NULL;
	dev->port = (struct i2c_port){
		.open = open_port, .close = close_port, .write = write_bytes, .read = read_byte
	};
	dev->adapters = adapters;
	dev->fd = -1;
	return &dev->port;
}
