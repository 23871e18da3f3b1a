#include "bnb/shared_sums.h"

#include "base/error.h"
#include "model/builder.h"
#include "model/walk.h"

#include <math.h>

/* Terms compared, for each entry of the graph and the Jacobian. */
static const double WORK_PER_ENTRY = 10;

/* The row has `factor` times each term of the sum. */
typedef struct {
    int row, sum;
    double factor;
} Match;

typedef struct {
    Arena arena;
    const Model *model;
    /* Per node of the model's graph. */
    int *first_sum, *next_sum; /* lists of the inner sums that start with one term; no sum is node 0, which ends them */
    double *weight;            /* in the row at hand */
    bool *is_shared;
    int *image, *name; /* the builder's nodes for it, and for the variable of a shared sum */

    int *variable_node; /* NO_NODE for a variable that is not in the graph */
    Match *matches;
    int match_count, match_capacity;
    double work_left;
} Namer;

static void list_inner_sums(Namer *namer, bool *is_inner) {
    const Model *model = namer->model;
    const Graph *graph = &model->graph;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const Terms terms = graph_terms(graph, &model->row_expression[model->nonlinear_rows[k]]);
        for (int t = 0; t < terms.count; t++) is_inner[terms.node[t]] = true;
    }
    walk_spread(graph, is_inner);
    for (int j = 0; j < model->variables; j++) namer->variable_node[j] = NO_NODE;
    for (int node = 0; node < graph->nodes; node++) {
        const Node *top = &graph->node[node];
        if (top->operation == OP_VARIABLE) namer->variable_node[top->first] = node;
        if (top->operation != OP_SUM || top->count < 2 || !is_inner[node]) continue;
        int *head = &namer->first_sum[graph_argument(graph, node, 0)];
        namer->next_sum[node] = *head;
        *head = node;
    }
}

/* If the row at hand has an exact multiple of the sum's terms, notes that and takes them out. */
static void try_sum(Namer *namer, int row, int sum) {
    const Terms terms = graph_terms(&namer->model->graph, &sum);
    const double factor = namer->weight[terms.node[0]] / terms.weight[0];
    if (!isnormal(factor)) return;
    for (int t = 0; t < terms.count; t++) {
        namer->work_left--;
        if (fma(factor, terms.weight[t], -namer->weight[terms.node[t]]) != 0) return;
    }
    if (!ARENA_EXTEND(&namer->arena, namer->matches, namer->match_capacity, namer->match_count + 1)) return;
    namer->matches[namer->match_count++] = (Match){row, sum, factor};
    namer->is_shared[sum] = true;
    for (int t = 0; t < terms.count; t++) namer->weight[terms.node[t]] = 0;
}

/* `nodes` has room for the row's terms. */
static void match_row(Namer *namer, int row, int *nodes) {
    const Model *model = namer->model;
    const SparseRow linear = sparse_row(&model->linear, row);
    int count = 0;
    for (int k = 0; k < linear.count; k++) {
        const int node = namer->variable_node[linear.index[k]];
        if (node != NO_NODE) namer->weight[nodes[count++] = node] = linear.value[k];
    }
    if (model->row_is_nonlinear[row]) {
        const Terms terms = graph_terms(&model->graph, &model->row_expression[row]);
        for (int t = 0; t < terms.count; t++) namer->weight[nodes[count++] = terms.node[t]] = terms.weight[t];
    }
    for (int k = 0; k < count; k++) {
        for (int sum = namer->first_sum[nodes[k]]; sum > 0 && namer->weight[nodes[k]] != 0 && namer->work_left > 0;
             sum = namer->next_sum[sum]) {
            namer->work_left--;
            try_sum(namer, row, sum);
        }
    }
    for (int k = 0; k < count; k++) namer->weight[nodes[k]] = 0;
}

static void add_multiple(Builder *builder, int row, double factor, int node) {
    pollard_builder_add_expression(builder, row, graph_affine(builder_graph(builder), factor, node, 0));
}

