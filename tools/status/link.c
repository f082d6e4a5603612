#include "tools/status/link.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/timer.h"
#include "tools/base/say.h"

enum { RETRY_MS = 2000, CONNECT_S = 2, LINE_MOST = 16384, READS_AT_A_TIME = 16 };

struct link {
	struct status *status;
	const struct config *config;
	struct event_base *base;
	struct event *timer, *reader; /* the second only while there is a socket */
	struct event *bell;	      /* once the machine has one */
	struct evbuffer *in;
	uint64_t retry_at;
	bool in_trouble;
};

uint64_t link_now_ms(void)
{
	return monotonic_ns() / NS_PER_MS;
}

static void hang_up(struct link *link)
{
	const int fd = link->reader ? event_get_fd(link->reader) : -1;

	event_drop(link->reader);
	link->reader = NULL;
	if (fd >= 0)
		close(fd);
	evbuffer_drain(link->in, evbuffer_get_length(link->in));
	status_disconnected(link->status);
}

static void give_up(struct link *link, const char *problem)
{
	if (!link->in_trouble)
		say("%s. Will keep trying", problem);
	link->in_trouble = true;
	hang_up(link);
}

static void lose(struct link *link, const char *how)
{
	give_up(link, phrase("%s port %d %s", link->config->host, link->config->port, how).text);
}

static void on_event(evutil_socket_t fd, short what, void *context);

/* The kernel's probes notice a machine that has restarted, and wake no one. */
static void dial(struct link *link)
{
	static const int options[][3] = { { SOL_SOCKET, SO_KEEPALIVE, 1 },
					  { IPPROTO_TCP, TCP_KEEPIDLE, 3 },
					  { IPPROTO_TCP, TCP_KEEPINTVL, 3 },
					  { IPPROTO_TCP, TCP_NODELAY, 1 } };
	char problem[PROBLEM_SIZE];
	int fd;

	link->retry_at = link_now_ms() + RETRY_MS;
	fd = client_dial(link->config->host, link->config->port, CONNECT_S, problem);
	if (fd < 0) {
		give_up(link, problem);
		return;
	}
	link->reader = event_new(link->base, fd, EV_READ | EV_PERSIST, on_event, link);
	if (!link->reader) {
		close(fd);
		return;
	}
	for (size_t i = 0; i < COUNT(options); i++)
		setsockopt(fd, options[i][0], options[i][1], &options[i][2], sizeof(int));
	evutil_make_socket_nonblocking(fd);
	status_connected(link->status, link_now_ms());
}

static void take_lines(struct link *link, uint64_t now)
{
	char *line;

	while ((line = evbuffer_readln(link->in, NULL, EVBUFFER_EOL_CRLF))) {
		if (!status_hear(link->status, line, now))
			lose(link, phrase(NO_GREETING, line).text);
		free(line);
	}
	if (evbuffer_get_length(link->in) > LINE_MOST)
		lose(link, "sends a line without an end");
	if (link->in_trouble && link->status->phase == PHASE_SERVING) {
		say("connected to %s port %d", link->config->host, link->config->port);
		link->in_trouble = false;
	}
}

static void receive(struct link *link, uint64_t now)
{
	for (int i = 0; i < READS_AT_A_TIME && link->reader; i++) {
		const int count = evbuffer_read(link->in, event_get_fd(link->reader), BATCH_BYTES);

		if (count < 0 && errno == EAGAIN)
			return;
		if (count <= 0)
			lose(link, "has closed the connection");
		take_lines(link, now);
	}
}

/* A batch waits for the answer to the last, so the socket always has room for it. */
static void transmit(struct link *link)
{
	struct evbuffer *out = link->status->out;

	if (evbuffer_get_length(out) > 0 && evbuffer_write(out, event_get_fd(link->reader)) < 0 &&
	    errno != EAGAIN)
		lose(link, "has closed the connection");
}

static void on_bell(evutil_socket_t fd, short what, void *context);

static void await_bell(struct link *link)
{
	const int fd = machine_bell(&link->status->machine);

	if (fd >= 0 && !link->bell)
		link->bell = event_new(link->base, fd, EV_READ, on_bell, link);
	if (fd >= 0 && link->bell)
		event_add(link->bell, NULL);
}

/* The next look raises the alert. */
static void on_bell(evutil_socket_t fd, short what, void *context)
{
	struct link *link = context;

	(void)fd, (void)what;
	machine_answer_bell(&link->status->machine);
	await_bell(link);
}

static void on_event(evutil_socket_t fd, short what, void *context)
{
	struct link *link = context;
	uint64_t now = link_now_ms(), due;

	(void)fd, (void)what;
	receive(link, now);
	if (status_is_ignored(link->status, now))
		lose(link, "does not answer");
	if (!link->reader && now >= link->retry_at)
		dial(link);
	now = link_now_ms();
	due = status_run(link->status, now);
	if (link->reader)
		transmit(link);
	if (!link->reader)
		due = MIN(due, link->retry_at);
	else if (status_is_listening(link->status))
		event_add(link->reader, NULL);
	else
		event_del(link->reader);
	await_bell(link);
	timer_start(link->timer, (due - MIN(due, now)) * 1000);
}

static void on_signal(evutil_socket_t number, short what, void *base)
{
	(void)number, (void)what;
	event_base_loopbreak(base);
}

bool link_serve(struct status *status, const struct config *config)
{
	static const int numbers[] = { SIGTERM, SIGINT, SIGHUP };
	struct link link = {
		.status = status, .config = config, .base = event_base_new(), .in = evbuffer_new()
	};
	struct event *signals[COUNT(numbers)] = { NULL };
	bool good = link.base && link.in && (link.timer = evtimer_new(link.base, on_event, &link));

	signal(SIGPIPE, SIG_IGN);
	for (size_t i = 0; good && i < COUNT(numbers); i++)
		good = (signals[i] = evsignal_new(link.base, numbers[i], on_signal, link.base)) &&
		       evsignal_add(signals[i], NULL) == 0;
	if (good) {
		timer_start(link.timer, 0);
		event_base_dispatch(link.base);
		hang_up(&link);
	}
	for (size_t i = 0; i < COUNT(numbers); i++)
		event_drop(signals[i]);
	event_drop(link.timer);
	event_drop(link.bell);
	if (link.in)
		evbuffer_free(link.in);
	if (link.base)
		event_base_free(link.base);
	return good;
}
