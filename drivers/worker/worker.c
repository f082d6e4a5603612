/*
 * The loop's side turns each frame into a picture and leaves it in a mailbox that holds one. The
 * thread takes the newest, and leaves news and keys for the loop. An eventfd wakes each side.
 */
#include "drivers/worker/worker.h"

#include <errno.h>
#include <event2/event.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "drivers/input/repeater.h"
#include "drivers/worker/keeper.h"
#include "drivers/worker/node_watch.h"

enum { NEWS_MAX = 4, PRESSES_MAX = 32, STACK_BYTES = 256 * 1024 };

#define FINISH_NS (3 * NS_PER_S)
/* Enough for a thread to end the transfer that it is in. */
#define STOP_NS (100 * NS_PER_MS)

struct news {
	int count;
	enum driver_news kinds[NEWS_MAX];
	struct error texts[NEWS_MAX];
};

struct keys {
	const char *held;
	int count;
	const char *presses[PRESSES_MAX];
};

struct worker {
	struct driver driver;
	struct driver_host *host;
	struct levels levels;
	struct event *bell_event;
	struct repeater *repeater;
	struct node_watch *node_watch;
	const char *held_seen;
	unsigned int steps_seen;
	uint64_t moved_at;
	int bell, call; /* to the loop, and to the thread */
	pthread_t thread;
	bool has_thread;

	/* The thread's, once it runs. */
	struct keeper keeper;
	void *picture;

	struct leash leash;

	pthread_mutex_t lock; /* guards the rest */
	pthread_cond_t rest;
	void *mailbox;
	bool has_picture, picture_is_new, lit, repair_wanted, unplugged;
	bool starting; /* the picture waits for the device to boot */
	char device[DEVICE_PATH_SIZE];
	uint64_t working_since; /* 0 while the thread rests */
	struct driver_health health;
	struct keys keys;
	struct news news;
};

static struct worker *worker_of(struct driver *driver)
{
	return CONTAINER_OF(driver, struct worker, driver);
}

/* The thread's side */

static void leave_news(struct keeper *keeper, enum driver_news kind, const struct error *what)
{
	struct worker *self = CONTAINER_OF(keeper, struct worker, keeper);

	pthread_mutex_lock(&self->lock);
	self->news.count = MIN(self->news.count + 1, NEWS_MAX);
	self->news.kinds[self->news.count - 1] = kind;
	self->news.texts[self->news.count - 1] = *what;
	self->health = keeper->outage.health;
	memcpy(self->device, keeper->display->device, DEVICE_PATH_SIZE);
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->bell, 1);
}

static void destroy(struct worker *self)
{
	if (self->keeper.display)
		self->keeper.display->ops->destroy(self->keeper.display);
	free(self->picture);
	free(self->mailbox);
	if (self->bell >= 0)
		close(self->bell);
	if (self->call >= 0)
		close(self->call);
	pthread_cond_destroy(&self->rest);
	pthread_mutex_destroy(&self->lock);
	free(self);
}

static bool has_work(const struct worker *self)
{
	return self->picture_is_new ||
	       (self->has_picture && (self->repair_wanted || self->unplugged));
}

/* Called with the lock held. Returns whether the device has something to say. */
static bool await_work(struct worker *self, uint64_t due)
{
	struct pollfd fds[] = {
		{ .fd = self->call, .events = POLLIN },
		{ .fd = self->keeper.initialised ? self->keeper.display->fd : -1,
		  .events = POLLIN },
	};
	eventfd_t calls;

	do {
		const uint64_t wait =
			has_work(self) || self->leash.pulled ? 0 : due - MIN(due, monotonic_ns());
		const struct timespec timeout = { (time_t)(wait / NS_PER_S),
						  (long)(wait % NS_PER_S) };

		pthread_mutex_unlock(&self->lock);
		if (ppoll(fds, COUNT(fds), wait && due == NEVER ? NULL : &timeout, NULL) > 0 &&
		    fds[0].revents)
			eventfd_read(self->call, &calls);
		pthread_mutex_lock(&self->lock);
	} while (!has_work(self) && !self->leash.pulled && !fds[1].revents && monotonic_ns() < due);
	return fds[1].revents != 0;
}

static void leave_press(void *context, const char *name)
{
	struct worker *self = context;

	pthread_mutex_lock(&self->lock);
	if (self->keys.count < PRESSES_MAX)
		self->keys.presses[self->keys.count++] = name;
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->bell, 1);
}

