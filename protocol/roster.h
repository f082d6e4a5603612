/*
 * Every screen, in order of rank. A screen that changes class must find its place by age among
 * any number of others, so this is a balanced tree (a treap) and not a list.
 */
#pragma once

#include <stdint.h>

struct roster_node {
	struct roster_node *sides[2]; /* lower ranks, higher ranks */
	uint64_t rank;		      /* unique */
};

void roster_add(struct roster_node **root, struct roster_node *node);
void roster_remove(struct roster_node **root, struct roster_node *node);
/* The nearest node with a rank of at least, or at most, `rank`. NULL if there is none. */
struct roster_node *roster_from(struct roster_node *root, uint64_t rank);
struct roster_node *roster_up_to(struct roster_node *root, uint64_t rank);
