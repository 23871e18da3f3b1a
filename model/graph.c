#include "model/graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MERGED_SUM = 8, FIRST_TABLE_SIZE = 256, LONGEST_INSERTION_SORT = 32 };
/* The `number` of a binary node from graph_exact_binary. */
static const double EXACT = 1;

typedef struct GraphTerm {
    int node, order;
    double weight;
} GraphTerm;

typedef struct GraphSlot {
    uint32_t hash;
    int successor; /* of the node's number, so that 0 is an empty slot */
} GraphSlot;

void graph_free(Graph *graph) {
    arena_free(&graph->arena);
    *graph = (Graph){0};
}

static uint64_t bits_of(double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static uint64_t mix(uint64_t hash, uint64_t bits) {
    hash = (hash ^ bits) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32U);
}

static uint32_t hash_node(const Graph *graph, const Node *node) {
    uint64_t hash = mix(mix(1, node->operation), bits_of(node->number));
    if (node->operation == OP_VARIABLE) hash = mix(hash, (uint64_t)node->first);
    for (int k = node->first; k < node->first + node->count; k++) {
        hash = mix(mix(hash, (uint64_t)graph->argument[k]), bits_of(graph->weight[k]));
    }
    return (uint32_t)mix(hash, 0);
}

static bool same_node(const Graph *graph, const Node *a, const Node *b) {
    if (a->operation != b->operation || a->count != b->count || bits_of(a->number) != bits_of(b->number)) return false;
    if (a->operation == OP_VARIABLE) return a->first == b->first;
    for (int k = 0; k < a->count; k++) {
        if (graph->argument[a->first + k] != graph->argument[b->first + k]) return false;
        if (graph->weight[a->first + k] != graph->weight[b->first + k]) return false;
    }
    return true;
}

static bool grow_table(Graph *graph) {
    const uint32_t slots = graph->slots ? 2 * graph->slots : FIRST_TABLE_SIZE;
    GraphSlot *table = ARENA_NEW(&graph->arena, GraphSlot, slots);
    if (!table) return false;
    for (uint32_t old = 0; old < graph->slots; old++) {
        if (!graph->slot[old].successor) continue;
        uint32_t place = graph->slot[old].hash & (slots - 1);
        while (table[place].successor) place = (place + 1) & (slots - 1);
        table[place] = graph->slot[old];
    }
    arena_release(&graph->arena, graph->slot);
    graph->slot = table;
    graph->slots = slots;
    return true;
}

/* Makes room for one more node with `count` arguments. */
static bool reserve(Graph *graph, size_t count) {
    Arena *arena = &graph->arena;
    const size_t arguments = (size_t)graph->arguments + count;
    if (arguments > GRAPH_MAX_ARGUMENTS || graph->nodes >= GRAPH_MAX_ARGUMENTS) graph->too_large = arena->failed = true;
    return !arena->failed && ARENA_EXTEND(arena, graph->node, graph->node_capacity, graph->nodes + 1) &&
           ARENA_EXTEND(arena, graph->argument, graph->argument_capacity, arguments + 1) &&
           ARENA_EXTEND(arena, graph->weight, graph->weight_capacity, arguments + 1) &&
           (2 * graph->slots_used < graph->slots || grow_table(graph));
}

static int append(Graph *graph, Node node) {
    graph->node[graph->nodes] = node;
    graph->arguments += node.count;
    return graph->nodes++;
}

/* Finds or adds a node whose arguments were written past the end of the lists. Most nodes are the first to be made of
 * their newest argument, which remembers them; that spares them the hash table and its cache misses. */
static int intern(Graph *graph, Node node) {
    node.number += 0.0; /* no negative zero */
    int newest = NO_NODE;
    for (int k = node.first; k < node.first + node.count; k++)
        newest = graph->argument[k] > newest ? graph->argument[k] : newest;
    if (newest != NO_NODE) {
        int *first_use = &graph->node[newest].first_use;
        if (*first_use == 0) return *first_use = append(graph, node);
        if (same_node(graph, &node, &graph->node[*first_use])) return *first_use;
    }
    const uint32_t hash = hash_node(graph, &node);
    uint32_t place = hash & (graph->slots - 1);
    for (; graph->slot[place].successor; place = (place + 1) & (graph->slots - 1)) {
        const GraphSlot slot = graph->slot[place];
        if (slot.hash == hash && same_node(graph, &node, &graph->node[slot.successor - 1])) return slot.successor - 1;
    }
    graph->slot[place] = (GraphSlot){hash, graph->nodes + 1};
    graph->slots_used++;
    return append(graph, node);
}

static int make_node(Graph *graph, Operation operation, double number, int count, const int *arguments) {
    if (!reserve(graph, (size_t)count)) return NO_NODE;
    for (int k = 0; k < count; k++) {
        if (arguments[k] == NO_NODE) return NO_NODE;
        graph->argument[graph->arguments + k] = arguments[k];
        graph->weight[graph->arguments + k] = 1;
    }
    return intern(graph, (Node){.operation = operation, .count = count, .first = graph->arguments, .number = number});
}

