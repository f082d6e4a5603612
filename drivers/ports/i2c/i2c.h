/* The I2C port: one chip on one adapter, through i2c-dev or the mock. Failures set errno. */
#pragma once

#include "drivers/driver.h"

struct i2c_port {
	/* Also locks the address. Called again, it selects another and keeps both locks. */
	bool (*open)(struct i2c_port *port, const char *device, int address, struct error *error);
	/* Unless `for_good`, it may keep what the next `open` might be denied. */
	void (*close)(struct i2c_port *port, bool for_good);
	/* One transfer. EOPNOTSUPP means that it was too long, and that nothing was sent. */
	int (*write)(struct i2c_port *port, const uint8_t *bytes, size_t count);
	/* Returns one byte, from register `reg` unless that is negative. */
	int (*read)(struct i2c_port *port, int reg);
	/* Set by `open`. */
	size_t longest;	    /* write that the adapter claims to take */
	uint32_t stated_hz; /* 0 if it does not say */
};

#define I2C_ADAPTERS "/sys/bus/i2c/devices"

/* `adapters` is that folder. Released with free(), once closed for good. */
struct i2c_port *i2c_dev_port_new(const char *adapters);
