/* Each UPS that NUT's or apcupsd's own files say is on this machine. Nothing is probed. */
#pragma once

#include "tools/base/phrase.h"

/* Calls `found` with each one's address. False if NUT's files are there, but closed to this user.
 */
bool ups_files_search(const char *root, void (*found)(void *context, const char *address),
		      void *context);
