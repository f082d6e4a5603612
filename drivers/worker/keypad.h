/* Where a display leaves what its buttons do, on its own thread. The names must outlive it. */
#pragma once

#include "drivers/driver.h"

struct keypad {
	const char *held; /* the key that repeats, or NULL */
	void (*press)(void *context, const char *name);
	void (*let_go)(void *context); /* optional */
	void *context;
};

/* A button without a name does nothing. */
static inline void keypad_press(const struct keypad *keypad, const char *name)
{
	if (*name && keypad->press)
		keypad->press(keypad->context, name);
}

/* For a device that also says when a button is let go: then `name` is NULL. */
static inline void keypad_hold(struct keypad *keypad, const char *name)
{
	if (name && name != keypad->held)
		keypad_press(keypad, name);
	if (keypad->held && name != keypad->held && keypad->let_go)
		keypad->let_go(keypad->context);
	keypad->held = name && *name ? name : NULL;
}
