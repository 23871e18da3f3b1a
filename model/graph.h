/* Expressions as a directed acyclic graph. A node is known by its number, which is larger than its arguments' numbers,
 * and equal expressions share one node. Constants are folded, and constant factors move into the weights of sums. */
#ifndef MODEL_GRAPH_H
#define MODEL_GRAPH_H

#include "base/arena.h"
#include "model/operation.h"

#include <stdint.h>

enum { NO_NODE = -1, GRAPH_MAX_ARGUMENTS = 100000000 };

typedef struct {
    Operation operation;
    int count;     /* of arguments */
    int first;     /* where they start in the graph's lists; for OP_VARIABLE, the variable */
    int first_use; /* the first node whose newest argument this is, or 0 */
    double number; /* a constant's value, a sum's constant term, or the exponent of OP_POWER */
} Node;

/* A zeroed Graph is empty and ready. After a failed allocation `arena.failed` stays set and every function below gives
 * NO_NODE, as it does for an argument that is NO_NODE; so callers check once, at the end. */
typedef struct {
    Arena arena;
    Node *node;
    int *argument;
    double *weight; /* beside each argument of a sum, which are ascending and distinct */
    int nodes, arguments;
    /* No sum has a sum as its argument, as in a finished model. Otherwise only short ones are merged into their
     * parents, which keeps a deeply nested sum linear in time. */
    bool flat;
    bool too_large; /* why `arena.failed` is set, if not for lack of memory */

    int node_capacity, argument_capacity, weight_capacity, term_capacity;
    struct GraphTerm *term; /* scratch for sums */
    struct GraphSlot *slot; /* the hash table */
    uint32_t slots, slots_used;
} Graph;

void graph_free(Graph *graph);

int graph_constant(Graph *graph, double value);
int graph_variable(Graph *graph, int variable);
/* constant + sum of weights[k] * nodes[k]; NULL weights are all 1. */
int graph_sum(Graph *graph, double constant, int count, const int *nodes, const double *weights);
/* scale * node + offset */
int graph_affine(Graph *graph, double scale, int node, double offset);
int graph_power(Graph *graph, int base, double exponent);
int graph_unary(Graph *graph, Operation operation, int argument);
int graph_binary(Graph *graph, Operation operation, int left, int right);
/* Not rewritten in ways that round differently, for use inside a jump: floor(x / 49) is not floor(x * (1 / 49)). */
int graph_exact_binary(Graph *graph, Operation operation, int left, int right);
/* Joins `count` nodes (at least one) in a balanced tree; overwrites `nodes`. */
int graph_reduce(Graph *graph, Operation operation, int count, int *nodes);
int graph_if(Graph *graph, int condition, int then, int otherwise);

/* Makes in `graph` the operation of `source`'s node on the arguments image[a]. The node is not a variable. */
int graph_copy_node(Graph *graph, const Graph *source, int node, const int *image);

static inline int graph_argument(const Graph *graph, int node, int position) {
    return graph->argument[graph->node[node].first + position];
}

/* A view of any node as constant + sum of weight[k] * node[k]. It may point to *node. */
typedef struct {
    int count;
    const int *node;
    const double *weight;
    double constant;
} Terms;

Terms graph_terms(const Graph *graph, const int *node);
/* Whether the node is a constant, a variable or a sum of variables. */
bool graph_is_affine(const Graph *graph, int node);

#endif
