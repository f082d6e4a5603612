/* show, tail and bar. They use only what LCDd 0.5.9 understands too. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tools/peer.h"

/* With every byte escaped, a row still fits LCDd's line of 8 KiB. */
enum { ROW_BYTES = 3072, ROWS_MAX = 256 };

static struct peer peer;
static int width, height, cell_width;

static void await_success(void)
{
	const char *line;

	do {
		line = peer_line(&peer);
		if (!strncmp(line, "huh?", 4))
			fail(EXIT_FAILURE, "%s refused: %s", peer.name, line);
	} while (strcmp(line, "success") != 0);
}

#define COMMAND(...) (peer_send(&peer, __VA_ARGS__), await_success())

static int number_after(const char *greeting, const char *word)
{
	const char *at = strstr(greeting, word);
	const long number = at ? strtol(at + strlen(word), NULL, 10) : 0;

	if (number < 1 || number > ROWS_MAX)
		fail(EXIT_FAILURE, "%s did not greet as an LCDproc server; it said: %s", peer.name,
		     greeting);
	return (int)number;
}

static void open_screen(const struct options *options)
{
	const char *greeting;

	peer_connect_tcp(&peer, options);
	peer_send(&peer, "hello\n");
	greeting = peer_line(&peer);
	width = number_after(greeting, " wid ");
	height = number_after(greeting, " hgt ");
	cell_width = number_after(greeting, " cellwid ");
	COMMAND("client_set -name lcdmuxctl\n");
	COMMAND("screen_add s\n");
	COMMAND("screen_set s -heartbeat off\n");
	COMMAND("screen_set s -priority %s\n",
		options->priority ? options->priority : "foreground");
	for (int y = 1; y <= height; y++)
		COMMAND("widget_add s %d scroller\n", y);
}

static void set_row(int y, int right, const char *text)
{
	char cut[ROW_BYTES + 1];
	size_t size = strnlen(text, ROW_BYTES);

	while (size > ROW_BYTES - 4 && (text[size] & 0xc0) == 0x80)
		size--;
	memcpy(cut, text, size);
	cut[size] = '\0';
	peer_send(&peer, "widget_set s %d 1 %d %d %d h 2", y, y, right, y);
	peer_send_word(&peer, cut);
	COMMAND("\n");
}

/* A line also ends at CR, as those of progress meters do. What is too long is cut. */
static bool read_row(char row[ROW_BYTES + 2])
{
	static bool after_return;
	size_t size = 0;
	int byte = getchar();

	if (after_return && byte == '\n')
		byte = getchar();
	for (; byte != EOF && byte != '\n' && byte != '\r'; byte = getchar()) {
		if (size <= ROW_BYTES && byte)
			row[size++] = (char)byte;
	}
	row[size] = '\0';
	after_return = byte == '\r';
	return byte != EOF || size > 0;
}

static void tail(void)
{
	static char rows[ROWS_MAX + 1][ROW_BYTES + 2];
	const size_t ring = (size_t)height + 1;

	for (size_t count = 1; read_row(rows[(count - 1) % ring]); count++) {
		const size_t first = count - MIN(count, (size_t)height);

		for (size_t i = first ? first : count - 1; i < count; i++)
			set_row((int)(i - first) + 1, width, rows[i % ring]);
	}
}

/* The number before a percent sign, or else the one that begins the line. */
static bool percentage(const char *row, double *value)
{
	const char *start = strchr(row, '%');
	char *end;

	while (start && start > row && strchr("0123456789.- ", start[-1]) &&
	       (start[-1] != ' ' || *start == '%'))
		start--;
	start = start ? start : row;
	*value = strtod(start, &end);
	*value = *value > 0 ? MIN(*value, 100) : 0;
	return end != start;
}

static void bar(const char *label)
{
	/* On one row the bar shares it with the label. */
	const int left = height > 1 ? 1 : width / 2 + 1, room = height > 1 ? width - 5 : width / 2;
	char row[ROW_BYTES + 2];
	double percent;

	set_row(1, MAX(room, 1), label);
	COMMAND("widget_add s bar hbar\n");
	COMMAND("widget_add s percent string\n");
	while (read_row(row)) {
		if (!percentage(row, &percent))
			continue;
		COMMAND("widget_set s bar %d %d %d\n", left, MIN(height, 2),
			(int)(percent * (width - left + 1) * cell_width / 100));
		if (height > 1)
			COMMAND("widget_set s percent %d 1 \"%3d%%\"\n", MAX(width - 3, 1),
				(int)percent);
	}
}

void run_display_command(const struct options *options, int count, char **words)
{
	const bool show = !strcmp(words[0], "show");
	const double seconds = options->seconds >= 0 ? options->seconds : show ? 5 : 1;
	const time_t whole = (time_t)seconds;

	open_screen(options);
	if (show && count - 1 > height)
		fprintf(stderr, "lcdmuxctl: the display has room for only %d of the rows\n",
			height);
	for (int y = 1; show && y < count && y <= height; y++)
		set_row(y, width, words[y]);
	if (!strcmp(words[0], "tail"))
		tail();
	else if (!show)
		bar(words[1]);
	nanosleep(&(struct timespec){ whole, (long)((seconds - (double)whole) * 1e9) }, NULL);
}
