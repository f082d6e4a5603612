/* What systemd is told: the panel's state, and that all threads are alive. */
#pragma once

#include "daemon/server.h"

/* Says that the daemon is ready, after a start or a reload. `remark` joins the status. */
void service_ready(struct server *server, const char *remark);
void service_reloading(void);
void service_stopping(void);