/* At once, since the frame that is being sent may outlast the wait before a repeat. */
static void let_go(void *context)
{
	struct worker *self = context;

	pthread_mutex_lock(&self->lock);
	self->keys.held = NULL;
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->bell, 1);
}

static void *work(void *context)
{
	struct worker *self = context;
	uint64_t due = NEVER;
	bool left_behind;

	pthread_mutex_lock(&self->lock);
	for (bool heard = await_work(self, due); !self->leash.pulled;
	     heard = await_work(self, due)) {
		const struct keeper_job job = { self->picture, self->lit, self->repair_wanted,
						heard };
		const bool unplugged = self->unplugged;
		const uint64_t now = self->working_since = monotonic_ns();

		memcpy(self->picture, self->mailbox, self->keeper.display->picture_size);
		self->picture_is_new = self->repair_wanted = self->unplugged = false;
		pthread_mutex_unlock(&self->lock);
		if (unplugged)
			keeper_lose(&self->keeper, now);
		due = keeper_run(&self->keeper, &job, now);
		pthread_mutex_lock(&self->lock);
		self->working_since = 0;
		self->starting = keeper_is_starting(&self->keeper);
		self->health = self->keeper.outage.health;
		if (self->keys.held != self->keeper.display->keypad.held)
			eventfd_write(self->bell, 1);
		self->keys.held = self->keeper.display->keypad.held;
		pthread_cond_signal(&self->rest);
	}
	left_behind = self->leash.dropped;
	pthread_mutex_unlock(&self->lock);
	if (left_behind)
		destroy(self);
	return NULL;
}

/* The loop's side */

static void on_node_gone(void *context)
{
	struct worker *self = context;

	node_watch_free(self->node_watch);
	self->node_watch = NULL;
	pthread_mutex_lock(&self->lock);
	self->unplugged = true;
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->call, 1);
}

static void deliver_news(struct worker *self)
{
	char device[DEVICE_PATH_SIZE];
	struct news news;

	pthread_mutex_lock(&self->lock);
	news = self->news;
	self->news.count = 0;
	memcpy(device, self->device, sizeof device);
	pthread_mutex_unlock(&self->lock);
	if (!self->node_watch)
		self->node_watch = node_watch_new(self->host->base, device, on_node_gone, self);
	for (int i = 0; i < news.count; i++)
		self->host->report(self->host, news.kinds[i], &news.texts[i]);
}

static void on_bell(evutil_socket_t fd, short what, void *context)
{
	struct worker *self = context;
	struct keys keys;
	eventfd_t rings;

	(void)what;
	eventfd_read(fd, &rings);
	deliver_news(self);
	pthread_mutex_lock(&self->lock);
	keys = self->keys;
	self->keys.count = 0;
	pthread_mutex_unlock(&self->lock);
	for (int i = 0; i < keys.count; i++)
		self->host->key(self->host, keys.presses[i]);
	if (keys.held != self->held_seen)
		repeater_repeat(self->repeater, keys.held);
	self->held_seen = keys.held;
}

static void show(struct driver *driver, const struct frame *frame)
{
	struct worker *self = worker_of(driver);
	const struct display *display = self->keeper.display;

	glass_update(driver->glass, frame);
	pthread_mutex_lock(&self->lock);
	display->ops->paint(display, driver->glass, &self->levels, self->mailbox);
	self->lit = frame->backlight;
	self->has_picture = self->picture_is_new = true;
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->call, 1);
}

static void repair(struct driver *driver)
{
	struct worker *self = worker_of(driver);

	pthread_mutex_lock(&self->lock);
	self->repair_wanted = true;
	pthread_mutex_unlock(&self->lock);
	eventfd_write(self->call, 1);
}

static void get_health(struct driver *driver, struct driver_health *health)
{
	struct worker *self = worker_of(driver);
	const unsigned int steps = self->leash.steps;

	pthread_mutex_lock(&self->lock);
	*health = self->health;
	if (self->steps_seen != steps)
		self->moved_at = monotonic_ns();
	self->steps_seen = steps;
	if (self->working_since)
		health->stuck_ms =
			(monotonic_ns() - MAX(self->working_since, self->moved_at)) / NS_PER_MS;
	pthread_mutex_unlock(&self->lock);
}

