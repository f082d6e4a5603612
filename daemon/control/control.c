#include "daemon/control/control.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/acceptor.h"
#include "daemon/control/address.h"
#include "daemon/control/requests.h"
#include "daemon/log.h"

enum { CALLERS_MAX = 32 };

struct caller {
	TAILQ_ENTRY(caller) link;
	struct control *control;
	struct stream *stream;
	bool watching;
};

struct control {
	struct pins pins;
	struct sockaddr_un address;
	struct acceptor *acceptor;
	TAILQ_HEAD(, caller) callers; /* oldest first */
	int count;
};

/* With no `line`, the answer is the glass as it is. */
static void answer(struct caller *caller, enum line_status status, char *line)
{
	struct evbuffer *out = evbuffer_new();
	const char *error = status == LINE_TOO_LONG
				    ? "too long (limit: " STRING_OF(LIMIT_LINE_BYTES) " bytes)"
				    : "out of memory";
	char head[160];
	int size;

	if (out && status == LINE_READY)
		error = line ? request_run(&caller->control->pins, line, out) : NULL;
	if (!error && !line)
		report_glass(out, devices_view(&caller->control->pins.server->devices), false);
	size = error ? snprintf(head, sizeof head, "error %.128s\n", error)
		     : snprintf(head, sizeof head, "ok %zu\n", evbuffer_get_length(out));
	if (error)
		stream_send(caller->stream, head, (size_t)size);
	else if (evbuffer_prepend(out, head, (size_t)size) == 0 && evbuffer_pullup(out, -1))
		stream_send(caller->stream, evbuffer_pullup(out, -1), evbuffer_get_length(out));
	if (out)
		evbuffer_free(out);
}

static void on_line(void *context, enum line_status status, char *text)
{
	struct caller *caller = context;
	const bool watch = status == LINE_READY && !strcmp(text, "watch");

	answer(caller, status, watch ? (char[]){ "snapshot" } : text);
	caller->watching |= watch;
	/* One request each: the answers are large enough for a run of them to hold up the loop. */
	if (!watch)
		stream_close(caller->stream);
}

static void on_frame(void *context)
{
	struct control *control = context;
	struct caller *caller;

	TAILQ_FOREACH(caller, &control->callers, link) {
		if (caller->watching && devices_view(&control->pins.server->devices))
			answer(caller, LINE_READY, NULL);
	}
}

static void drop_caller(void *context)
{
	struct caller *caller = context;

	TAILQ_REMOVE(&caller->control->callers, caller, link);
	caller->control->count--;
	stream_free(caller->stream);
	free(caller);
}

static void on_ended(void *context)
{
	stream_close(((struct caller *)context)->stream);
}

static void on_accept(void *context, int fd)
{
	static const struct stream_ops ops = { .line = on_line,
					       .ended = on_ended,
					       .closed = drop_caller };
	struct control *control = context;
	struct caller *caller = calloc(1, sizeof *caller);

	if (caller)
		caller->stream = stream_new(control->pins.server->base, fd, &ops, caller);
	else
		close(fd);
	if (!caller || !caller->stream) {
		free(caller);
		return;
	}
	caller->control = control;
	TAILQ_INSERT_TAIL(&control->callers, caller, link);
	if (++control->count > CALLERS_MAX)
		drop_caller(TAILQ_FIRST(&control->callers));
}

static bool is_stale(const struct sockaddr_un *address)
{
	const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct stat status;
	const bool stale = lstat(address->sun_path, &status) == 0 && S_ISSOCK(status.st_mode) &&
			   connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 &&
			   (errno == ECONNREFUSED || errno == EACCES);

	if (probe >= 0)
		close(probe);
	return stale;
}

/* It is made private, and opened to the group only once that is the right one. */
static int open_socket(const struct sockaddr_un *address)
{
	const struct group *group = getgrnam("lcdmux");
	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	const gid_t gid = group ? group->gr_gid : (gid_t)-1;
	mode_t mask;
	int cause;

	if (fd < 0)
		return -1;
	if (is_stale(address))
		unlink(address->sun_path);
	mask = umask(group && gid == getegid() ? 0117 : 0177);
	cause = bind(fd, (const struct sockaddr *)address, sizeof *address) ||
				listen(fd, CALLERS_MAX)
			? errno
			: 0;
	umask(mask);
	if (cause) {
		close(fd);
		errno = cause;
		return -1;
	}
	if (group && geteuid() == 0 && lchown(address->sun_path, 0, gid) == 0)
		fchmodat(AT_FDCWD, address->sun_path, 0660, AT_SYMLINK_NOFOLLOW);
	return fd;
}

struct control *control_open(struct server *server)
{
	const struct settings *settings = server->hub.settings;
	struct control *control = calloc(1, sizeof *control);
	int fd;

	if (!control)
		return NULL;
	control->address.sun_family = AF_UNIX;
	snprintf(control->address.sun_path, sizeof control->address.sun_path, "%s",
		 settings->control_socket);
	for (int place = 0; place < CONTROL_PLACES && !*control->address.sun_path; place++)
		control_address(&control->address, place, settings->port, true);
	fd = *control->address.sun_path ? open_socket(&control->address) : -1;
	if (fd >= 0)
		control->acceptor = acceptor_new(server->base, fd, on_accept, control);
	if (!control->acceptor) {
		log_message(LEVEL_WARNING,
			    "cannot make the control socket %s: %s; lcdmuxctl needs it",
			    control->address.sun_path, strerror(errno));
		free(control);
		return NULL;
	}
	TAILQ_INIT(&control->callers);
	pins_init(&control->pins, server);
	server->frame_shown = on_frame;
	server->frame_context = control;
	return control;
}

void control_close(struct control *control)
{
	if (!control)
		return;
	control->pins.server->frame_shown = NULL;
	for (struct caller *caller = TAILQ_FIRST(&control->callers), *next; caller; caller = next) {
		next = TAILQ_NEXT(caller, link);
		drop_caller(caller);
	}
	pins_release(&control->pins);
	acceptor_free(control->acceptor);
	unlink(control->address.sun_path);
	free(control);
}
