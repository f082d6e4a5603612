#include "protocol/roster.h"

#include <stddef.h>

/* A parent outweighs its children. Weights that look random keep the tree shallow. */
static uint64_t weight(const struct roster_node *node)
{
	uint64_t mixed = node->rank * UINT64_C(0x9e3779b97f4a7c15);

	mixed = (mixed ^ mixed >> 32) * UINT64_C(0xd6e8feb86659fd93);
	return mixed ^ mixed >> 32;
}

void roster_add(struct roster_node **root, struct roster_node *node)
{
	struct roster_node **ends[2] = { &node->sides[0], &node->sides[1] };
	struct roster_node *rest;

	while (*root && weight(*root) > weight(node))
		root = &(*root)->sides[node->rank > (*root)->rank];
	rest = *root;
	*root = node;
	while (rest) {
		const int side = rest->rank > node->rank;

		*ends[side] = rest;
		ends[side] = &rest->sides[!side];
		rest = rest->sides[!side];
	}
	*ends[0] = *ends[1] = NULL;
}

void roster_remove(struct roster_node **root, struct roster_node *node)
{
	struct roster_node *orphans[2] = { node->sides[0], node->sides[1] };

	while (*root != node)
		root = &(*root)->sides[node->rank > (*root)->rank];
	while (orphans[0] && orphans[1]) {
		const int side = weight(orphans[1]) > weight(orphans[0]);

		*root = orphans[side];
		root = &orphans[side]->sides[!side];
		orphans[side] = *root;
	}
	*root = orphans[0] ? orphans[0] : orphans[1];
}

static struct roster_node *nearest(struct roster_node *node, uint64_t rank, int side)
{
	struct roster_node *best = NULL;

	for (; node && node->rank != rank; node = node->sides[rank > node->rank]) {
		if ((node->rank > rank) == side)
			best = node;
	}
	return node ? node : best;
}

struct roster_node *roster_from(struct roster_node *root, uint64_t rank)
{
	return nearest(root, rank, 1);
}

struct roster_node *roster_up_to(struct roster_node *root, uint64_t rank)
{
	return nearest(root, rank, 0);
}
