#include "tools/base/child.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util.h"

enum { READS_MAX = 64, DESCRIPTORS = 256, SIGNALLED = 128, COMPLAINTS_SIZE = 1 << 20 };

/* A child that hangs must not keep our socket open. */
static void set_up(int out, int err)
{
	setpgid(0, 0);
	dup2(out, STDOUT_FILENO);
	dup2(err, STDERR_FILENO);
	dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
	for (int fd = STDERR_FILENO + 1; fd < DESCRIPTORS; fd++)
		close(fd);
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
}

bool child_start(struct child *child, int (*work)(const void *argument), const void *argument)
{
	int out[2] = { -1, -1 }, err[2] = { -1, -1 };
	const bool has_pipes = pipe2(out, O_CLOEXEC) == 0 && pipe2(err, O_CLOEXEC) == 0;
	pid_t pid;

	/* Nobody reads between two looks, and a flood of complaints should not hold it up. */
	fcntl(err[0], F_SETPIPE_SZ, COMPLAINTS_SIZE);
	pid = has_pipes ? fork() : -1;
	if (pid == 0) {
		set_up(out[1], err[1]);
		_exit(work(argument));
	}
	close(out[1]);
	close(err[1]);
	if (pid < 0) {
		close(out[0]);
		close(err[0]);
		return false;
	}
	setpgid(pid, pid);
	fcntl(out[0], F_SETFL, O_NONBLOCK);
	fcntl(err[0], F_SETFL, O_NONBLOCK);
	*child = (struct child){ .pid = pid, .out = out[0], .err = err[0] };
	return true;
}

bool child_read(int fd, char *text, size_t size)
{
	size_t used = strlen(text);
	char bytes[4096];
	ssize_t count = -1;

	for (int i = 0; i < READS_MAX && (count = read(fd, bytes, sizeof bytes)) > 0; i++) {
		const size_t kept = MIN((size_t)count, size - 1 - used);

		memcpy(text + used, bytes, kept);
		used += kept;
	}
	text[used] = '\0';
	return count != 0;
}

/* It stays a zombie, so that its group's number cannot be another's yet. */
int child_status(const struct child *child)
{
	siginfo_t info = { .si_pid = 0 };

	if (waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) < 0)
		return 0;
	if (!info.si_pid)
		return -1;
	return info.si_code == CLD_EXITED ? info.si_status : SIGNALLED + info.si_status;
}

bool child_end(struct child *child)
{
	if (!child->pid)
		return true;
	kill(-child->pid, SIGKILL);
	if (!child->killed) {
		close(child->out);
		close(child->err);
	}
	child->killed = true;
	if (waitpid(child->pid, NULL, WNOHANG) != 0)
		child->pid = 0;
	return !child->pid;
}
