/*
 * A line that a child process fetches now and then, because fetching it may hang. It wakes no one:
 * its answer is taken at the next look.
 */
#pragma once

#include "tools/base/child.h"
#include "tools/base/phrase.h"

enum { JOB_LINE_SIZE = 4096 };

struct task {
	int (*fetch)(const void *argument); /* in the child; it writes to standard output */
	const void *argument;
	const char *name; /* for the log */
	uint64_t interval_ms, limit_ms;
};

/* All zero at first. */
struct job {
	struct child child;
	uint64_t started_at, due_at;
	bool has_run;
	int late;   /* how many of the last runs, in a row, gave nothing in time */
	int status; /* the last run's exit status */
	struct job_output *coming;
	char *line;
	int complaints;	    /* that were logged */
	char complaint[64]; /* how the last of those began */
};

/* Never starts a run while the last one is there, not even if that cannot be killed. */
void job_tend(struct job *job, const struct task *task, uint64_t now);
/* Kills it and releases it. False if it has not gone yet. */
bool job_end(struct job *job);

/* The last run's first; "" if it gave none, or not in time. */
static inline const char *job_line(const struct job *job)
{
	return job->line ? job->line : "";
}

static inline bool job_is_first(const struct job *job)
{
	return job->child.pid && !job->has_run;
}

int job_read_file(const void *path);
int job_run_command(const void *command);
