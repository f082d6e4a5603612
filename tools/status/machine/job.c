#include "tools/status/machine/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/base/say.h"

enum { COMPLAINTS_TOLD = 5, NOT_RUN = 127 };

struct job_output {
	char out[JOB_LINE_SIZE], err[PHRASE_SIZE];
};

int job_read_file(const void *path)
{
	FILE *file = fopen(path, "re");
	char line[2 * PHRASE_SIZE];

	if (!file) {
		dprintf(STDERR_FILENO, "cannot read %s: %m", (const char *)path);
		return EXIT_FAILURE;
	}
	if (fgets(line, sizeof line, file))
		dprintf(STDOUT_FILENO, "%s", line);
	fclose(file);
	return EXIT_SUCCESS;
}

int job_run_command(const void *command)
{
	execl("/bin/sh", "sh", "-c", command, (char *)NULL);
	return NOT_RUN;
}

static void start(struct job *job, const struct task *task, uint64_t now)
{
	job->started_at = now;
	/* Looks come a little early or late. */
	job->due_at = now + task->interval_ms - MIN(task->interval_ms, 200);
	free(job->coming);
	job->coming = calloc(1, sizeof *job->coming);
	if (job->coming)
		child_start(&job->child, task->fetch, task->argument);
}

bool job_end(struct job *job)
{
	free(job->coming);
	free(job->line);
	job->coming = NULL;
	job->line = NULL;
	return child_end(&job->child);
}

/* Each new one, but only a few: a command may complain at every run, for years. */
static void log_complaint(struct job *job, const struct task *task, char *text)
{
	const bool is_service = getenv("INVOCATION_ID");

	text += strspn(text, "\r\n");
	text[strcspn(text, "\r\n")] = '\0';
	if (!*text || job->complaints == COMPLAINTS_TOLD ||
	    (job->complaints > 0 && !strncmp(text, job->complaint, sizeof job->complaint - 1)))
		return;
	snprintf(job->complaint, sizeof job->complaint, "%.*s", (int)sizeof job->complaint - 1,
		 text);
	job->complaints++;
	say("%s says: %s%s", task->name, text,
	    is_service ? " (the unit's sandbox may be the cause; status.md says how to grant more)"
		       : "");
}

static void publish(struct job *job, const struct task *task, int status)
{
	char *line = job->coming->out;
	const bool in_time = status >= 0 || strchr(line, '\n');

	line[strcspn(line, "\r\n")] = '\0';
	for (char *tab = line; (tab = strchr(tab, '\t'));)
		*tab = ' ';
	free(job->line);
	job->line = in_time ? strdup(line) : NULL;
	log_complaint(job, task, job->coming->err);
	if (!in_time && job->late == 0)
		say("%s gives no answer within %g s", task->name, (double)task->limit_ms / 1000);
	job->late = in_time ? 0 : MIN(job->late + 1, INT16_MAX);
	job->status = MAX(status, 0);
	job->has_run = true;
	free(job->coming);
	job->coming = NULL;
}

void job_tend(struct job *job, const struct task *task, uint64_t now)
{
	if (job->child.pid && !job->child.killed) {
		const int status = child_status(&job->child);

		child_read(job->child.out, job->coming->out, sizeof job->coming->out);
		child_read(job->child.err, job->coming->err, sizeof job->coming->err);
		if (status < 0 && now < job->started_at + task->limit_ms)
			return;
		publish(job, task, status);
	}
	if (child_end(&job->child) && now >= job->due_at) {
		start(job, task, now);
	} else if (job->child.pid && job->late == 1 && now >= job->due_at + task->limit_ms) {
		/* The last run cannot even be killed, so the next one is late too. */
		job->late++;
	}
}
