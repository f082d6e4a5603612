#include "daemon/process/systemd.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/clock.h"

/* Made at the start: the watchdog must be fed even when descriptors have run out. */
static int notify_fd = -1;
static struct sockaddr_un manager = { .sun_family = AF_UNIX };
static socklen_t manager_size;

bool systemd_connect(void)
{
	const char *path = getenv("NOTIFY_SOCKET");

	if (!path || (*path != '/' && *path != '@') || strlen(path) >= sizeof manager.sun_path)
		return false;
	memcpy(manager.sun_path, path, strlen(path));
	if (*path == '@')
		manager.sun_path[0] = '\0';
	manager_size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path));
	notify_fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	return true;
}

void systemd_notify(const char *format, ...)
{
	char message[1024];
	va_list arguments;

	if (notify_fd < 0)
		return;
	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	sendto(notify_fd, message, strlen(message), MSG_NOSIGNAL, (struct sockaddr *)&manager,
	       manager_size);
}

void systemd_reloading(void)
{
	systemd_notify("RELOADING=1\nMONOTONIC_USEC=%ju", (uintmax_t)(monotonic_ns() / NS_PER_US));
}

static uint64_t number_in(const char *variable, uint64_t otherwise)
{
	const char *value = getenv(variable);

	return value ? strtoull(value, NULL, 10) : otherwise;
}

int systemd_socket_count(void)
{
	const uint64_t count = number_in("LISTEN_FDS", 0);

	return number_in("LISTEN_PID", 0) == (uint64_t)getpid() ? (int)MIN(count, INT16_MAX) : 0;
}

uint64_t systemd_watchdog_us(void)
{
	const uint64_t self = (uint64_t)getpid();

	return number_in("WATCHDOG_PID", self) == self ? number_in("WATCHDOG_USEC", 0) : 0;
}
