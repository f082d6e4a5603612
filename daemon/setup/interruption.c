#include "daemon/setup/interruption.h"

#include <signal.h>

#include "util.h"

static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };
static struct sigaction before[COUNT(numbers)];
static struct leash leash;

static void pull(int number)
{
	(void)number;
	leash.pulled = true;
}

void interruption_catch(void)
{
	const struct sigaction action = { .sa_handler = pull, .sa_flags = SA_RESTART };

	leash.pulled = false;
	for (size_t i = 0; i < COUNT(numbers); i++)
		sigaction(numbers[i], &action, &before[i]);
}

void interruption_release(void)
{
	for (size_t i = 0; i < COUNT(numbers); i++)
		sigaction(numbers[i], &before[i], NULL);
}

struct leash *interruption_leash(void)
{
	return &leash;
}

bool interruption_came(void)
{
	return leash.pulled;
}
