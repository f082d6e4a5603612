/* What the control socket tells: for people, as JSON, and as a picture. */
#pragma once

#include <event2/buffer.h>

#include "daemon/control/pins.h"

void report_status(struct evbuffer *out, const struct pins *pins, bool json);
void report_screens(struct evbuffer *out, const struct pins *pins, bool json);
void report_glass(struct evbuffer *out, const struct frame *view, bool svg);
