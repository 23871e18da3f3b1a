/* Applies the rules to each node in turn, and finds perspectives. */
#include "model/curvature/curvature.h"

#include "model/curvature/shape.h"
#include "model/walk.h"

/* Perspectives may together visit this many nodes for each of the graph. */
enum { PERSPECTIVE_VISITS_PER_NODE = 32 };

typedef struct {
    Analysis analysis;
    Shape *scaled_shape; /* in the variables x / t and 1 / t of a perspective */
    bool *is_argument;   /* of something other than a sum */
    bool *divides;       /* the node, or one below it, is a quotient */
    Walk walk;
    long visits_left;
} Prover;

/* Adds what follows from the shape's parts for each other. */
static Shape completed(const Analysis *analysis, int node, Shape shape) {
    if (is_convex(shape.logarithm)) shape.degree = INFINITY;
    if (shape.degree >= 1) shape.curvature |= CURVATURE_CONVEX;
    if (!is_not_negative(analysis, node)) return shape;
    if (is_convex(shape.curvature)) shape.degree = larger(shape.degree, 1);
    if (is_concave(shape.curvature)) shape.logarithm |= CURVATURE_CONCAVE;
    return shape;
}

static bool is_reciprocal_of(const Graph *graph, int node, int t) {
    const Node *top = &graph->node[node];
    return top->operation == OP_POWER && top->number == -1 && graph_argument(graph, node, 0) == t;
}

/* Whether the node is a linear function divided by t. */
static bool is_scaled_by(const Analysis *analysis, int node, int t) {
    const Graph *graph = analysis->graph;
    const Operation operation = graph->node[node].operation;
    if (operation != OP_DIVIDE && operation != OP_PRODUCT) return is_reciprocal_of(graph, node, t);
    const int a = graph_argument(graph, node, 0);
    const int b = graph_argument(graph, node, 1);
    if (operation == OP_DIVIDE) return b == t && is_linear(analysis, a);
    return (is_reciprocal_of(graph, a, t) && is_linear(analysis, b)) ||
           (is_reciprocal_of(graph, b, t) && is_linear(analysis, a));
}

/* In the variables x / t and 1 / t, such a quotient is linear, and t itself is convex. */
static Curvature given_curvature(const Analysis *analysis, int node, int t) {
    if (is_scaled_by(analysis, node, t)) return CURVATURE_LINEAR;
    const Relation relation = relation_between(analysis, node, t);
    return relation.found ? curvature_scaled(CURVATURE_CONVEX, relation.scale) : CURVATURE_UNKNOWN;
}

/* For t > 0, t f(x / t, 1 / t) bends like f. So the rules run again on f, with those quotients as its variables. */
static Curvature perspective_curvature(Prover *prover, int t, int function) {
    Analysis *analysis = &prover->analysis;
    if (!is_linear(analysis, t) || !is_not_negative(analysis, t) || !prover->divides[function] ||
        prover->visits_left < 0) {
        return CURVATURE_UNKNOWN;
    }
    const int count = walk_below(&prover->walk, analysis->graph, function, NULL);
    Shape *plain_shape = analysis->shape;
    for (int k = 0; k < count; k++) {
        const int node = prover->walk.node[k];
        Shape shape = {.curvature = given_curvature(analysis, node, t)};
        analysis->shape = prover->scaled_shape;
        if (shape.curvature == CURVATURE_UNKNOWN) shape = shape_of_node(analysis, node, prover->is_argument[node]);
        prover->scaled_shape[node] = completed(analysis, node, shape);
        analysis->shape = plain_shape;
        prover->visits_left -= 1 + analysis->graph->node[node].count;
    }
    return prover->scaled_shape[function].curvature;
}

