#include "drivers/console/keyboard.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

enum { ESCAPE = 0x1b };

/* An escape that nothing follows this soon was the Escape key. */
static const struct timeval escape_wait = { 0, 40000 };

struct keyboard {
	struct driver_host *host;
	struct event *readable, *escape_timer;
	struct termios before;
	enum { PLAIN, AFTER_ESCAPE, IN_SEQUENCE } state;
};

static void press(const struct keyboard *keyboard, const char *name)
{
	keyboard->host->key(keyboard->host, name);
}

static void take(struct keyboard *keyboard, char byte)
{
	static const char *const arrows[] = { "Up", "Down", "Right", "Left" };

	if (keyboard->state == IN_SEQUENCE) {
		if (byte >= '@' && byte <= '~')
			keyboard->state = PLAIN;
		if (byte >= 'A' && byte <= 'D')
			press(keyboard, arrows[byte - 'A']);
		return;
	}
	if (keyboard->state == AFTER_ESCAPE) {
		keyboard->state = IN_SEQUENCE;
		if (byte == '[' || byte == 'O')
			return;
		press(keyboard, "Escape");
	}
	keyboard->state = byte == ESCAPE ? AFTER_ESCAPE : PLAIN;
	if (byte == '\r' || byte == '\n')
		press(keyboard, "Enter");
	else if (byte >= ' ' && byte <= '~')
		press(keyboard, (const char[]){ byte, '\0' });
}

static void on_escape_timeout(evutil_socket_t fd, short what, void *context)
{
	struct keyboard *keyboard = context;

	(void)fd, (void)what;
	if (keyboard->state == AFTER_ESCAPE)
		press(keyboard, "Escape");
	keyboard->state = PLAIN;
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct keyboard *keyboard = context;
	char bytes[64];
	const ssize_t count = read(fd, bytes, sizeof bytes);

	(void)what;
	if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN))
		event_del(keyboard->readable);
	for (ssize_t i = 0; i < count; i++)
		take(keyboard, bytes[i]);
	if (keyboard->state != PLAIN)
		evtimer_add(keyboard->escape_timer, &escape_wait);
}

void keyboard_resume(struct keyboard *keyboard)
{
	struct termios raw;

	if (!keyboard)
		return;
	raw = keyboard->before;
	raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
	raw.c_iflag &= ~(tcflag_t)IXON;
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	/* A suspended daemon would serve no client, and would leave the terminal in this mode. */
	raw.c_cc[VSUSP] = _POSIX_VDISABLE;
	tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

void keyboard_close(struct keyboard *keyboard)
{
	if (!keyboard)
		return;
	tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->before);
	if (keyboard->readable)
		event_free(keyboard->readable);
	if (keyboard->escape_timer)
		event_free(keyboard->escape_timer);
	free(keyboard);
}

struct keyboard *keyboard_open(struct driver_host *host)
{
	struct keyboard *keyboard = calloc(1, sizeof *keyboard);

	if (!keyboard || tcgetattr(STDIN_FILENO, &keyboard->before) < 0) {
		free(keyboard);
		return NULL;
	}
	keyboard->host = host;
	keyboard->readable =
		event_new(host->base, STDIN_FILENO, EV_READ | EV_PERSIST, on_readable, keyboard);
	keyboard->escape_timer = evtimer_new(host->base, on_escape_timeout, keyboard);
	if (!keyboard->readable || !keyboard->escape_timer || event_add(keyboard->readable, NULL)) {
		keyboard_close(keyboard);
		return NULL;
	}
	keyboard_resume(keyboard);
	return keyboard;
}
