#include "tools/base/grow.h"

void *grow_by_one(void *items_pointer, int *count, int *room, size_t size)
{
	char *items;

	memcpy(&items, items_pointer, sizeof items);
	if (*count == *room) {
		const int larger = *room + *room / 2 + 4;

		items = reallocarray(items, (size_t)larger, size);
		if (!items)
			return NULL;
		memcpy(items_pointer, &items, sizeof items);
		*room = larger;
	}
	return memset(items + (size_t)(*count)++ * size, 0, size);
}
