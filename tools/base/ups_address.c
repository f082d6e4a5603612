#include "tools/base/ups_address.h"

#include <stdlib.h>
#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

enum { NUT_PORT = 3493, APCUPSD_PORT = 3551 };

/* An IPv6 address stands in brackets. Returns what follows the host, or NULL. */
static const char *parse_host(const char *text, struct ups_address *address)
{
	const bool bracketed = *text == '[';
	const char *host = text + bracketed;
	const size_t size = strspn(host, bracketed ? NAME_LETTERS ":%" : NAME_LETTERS);

	if (size == 0 || size >= sizeof address->host || (bracketed && host[size] != ']'))
		return NULL;
	phrase_keep(address->host, size + 1, host);
	return host + size + bracketed;
}

bool ups_address_parse(const char *text, struct ups_address *address)
{
	const size_t size = strspn(text, NAME_LETTERS);
	const char *rest = text + size;
	long port = 0;

	*address = (struct ups_address){ .host = "localhost" };
	if (size == 0 || size >= sizeof address->name)
		return false;
	phrase_keep(address->name, size + 1, text);
	if (*rest == '@')
		rest = parse_host(rest + 1, address);
	if (rest && *rest == ':') {
		char *end;

		port = strtol(rest + 1, &end, 10);
		rest = port >= 1 && port <= UINT16_MAX ? end : NULL;
	}
	/* NUT too may have a UPS of that name. */
	address->is_apcupsd = !strcmp(address->name, "apcupsd") && port != NUT_PORT;
	address->port = address->is_apcupsd ? APCUPSD_PORT : NUT_PORT;
	if (rest && port)
		address->port = (int)port;
	return rest && !*rest;
}
