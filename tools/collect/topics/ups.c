/* NUT's files are closed to other users, since they hold passwords. Only addresses are passed on.
 */
#include "tools/base/ups_files.h"
#include "tools/collect/topics.h"

static void note(void *out, const char *address)
{
	FACT(out, "ups", address);
}

void collect_ups(FILE *out, const void *context)
{
	const struct collector *collector = context;

	ups_files_search(collector->root, note, out);
}
