/* Splits each function of a builder into its constant, its linear part and a nonlinear expression with flat sums. */
#include "model/draft.h"
#include "model/progress.h"
#include "model/walk.h"

#include <math.h>

/* Functions are numbered like the rows, with the objective after them. */
typedef struct {
    Arena scratch;
    Progress progress;
    Builder *builder;
    const Graph *source;
    Model *model;
    Sparse linear, expressions, terms;
    int *root; /* of each function, in the source */

    int *image;    /* of each source node that is closed */
    bool *closed;  /* copied as a node of its own; other sums dissolve into their parents */
    double *share; /* of each source node in the sum being flattened */
    Walk walk;
    int *node; /* the terms of that sum, in the model's graph */
    double *weight;
    int count, node_capacity, weight_capacity;

    Sparse unsorted; /* the Jacobian */
    int index_capacity, value_capacity;
    int *place; /* of a variable in `unsorted`, plus 1 */
} Splitter;

static int row_of(const Splitter *s, int function) {
    return function == s->model->rows ? POLLARD_OBJECTIVE : function;
}

static pollard_code fail_overflow(const Splitter *s, int function) {
    char buffer[NAME_SIZE];
    return FAIL(POLLARD_ERROR_ARGUMENT, "%s has a coefficient or constant that is not a finite number",
                draft_row_name(s->builder, row_of(s, function), buffer));
}

static pollard_code allocation_code(const Splitter *s) {
    if (s->model->graph.too_large) {
        return FAIL(POLLARD_ERROR_UNSUPPORTED, "the model has more than %d terms once its sums are expanded",
                    GRAPH_MAX_ARGUMENTS);
    }
    return s->scratch.failed || s->model->arena.failed || s->model->graph.arena.failed ? fail_memory() : POLLARD_OK;
}

static bool is_sum(const Splitter *s, int node) {
    return s->source->node[node].operation == OP_SUM;
}

static void add_term(Splitter *s, int node, double weight) {
    if (!ARENA_EXTEND(&s->scratch, s->node, s->node_capacity, s->count + 1) ||
        !ARENA_EXTEND(&s->scratch, s->weight, s->weight_capacity, s->count + 1)) {
        return;
    }
    s->node[s->count] = node;
    s->weight[s->count++] = weight;
}

/* Lists the closed nodes that a source sum comes down to, and returns its constant. */
static double flatten(Splitter *s, int sum) {
    const int count = walk_below(&s->walk, s->source, sum, s->closed);
    double constant = 0;
    s->share[sum] = 1;
    for (int k = count - 1; k >= 0; k--) {
        const int node = s->walk.node[k];
        if (node != sum && s->closed[node]) continue;
        const Terms terms = graph_terms(s->source, &node);
        constant += s->share[node] * terms.constant;
        for (int t = 0; t < terms.count; t++) s->share[terms.node[t]] += s->share[node] * terms.weight[t];
    }
    s->count = 0;
    for (int k = 0; k < count; k++) {
        const int node = s->walk.node[k];
        if (node != sum && s->closed[node]) add_term(s, s->image[node], s->share[node]);
        s->share[node] = 0;
    }
    s->progress.work += count;
    return constant;
}

static void mark_closed(Splitter *s, bool *reached) {
    for (int function = 0; function <= s->model->rows; function++) {
        if (s->root[function] != NO_NODE) reached[s->root[function]] = true;
    }
    walk_spread(s->source, reached);
    for (int node = 0; node < s->source->nodes; node++) {
        if (!reached[node] || is_sum(s, node)) continue;
        s->closed[node] = true;
        for (int k = 0; k < s->source->node[node].count; k++) s->closed[graph_argument(s->source, node, k)] = true;
    }
}

static pollard_code copy_closed_nodes(Splitter *s) {
    Graph *graph = &s->model->graph;
    for (int node = 0; node < s->source->nodes; node++) {
        if (!s->closed[node]) continue;
        if (s->source->node[node].operation == OP_VARIABLE) {
            s->image[node] = graph_variable(graph, s->source->node[node].first);
        } else if (is_sum(s, node)) {
            const double constant = flatten(s, node);
            s->image[node] = graph_sum(graph, constant, s->count, s->node, s->weight);
        } else {
            s->image[node] = graph_copy_node(graph, s->source, node, s->image);
        }
        TRY(allocation_code(s));
        TRY(progress_check(&s->progress, 1L + graph->node[s->image[node]].count));
    }
    return POLLARD_OK;
}

