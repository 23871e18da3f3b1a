#include "bnb/presolve/kinks.h"

#include "base/error.h"

#include <math.h>

/* Which way the model would like a node's value to move: two bits. */
enum { WANTS_LESS = 1, WANTS_MORE = 2, WANTS_BOTH = 3 };

typedef struct {
    Stage *stage;
    const Graph *graph;
    unsigned char *wants; /* per node */
    int *image;           /* per node, in the builder's graph */
    int kinks;
} Lift;

static int reversed(int wants) {
    return wants == WANTS_LESS ? WANTS_MORE : wants == WANTS_MORE ? WANTS_LESS : wants;
}

static bool is_kink(Operation operation) {
    return operation == OP_ABS || operation == OP_MAX || operation == OP_MIN;
}

static bool is_lifted(const Lift *lift, int node) {
    const Operation operation = lift->graph->node[node].operation;
    return is_kink(operation) && lift->wants[node] == (operation == OP_MIN ? WANTS_MORE : WANTS_LESS);
}

/* Whether the node is abs, or the max of something and a constant that is not negative. */
static bool is_never_negative(const Graph *graph, int node) {
    const Operation operation = graph->node[node].operation;
    for (int k = 0; operation == OP_MAX && k < 2; k++) {
        const Node *argument = &graph->node[graph_argument(graph, node, k)];
        if (argument->operation == OP_CONSTANT && argument->number >= 0) return true;
    }
    return operation == OP_ABS;
}

/* Only operations that are monotone on every value that the argument can take pass a wish on. */
static int argument_wants(const Graph *graph, int number, int position, int wants) {
    const Node *node = &graph->node[number];
    switch (node->operation) {
    case OP_SUM: return graph->weight[node->first + position] > 0 ? wants : reversed(wants);
    case OP_EXP:
    case OP_MIN:
    case OP_MAX: return wants;
    case OP_LOG: return wants == WANTS_MORE ? wants : WANTS_BOTH;
    case OP_POWER:
        if (node->number > 0 && node->number < 1 && wants == WANTS_MORE) return wants;
        return node->number > 1 && is_never_negative(graph, graph_argument(graph, number, 0)) ? wants : WANTS_BOTH;
    default: return WANTS_BOTH;
    }
}

static int row_wants(const Model *model, int i) {
    const bool has_upper = isfinite(model->row_upper[i]);
    if (has_upper != (isfinite(model->row_lower[i]) != 0)) return has_upper ? WANTS_LESS : WANTS_MORE;
    /* In a convex model such a row binds only on its convex side: the other always holds, or can be restored. */
    if (!model->convex || !has_upper) return WANTS_BOTH;
    if (model->row_curvature[i] == CURVATURE_CONVEX) return WANTS_LESS;
    return model->row_curvature[i] == CURVATURE_CONCAVE ? WANTS_MORE : WANTS_BOTH;
}

static void find_wants(Lift *lift) {
    const Model *source = lift->stage->source;
    if (source->objective_expression != NO_NODE) lift->wants[source->objective_expression] = WANTS_LESS;
    for (int k = 0; k < source->nonlinear_row_count; k++) {
        const int i = source->nonlinear_rows[k];
        lift->wants[source->row_expression[i]] |= row_wants(source, i);
    }
    for (int node = lift->graph->nodes - 1; node >= 0; node--) {
        if (lift->wants[node] == 0 || lift->graph->node[node].operation == OP_VARIABLE) continue;
        lift->kinks += is_lifted(lift, node);
        for (int k = 0; k < lift->graph->node[node].count; k++) {
            lift->wants[graph_argument(lift->graph, node, k)] |=
                argument_wants(lift->graph, node, k, lift->wants[node]);
        }
    }
}

/* Adds the variable that stands for a kink, and its two rows. Returns the variable's node. */
static int add_epigraph(Lift *lift, Builder *builder, int node) {
    const Operation operation = lift->graph->node[node].operation;
    Graph *graph = builder_graph(builder);
    const double lower = is_never_negative(lift->graph, node) ? 0 : -INFINITY;
    const int variable = pollard_builder_add_variable(builder, NULL, lower, INFINITY, false);
    if (variable < 0) return NO_NODE;
    lift->stage->source_variable[variable] = -1;
    lift->stage->source_node[variable] = node;
    const int first = lift->image[graph_argument(lift->graph, node, 0)];
    const int sides[] = {first, operation == OP_ABS ? graph_affine(graph, -1, first, 0)
                                                    : lift->image[graph_argument(lift->graph, node, 1)]};
    const double minus_one = -1;
    for (int k = 0; k < 2; k++) {
        const int row = pollard_builder_add_row(builder, NULL, operation == OP_MIN ? 0 : -INFINITY,
                                                operation == OP_MIN ? INFINITY : 0);
        pollard_builder_add_expression(builder, row, sides[k]);
        pollard_builder_add_linear(builder, row, 1, &variable, &minus_one);
    }
    return graph_variable(graph, variable);
}

static void copy_expressions(Lift *lift, Builder *builder) {
    for (int node = 0; node < lift->graph->nodes; node++) {
        const Node *stored = &lift->graph->node[node];
        if (stored->operation == OP_VARIABLE) {
            lift->image[node] = graph_variable(builder_graph(builder), stored->first);
        } else if (is_lifted(lift, node)) {
            lift->image[node] = add_epigraph(lift, builder, node);
        } else {
            lift->image[node] = graph_copy_node(builder_graph(builder), lift->graph, node, lift->image);
        }
    }
}

/* Where nothing presses a new variable against its kink, an equation that holds for it fails for the kink itself. */
static void record_restorers(Stage *stage) {
    const Model *source = stage->source;
    for (int k = 0; source->convex && k < source->restorer_count; k++) {
        const int i = source->restorers[k].row;
        const int j = source->restorers[k].variable;
        const Elimination step = {.variable = j,
                                  .coefficient = source->linear.value[sparse_find(&source->linear, i, j)],
                                  .lower = source->lower[j],
                                  .upper = source->upper[j],
                                  .row_lower = source->row_lower[i],
                                  .row_upper = source->row_upper[i],
                                  .expression = source->row_expression[i]};
        stage_record(stage, step, sparse_row(&source->linear, i));
    }
}

static pollard_code build(Lift *lift, Limits *limits) {
    Stage *stage = lift->stage;
    const Model *source = stage->source;
    stage->source_node = ARENA_NEW(&stage->arena, int, source->variables + lift->kinks);
    lift->image = ARENA_NEW(&stage->arena, int, lift->graph->nodes);
    record_restorers(stage);
    Builder *builder = NULL;
    TRY(stage_copy_linear_parts(stage, lift->kinks, 2 * lift->kinks, &builder));
    copy_expressions(lift, builder);
    for (int i = POLLARD_OBJECTIVE; i < source->rows; i++) {
        const int expression = model_expression(source, i);
        if (expression != NO_NODE) pollard_builder_add_expression(builder, i, lift->image[expression]);
    }
    const pollard_code code = stage_finish(stage, builder, limits);
    pollard_builder_free(builder);
    if (stage->reduced) stage_reduce_point(stage, source->start, stage->reduced->start);
    return code;
}

pollard_code lift_kinks(Stage *stage, const Options *options, Limits *limits) {
    (void)options;
    Lift lift = {.stage = stage, .graph = &stage->source->graph};
    lift.wants = ARENA_NEW(&stage->arena, unsigned char, lift.graph->nodes);
    if (!lift.wants) return fail_memory();
    find_wants(&lift);
    return lift.kinks > 0 ? build(&lift, limits) : POLLARD_OK;
}
