/* Where a UPS is asked: "NAME@HOST:PORT", as NUT writes it. The name apcupsd means that program. */
#pragma once

#include "tools/base/phrase.h"

struct ups_address {
	char name[64], host[PHRASE_SIZE];
	int port;
	bool is_apcupsd;
};

/* The host and the port may be left out. False if it is no such address. */
bool ups_address_parse(const char *text, struct ups_address *address);
