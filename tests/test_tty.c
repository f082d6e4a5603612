/* The serial port on a pseudo-terminal, with the kernel's slow close() played here. */
#include "tests/support/test.h"

#include <errno.h>
#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include "drivers/ports/serial/serial.h"

static int stalled_fd = -1;
static bool was_interrupted;

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
int __real_close(int fd), __wrap_close(int fd);

int __wrap_close(int fd)
{
	if (fd == stalled_fd)
		was_interrupted =
			nanosleep(&(struct timespec){ .tv_sec = 30 }, NULL) < 0 && errno == EINTR;
	return __real_close(fd);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

TEST(closing_a_stalled_adapter_is_cut_short)
{
	const int master = posix_openpt(O_RDWR | O_NOCTTY);
	struct serial_port *port = serial_tty_new();
	struct error error;

	if (master < 0 || unlockpt(master) < 0)
		skip();
	assert_true(port->open(port, ptsname(master), 9600, &error));
	stalled_fd = port->fd;
	port->close(port);
	stalled_fd = -1;
	assert_true(was_interrupted);
	close(master);
	free(port);
}

TEST(our_own_descriptor_is_not_called_another_program)
{
	const int master = posix_openpt(O_RDWR | O_NOCTTY);
	struct serial_port *first = serial_tty_new(), *second = serial_tty_new();
	struct error error;

	if (master < 0 || unlockpt(master) < 0)
		skip();
	assert_true(first->open(first, ptsname(master), 9600, &error));
	assert_false(second->open(second, ptsname(master), 9600, &error));
	assert_contains(error.text, "is still held by this lcdmuxd");
	first->close(first);
	assert_true(second->open(second, ptsname(master), 9600, &error));
	second->close(second);
	close(master);
	free(first);
	free(second);
}
