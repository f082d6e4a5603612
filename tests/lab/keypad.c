/* Plugs in an input device called "lab keypad", which presses Enter at each SIGUSR1. */
#include <fcntl.h>
#include <linux/uinput.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
	const struct uinput_setup setup = { .name = "lab keypad" };
	const struct input_event press[] = {
		{ .type = EV_KEY, .code = KEY_ENTER, .value = 1 },
		{ .type = EV_SYN },
		{ .type = EV_KEY, .code = KEY_ENTER, .value = 0 },
		{ .type = EV_SYN },
	};
	const int fd = open("/dev/uinput", O_WRONLY);
	sigset_t wanted;
	int number;

	sigemptyset(&wanted);
	sigaddset(&wanted, SIGUSR1);
	sigprocmask(SIG_BLOCK, &wanted, NULL);
	if (ioctl(fd, UI_SET_EVBIT, EV_KEY) || ioctl(fd, UI_SET_KEYBIT, KEY_ENTER) ||
	    ioctl(fd, UI_DEV_SETUP, &setup) || ioctl(fd, UI_DEV_CREATE))
		return 1;
	while (sigwait(&wanted, &number) == 0 && write(fd, press, sizeof press) > 0)
		continue;
	return 1;
}
