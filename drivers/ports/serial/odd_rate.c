#include "drivers/ports/serial/odd_rate.h"

#include <asm/termbits.h>
#include <sys/ioctl.h>

/* On PowerPC the ordinary calls take any rate. */
#ifndef TCGETS2
#define termios2 termios
#define TCGETS2 TCGETS
#define TCSETS2 TCSETS
#endif

bool odd_rate_set(int fd, int baud)
{
	struct termios2 modes;

	if (ioctl(fd, TCGETS2, &modes) < 0)
		return false;
	modes.c_cflag = (modes.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
	modes.c_ispeed = modes.c_ospeed = (speed_t)baud;
	return ioctl(fd, TCSETS2, &modes) == 0;
}
