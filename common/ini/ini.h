/* A configuration file as a list of entries, however it was saved, typed or pasted. */
#pragma once

#include "common/ini/schema.h"
#include "util.h"

struct entry {
	char *section, *key, *value; /* one allocation, which begins at `section` */
	int line;		     /* 0 for a flag */
	const char *flag;
	bool mentioned; /* in a complaint */
};

struct ini {
	const struct schema *schema;
	/* Gets every problem, as one line that begins with FILE:LINE or the flag. */
	void (*complain)(void *context, bool fatal, const char *text);
	void *context;
	/* Optional: the file's name for a section of the schema, or NULL if it is not in use. */
	const char *(*name_in_use)(const struct ini *ini, const char *kind);
	const char *path;
	struct entry *entries;
	int count, room;
	bool failed;
};

/* Adds the entries of the file at ini->path. */
void ini_read(struct ini *ini);
/* The same from memory. ini->path then only names it in complaints. */
void ini_read_text(struct ini *ini, const char *text);
void ini_add(struct ini *ini, const char *section, const char *key, const char *value, int line,
	     const char *flag);
void ini_release(struct ini *ini);
/* The next entry after `after`, which may be NULL. A NULL `key` is any. Case is ignored. */
const struct entry *ini_next(const struct ini *ini, const char *section, const char *key,
			     const struct entry *after);
/* `where` may be NULL. Returns false. */
bool ini_complain(struct ini *ini, bool fatal, const struct entry *where, const char *format, ...)
	PRINTF_LIKE(4);
