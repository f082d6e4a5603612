/*
 * The program without its socket. It hears the server's lines, is told the time in milliseconds,
 * and leaves its commands in `out`, a batch at a time.
 */
#pragma once

#include "tools/client/client.h"
#include "tools/status/alerts/alerts.h"
#include "tools/status/machine/manager.h"
#include "tools/status/mirror.h"

enum phase { PHASE_APART, PHASE_GREETING, PHASE_ASKING, PHASE_SERVING };

struct status {
	struct evbuffer *out;

	enum phase phase;
	struct greeting panel;
	struct evbuffer *queue; /* commands for later batches */
	uint64_t sent_at;	/* of the batch that is not answered yet, or NEVER */
	char showing[32];	/* the id of our screen, or "" */
	bool stale, resized, has_keys, offered[POWER_ACTIONS];
	int refusals;
	uint64_t look_at, survey_at; /* at what changes by the second; at everything */
	struct mirror rotation, urgent;
	struct mirror_page urgent_page;
	struct alerts alerts;
	struct machine machine;
	struct mirror_page pages[PAGES_MAX];
};

/* NULL if memory ran out. */
struct status *status_new(const struct config *config);
void status_free(struct status *status);
/* Each forgets what the last server had. */
void status_connected(struct status *status, uint64_t now);
void status_disconnected(struct status *status);
/* False if the line should have been a greeting, and is none. */
bool status_hear(struct status *status, const char *line, uint64_t now);
/* Does what is due. Returns when to call again. */
uint64_t status_run(struct status *status, uint64_t now);
/* Whether the server's next line is worth waking for. Otherwise the next run is soon enough. */
bool status_is_listening(const struct status *status);
/* Whether the server has left a batch unanswered for too long. */
bool status_is_ignored(const struct status *status, uint64_t now);
