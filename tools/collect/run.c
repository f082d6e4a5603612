#include "tools/collect/run.h"

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/file.h>
#include <unistd.h>

#include "common/clock.h"
#include "tools/base/child.h"

enum { OUTPUT_SIZE = 1 << 20, STILL_HANGS = 125, NAP_MS = 5 };

struct locked_work {
	const char *lock;
	int (*work)(const void *argument);
	const void *argument;
};

/* The lock lasts as long as the process, and through exec. */
static int work_under_lock(const void *context)
{
	const struct locked_work *locked = context;
	const int fd = open(locked->lock, O_RDWR | O_CREAT, 0600);

	if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) < 0)
		return STILL_HANGS;
	return locked->work(locked->argument);
}

static int await(const struct child *child, char *output, int limit_s)
{
	const uint64_t end = monotonic_ns() / NS_PER_MS + 1000 * (uint64_t)limit_s;
	struct pollfd pipe = { child->out, POLLIN, 0 };

	for (;;) {
		const int status = child_status(child);

		if (!child_read(child->out, output, OUTPUT_SIZE))
			pipe.fd = -1;
		if (status >= 0)
			return status == STILL_HANGS ? RUN_LATE : status;
		if (monotonic_ns() / NS_PER_MS >= end)
			return RUN_LATE;
		poll(&pipe, 1, pipe.fd < 0 ? NAP_MS : 20 * NAP_MS);
	}
}

struct run run_function(const struct collector *collector, const char *subject,
			int (*work)(const void *argument), const void *argument)
{
	static char output[OUTPUT_SIZE];
	char lock[PATH_MAX], complaint[PHRASE_SIZE] = "";
	const struct locked_work locked = { lock, work, argument };
	struct run run = { .status = RUN_LATE, .output = output };
	struct child child;

	*output = '\0';
	snprintf(lock, sizeof lock, "%s/" FACTS_FOLDER "/.lock-%s", collector->root, subject);
	if (!child_start(&child, work_under_lock, &locked))
		return run;
	run.status = await(&child, output, collector->limit_s);
	child_read(child.err, complaint, sizeof complaint);
	run.complaint = phrase("%.*s", (int)strcspn(complaint, "\n"), complaint);
	child_end(&child);
	return run;
}

static int execute(const void *words)
{
	execvp(*(char *const *)words, (char *const *)words);
	return RUN_MISSING;
}

struct run run_tool(const struct collector *collector, const char *subject,
		    const char *const *words)
{
	return run_function(collector, subject, execute, words);
}

bool run_succeeded(const struct run *run, FILE *out, const char *what, const char *tool)
{
	if (run->status == RUN_MISSING)
		FACT(out, "gap",
		     phrase("%s, because %s is not installed. Install it.", what, tool).text);
	else if (run->status == RUN_LATE)
		FACT(out, "gap",
		     phrase("%s, because %s hangs. See what dmesg says of the disks.", what, tool)
			     .text);
	else if (run->status != 0)
		FACT(out, "gap",
		     phrase("%s, because %s fails. Try it as root. It says: %s", what, tool,
			    run->complaint.text)
			     .text);
	return run->status == 0;
}
