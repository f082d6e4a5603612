/* What counts as wrong with a machine. */
#pragma once

#include "tools/status/alerts/alerts.h"
#include "tools/status/machine/machine.h"

/* The kind of alert that this is, or could be a slip for; or NULL. */
const char *causes_kind_near(const char *word);
/* After each look at everything. */
void causes_judge(struct alerts *alerts, struct machine *machine, uint64_t now);
