/* The requests of the control socket, without the socket. */
#pragma once

#include "daemon/control/reports.h"

/* Rewrites `line`. Returns the error, or NULL with the answer in `out`. */
const char *request_run(struct pins *pins, char *line, struct evbuffer *out);
