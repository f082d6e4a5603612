#include "tools/status/machine/job.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "protocol/text.h"
#include "tools/base/say.h"

enum { READS_MAX = 64, DESCRIPTORS = 256 };

void job_read_file(const void *path)
{
	FILE *file = fopen(path, "re");
	char line[PHRASE_SIZE];

	if (!file)
		say("cannot read %s: %m", (const char *)path);
	if (file && fgets(line, sizeof line, file))
		dprintf(STDOUT_FILENO, "%s", line);
	if (file)
		fclose(file);
}

void job_run_command(const void *command)
{
	execl("/bin/sh", "sh", "-c", command, (char *)NULL);
}

/* A child that hangs must not keep our socket open. Only the first run's complaints are logged. */
static _Noreturn void be_child(const struct task *task, int out, bool quiet)
{
	const int null = open("/dev/null", O_RDWR);

	setpgid(0, 0);
	dup2(out, STDOUT_FILENO);
	dup2(null, STDIN_FILENO);
	if (quiet)
		dup2(null, STDERR_FILENO);
	for (int fd = STDERR_FILENO + 1; fd < DESCRIPTORS; fd++)
		close(fd);
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	task->fetch(task->argument);
	_exit(0);
}

static void start(struct job *job, const struct task *task, uint64_t now)
{
	int ends[2];

	job->started_at = now;
	/* Looks come a little early or late. */
	job->due_at = now + task->interval_ms - MIN(task->interval_ms, 200);
	if (pipe2(ends, O_CLOEXEC) < 0)
		return;
	job->pid = fork();
	if (job->pid == 0)
		be_child(task, ends[1], job->has_run);
	close(ends[1]);
	if (job->pid < 0) {
		job->pid = 0;
		close(ends[0]);
		return;
	}
	setpgid(job->pid, job->pid);
	job->fd = ends[0];
	fcntl(job->fd, F_SETFL, O_NONBLOCK);
	job->killed = false;
	job->size = 0;
}

static void take_output(struct job *job)
{
	char bytes[4096];
	ssize_t count;

	for (int i = 0; i < READS_MAX && (count = read(job->fd, bytes, sizeof bytes)) > 0; i++) {
		const size_t kept = MIN((size_t)count, sizeof job->coming - 1 - job->size);

		memcpy(job->coming + job->size, bytes, kept);
		job->size += kept;
	}
	job->coming[job->size] = '\0';
}

/* It stays a zombie, so that its group's number cannot be another's yet. */
static bool has_exited(const struct job *job)
{
	siginfo_t info = { .si_pid = 0 };

	return waitid(P_PID, (id_t)job->pid, &info, WEXITED | WNOHANG | WNOWAIT) < 0 || info.si_pid;
}

bool job_end(struct job *job)
{
	if (!job->pid)
		return true;
	kill(-job->pid, SIGKILL);
	if (!job->killed)
		close(job->fd);
	job->killed = true;
	if (waitpid(job->pid, NULL, WNOHANG) != 0)
		job->pid = 0;
	return !job->pid;
}

static void publish(struct job *job, const struct task *task, bool in_time)
{
	char *line = job->coming;
	size_t size = strcspn(line, "\r\n");

	/* A line that was cut may end within a character. */
	line[size] = '\0';
	for (int i = 0; i < 3 && size > PHRASE_SIZE - 5 && !text_is_utf8(line); i++)
		line[--size] = '\0';
	for (char *tab = line; (tab = strchr(tab, '\t'));)
		*tab = ' ';
	KEEP(job->line, in_time ? line : "");
	if (!in_time && job->failures == 0)
		say("%s gives no answer within %g s", task->name, (double)task->limit_ms / 1000);
	job->failures = in_time ? 0 : MIN(job->failures + 1, INT16_MAX);
	job->has_run = true;
}

void job_tend(struct job *job, const struct task *task, uint64_t now)
{
	if (job->pid && !job->killed) {
		const bool exited = has_exited(job);

		take_output(job);
		if (!exited && now < job->started_at + task->limit_ms)
			return;
		publish(job, task, exited || strchr(job->coming, '\n'));
	}
	if (job_end(job) && now >= job->due_at) {
		start(job, task, now);
	} else if (job->pid && job->failures == 1 && now >= job->due_at + task->limit_ms) {
		/* The last run cannot even be killed, which counts as the next one's failure. */
		job->failures++;
	}
}
