/*
 * Tells when a device's node is removed. That is the only sign of an unplugged device while nothing
 * is sent to it, and the kernel cannot finish removing an I2C adapter until we have closed it.
 */
#pragma once

struct event_base;
struct node_watch;

/* NULL if the node cannot be watched. `gone` may free the watch. */
struct node_watch *node_watch_new(struct event_base *base, const char *path,
				  void (*gone)(void *context), void *context);
void node_watch_free(struct node_watch *watch); /* NULL is allowed */
