/* Lists the nodes below a node without recursion, in time proportional to their number. */
#ifndef MODEL_WALK_H
#define MODEL_WALK_H

#include "model/graph.h"

typedef struct {
    int *node; /* the last walk's result: each node once, after its arguments */
    int *visit, *stack, *next;
    int visits;
} Walk;

/* For a graph of at most this many nodes. Returns false if the arena has failed. */
bool walk_create(Arena *arena, int nodes, Walk *walk);

/* Returns the number of nodes listed, the root last. Below the root, a node with closed[node] set is listed but not
 * entered; `closed` may be NULL. */
int walk_below(Walk *walk, const Graph *graph, int root, const bool *closed);

/* Sets reached[a] for every node a below one that has it set. */
void walk_spread(const Graph *graph, bool *reached);

#endif
