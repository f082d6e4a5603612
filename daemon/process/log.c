#include "daemon/process/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/paragraph.h"
#include "protocol/text.h"

#define SPARING_PERIOD (60 * NS_PER_S)

enum { LINE_BYTES = 1024, SPARING_LINES = 10 };

static enum log_level threshold = LEVEL_WARNING;
static bool use_syslog, started, wrapping;

/* The variable may have been inherited, so it names the stream that it speaks of. */
static bool stderr_is_journal(void)
{
	const char *wanted = getenv("JOURNAL_STREAM");
	struct stat stream;
	char actual[48];

	if (!wanted || fstat(STDERR_FILENO, &stream) < 0)
		return false;
	snprintf(actual, sizeof actual, "%ju:%ju", (uintmax_t)stream.st_dev,
		 (uintmax_t)stream.st_ino);
	return !strcmp(wanted, actual);
}

void log_configure(enum log_level level, bool to_syslog)
{
	threshold = level;
	use_syslog = to_syslog;
	if (to_syslog)
		openlog("lcdmuxd", LOG_PID, LOG_DAEMON);
}

void log_started(void)
{
	started = true;
}

void log_wrap(void)
{
	wrapping = isatty(STDERR_FILENO);
}

static void print_line(const char *prefix, const char *line)
{
	char lead[32];

	if (!wrapping) {
		fprintf(stderr, "lcdmuxd: %s%s\n", prefix, line);
		return;
	}
	snprintf(lead, sizeof lead, "lcdmuxd: %s", prefix);
	paragraph_print(stderr, lead, 2, line);
	fputc('\n', stderr);
}

static void write_line(enum log_level level, const char *format, va_list arguments)
{
	static const char *const prefixes[] = { "error: ", "error: ", "warning: ", "", "", "" };
	const int priority = LOG_CRIT + (int)level;
	char raw[LINE_BYTES], line[LINE_BYTES];

	vsnprintf(raw, sizeof raw, format, arguments);
	text_printable(line, sizeof line, raw, ENCODING_LATIN_1);
	if (stderr_is_journal()) {
		fprintf(stderr, "<%d>%s\n", priority, line);
		return;
	}
	if (use_syslog)
		syslog(priority, "%s", line);
	if (!use_syslog || (!started && level <= LEVEL_WARNING))
		print_line(prefixes[level], line);
}

void log_message(enum log_level level, const char *format, ...)
{
	va_list arguments;

	if ((level == LEVEL_ALL_CLEAR ? LEVEL_ERROR : level) > threshold)
		return;
	va_start(arguments, format);
	write_line(level == LEVEL_ALL_CLEAR ? LEVEL_NOTICE : level, format, arguments);
	va_end(arguments);
}

void log_sparingly(enum log_level level, const char *format, ...)
{
	static uint64_t period_ends, count;
	va_list arguments;

	if (level > threshold)
		return;
	if (monotonic_ns() >= period_ends) {
		if (count > SPARING_LINES)
			log_message(level, "%ju more lines about clients were left out",
				    (uintmax_t)(count - SPARING_LINES));
		period_ends = monotonic_ns() + SPARING_PERIOD;
		count = 0;
	}
	if (++count > SPARING_LINES)
		return;
	va_start(arguments, format);
	write_line(level, format, arguments);
	va_end(arguments);
}
