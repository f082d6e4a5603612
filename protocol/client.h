/* One client: what it owns, what that may cost, and the way back to it. */
#pragma once

#include <sys/queue.h>

#include "protocol/index.h"
#include "protocol/limits.h"
#include "protocol/text.h"
#include "util.h"

struct model;

/* A setting that may be left to the next in line. The numbers are a checkbox's. */
enum level { LEVEL_OFF, LEVEL_ON, LEVEL_OPEN };

struct light {
	enum level level;
	bool blink, flash;
	bool asked; /* for light, by a change that the scheduler has yet to see */
};

static inline bool light_is_wanted(struct light light)
{
	return light.level == LEVEL_ON || light.blink || light.flash;
}

enum message {
	MESSAGE_REPLY,
	MESSAGE_EVENT,	    /* key, menuevent, resize */
	MESSAGE_VISIBILITY, /* listen, ignore */
	MESSAGE_KINDS
};

/* The things that are counted for each client. */
enum holding { HOLDING_SCREEN, HOLDING_WIDGET, HOLDING_MENU_ITEM, HOLDING_KEY, HOLDING_KINDS };

LIST_HEAD(claim_list, claim);

struct client {
	struct model *model;
	/* Gets one whole line, with its LF. NULL for the server's own client. */
	void (*send)(struct client *client, enum message kind, const char *line, size_t size);
	bool greeted, leaving, unasked;
	bool follows_size; /* it is among the model's followers */
	LIST_ENTRY(client) among_followers;
	struct text *name;
	struct light light;
	struct index index; /* its screens, widgets, menu items and keys */
	LIST_HEAD(, screen) screens;
	struct claim_list keys;
	struct menu_item *menu;
	uint32_t holdings[HOLDING_KINDS];
	size_t text_bytes;
};

void client_init(struct client *client, struct model *model,
		 void (*send)(struct client *, enum message, const char *, size_t));
/* Whether it is told when the display gets another size. */
void client_follow_size(struct client *client, bool follow);
/* Removes all that it had. */
void client_release(struct client *client);

/* No word that a line echoes can end that line: control bytes become '?'. */
void client_send(struct client *client, enum message kind, const char *format, ...) PRINTF_LIKE(3);
void client_success(struct client *client);
/* Sends "huh? ...". Returns false. */
bool client_error(struct client *client, const char *format, ...) PRINTF_LIKE(2);
/* How many bytes of a word to echo, for "%.*s". Never cuts a UTF-8 character in two. */
int echo_size(const char *word);

/*
 * Zeroed memory for a struct of `size` whose last member, at `id_offset`, takes a copy of `id`.
 * Past a limit this and the next two send the error, change nothing and return NULL or false.
 */
void *client_hold(struct client *client, enum holding kind, size_t size, size_t id_offset,
		  const char *id);
/* Replaces `count` (one or two) adjacent texts, all or none. A NULL value clears its text. */
bool client_set_texts(struct client *client, struct text **texts, const char *const *values,
		      int count);
bool client_set_text(struct client *client, struct text **text, const char *value);
/* Costs as much memory as a copy, but no time. */
bool client_share_text(struct client *client, struct text **empty, struct text *text);
/* For what the user has typed: the client sent no command, so it is sent no error. */
bool client_set_text_unasked(struct client *client, struct text **text, const char *value);
void client_drop(struct client *client, enum holding kind, void *thing, size_t size,
		 const char *id);

/* Applies on, off, toggle, blink or flash. False for another word. */
bool light_apply(struct light *light, const char *word);
