/* Walks through recorded nodes in the file's order. It keeps the current node's box, and each warm start for as long
 * as a node that is still to come may need it. */
#ifndef CLI_NODE_WALK_H
#define CLI_NODE_WALK_H

#include "cli/node_file.h"

#include <pollard/solver.h>

typedef struct {
    const NodeFile *file;
    double *lower, *upper;
    long current; /* -1 before the first node */
    struct Visit *visits;
    long *path;
    pollard_warm_start **spares;
    long spare_count;
} NodeWalk;

/* False if memory runs out; destroy the walk either way. */
bool node_walk_create(NodeWalk *walk, const pollard_model *model, const NodeFile *file);
void node_walk_destroy(NodeWalk *walk);

/* Moves to the next node, and returns the warm start of its nearest ancestor that saved one, or NULL. */
const pollard_warm_start *node_walk_advance(NodeWalk *walk);
/* Saves the solver's state for the current node's descendants, if it has any. */
pollard_code node_walk_save(NodeWalk *walk, pollard_solver *solver);

#endif