/* Called with the lock held. False if the thread still works after `ns`. */
static bool await_rest(struct worker *self, uint64_t ns)
{
	struct timespec deadline;

	clock_gettime(CLOCK_REALTIME, &deadline);
	ns += (uint64_t)deadline.tv_nsec;
	deadline.tv_sec += (time_t)(ns / NS_PER_S);
	deadline.tv_nsec = (long)(ns % NS_PER_S);
	while (self->working_since || ((has_work(self) || self->starting) && !self->leash.pulled)) {
		if (pthread_cond_timedwait(&self->rest, &self->lock, &deadline) == ETIMEDOUT)
			break;
	}
	return !self->working_since;
}

static void finish(struct driver *driver)
{
	struct worker *self = worker_of(driver);

	pthread_mutex_lock(&self->lock);
	await_rest(self, FINISH_NS);
	pthread_mutex_unlock(&self->lock);
}

/* False if the thread hangs in the kernel. It then destroys `self` when it gets out. */
static bool stop_thread(struct worker *self)
{
	const pthread_t thread = self->thread;
	bool stopped;

	pthread_mutex_lock(&self->lock);
	self->leash.pulled = true;
	eventfd_write(self->call, 1);
	stopped = await_rest(self, STOP_NS);
	self->leash.dropped = !stopped;
	pthread_mutex_unlock(&self->lock);
	if (stopped)
		pthread_join(thread, NULL);
	else
		pthread_detach(thread);
	return stopped;
}

static void close_driver(struct driver *driver)
{
	struct worker *self = worker_of(driver);

	if (self->bell_event)
		event_free(self->bell_event);
	node_watch_free(self->node_watch);
	repeater_free(self->repeater);
	glass_free(driver->glass);
	if (!self->has_thread || stop_thread(self))
		destroy(self);
}

static bool allocate(struct worker *self, const struct worker_plan *plan)
{
	struct display *display = plan->create(plan->options, &self->leash);

	self->keeper = (struct keeper){ .display = display, .report = leave_news };
	pthread_mutex_init(&self->lock, NULL);
	pthread_cond_init(&self->rest, NULL);
	self->bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	self->call = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (!display || self->bell < 0 || self->call < 0)
		return false;
	display->keypad =
		(struct keypad){ .press = leave_press, .let_go = let_go, .context = self };
	self->bell_event =
		event_new(self->host->base, self->bell, EV_READ | EV_PERSIST, on_bell, self);
	self->repeater = repeater_new(self->host);
	self->driver.glass = glass_new(plan->glass);
	self->picture = malloc(display->picture_size);
	self->mailbox = malloc(display->picture_size);
	return self->bell_event && self->repeater && self->driver.glass && self->picture &&
	       self->mailbox && event_add(self->bell_event, NULL) == 0;
}

/* Signals are the loop's business, so the thread starts with all of them blocked. */
static bool start_thread(struct worker *self)
{
	pthread_attr_t attributes;
	sigset_t all, before;

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	errno = pthread_create(&self->thread, &attributes, work, self);
	self->has_thread = errno == 0;
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return self->has_thread;
}

static bool start(struct worker *self, const struct worker_plan *plan, bool lit,
		  struct error *error)
{
	if (allocate(self, plan)) {
		if (!keeper_start(&self->keeper, lit, monotonic_ns(), error))
			return false;
		memcpy(self->driver.device, self->keeper.display->device, DEVICE_PATH_SIZE);
		memcpy(self->device, self->driver.device, DEVICE_PATH_SIZE);
		if (start_thread(self))
			return true;
	}
	return error_set(error, ERROR_DEVICE, NULL, "cannot start: %s", strerror(errno));
}

struct driver *worker_open(const struct worker_plan *plan, bool lit, struct driver_host *host,
			   struct error *error)
{
	static const struct driver_ops ops = {
		.close = close_driver,
		.show = show,
		.finish = finish,
		.repair = repair,
		.health = get_health,
	};
	struct worker *self = calloc(1, sizeof *self);

	if (!self) {
		error_set(error, ERROR_DEVICE, NULL, "out of memory");
		return NULL;
	}
	self->driver.ops = &ops;
	self->driver.usual_group = plan->group;
	self->driver.simulated = !plan->group;
	self->host = host;
	self->levels = plan->levels;
	if (plan->levels.on != NO_LEVEL || plan->levels.contrast != NO_LEVEL)
		self->driver.levels = &self->levels;
	if (!start(self, plan, lit, error)) {
		close_driver(&self->driver);
		return NULL;
	}
	deliver_news(self);
	return &self->driver;
}
