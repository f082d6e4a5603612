#include "daemon/process/process.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/process/flags.h"
#include "daemon/process/log.h"

/* For devices, the control socket and connections that are closing. */
enum { SPARE_DESCRIPTORS = 256 };

static int parent = -1;
static bool lost_stderr;

void process_detach(void)
{
	int ends[2], status;
	const pid_t child = pipe2(ends, O_CLOEXEC) < 0 ? -1 : fork();
	char word;

	if (child < 0) {
		log_message(LEVEL_CRITICAL, "cannot detach: %s", strerror(errno));
		exit(EXIT_TROUBLE);
	}
	close(ends[child ? 1 : 0]);
	if (child == 0) {
		parent = ends[1];
		setsid();
		return;
	}
	if (read(ends[0], &word, 1) == 1)
		_exit(EXIT_SUCCESS);
	_exit(waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status)
								       : EXIT_TROUBLE);
}

void process_started(bool keep_stdout)
{
	struct stat errors;
	int null;

	if (parent < 0)
		return;
	/* A file was chosen on purpose; a terminal or a pipe would be held open for years. */
	lost_stderr = fstat(STDERR_FILENO, &errors) < 0 || !S_ISREG(errors.st_mode);
	null = open("/dev/null", O_RDWR | O_CLOEXEC);
	if (null >= 0) {
		dup2(null, STDIN_FILENO);
		if (!keep_stdout)
			dup2(null, STDOUT_FILENO);
		if (lost_stderr)
			dup2(null, STDERR_FILENO);
		close(null);
	}
	if (chdir("/") < 0 || write(parent, "", 1) < 0)
		log_message(LEVEL_WARNING, "while detaching: %s", strerror(errno));
	close(parent);
	parent = -1;
}

bool process_lost_stderr(void)
{
	return lost_stderr;
}

void process_allow_clients(int count)
{
	const rlim_t wanted = (rlim_t)count + SPARE_DESCRIPTORS;
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur >= wanted ||
	    setrlimit(RLIMIT_NOFILE, &(struct rlimit){ wanted, MAX(wanted, limit.rlim_max) }) == 0)
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
	log_message(LEVEL_WARNING, "MaxClients=%d needs more than the %ju descriptors allowed",
		    count, (uintmax_t)limit.rlim_max);
}

static bool set_groups(const struct passwd *account, const gid_t *more, size_t more_count)
{
	int count = 0;
	gid_t *groups;
	bool good;

	getgrouplist(account->pw_name, account->pw_gid, NULL, &count);
	groups = calloc(more_count + (size_t)count, sizeof *groups);
	if (!groups)
		return false;
	memcpy(groups, more, more_count * sizeof *groups);
	good = getgrouplist(account->pw_name, account->pw_gid, groups + more_count, &count) >= 0 &&
	       setgroups(more_count + (size_t)count, groups) == 0;
	free(groups);
	return good;
}

bool process_drop_root(const char *user, const gid_t *groups, size_t count)
{
	const struct passwd *account;

	if (geteuid() != 0)
		return true;
	account = getpwnam(user);
	if (account && account->pw_uid == 0)
		return true;
	if (account && set_groups(account, groups, count) && setgid(account->pw_gid) == 0 &&
	    setuid(account->pw_uid) == 0)
		return true;
	log_message(LEVEL_CRITICAL, "cannot become User=%s: %s", user,
		    account ? strerror(errno) : "no such user");
	return false;
}
