/*
 * lcdmux-status on a made-up machine, in simulated time. A program that uses it is linked with
 * HOST_WRAPS. Each host_new() ends the last.
 */
#pragma once

#include "tools/status/status.h"

extern struct host {
	struct config config;
	struct status *status; /* NULL if the file had a mistake */
	uint64_t now, due;
	int runs;
	char complaints[4096];
	char log[1 << 16];  /* a line for each; what does not fit is dropped */
	char sent[1 << 17]; /* since it was last emptied */
} host;

/* An empty tree, with no addresses. The format gives lcdmux-status.conf. */
void host_new(const char *format, ...);
/* Pairs of a path in the tree and its text. */
#define HOST_FILES(...) host_write((const char *const[]){ __VA_ARGS__, NULL })
void host_write(const char *const *pairs);
/* A symbolic link in the tree; its target need not exist. */
void host_symlink(const char *path, const char *target);
/* A file, or a folder with all that is in it. */
void host_remove(const char *path);
/* The mapping dm-NUMBER of LVM, on the devices of sys/block that `lower` names between blanks. */
void host_mapping(int number, const char *name, const char *lower);
/* Adds a line to mountinfo. `space` is its blocks of 1 MiB: all, free, free to users; or "hangs",
 * "breaks" or "refuses".
 */
void host_mount(const char *path, const char *type, const char *source, const char *space);
void host_set_space(const char *path, const char *space);
/* It is made at the first call, as hardware with a cable. */
struct netdev *host_netdev(const char *name);
/* NULL takes all away. An IPv4 address is in a /24. */
void host_address(const char *interface, const char *address, bool running);
/* The collector's file on that topic, written so long ago. It needs host_fill(). */
void host_facts(const char *topic, int age_s, const char *facts);
/* A NAS with all that there can be. */
void host_fill(void);

/* Looks at everything, a second later, without a server. */
void host_look(void);
const char *host_value(const char *name, const char *argument);
/* What --list says cannot be watched. */
const char *host_gaps(void);
/* To a server that answers each batch at once. `info` is what it calls itself. */
void host_connect(int width, int height, const char *info);
void host_hear(const char *line);
void host_pass(uint64_t ms);
/* With a server, no screens and a full host_fill(), after the first look. `file` follows [status].
 */
void host_start_healthy(const char *file);
/* Empties `sent` first. */
bool host_alerts_after(uint64_t ms);
/* Within 8 s, and with that text in the log. NULL asks for a quiet display and log. */
void host_expect_alert(const char *text);
/* Children run in real time, while ours stands still. */
void host_await_value(const char *name, const char *argument, const char *wanted);
/* Until each has exited, but for those with "dead" in their path or command. */
void host_await_children(void);
void host_pass_with_children(int seconds);

#define SECONDS(count) ((count)*UINT64_C(1000))
#define MINUTES(count) (60 * SECONDS(count))