/* Replaces each function's root by its flat sum in the model's graph. */
static pollard_code copy_roots(Splitter *s) {
    Graph *graph = &s->model->graph;
    for (int function = 0; function <= s->model->rows; function++) {
        const int root = s->root[function];
        if (root == NO_NODE) continue;
        if (s->closed[root]) {
            s->root[function] = s->image[root];
            continue;
        }
        const double constant = flatten(s, root);
        s->root[function] = graph_sum(graph, constant, s->count, s->node, s->weight);
        TRY(allocation_code(s));
        TRY(progress_check(&s->progress, 1));
    }
    return POLLARD_OK;
}

static void add_coefficient(Splitter *s, int function, int variable, double value) {
    Sparse *matrix = &s->unsorted;
    if (s->place[variable] <= matrix->start[function]) {
        const int place = matrix->start[function + 1];
        if (place >= GRAPH_MAX_ARGUMENTS) s->model->graph.too_large = true;
        if (s->model->graph.too_large || !ARENA_EXTEND(&s->scratch, matrix->index, s->index_capacity, place + 1) ||
            !ARENA_EXTEND(&s->scratch, matrix->value, s->value_capacity, place + 1)) {
            return;
        }
        matrix->index[place] = variable;
        matrix->value[place] = 0;
        s->place[variable] = ++matrix->start[function + 1];
    }
    matrix->value[s->place[variable] - 1] += value;
}

/* Moves the affine terms of a function's root to the Jacobian and to *constant, and leaves the rest as its root. */
static void take_affine_terms(Splitter *s, int function, double sign, double *constant) {
    Graph *graph = &s->model->graph;
    const Terms terms = graph_terms(graph, &s->root[function]);
    *constant += sign * terms.constant;
    s->count = 0;
    for (int k = 0; k < terms.count; k++) {
        const Node *node = &graph->node[terms.node[k]];
        if (node->operation == OP_VARIABLE) {
            add_coefficient(s, function, node->first, sign * terms.weight[k]);
        } else {
            add_term(s, terms.node[k], sign * terms.weight[k]);
        }
    }
    s->root[function] = s->count > 0 ? graph_sum(graph, 0, s->count, s->node, s->weight) : NO_NODE;
}

static void drop_cancelled(Splitter *s, int function) {
    Sparse *matrix = &s->unsorted;
    int kept = matrix->start[function];
    for (int k = kept; k < matrix->start[function + 1]; k++) {
        s->place[matrix->index[k]] = matrix->value[k] != 0 ? kept + 1 : 0;
        if (matrix->value[k] == 0) continue;
        matrix->index[kept] = matrix->index[k];
        matrix->value[kept++] = matrix->value[k];
    }
    matrix->start[function + 1] = kept;
}

static void add_nonlinear_variable(Splitter *s, int function, int variable) {
    s->model->variable_is_nonlinear[variable] = true;
    add_coefficient(s, function, variable, 0);
}

static pollard_code add_nonlinear_variables(Splitter *s, int function) {
    const Graph *graph = &s->model->graph;
    const int count = walk_below(&s->walk, graph, s->root[function], NULL);
    for (int k = 0; k < count; k++) {
        const Node *node = &graph->node[s->walk.node[k]];
        if (node->operation == OP_VARIABLE) add_nonlinear_variable(s, function, node->first);
        bool finite = isfinite(node->number);
        for (int t = 0; t < node->count; t++) finite = finite && isfinite(graph->weight[node->first + t]);
        if (!finite) return fail_overflow(s, function);
        s->progress.work += node->count;
    }
    for (int k = s->terms.start[function]; k < s->terms.start[function + 1]; k++) {
        const SparseRow variables = sparse_row(&s->model->callbacks.variables, s->terms.index[k]);
        for (int t = 0; t < variables.count; t++) add_nonlinear_variable(s, function, variables.index[t]);
    }
    return POLLARD_OK;
}

