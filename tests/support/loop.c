#include "tests/support/loop.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/clock.h"
#include "tests/support/folder.h"

/* Longer than any chain of callbacks that hand over through a socket. */
enum { QUIET_TURNS = 8, READ_MAX = 32 << 20 };

uint64_t loop_ns_per_reading;
static _Atomic uint64_t now_ns = NS_PER_S;

int clock_gettime(clockid_t clock, struct timespec *time)
{
	uint64_t now;

	if (clock != CLOCK_MONOTONIC && clock != CLOCK_MONOTONIC_COARSE)
		return (int)syscall(SYS_clock_gettime, clock, time);
	now = atomic_fetch_add(&now_ns, gettid() == getpid() ? loop_ns_per_reading : 0);
	*time = (struct timespec){ (time_t)(now / NS_PER_S), (long)(now % NS_PER_S) };
	return 0;
}

static void must(bool condition)
{
	if (!condition)
		abort();
}

static struct settings *settings_for(const struct loop *loop, const char *keys)
{
	return settings_from(
		"[server]\n%s\n[server]\nServerScreen=no\nHeartbeat=off\nControlSocket=%s\n", keys,
		loop->socket);
}

struct loop *loop_new(const char *keys)
{
	struct loop *loop = calloc(1, sizeof *loop);

	loop_ns_per_reading = 0;
	snprintf(loop->socket, sizeof loop->socket, "%s/control", folder_new());
	loop->base = event_base_new();
	loop->settings = settings_for(loop, keys);
	must(loop->settings && server_init(&loop->server, loop->base, loop->settings));
	loop->control = control_open(&loop->server);
	loop_wait(loop, FRAME);
	return loop;
}

void loop_free(struct loop *loop)
{
	while (loop->fd_count > 0)
		close(loop->fds[--loop->fd_count]);
	control_close(loop->control);
	server_release(&loop->server);
	event_base_loop(loop->base, EVLOOP_NONBLOCK);
	event_base_free(loop->base);
	settings_free(loop->settings);
	must(access(loop->socket, F_OK) < 0);
	free(loop);
}

bool loop_reload(struct loop *loop, const char *keys)
{
	struct settings *fresh = settings_for(loop, keys);
	const bool taken = fresh && server_configure(&loop->server, fresh);

	settings_free(taken ? loop->settings : fresh);
	if (taken) {
		loop->settings = fresh;
		control_reconfigure(loop->control);
	}
	loop_wait(loop, FRAME);
	return taken;
}

void loop_turn(struct loop *loop)
{
	event_base_loop(loop->base, EVLOOP_NONBLOCK | EVLOOP_ONCE);
}

void loop_settle(struct loop *loop)
{
	event_base_loop(loop->base, EVLOOP_NONBLOCK);
}

void loop_wait(struct loop *loop, uint64_t us)
{
	const uint64_t step = us > 10 * SECOND ? 100000 : 5000;

	loop_settle(loop);
	for (; us > 0; us -= MIN(us, step)) {
		now_ns += MIN(us, step) * NS_PER_US;
		loop_settle(loop);
	}
}

static int count_timer(const struct event_base *base, const struct event *event, void *count)
{
	(void)base;
	*(int *)count += event_get_fd(event) < 0;
	return 0;
}

int loop_timers(struct loop *loop)
{
	int count = 0;

	event_base_foreach_event(loop->base, count_timer, &count);
	return count;
}

static int connect_to(struct loop *loop, const void *address, socklen_t size)
{
	const int fd = socket(((const struct sockaddr *)address)->sa_family, SOCK_STREAM, 0);

	must(loop->fd_count < (int)COUNT(loop->fds) && connect(fd, address, size) == 0);
	fcntl(fd, F_SETFL, O_NONBLOCK);
	return loop->fds[loop->fd_count++] = fd;
}

int loop_client(struct loop *loop)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr = { htonl(INADDR_LOOPBACK) } };
	socklen_t size = sizeof address;
	const int listener = socket(AF_INET, SOCK_STREAM, 0), yes = 1;
	int fd;

	must(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 1) == 0 &&
	     getsockname(listener, (struct sockaddr *)&address, &size) == 0);
	fd = connect_to(loop, &address, size);
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
	loop->last_accepted = accept4(listener, NULL, NULL, SOCK_NONBLOCK);
	close(listener);
	connections_accept(&loop->server.connections, loop->last_accepted);
	loop_ask(loop, fd, "hello");
	return fd;
}

int loop_caller(struct loop *loop)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	memcpy(address.sun_path, loop->socket, sizeof loop->socket);
	return connect_to(loop, &address, sizeof address);
}

/* Makes a socket acknowledge now what the kernel's own timer would later. */
static void nudge(struct loop *loop, int fd)
{
	const int yes = 1;

	setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, &yes, sizeof yes);
	loop_settle(loop);
}

size_t loop_send(struct loop *loop, int fd, const char *bytes, size_t size)
{
	size_t sent = 0;

	for (int quiet = 0; quiet < QUIET_TURNS; quiet++) {
		const ssize_t more = send(fd, bytes + sent, size - sent, MSG_NOSIGNAL);

		if (more > 0) {
			sent += (size_t)more;
			quiet = 0;
		}
		nudge(loop, fd);
	}
	return sent;
}

const char *loop_read(struct loop *loop, int fd, size_t most)
{
	static char text[READ_MAX + 1];
	size_t size = 0;

	most = MIN(most, READ_MAX);
	for (int quiet = 0; size < most && quiet < QUIET_TURNS; quiet++) {
		const ssize_t more = read(fd, text + size, most - size);

		if (more > 0) {
			size += (size_t)more;
			quiet = 0;
		}
		nudge(loop, fd);
	}
	text[size] = '\0';
	return text;
}

const char *loop_ask(struct loop *loop, int fd, const char *format, ...)
{
	static char text[32768];
	va_list arguments;
	int size;

	va_start(arguments, format);
	size = vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	text[size] = '\n';
	loop_send(loop, fd, text, (size_t)size + 1);
	return loop_read(loop, fd, SIZE_MAX);
}

const char *loop_control(struct loop *loop, const char *request)
{
	const char *answer = loop_ask(loop, loop_caller(loop), "%s", request);

	close(loop->fds[--loop->fd_count]);
	loop_settle(loop);
	return answer;
}

const char *loop_row(const struct loop *loop)
{
	static char row[1024];
	const struct frame *view = devices_view(&loop->server.devices);
	size_t used = 0;

	for (int x = 0; x < view->width; x++)
		used += text_encode(view->cells[x].code, ENCODING_UTF8, row + used);
	while (used > 0 && row[used - 1] == ' ')
		used--;
	row[used] = '\0';
	return row;
}
