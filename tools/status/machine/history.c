#include "tools/status/machine/history.h"

struct history *history_of(struct histories *histories, const char *key)
{
	static struct history without_memory;
	struct history *found = NULL;

	FOR_EACH(struct history, history, histories->list)
		found = strncmp(history->key, key, sizeof history->key - 4) ? found : history;
	if (!found && !(found = APPEND(histories->list)))
		return memset(&without_memory, 0, sizeof without_memory);
	KEEP(found->key, key);
	found->in_use = true;
	return found;
}

void history_age(struct histories *histories)
{
	int kept = 0;

	FOR_EACH(struct history, history, histories->list) {
		if (!history->in_use)
			continue;
		history->in_use = false;
		history->seen_before = true;
		histories->list.items[kept++] = *history;
	}
	histories->list.count = kept;
}
