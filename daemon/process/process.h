/* The daemon as a Unix process: detaching, its limits and its user. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Returns in the child only. The parent waits for process_started(), or exits as the child does. */
void process_detach(void);
/* If it has detached: lets the parent go, and the terminal too. */
void process_started(bool keep_stdout);
/* Whether standard error now leads nowhere, so that the log needs syslog. */
bool process_lost_stderr(void);
void process_allow_clients(int count);
/* If root: becomes `user`, in its own groups and these. Logs a failure. */
bool process_drop_root(const char *user, const gid_t *groups, size_t count);
