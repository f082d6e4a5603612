#include "daemon/setup/services.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "drivers/ports/sysfs.h"
#include "util.h"

#define SYSTEMCTL(output, size, ...) \
	run((const char *const[]){ "systemctl", __VA_ARGS__, NULL }, output, size)

/* `output` gets as much of what it prints as fits. */
static bool run(const char *const *words, char *output, size_t size)
{
	posix_spawn_file_actions_t actions;
	int ends[2], status = 1;
	size_t length = 0;
	pid_t child;
	bool started;

	*output = '\0';
	if (pipe2(ends, O_CLOEXEC) < 0)
		return false;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	started =
		posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) == 0;
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	for (char byte; read(ends[0], &byte, 1) == 1;) {
		if (length + 1 < size)
			output[length++] = byte;
	}
	output[length] = '\0';
	close(ends[0]);
	while (started && waitpid(child, &status, 0) < 0 && errno == EINTR)
		continue;
	return status == 0;
}

bool service_do(const char *verb, const char *unit)
{
	char ignored[1];

	return SYSTEMCTL(ignored, sizeof ignored, "--quiet", verb, unit);
}

void service_status(const char *unit, char *text, size_t size)
{
	SYSTEMCTL(text, size, "--value", "show", unit, "--property=StatusText");
	text[strcspn(text, "\n")] = '\0';
}

void services_running(struct units *units)
{
	char listing[8192], *rest;

	units->count = 0;
	SYSTEMCTL(listing, sizeof listing, "--plain", "list-units", "--no-legend", "--full",
		  "--state=active,activating,reloading", "lcdmuxd.socket", "lcdmuxd.service",
		  "lcdmuxd@*.service", "lcdproc.service", "LCDd.service");
	for (char *line = strtok_r(listing, "\n", &rest); line && units->count < UNITS_MAX;
	     line = strtok_r(NULL, "\n", &rest)) {
		char *name = line + strspn(line, " ");
		int at = units->count++;

		name[strcspn(name, " ")] = '\0';
		if (!strcmp(name, "lcdmuxd.socket")) {
			memmove(units->names + 1, units->names, (size_t)at * UNIT_NAME_SIZE);
			at = 0;
		}
		snprintf(units->names[at], UNIT_NAME_SIZE, "%s", name);
	}
}

static bool belongs_to(const char *process, const struct units *units)
{
	char groups[2048];

	if (!sysfs_read(process, "cgroup", groups, sizeof groups))
		return false;
	for (int i = 0; i < units->count; i++) {
		if (strstr(groups, units->names[i]))
			return true;
	}
	return false;
}

void services_started_by_hand(const char *root, const struct units *units, struct units *programs)
{
	char pattern[PATH_MAX], name[32];
	glob_t processes = { 0 };

	programs->count = 0;
	snprintf(pattern, sizeof pattern, "%s/proc/[0-9]*", root);
	glob(pattern, 0, NULL, &processes);
	for (size_t i = 0; i < processes.gl_pathc && programs->count < UNITS_MAX; i++) {
		const char *process = processes.gl_pathv[i];
		const long pid = strtol(basename(process), NULL, 10);
		const bool is_a_server = sysfs_read(process, "comm", name, sizeof name) &&
					 (!strcmp(name, "lcdmuxd") || !strcmp(name, "LCDd"));

		if (is_a_server && pid != getpid() && !belongs_to(process, units))
			snprintf(programs->names[programs->count++], UNIT_NAME_SIZE,
				 "%s (process %ld)", name, pid);
	}
	globfree(&processes);
}
