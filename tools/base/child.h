/* A child process, for work that may hang. None of these waits. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* All zero while there is none. */
struct child {
	pid_t pid;
	int out, err; /* where its standard output and error arrive */
	bool killed;
};

/* `work` runs in the child, and returns its exit status. False if it could not start. */
bool child_start(struct child *child, int (*work)(const void *argument), const void *argument);
/* Adds what has come to the string `text`, and drops what does not fit. False at the end of it. */
bool child_read(int fd, char *text, size_t size);
/* Its status as a shell has it, or -1 while it runs. */
int child_status(const struct child *child);
/* Kills it, and all that it has started. False if it has not gone yet. */
bool child_end(struct child *child);