/* Adds the terms of the model's node one by one, so that they can cancel. */
static void add_terms(const Namer *namer, Builder *builder, int row, double factor, int node) {
    const Terms terms = graph_terms(&namer->model->graph, &node);
    for (int t = 0; t < terms.count; t++) {
        add_multiple(builder, row, factor * terms.weight[t], namer->image[terms.node[t]]);
    }
}

/* Adds factor * (the sum's variable - its terms), which is 0. */
static void add_difference(const Namer *namer, Builder *builder, int row, int sum, double factor) {
    add_multiple(builder, row, factor, namer->name[sum]);
    add_terms(namer, builder, row, -factor, sum);
}

static void copy_graph(Namer *namer, Builder *builder) {
    const Graph *source = &namer->model->graph;
    Graph *graph = builder_graph(builder);
    for (int node = 0; node < source->nodes; node++) {
        const Node *top = &source->node[node];
        if (top->operation == OP_VARIABLE) {
            namer->image[node] = graph_variable(graph, top->first);
        } else if (namer->is_shared[node]) {
            const int variable = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
            namer->name[node] = pollard_builder_variable(builder, variable);
            namer->image[node] = graph_affine(graph, 1, namer->name[node], top->number);
        } else {
            namer->image[node] = graph_copy_node(graph, source, node, namer->image);
        }
    }
}

static void fill(Namer *namer, Builder *builder) {
    const Model *model = namer->model;
    for (int j = 0; j < model->variables; j++) {
        pollard_builder_add_variable(builder, NULL, model->lower[j], model->upper[j], model->integer[j]);
    }
    copy_graph(namer, builder);
    for (int i = 0; i < model->rows; i++) {
        const SparseRow linear = sparse_row(&model->linear, i);
        pollard_builder_add_row(builder, NULL, model->row_lower[i], model->row_upper[i]);
        pollard_builder_add_linear(builder, i, linear.count, linear.index, linear.value);
        if (model->row_is_nonlinear[i]) add_terms(namer, builder, i, 1, model->row_expression[i]);
    }
    for (const Match *match = namer->matches; match < namer->matches + namer->match_count; match++) {
        add_difference(namer, builder, match->row, match->sum, match->factor);
    }
    for (int node = 0; node < model->graph.nodes; node++) {
        if (namer->is_shared[node])
            add_difference(namer, builder, pollard_builder_add_row(builder, NULL, 0, 0), node, 1);
    }
}

static pollard_code build(Namer *namer, Limits *limits, Model **named) {
    Builder *builder = NULL;
    TRY(pollard_builder_create(&builder));
    fill(namer, builder);
    const pollard_code code = builder_finish(builder, limits, named);
    pollard_builder_free(builder);
    return code == POLLARD_ERROR_STOPPED ? POLLARD_OK : code;
}

pollard_code name_shared_sums(const Model *model, Limits *limits, Model **named) {
    *named = NULL;
    if (model->has_callbacks) return POLLARD_OK;
    const int nodes = model->graph.nodes;
    Namer namer = {.model = model,
                   .work_left = WORK_PER_ENTRY * ((double)model->graph.arguments + sparse_entries(&model->linear))};
    Arena *arena = &namer.arena;
    int **lists[] = {&namer.first_sum, &namer.next_sum, &namer.image, &namer.name};
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) *lists[k] = ARENA_NEW(arena, int, nodes);
    namer.weight = ARENA_NEW(arena, double, nodes);
    namer.is_shared = ARENA_NEW(arena, bool, nodes);
    namer.variable_node = ARENA_NEW(arena, int, model->variables);
    bool *is_inner = ARENA_NEW(arena, bool, nodes);
    int *row_nodes = ARENA_NEW(arena, int, nodes);
    if (!arena->failed) list_inner_sums(&namer, is_inner);
    for (int i = 0; i < model->rows && !arena->failed; i++) match_row(&namer, i, row_nodes);
    pollard_code code = arena->failed ? fail_memory() : POLLARD_OK;
    if (code == POLLARD_OK && namer.match_count > 0) code = build(&namer, limits, named);
    arena_free(arena);
    return code;
}
