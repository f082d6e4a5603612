/* Who has asked for which key. A `list` is a client's keys, or those of one of its screens. */
#pragma once

#include "protocol/client.h"

enum claim_result { CLAIM_GRANTED, CLAIM_CONFLICT, CLAIM_REFUSED /* the error was sent */ };

/* Claims stack. A screen's keys never conflict. */
enum claim_result claims_add(struct client *client, struct claim_list *list, const char *key,
			     bool exclusive);
/* Takes one claim back. False if there was none. */
bool claims_remove(struct client *client, struct claim_list *list, const char *key);
void claims_clear(struct client *client, struct claim_list *list);
bool claims_include(struct client *client, const struct claim_list *list, const char *key);
/* NULL if no one holds it exclusively. */
struct client *claims_exclusive_holder(struct model *model, const char *key);
