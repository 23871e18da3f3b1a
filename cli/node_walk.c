#include "cli/node_walk.h"

#include <stdlib.h>
#include <string.h>

typedef struct Visit {
    long depth;
    long last_descendant; /* in the file's order; the node itself if it is a leaf */
    double parent_lower, parent_upper;
    pollard_warm_start *saved;
    const pollard_warm_start *inherited;
} Visit;

bool node_walk_create(NodeWalk *walk, const pollard_model *model, const NodeFile *file) {
    const size_t variables = (size_t)pollard_model_variables(model);
    const size_t nodes = (size_t)file->count;
    *walk = (NodeWalk){.file = file,
                       .current = -1,
                       .lower = calloc(variables + 1, sizeof(double)),
                       .upper = calloc(variables + 1, sizeof(double)),
                       .visits = calloc(nodes + 1, sizeof(Visit)),
                       .path = calloc(nodes + 1, sizeof(long)),
                       .spares = calloc(nodes + 1, sizeof(pollard_warm_start *))};
    if (!walk->lower || !walk->upper || !walk->visits || !walk->path || !walk->spares) return false;
    memcpy(walk->lower, pollard_model_lower(model), variables * sizeof(double));
    memcpy(walk->upper, pollard_model_upper(model), variables * sizeof(double));
    for (long k = file->count - 1; k >= 0; k--) {
        Visit *visit = &walk->visits[k];
        const long parent = file->nodes[k].parent;
        if (visit->last_descendant < k) visit->last_descendant = k;
        if (parent >= 0 && walk->visits[parent].last_descendant < visit->last_descendant) {
            walk->visits[parent].last_descendant = visit->last_descendant;
        }
    }
    return true;
}

void node_walk_destroy(NodeWalk *walk) {
    for (long k = 0; k <= walk->current; k++) pollard_warm_start_free(walk->visits[k].saved);
    for (long k = 0; k < walk->spare_count; k++) pollard_warm_start_free(walk->spares[k]);
    free(walk->lower);
    free(walk->upper);
    free(walk->visits);
    free(walk->path);
    free(walk->spares);
}

static long depth_of(const NodeWalk *walk, long node) {
    return node < 0 ? 0 : walk->visits[node].depth;
}

static void enter(NodeWalk *walk, long position) {
    const RecordedNode *node = &walk->file->nodes[position];
    if (node->variable < 0) return;
    walk->visits[position].parent_lower = walk->lower[node->variable];
    walk->visits[position].parent_upper = walk->upper[node->variable];
    walk->lower[node->variable] = node->lower;
    walk->upper[node->variable] = node->upper;
}

static void leave(NodeWalk *walk, long position) {
    const int variable = walk->file->nodes[position].variable;
    if (variable < 0) return;
    walk->lower[variable] = walk->visits[position].parent_lower;
    walk->upper[variable] = walk->visits[position].parent_upper;
}

/* Up to the common ancestor, then down. */
static void move_box(NodeWalk *walk, long from, long to) {
    const RecordedNode *nodes = walk->file->nodes;
    long length = 0;
    while (from != to) {
        if (depth_of(walk, from) >= depth_of(walk, to)) {
            leave(walk, from);
            from = nodes[from].parent;
        } else {
            walk->path[length++] = to;
            to = nodes[to].parent;
        }
    }
    while (length > 0) enter(walk, walk->path[--length]);
}

/* Those of the current node and its ancestors, as far as their subtrees end here. */
static void recycle_warm_starts(NodeWalk *walk) {
    for (long k = walk->current; k >= 0 && walk->visits[k].last_descendant == walk->current;
         k = walk->file->nodes[k].parent) {
        if (walk->visits[k].saved) walk->spares[walk->spare_count++] = walk->visits[k].saved;
        walk->visits[k].saved = NULL;
    }
}

const pollard_warm_start *node_walk_advance(NodeWalk *walk) {
    recycle_warm_starts(walk);
    const long next = walk->current + 1;
    const long parent = walk->file->nodes[next].parent;
    Visit *visit = &walk->visits[next];
    visit->depth = depth_of(walk, parent) + 1;
    if (parent >= 0) {
        const Visit *above = &walk->visits[parent];
        visit->inherited = above->saved ? above->saved : above->inherited;
    }
    move_box(walk, walk->current, next);
    walk->current = next;
    return visit->inherited;
}

pollard_code node_walk_save(NodeWalk *walk, pollard_solver *solver) {
    Visit *visit = &walk->visits[walk->current];
    if (visit->last_descendant == walk->current) return POLLARD_OK;
    if (walk->spare_count > 0) visit->saved = walk->spares[--walk->spare_count];
    return pollard_solver_save(solver, &visit->saved);
}
