/* A queue of values for one register of an I2C chip, sent in transfers of a good length. */
#pragma once

#include "drivers/ports/i2c/i2c.h"
#include "drivers/worker/leash.h"

/* A transfer lasts under 4 ms at 100 kHz, which leaves the bus to other chips in between. */
enum { LINK_QUEUE = 40, NO_REGISTER = -1 };

struct i2c_link {
	struct i2c_port *port;
	struct clock *clock;
	struct leash *leash;
	int reg;	  /* where the queued values go, or NO_REGISTER */
	int cause;	  /* the errno value of the first failure; nothing is sent after it */
	uint64_t byte_ns; /* the least time that a byte takes on the wire */
	struct bus_rate rate;
	size_t count;
	uint8_t queue[LINK_QUEUE];
};

void link_put(struct i2c_link *link, uint8_t value);
void link_flush(struct i2c_link *link);
/* These three flush first. */
void link_write(struct i2c_link *link, int reg, uint8_t value);
int link_read(struct i2c_link *link, int reg); /* -1 on failure */
/* Sets `rate` and byte_ns. Unless `khz` or the adapter gives it, `harmless` is sent many times. */
void link_learn_rate(struct i2c_link *link, int khz, uint8_t harmless);