int graph_constant(Graph *graph, double value) {
    return make_node(graph, OP_CONSTANT, value, 0, NULL);
}

int graph_variable(Graph *graph, int variable) {
    return reserve(graph, 0) ? intern(graph, (Node){.operation = OP_VARIABLE, .first = variable}) : NO_NODE;
}

Terms graph_terms(const Graph *graph, const int *node) {
    static const double one = 1;
    const Node *top = &graph->node[*node];
    if (top->operation != OP_SUM && top->operation != OP_CONSTANT) return (Terms){1, node, &one, 0};
    return (Terms){top->count, graph->argument + top->first, graph->weight + top->first, top->number};
}

bool graph_is_affine(const Graph *graph, int node) {
    const Terms terms = graph_terms(graph, &node);
    for (int k = 0; k < terms.count; k++) {
        if (graph->node[terms.node[k]].operation != OP_VARIABLE) return false;
    }
    return true;
}

static int compare_terms(const void *left, const void *right) {
    const GraphTerm *a = left;
    const GraphTerm *b = right;
    return a->node != b->node ? a->node - b->node : a->order - b->order;
}

static void sort_terms(GraphTerm *term, int count) {
    int sorted = 1;
    while (sorted < count && term[sorted - 1].node <= term[sorted].node) sorted++;
    if (count - sorted > LONGEST_INSERTION_SORT) {
        qsort(term, (size_t)count, sizeof *term, compare_terms);
        return;
    }
    for (; sorted < count; sorted++) {
        const GraphTerm moved = term[sorted];
        int place = sorted;
        for (; place > 0 && term[place - 1].node > moved.node; place--) term[place] = term[place - 1];
        term[place] = moved;
    }
}

/* Makes the sum of the first `count` scratch terms, adding up those of one node. */
static int make_sum(Graph *graph, double constant, int count) {
    if (!reserve(graph, (size_t)count)) return NO_NODE;
    sort_terms(graph->term, count);
    int *argument = graph->argument + graph->arguments;
    double *weight = graph->weight + graph->arguments;
    int kept = 0;
    for (int k = 0; k < count;) {
        argument[kept] = graph->term[k].node;
        weight[kept] = 0;
        for (; k < count && graph->term[k].node == argument[kept]; k++) weight[kept] += graph->term[k].weight;
        kept += weight[kept] != 0;
    }
    if (kept == 0) return graph_constant(graph, constant);
    if (kept == 1 && weight[0] == 1 && constant == 0) return argument[0];
    return intern(graph, (Node){.operation = OP_SUM, .count = kept, .first = graph->arguments, .number = constant});
}

int graph_sum(Graph *graph, double constant, int count, const int *nodes, const double *weights) {
    static const double one = 1;
    int used = 0;
    for (int k = 0; k < count; k++) {
        if (nodes[k] == NO_NODE) return NO_NODE;
        const double factor = weights ? weights[k] : 1;
        Terms terms = graph_terms(graph, &nodes[k]);
        if (!graph->flat && terms.count > LONGEST_MERGED_SUM) terms = (Terms){1, &nodes[k], &one, 0};
        const size_t needed = (size_t)used + (size_t)terms.count;
        if (needed > GRAPH_MAX_ARGUMENTS) graph->too_large = graph->arena.failed = true;
        if (graph->too_large || !ARENA_EXTEND(&graph->arena, graph->term, graph->term_capacity, needed)) return NO_NODE;
        constant += factor * terms.constant;
        for (int t = 0; t < terms.count; t++, used++) {
            graph->term[used] = (GraphTerm){terms.node[t], used, factor * terms.weight[t]};
        }
    }
    return make_sum(graph, constant, used);
}

int graph_affine(Graph *graph, double scale, int node, double offset) {
    return scale == 1 && offset == 0 ? node : graph_sum(graph, offset, 1, &node, &scale);
}

static bool is_constant(const Graph *graph, int node) {
    return graph->node[node].operation == OP_CONSTANT;
}

/* An undefined constant such as log 0 is not folded: it may sit in a branch that is never taken. */
static int make_unary(Graph *graph, Operation operation, double exponent, int argument) {
    if (argument != NO_NODE && is_constant(graph, argument)) {
        const double value = unary_value(operation, exponent, graph->node[argument].number);
        if (isfinite(value)) return graph_constant(graph, value);
    }
    return make_node(graph, operation, exponent, 1, &argument);
}

int graph_power(Graph *graph, int base, double exponent) {
    if (base == NO_NODE || exponent == 1) return base;
    return exponent == 0 ? graph_constant(graph, 1) : make_unary(graph, OP_POWER, exponent, base);
}

int graph_unary(Graph *graph, Operation operation, int argument) {
    return make_unary(graph, operation, 0, argument);
}