static pollard_code split_function(Splitter *s, int function) {
    Model *model = s->model;
    const int row = row_of(s, function);
    const double sign = row == POLLARD_OBJECTIVE ? model->sense : 1;
    double constant = sign * draft_row(s->builder, row)->constant;
    s->unsorted.start[function + 1] = s->unsorted.start[function];
    const SparseRow linear = sparse_row(&s->linear, function);
    for (int k = 0; k < linear.count; k++) add_coefficient(s, function, linear.index[k], sign * linear.value[k]);
    if (s->root[function] != NO_NODE) take_affine_terms(s, function, sign, &constant);
    TRY(allocation_code(s));
    drop_cancelled(s, function);
    TRY(add_nonlinear_variables(s, function));
    TRY(allocation_code(s));

    bool finite = isfinite(constant);
    for (int k = s->unsorted.start[function]; k < s->unsorted.start[function + 1]; k++) {
        finite = finite && isfinite(s->unsorted.value[k]);
    }
    const bool nonlinear = s->root[function] != NO_NODE || sparse_row(&s->terms, function).count > 0;
    if (row == POLLARD_OBJECTIVE) {
        model->cost_constant = constant;
        model->objective_expression = s->root[function];
        model->objective_is_nonlinear = nonlinear;
    } else {
        model->row_lower[row] -= constant;
        model->row_upper[row] -= constant;
        model->row_expression[row] = s->root[function];
        model->row_is_nonlinear[row] = nonlinear;
        finite = finite && model->row_lower[row] < INFINITY && model->row_upper[row] > -INFINITY;
    }
    return finite ? progress_check(&s->progress, 1L + linear.count) : fail_overflow(s, function);
}

static pollard_code prepare(Splitter *s) {
    Builder *builder = s->builder;
    const int functions = builder->rows + 1;
    DraftList terms = {ARENA_NEW(&s->scratch, DraftEntry, builder->terms.count), builder->terms.count, 0};
    s->root = ARENA_NEW(&s->scratch, int, functions);
    if (s->scratch.failed) return fail_memory();
    for (int k = 0; k < terms.count; k++) terms.entry[k] = (DraftEntry){builder->terms.entry[k].row, k, 0};
    if (!draft_gather(&s->scratch, &terms, functions, terms.count, &s->terms) ||
        !draft_gather(&s->scratch, &builder->linear, functions, builder->variables, &s->linear)) {
        return fail_memory();
    }
    TRY(progress_check(&s->progress, builder->linear.count));
    if (!draft_gather(&s->scratch, &builder->expressions, functions, builder->graph.nodes, &s->expressions))
        return fail_memory();
    for (int function = 0; function < functions; function++) {
        const SparseRow parts = sparse_row(&s->expressions, function);
        s->root[function] = parts.count == 1 ? parts.index[0] : NO_NODE;
        if (parts.count > 1) s->root[function] = graph_sum(&builder->graph, 0, parts.count, parts.index, NULL);
    }
    TRY(draft_code(builder));
    const int nodes = s->source->nodes;
    s->image = ARENA_NEW(&s->scratch, int, nodes);
    s->closed = ARENA_NEW(&s->scratch, bool, nodes);
    s->share = ARENA_NEW(&s->scratch, double, nodes);
    s->place = ARENA_NEW(&s->scratch, int, builder->variables);
    bool *reached = ARENA_NEW(&s->scratch, bool, nodes);
    sparse_allocate(&s->scratch, &s->unsorted, functions, builder->variables, 0);
    if (!walk_create(&s->scratch, nodes, &s->walk)) return fail_memory();
    TRY(progress_check(&s->progress, nodes));
    mark_closed(s, reached);
    return POLLARD_OK;
}

static pollard_code split(Splitter *s) {
    Model *model = s->model;
    model->graph.flat = true;
    TRY(prepare(s));
    TRY(copy_closed_nodes(s));
    TRY(copy_roots(s));
    arena_release(&s->scratch, s->share);
    arena_release(&s->scratch, s->image);
    /* Splitting adds at most one node for each function. */
    if (!walk_create(&s->scratch, model->graph.nodes + model->rows + 1, &s->walk)) return fail_memory();
    for (int function = 0; function <= model->rows; function++) TRY(split_function(s, function));

    sparse_add(model->cost, 1, sparse_row(&s->unsorted, model->rows));
    s->unsorted.rows = model->rows;
    Sparse columns;
    /* Transposing twice sorts the rows. */
    TRY(progress_check(&s->progress, sparse_entries(&s->unsorted)));
    if (!sparse_transpose(&s->scratch, &columns, &s->unsorted, NULL)) return fail_memory();
    TRY(progress_check(&s->progress, sparse_entries(&columns)));
    return sparse_transpose(&model->arena, &model->linear, &columns, NULL) ? POLLARD_OK : fail_memory();
}

pollard_code draft_split_functions(Builder *builder, Limits *limits, Model *model) {
    Splitter splitter = {.progress = {limits, 0}, .builder = builder, .source = &builder->graph, .model = model};
    const pollard_code code = split(&splitter);
    arena_free(&splitter.scratch);
    return code;
}
