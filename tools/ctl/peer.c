#include "tools/ctl/peer.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/control_address.h"
#include "protocol/text.h"
#include "tools/client/client.h"

enum { TIMEOUT_S = 4 };

void fail(int status, const char *format, ...)
{
	char raw[1024], text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(raw, sizeof raw, format, arguments);
	va_end(arguments);
	fprintf(stderr, "lcdmuxctl: %s\n",
		text_printable(text, sizeof text, raw, ENCODING_LATIN_1));
	exit(status);
}

void peer_connect_tcp(struct peer *peer, const struct options *options)
{
	const char *host = options->host ? options->host : "127.0.0.1";
	char problem[PROBLEM_SIZE];

	snprintf(peer->name, sizeof peer->name, "%s port %d", host, options->port);
	peer->fd = client_dial(host, options->port, TIMEOUT_S, problem);
	if (peer->fd < 0)
		fail(EXIT_FAILURE, "%s", problem);
}

void peer_connect_control(struct peer *peer, const struct options *options)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	char denied[sizeof address.sun_path] = "", refused[sizeof address.sun_path] = "";

	peer->fd = -1;
	for (int place = 0; place < (options->socket ? 1 : CONTROL_PLACES) && peer->fd < 0;
	     place++) {
		enum folder_verdict verdict = FOLDER_GOOD;

		if (options->socket)
			snprintf(address.sun_path, sizeof address.sun_path, "%s", options->socket);
		else
			verdict = control_address(&address, place, options->port, false);
		if (verdict == FOLDER_UNTRUSTED)
			memcpy(refused, address.sun_path, sizeof refused);
		if (verdict != FOLDER_GOOD)
			continue;
		peer->fd = client_connect((struct sockaddr *)&address, sizeof address, TIMEOUT_S);
		if (peer->fd < 0 && errno == EACCES)
			memcpy(denied, address.sun_path, sizeof denied);
	}
	snprintf(peer->name, sizeof peer->name, "%s", address.sun_path);
	if (peer->fd >= 0)
		return;
	if (*denied)
		fail(EXIT_FAILURE,
		     "%s: permission denied; use sudo, or join the group lcdmux with sudo usermod -aG lcdmux $USER and log in again",
		     denied);
	if (*refused)
		fail(EXIT_FAILURE, "%s " CONTROL_UNTRUSTED, refused);
	if (options->socket)
		fail(EXIT_FAILURE, "nothing answers on %s; start lcdmuxd, or check --socket",
		     peer->name);
	fail(EXIT_FAILURE, "no lcdmuxd is running for port %d; start it, or give its port with -p",
	     options->port);
}

static _Noreturn void fail_on(const struct peer *peer, bool timed_out)
{
	fail(EXIT_FAILURE,
	     timed_out ? "%s does not answer (timed out); restart the daemon"
		       : "%s closed the connection; see whether the daemon still runs",
	     peer->name);
}

static void send_lines(struct peer *peer)
{
	const size_t size = peer->out_lines_size;

	errno = 0;
	if (size > 0 && send(peer->fd, peer->out, size, MSG_NOSIGNAL) != (ssize_t)size)
		fail_on(peer, errno == EAGAIN || errno == 0);
	peer->out_size -= size;
	memmove(peer->out, peer->out + size, peer->out_size);
	peer->unanswered += peer->unsent;
	peer->unsent = 0;
	peer->out_lines_size = 0;
}

/* As peer_wait(), but what comes is only kept. */
static bool receive(struct peer *peer, int fd, int ms, bool answer_is_due)
{
	struct pollfd fds[] = { { peer->fd, POLLIN, 0 }, { fd, POLLIN, 0 } };
	ssize_t size;

	if (poll(fds, COUNT(fds), answer_is_due ? TIMEOUT_S * 1000 : ms) == 0 && answer_is_due)
		fail_on(peer, true);
	if (fds[0].revents) {
		size = read(peer->fd, peer->in + peer->in_size, sizeof peer->in - peer->in_size);
		if (size <= 0)
			fail_on(peer, false);
		peer->in_size += (size_t)size;
	}
	return fds[1].revents != 0;
}

static void consume(struct peer *peer, size_t size)
{
	peer->in_size -= size;
	memmove(peer->in, peer->in + size, peer->in_size);
}

/* False if no whole line has come. One that fills the buffer counts as whole. */
static bool take_line(struct peer *peer)
{
	const char *end = memchr(peer->in, '\n', peer->in_size);
	const size_t size = end ? (size_t)(end - peer->in) : peer->in_size;

	if (!end && size < sizeof peer->in)
		return false;
	memcpy(peer->line, peer->in, MIN(size, sizeof peer->line - 1));
	peer->line[MIN(size, sizeof peer->line - 1)] = '\0';
	consume(peer, size + (end != NULL));
	return true;
}

const char *peer_answer(struct peer *peer)
{
	send_lines(peer);
	while (!take_line(peer))
		receive(peer, -1, -1, !peer->patient);
	peer->unanswered = 0;
	return peer->line;
}

void peer_read(struct peer *peer, char *bytes, size_t size)
{
	while (size > 0) {
		const size_t part = MIN(size, peer->in_size);

		memcpy(bytes, peer->in, part);
		consume(peer, part);
		bytes += part;
		size -= part;
		if (size > 0)
			receive(peer, -1, -1, true);
	}
}

bool peer_wait(struct peer *peer, int fd, int ms)
{
	bool readable;

	send_lines(peer);
	readable = receive(peer, fd, ms, peer->unanswered > 0);
	while (take_line(peer)) {
		if (!strncmp(peer->line, "huh?", 4))
			fail(EXIT_FAILURE, "%s refused: %s", peer->name, peer->line);
		peer->unanswered -= peer->unanswered > 0 && !strcmp(peer->line, "success");
	}
	return readable;
}

void peer_settle(struct peer *peer)
{
	while (peer->unsent + peer->unanswered > 0)
		peer_wait(peer, -1, -1);
}

void peer_add(struct peer *peer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	peer->out_size += (size_t)vsnprintf(peer->out + peer->out_size,
					    sizeof peer->out - peer->out_size, format, arguments);
	va_end(arguments);
	if (peer->out_size >= sizeof peer->out)
		fail(EXIT_FAILURE, "the text is too long (limit: 16 KiB)");
	if (peer->out[peer->out_size - 1] != '\n')
		return;
	if (peer->out_size > BATCH_BYTES)
		peer_settle(peer);
	peer->out_lines_size = peer->out_size;
	peer->unsent++;
}

void peer_add_word(struct peer *peer, const char *text)
{
	char word[QUOTED_SIZE(sizeof peer->out / 2)];

	peer_add(peer, " %s", client_quote(word, sizeof word, text));
}
