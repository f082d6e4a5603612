/* libusb's own search for devices needs netlink, which the unit forbids, so it is handed a node. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libusb.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "drivers/ports/access.h"
#include "drivers/ports/holder.h"
#include "drivers/ports/sysfs.h"
#include "drivers/ports/usb/usb.h"

enum { TIMEOUT_MS = 1000 };

struct libusb_port {
	struct usb_port port;
	int fd;
	libusb_context *context;
	libusb_device_handle *handle;
};

static struct libusb_port *self_of(struct usb_port *port)
{
	return CONTAINER_OF(port, struct libusb_port, port);
}

static long attribute(const char *folder, const char *name, int base)
{
	char text[16];

	return sysfs_read(folder, name, text, sizeof text) ? strtol(text, NULL, base) : -1;
}

static bool find_node(uint16_t vendor, uint16_t product, char device[DEVICE_PATH_SIZE])
{
	bool found = false;
	glob_t folders;

	if (glob("/sys/bus/usb/devices/*-*", 0, NULL, &folders) != 0)
		return false;
	for (size_t i = 0; i < folders.gl_pathc; i++) {
		const char *folder = folders.gl_pathv[i];

		if (attribute(folder, "idVendor", 16) != vendor ||
		    attribute(folder, "idProduct", 16) != product)
			continue;
		snprintf(device, DEVICE_PATH_SIZE, "/dev/bus/usb/%03ld/%03ld",
			 attribute(folder, "busnum", 10), attribute(folder, "devnum", 10));
		found = true;
	}
	globfree(&folders);
	return found;
}

static void close_port(struct usb_port *port)
{
	struct libusb_port *self = self_of(port);

	if (self->handle)
		libusb_close(self->handle);
	if (self->context)
		libusb_exit(self->context);
	if (self->fd >= 0)
		close(self->fd);
	*self = (struct libusb_port){ .port = *port, .fd = -1 };
}

static bool open_port(struct usb_port *port, uint16_t vendor, uint16_t product,
		      char device[DEVICE_PATH_SIZE], struct error *error)
{
	struct libusb_port *self = self_of(port);
	int result;

	if (!find_node(vendor, product, device))
		return error_set(error, ERROR_ABSENT, "ConnectionType",
				 "no USB device has the id %04x:%04x; lsusb lists what is there",
				 vendor, product);
	self->fd = open(device, O_RDWR | O_CLOEXEC);
	if (self->fd < 0)
		return access_explain(error, "ConnectionType", device, errno);
	if (flock(self->fd, LOCK_EX | LOCK_NB) < 0)
		return holder_explain(error, "ConnectionType",
				      (struct holder_claim){ device, self->fd, WHOLE_DEVICE });
	libusb_set_option(NULL, LIBUSB_OPTION_NO_DEVICE_DISCOVERY);
	result = libusb_init(&self->context);
	if (result == 0)
		result = libusb_wrap_sys_device(self->context, self->fd, &self->handle);
	return result == 0 || error_set(error, ERROR_DEVICE, "ConnectionType", "cannot use %s: %s",
					device, libusb_strerror(result));
}

static int outcome(int result)
{
	if (result >= 0)
		return result;
	errno = result == LIBUSB_ERROR_NO_DEVICE ? ENODEV
		: result == LIBUSB_ERROR_TIMEOUT ? ETIMEDOUT
						 : EIO;
	return -1;
}

static int tell(struct usb_port *port, uint8_t request, uint16_t value, uint16_t index)
{
	return outcome(libusb_control_transfer(self_of(port)->handle, LIBUSB_REQUEST_TYPE_VENDOR,
					       request, value, index, NULL, 0, TIMEOUT_MS));
}

static int ask(struct usb_port *port, uint8_t request)
{
	unsigned char bytes[2] = { 0 };
	const int result = libusb_control_transfer(self_of(port)->handle,
						   LIBUSB_REQUEST_TYPE_VENDOR | LIBUSB_ENDPOINT_IN,
						   request, 0, 0, bytes, sizeof bytes, TIMEOUT_MS);

	if (result == 0) {
		errno = ENODATA;
		return -1;
	}
	return outcome(result) < 0 ? -1 : bytes[0] | bytes[1] << 8;
}

bool usb_is_built_in(void)
{
	return true;
}

struct usb_port *usb_port_new(void)
{
	struct libusb_port *self = malloc(sizeof *self);

	if (self)
		*self = (struct libusb_port){ .port = { open_port, close_port, tell, ask },
					      .fd = -1 };
	return (struct usb_port *)self;
}
