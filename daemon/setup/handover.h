/* Gets the display from the servers that may have it, and gives it to the new one at the end. */
#pragma once

#include <limits.h>

#include "daemon/setup/dialogue.h"
#include "daemon/setup/services.h"

struct handover {
	struct dialogue *dialogue;
	const char *root;
	char path[PATH_MAX + 1];       /* of the file; one that is too long stays too long */
	char unit[UNIT_NAME_SIZE];     /* that reads it, or "" */
	bool is_instance;	       /* the file is one for lcdmuxd@.service */
	struct units running, stopped; /* at the start, and by us */
};

/* `root` and `path` are as for setup_run(). */
void handover_init(struct handover *handover, struct dialogue *dialogue, const char *root,
		   const char *path);
/* Whether the file would take the place of an /etc/LCDd.conf. */
bool handover_hides_lcdds_file(const struct handover *handover);
/* Whether another display's file has that TCP port. */
bool handover_port_is_taken(const struct handover *handover, int port);
/* The one that the file has now, or else the first that is free. */
int handover_usual_port(const struct handover *handover);
/* Names every server that runs, and offers to stop each service. */
void handover_make_way(struct handover *handover);
/* Once the file is written. `port` is its Port, or "". */
void handover_offer_start(struct handover *handover, const char *port);
/* Starts what was stopped and does not run yet, also after Ctrl-C. */
void handover_give_back(struct handover *handover);
