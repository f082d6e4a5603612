/*
 * A line that a child process fetches now and then, because fetching it may hang. It wakes no one:
 * its answer is taken at the next look.
 */
#pragma once

#include <sys/types.h>

#include "tools/base/phrase.h"

struct task {
	void (*fetch)(const void *argument); /* in the child; it writes to standard output */
	const void *argument;
	const char *name;
	uint64_t interval_ms, limit_ms;
};

/* All zero at first. */
struct job {
	pid_t pid; /* 0 between runs */
	int fd;
	uint64_t started_at, due_at;
	bool killed, has_run;
	int failures; /* of the last runs, in a row */
	size_t size;
	char coming[PHRASE_SIZE];
	char line[PHRASE_SIZE]; /* the last run's first; "" if it gave none, or not in time */
};

/* Never starts a run while the last one is there, not even if that cannot be killed. */
void job_tend(struct job *job, const struct task *task, uint64_t now);
/* Kills it. False if it has not gone yet. */
bool job_end(struct job *job);

static inline bool job_is_first(const struct job *job)
{
	return job->pid && !job->has_run;
}

void job_read_file(const void *path);
void job_run_command(const void *command);
