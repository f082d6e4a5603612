#include "drivers/ports/impatience.h"

#include <pthread.h>
#include <unistd.h>

#include "common/clock.h"

#define PATIENCE_NS (50 * NS_PER_MS)

static void interrupt(int number)
{
	(void)number;
}

bool impatience_begin(struct impatience *impatience)
{
	const struct itimerspec again_and_again = { { 0, PATIENCE_NS }, { 0, PATIENCE_NS } };
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN };
	sigset_t wanted;

	event._sigev_un._tid = gettid();
	sigaction(SIGRTMIN, &(struct sigaction){ .sa_handler = interrupt }, NULL);
	if (timer_create(CLOCK_MONOTONIC, &event, &impatience->timer) < 0)
		return false;
	sigemptyset(&wanted);
	sigaddset(&wanted, SIGRTMIN);
	pthread_sigmask(SIG_UNBLOCK, &wanted, &impatience->mask);
	timer_settime(impatience->timer, 0, &again_and_again, NULL);
	return true;
}

void impatience_end(struct impatience *impatience)
{
	timer_delete(impatience->timer);
	pthread_sigmask(SIG_SETMASK, &impatience->mask, NULL);
}
