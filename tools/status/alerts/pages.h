/* How alerts look. */
#pragma once

#include "tools/status/alerts/alerts.h"
#include "tools/status/machine/machine.h"
#include "tools/status/pager.h"

/* One page: the urgent ones take turns on it. */
void pages_draw_urgent(const struct alerts *alerts, const struct machine *machine,
		       struct pager *pager, uint64_t now);
/* A page for each, for the rotation. */
void pages_draw_all(const struct alerts *alerts, const struct machine *machine,
		    struct pager *pager);
