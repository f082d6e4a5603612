/* year [SECONDS]: lcdmux-status's private memory over a simulated year, looking that often. */
#include <stdlib.h>

#include "tests/support/host.h"
#include "tools/base/files.h"

enum { MONTH_S = 30 * 86400 + 36000 };

static long private_kb(void)
{
	struct phrase line = file_line("/proc/self", "statm");
	char *at = line.text;
	long pages[3];

	for (int i = 0; i < 3; i++)
		pages[i] = strtol(at, &at, 10);
	return (pages[1] - pages[2]) * 4;
}

/* Each day has an alert, another address, a disk that comes or goes, and a new server. */
static void upset(int day)
{
	HOST_FILES("sys/block/md0/md/degraded", day % 2 ? "1" : "0");
	host_address(NULL, NULL, false);
	host_address("eth0", phrase("10.0.0.%d", day % 200 + 1).text, true);
	host_set_space("/srv/media", day % 3 ? "100 50 50" : "");
	host_connect(day % 2 ? 40 : 16, day % 2 ? 4 : 2, "lcdmux");
	host_hear("listen info0");
}

int main(int argc, char **argv)
{
	const int step = argc > 1 ? (int)CLAMP(strtol(argv[1], NULL, 10), 1, 86400) : 300;

	if (!freopen("/dev/null", "w", stderr))
		return 1;
	host_new("");
	host_fill();
	printf("\nlcdmux-status, private kB at the end of each simulated month:");
	for (int second = 0; second < 12 * MONTH_S; second += step) {
		if (second % 86400 < step)
			upset(second / 86400);
		*host.sent = '\0';
		host.now += (uint64_t)step * 1000;
		host_pass(0);
		if ((second + step) % MONTH_S < step)
			printf(" %ld", private_kb());
	}
	puts("");
	return 0;
}