/* Takes the factor c out of a node c * e. */
static double take_factor(const Graph *graph, int *node) {
    const Node *top = &graph->node[*node];
    if (top->operation != OP_SUM || top->count != 1 || top->number != 0) return 1;
    *node = graph->argument[top->first];
    return graph->weight[top->first];
}

static int make_product(Graph *graph, int left, int right) {
    if (is_constant(graph, left)) return graph_affine(graph, graph->node[left].number, right, 0);
    if (is_constant(graph, right)) return graph_affine(graph, graph->node[right].number, left, 0);
    const double factor = take_factor(graph, &left) * take_factor(graph, &right);
    const int pair[] = {left < right ? left : right, left < right ? right : left};
    const int product = left == right ? graph_power(graph, left, 2) : make_node(graph, OP_PRODUCT, 0, 2, pair);
    return graph_affine(graph, factor, product, 0);
}

static int make_quotient(Graph *graph, int left, int right) {
    if (is_constant(graph, left) || is_constant(graph, right)) {
        return graph_binary(graph, OP_PRODUCT, left, graph_power(graph, right, -1));
    }
    const double factor = take_factor(graph, &left) / take_factor(graph, &right);
    return graph_affine(graph, factor, make_node(graph, OP_DIVIDE, 0, 2, (int[]){left, right}), 0);
}

/* The value of an operation on two constants, or NaN. */
static double folded_value(const Graph *graph, Operation operation, int left, int right) {
    if (!is_constant(graph, left) || !is_constant(graph, right)) return NAN;
    return binary_value(operation, graph->node[left].number, graph->node[right].number);
}

int graph_exact_binary(Graph *graph, Operation operation, int left, int right) {
    if (left == NO_NODE || right == NO_NODE) return NO_NODE;
    const double value = folded_value(graph, operation, left, right);
    return isfinite(value) ? graph_constant(graph, value) : make_node(graph, operation, EXACT, 2, (int[]){left, right});
}

int graph_binary(Graph *graph, Operation operation, int left, int right) {
    if (left == NO_NODE || right == NO_NODE) return NO_NODE;
    const double value = folded_value(graph, operation, left, right);
    if (isfinite(value)) return graph_constant(graph, value);
    if (operation == OP_PRODUCT) return make_product(graph, left, right);
    if (operation == OP_DIVIDE) return make_quotient(graph, left, right);
    if (operation == OP_GENERAL_POWER) {
        if (is_constant(graph, right)) return graph_power(graph, left, graph->node[right].number);
        if (is_constant(graph, left) && graph->node[left].number > 0) {
            return graph_unary(graph, OP_EXP, graph_affine(graph, log(graph->node[left].number), right, 0));
        }
    }
    if ((operation == OP_MIN || operation == OP_MAX) && left == right) return left;
    return make_node(graph, operation, 0, 2, (int[]){left, right});
}

int graph_reduce(Graph *graph, Operation operation, int count, int *nodes) {
    for (; count > 1; count = (count + 1) / 2) {
        for (int k = 0; k < count; k += 2) {
            nodes[k / 2] = k + 1 < count ? graph_binary(graph, operation, nodes[k], nodes[k + 1]) : nodes[k];
        }
    }
    return nodes[0];
}

int graph_if(Graph *graph, int condition, int then, int otherwise) {
    if (condition != NO_NODE && is_constant(graph, condition)) {
        return graph->node[condition].number != 0 ? then : otherwise;
    }
    return make_node(graph, OP_IF, 0, 3, (int[]){condition, then, otherwise});
}

static int copy_sum(Graph *graph, const Graph *source, const Node *sum, const int *image) {
    int few[LONGEST_MERGED_SUM];
    int *nodes = sum->count <= LONGEST_MERGED_SUM ? few : ARENA_NEW(&graph->arena, int, sum->count);
    if (!nodes) return NO_NODE;
    for (int k = 0; k < sum->count; k++) nodes[k] = image[source->argument[sum->first + k]];
    const int copy = graph_sum(graph, sum->number, sum->count, nodes, source->weight + sum->first);
    if (nodes != few) arena_release(&graph->arena, nodes);
    return copy;
}

int graph_copy_node(Graph *graph, const Graph *source, int node, const int *image) {
    const Node *top = &source->node[node];
    const int *argument = source->argument + top->first;
    switch (top->operation) {
    case OP_CONSTANT: return graph_constant(graph, top->number);
    case OP_SUM: return copy_sum(graph, source, top, image);
    case OP_IF: return graph_if(graph, image[argument[0]], image[argument[1]], image[argument[2]]);
    default: break;
    }
    if (operation_is_unary(top->operation)) return make_unary(graph, top->operation, top->number, image[argument[0]]);
    return (top->number == EXACT ? graph_exact_binary : graph_binary)(graph, top->operation, image[argument[0]],
                                                                      image[argument[1]]);
}
