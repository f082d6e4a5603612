/* A real-world unit for each sample, on a made-up machine that has every kind of port. */
#pragma once

#include "tests/support/owner.h"

#define CONF SYSCONFDIR "/lcdmuxd.conf"
#define REPLIES(...) ((const struct reply[]){ __VA_ARGS__, { 0 } })
#define STOPS                        \
	{                            \
		"What now?", ">Stop" \
	}

struct offer {
	const char *sample;
	const char *next, *previous, *menu; /* the markings of the buttons that do that, or NULL */
	struct unit unit;
	struct reply knows[6]; /* beyond how to find it in the lists */
};

enum { OFFERS = 38 };

extern const struct offer offers[OFFERS];

const struct offer *offer_of(const char *sample);
/* A new machine, with that unit on the workbench. */
void catalogue_unpack(const struct unit *unit);
/* Chooses the sample in --setup. `more` comes before what the owner knows, and may be NULL. */
int catalogue_set_up(const struct offer *offer, const struct reply *more);
/*
 * After a power cut, runs a server on the file that was written. Its greeting, a full screen and
 * its goodbye must be readable, and the offer's buttons must do their jobs.
 */
void catalogue_assert_driven(const struct offer *offer);
/* Those three in turn. The setup must succeed. */
void catalogue_assert_settled(const struct offer *offer, const struct reply *replies);
