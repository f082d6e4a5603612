#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "common/clock.h"
#include "drivers/ports/access.h"
#include "drivers/ports/holder.h"
#include "drivers/ports/impatience.h"
#include "drivers/ports/serial/odd_rate.h"
#include "drivers/ports/serial/serial.h"

enum { MAJOR_ACM = 166, MAJOR_USB_SERIAL = 188, STALL_MS = 1000, DRAIN_MS = 300 };

static const struct {
	int baud;
	speed_t speed;
} rates[] = {
	{ 300, B300 },	     { 600, B600 },	    { 1200, B1200 },	   { 1800, B1800 },
	{ 2400, B2400 },     { 4800, B4800 },	    { 9600, B9600 },	   { 19200, B19200 },
	{ 38400, B38400 },   { 57600, B57600 },	    { 115200, B115200 },   { 230400, B230400 },
	{ 460800, B460800 }, { 500000, B500000 },   { 921600, B921600 },   { 1000000, B1000000 },
	{ 576000, B576000 }, { 1152000, B1152000 }, { 1500000, B1500000 }, { 2000000, B2000000 },
};

/* Those of Matrix Orbital's displays and of the Arduino's tools. */
static const int odd_rates[] = { 7200, 14400, 28800, 31250, 74880, 76800, 250000 };

static speed_t speed_of(int baud)
{
	for (size_t i = 0; i < COUNT(rates); i++) {
		if (rates[i].baud == baud)
			return rates[i].speed;
	}
	return B0;
}

bool serial_has_rate(int baud)
{
	for (size_t i = 0; i < COUNT(odd_rates); i++) {
		if (odd_rates[i] == baud)
			return true;
	}
	return speed_of(baud) != B0;
}

/* HUPCL stays as it is: LCDd, should it follow us, relies on its opening to restart an Arduino. */
static bool make_raw(int fd, int baud)
{
	const bool is_odd = speed_of(baud) == B0;
	struct termios modes;

	if (tcgetattr(fd, &modes) < 0)
		return false;
	cfmakeraw(&modes);
	modes.c_iflag = IGNBRK;
	modes.c_cflag = (modes.c_cflag & HUPCL) | CS8 | CREAD | CLOCAL;
	if (cfsetspeed(&modes, is_odd ? B9600 : speed_of(baud)) < 0 ||
	    tcsetattr(fd, TCSANOW, &modes) < 0)
		return false;
	if (is_odd && !odd_rate_set(fd, baud))
		return false;
	return tcflush(fd, TCIFLUSH) == 0;
}

static bool set_up(struct serial_port *port, const char *device, int baud, struct error *error)
{
	struct stat node;

	if (!isatty(port->fd) && errno != EIO)
		return error_set(error, ERROR_SETTING, "Device", "%s is not a serial port", device);
	if (flock(port->fd, LOCK_EX | LOCK_NB) < 0 || holder_is_known(device))
		return holder_explain(error, "Device",
				      (struct holder_claim){ device, port->fd, WHOLE_DEVICE });
	if (!make_raw(port->fd, baud))
		return error_set(error, ERROR_DEVICE, "Device", "cannot set %s to %d baud: %s%s",
				 device, baud, strerror(errno),
				 errno == EIO ? "; there may be no port behind that name" : "");
	ioctl(port->fd, TIOCEXCL);
	if (fstat(port->fd, &node) == 0) {
		port->is_usb_device = major(node.st_rdev) == MAJOR_ACM;
		port->on_usb = port->is_usb_device || major(node.st_rdev) == MAJOR_USB_SERIAL;
	}
	return true;
}

static bool open_tty(struct serial_port *port, const char *device, int baud, struct error *error)
{
	port->fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->fd < 0 && errno == EBUSY)
		return holder_explain(error, "Device",
				      (struct holder_claim){ device, -1, WHOLE_DEVICE });
	if (port->fd < 0)
		return access_explain(error, "Device", device, errno);
	if (set_up(port, device, baud, error))
		return true;
	close(port->fd);
	port->fd = -1;
	return false;
}

/* close() waits half a minute for an adapter that has stalled, and a flush does nothing on ttyUSB.
 */
static void close_soon(int fd)
{
	struct impatience impatience;
	const bool is_impatient = impatience_begin(&impatience);

	close(fd);
	if (is_impatient)
		impatience_end(&impatience);
}

static void close_tty(struct serial_port *port)
{
	int queued = 0;

	for (int ms = 0; ms < DRAIN_MS && ioctl(port->fd, TIOCOUTQ, &queued) == 0 && queued > 0;
	     ms += 10)
		usleep(10000);
	if (queued > 0)
		tcflush(port->fd, TCOFLUSH);
	ioctl(port->fd, TIOCNXCL);
	close_soon(port->fd);
	port->fd = -1;
}

static int write_tty(struct serial_port *port, const uint8_t *bytes, size_t count)
{
	struct pollfd out = { .fd = port->fd, .events = POLLOUT };

	while (count > 0) {
		const ssize_t written = write(port->fd, bytes, count);

		if (written < 0 && errno != EAGAIN)
			return -1;
		if (written <= 0 && poll(&out, 1, STALL_MS) == 0) {
			errno = ETIMEDOUT;
			return -1;
		}
		bytes += MAX(written, 0);
		count -= (size_t)MAX(written, 0);
	}
	return 0;
}

static int read_tty(struct serial_port *port, uint8_t *bytes, size_t room, uint64_t ns)
{
	const struct timespec timeout = { (time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S) };
	struct pollfd in = { .fd = port->fd, .events = POLLIN };
	ssize_t count;

	if (ppoll(&in, 1, &timeout, NULL) <= 0)
		return 0;
	count = read(port->fd, bytes, room);
	if (count < 0 && errno == EAGAIN && !(in.revents & (POLLHUP | POLLERR)))
		return 0;
	if (count == 0 || (count < 0 && errno == EAGAIN))
		errno = ENODEV;
	return count > 0 ? (int)count : -1;
}

struct serial_port *serial_tty_new(void)
{
	struct serial_port *port = malloc(sizeof *port);

	if (port)
		*port = (struct serial_port){ .open = open_tty,
					      .close = close_tty,
					      .write = write_tty,
					      .read = read_tty,
					      .fd = -1 };
	return port;
}