static void analyse_node(Prover *prover, const Model *model, int node) {
    Analysis *analysis = &prover->analysis;
    const Graph *graph = analysis->graph;
    const Node *top = &graph->node[node];
    if (top->operation == OP_VARIABLE) {
        analysis->range[node] = (Interval){model->lower[top->first], model->upper[top->first]};
        analysis->shape[node] = completed(analysis, node, (Shape){.curvature = CURVATURE_LINEAR});
        return;
    }
    const Interval range = top->operation == OP_SUM
                               ? interval_of_sum_tightly(graph_terms(graph, &node), analysis->range)
                               : interval_of_node(graph, node, analysis->range);
    analysis->range[node] = interval_is_empty(range) ? ALL_REALS : range;
    prover->divides[node] = top->operation == OP_DIVIDE || (top->operation == OP_POWER && top->number == -1);
    for (int k = 0; k < top->count; k++) prover->divides[node] |= prover->divides[graph_argument(graph, node, k)];
    if (interval_is_empty(range)) return;
    Shape shape = shape_of_node(analysis, node, prover->is_argument[node]);
    for (int k = 0; k < 2 && top->operation == OP_PRODUCT && shape.curvature == CURVATURE_UNKNOWN; k++) {
        shape.curvature =
            perspective_curvature(prover, graph_argument(graph, node, k), graph_argument(graph, node, 1 - k));
    }
    analysis->shape[node] = completed(analysis, node, shape);
}

static pollard_code analyse(Prover *prover, const Model *model) {
    Analysis *analysis = &prover->analysis;
    const Graph *graph = analysis->graph;
    Arena *arena = &analysis->arena;
    analysis->range = ARENA_NEW(arena, Interval, graph->nodes);
    analysis->shape = ARENA_NEW(arena, Shape, graph->nodes);
    analysis->atom = ARENA_NEW(arena, int, graph->nodes);
    prover->scaled_shape = ARENA_NEW(arena, Shape, graph->nodes);
    prover->is_argument = ARENA_NEW(arena, bool, graph->nodes);
    prover->divides = ARENA_NEW(arena, bool, graph->nodes);
    bool *used = ARENA_NEW(arena, bool, graph->nodes);
    if (!walk_create(arena, graph->nodes, &prover->walk)) return fail_memory();
    prover->visits_left = PERSPECTIVE_VISITS_PER_NODE * ((long)graph->nodes + graph->arguments);
    for (int row = POLLARD_OBJECTIVE; row < model->rows; row++) {
        if (model_expression(model, row) != NO_NODE) used[model_expression(model, row)] = true;
    }
    walk_spread(graph, used);
    TRY(progress_check(&analysis->progress, graph->nodes));
    for (int node = 0; node < graph->nodes; node++) {
        const Node *top = &graph->node[node];
        for (int k = 0; k < top->count && top->operation != OP_SUM; k++)
            prover->is_argument[graph_argument(graph, node, k)] = true;
    }
    for (int node = 0; node < graph->nodes; node++) {
        if (used[node]) analyse_node(prover, model, node);
        if (arena->failed) return fail_memory();
        TRY(progress_check(&analysis->progress, 4L + graph->node[node].count));
    }
    return POLLARD_OK;
}

static pollard_code prove(Prover *prover, Model *model) {
    TRY(analyse(prover, model));
    Curvature *proved = ARENA_NEW(&prover->analysis.arena, Curvature, model->rows + 1);
    if (!proved) return fail_memory();
    for (int row = POLLARD_OBJECTIVE; row < model->rows; row++) {
        const int node = model_expression(model, row);
        proved[row + 1] = node == NO_NODE ? CURVATURE_LINEAR : prover->analysis.shape[node].curvature;
    }
    for (int term = 0; term < model->callbacks.variables.rows; term++) {
        const int row = model->callbacks.row[term];
        proved[row + 1] &=
            curvature_scaled(model->callbacks.curvature[term], row == POLLARD_OBJECTIVE ? model->sense : 1);
    }
    model->objective_curvature |= proved[0];
    for (int i = 0; i < model->rows; i++) model->row_curvature[i] |= proved[i + 1];
    return judge_model(model, prover->analysis.range, &prover->analysis.arena);
}

pollard_code curvature_prove(Model *model, Limits *limits) {
    Prover prover = {.analysis = {.progress = {limits, 0}, .graph = &model->graph}};
    const pollard_code code = prove(&prover, model);
    arena_free(&prover.analysis.arena);
    return code;
}
