#include "drivers/worker/node_watch.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "drivers/driver.h"

struct node_watch {
	int fd;
	struct event *readable;
	char path[DEVICE_PATH_SIZE];
	ino_t inode;
	void (*gone)(void *context);
	void *context;
};

/* A node that is held open is not deleted: it only loses its name, which is an attribute. */
static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct node_watch *watch = context;
	char ignored[256];
	struct stat node;

	(void)what;
	while (read(fd, ignored, sizeof ignored) > 0)
		continue;
	if (stat(watch->path, &node) < 0 || node.st_nlink == 0 || node.st_ino != watch->inode)
		watch->gone(watch->context);
}

struct node_watch *node_watch_new(struct event_base *base, const char *path,
				  void (*gone)(void *context), void *context)
{
	struct stat node;
	struct node_watch *watch = stat(path, &node) == 0 ? malloc(sizeof *watch) : NULL;

	if (!watch)
		return NULL;
	*watch = (struct node_watch){ .fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK),
				      .inode = node.st_ino,
				      .gone = gone,
				      .context = context };
	snprintf(watch->path, sizeof watch->path, "%s", path);
	if (inotify_add_watch(watch->fd, path, IN_ATTRIB | IN_DELETE_SELF) >= 0)
		watch->readable =
			event_new(base, watch->fd, EV_READ | EV_PERSIST, on_readable, watch);
	if (watch->readable && event_add(watch->readable, NULL) == 0)
		return watch;
	node_watch_free(watch);
	return NULL;
}

void node_watch_free(struct node_watch *watch)
{
	if (!watch)
		return;
	if (watch->readable)
		event_free(watch->readable);
	if (watch->fd >= 0)
		close(watch->fd);
	free(watch);
}
