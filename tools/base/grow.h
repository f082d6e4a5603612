/* An array on the heap that is filled one item at a time. */
#pragma once

#include <stdlib.h>
#include <string.h>

/* All zero at first. Setting `count` to 0 empties it, and free(items) releases it. */
#define ARRAY_OF(type)           \
	struct {                 \
		type *items;     \
		int count, room; \
	}

/* A new item of zeros at the end, or NULL if memory ran out. The others may move. */
#define APPEND(array) \
	grow_by_one(&(array).items, &(array).count, &(array).room, sizeof *(array).items)

/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot have them */
#define FOR_EACH(type, each, array) \
	for (type *each = (array).items; each && each < (array).items + (array).count; each++)
/* NOLINTEND(bugprone-macro-parentheses) */

void *grow_by_one(void *items_pointer, int *count, int *room, size_t size);
