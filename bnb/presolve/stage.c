#include "bnb/presolve/stage.h"

#include "base/error.h"
#include "base/numeric.h"

#include <assert.h>
#include <stdlib.h>

static const double ROUNDING_NOISE = 1e-9;

Stage *stage_create(const Model *source) {
    Stage *stage = calloc(1, sizeof *stage);
    if (!stage) return NULL;
    stage->source = source;
    stage->replacement = ARENA_NEW(&stage->arena, Replacement, source->variables);
    stage->source_x = ARENA_NEW(&stage->arena, double, source->variables);
    stage->node_value = ARENA_NEW(&stage->arena, double, source->graph.nodes);
    if (stage->arena.failed) {
        stage_free(stage);
        return NULL;
    }
    for (int j = 0; j < source->variables; j++) stage->replacement[j] = (Replacement){j, 1, 0};
    return stage;
}

void stage_free(Stage *stage) {
    if (!stage) return;
    pollard_model_free(stage->reduced);
    arena_free(&stage->arena);
    free(stage);
}

int stage_keep_variable(Stage *stage, Builder *builder, int variable, double lower, double upper) {
    const Model *source = stage->source;
    const int kept =
        pollard_builder_add_variable(builder, source->variable_name[variable], lower, upper, source->integer[variable]);
    if (kept < 0) return kept;
    stage->source_variable[kept] = variable;
    if (source->has_start) pollard_builder_set_start(builder, kept, source->start[variable]);
    if (source->priority[variable] != 0) builder_set_priority(builder, kept, source->priority[variable]);
    return kept;
}

pollard_code stage_copy_linear_parts(Stage *stage, int new_variables, int new_rows, Builder **builder) {
    const Model *source = stage->source;
    stage->source_variable = ARENA_NEW(&stage->arena, int, source->variables + new_variables);
    stage->source_row = ARENA_NEW(&stage->arena, int, source->rows + new_rows);
    if (stage->arena.failed) return fail_memory();
    TRY(pollard_builder_create(builder));
    for (int j = 0; j < source->variables; j++) {
        stage_keep_variable(stage, *builder, j, source->lower[j], source->upper[j]);
        pollard_builder_add_linear(*builder, POLLARD_OBJECTIVE, 1, &j, &source->cost[j]);
    }
    builder_add_constant(*builder, POLLARD_OBJECTIVE, source->cost_constant);
    for (int i = 0; i < source->rows + new_rows; i++) stage->source_row[i] = i < source->rows ? i : -1;
    for (int i = 0; i < source->rows; i++) {
        const SparseRow entries = sparse_row(&source->linear, i);
        pollard_builder_add_row(*builder, source->row_name[i], source->row_lower[i], source->row_upper[i]);
        pollard_builder_add_linear(*builder, i, entries.count, entries.index, entries.value);
    }
    return POLLARD_OK;
}

void stage_record(Stage *stage, Elimination step, SparseRow row) {
    const size_t entries = (size_t)stage->entry_count + (size_t)row.count + 1;
    if (!ARENA_RESERVE(&stage->arena, stage->index, stage->index_capacity, entries) ||
        !ARENA_RESERVE(&stage->arena, stage->value, stage->value_capacity, entries) ||
        !ARENA_RESERVE(&stage->arena, stage->eliminations, stage->elimination_capacity, stage->elimination_count + 1)) {
        return;
    }
    step.first = stage->entry_count;
    for (int k = 0; k < row.count; k++) {
        if (row.index[k] == step.variable) continue;
        stage->index[stage->entry_count] = row.index[k];
        stage->value[stage->entry_count++] = row.value[k];
    }
    step.count = stage->entry_count - step.first;
    stage->eliminations[stage->elimination_count++] = step;
}

pollard_code stage_finish(Stage *stage, Builder *builder, Limits *limits) {
    const Model *source = stage->source;
    int *members = ARENA_NEW(&stage->arena, int, source->sos.rows > 0 ? sparse_entries(&source->sos) : 0);
    if (stage->arena.failed) return fail_memory();
    for (int s = 0; s < source->sos.rows; s++) {
        const SparseRow set = sparse_row(&source->sos, s);
        for (int k = 0; k < set.count; k++) members[k] = stage->replacement[set.index[k]].variable;
        builder_add_sos(builder, source->sos_type[s], set.count, members, set.value);
    }
    const pollard_code code = builder_finish(builder, limits, &stage->reduced);
    if (code != POLLARD_OK) return code == POLLARD_ERROR_STOPPED ? POLLARD_OK : code;
    stage->reduced->sense = source->sense;
    if (source->convex && !stage->reduced->convex) {
        pollard_model_free(stage->reduced);
        stage->reduced = NULL;
    }
    return POLLARD_OK;
}

static double node_value(const Graph *graph, int number, const double *values, const double *x) {
    const Node *node = &graph->node[number];
    if (node->operation == OP_CONSTANT) return node->number;
    if (node->operation == OP_VARIABLE) return x[node->first];
    const int *argument = graph->argument + node->first;
    if (node->operation == OP_SUM) {
        return node->number + sparse_dot((SparseRow){node->count, argument, graph->weight + node->first}, values);
    }
    if (node->operation == OP_IF) return values[argument[values[argument[0]] != 0 ? 1 : 2]];
    if (operation_is_unary(node->operation)) return unary_value(node->operation, node->number, values[argument[0]]);
    return binary_value(node->operation, values[argument[0]], values[argument[1]]);
}

static void evaluate_graph(Stage *stage, const double *source_x) {
    const Graph *graph = &stage->source->graph;
    for (int k = 0; k < graph->nodes; k++) stage->node_value[k] = node_value(graph, k, stage->node_value, source_x);
}

void stage_reduce_point(Stage *stage, const double *source_x, double *x) {
    if (stage->source_node) evaluate_graph(stage, source_x);
    for (int j = 0; j < stage->reduced->variables; j++) {
        const int variable = stage->source_variable[j];
        assert(variable >= 0 || stage->source_node);
        x[j] = variable >= 0 ? source_x[variable] : stage->node_value[stage->source_node[j]];
        if (variable < 0 && !isfinite(x[j])) x[j] = 0;
    }
}

/* An inequality may ask for a fraction, and then the next integer on its open side does as well. */
static double integer_near(const Elimination *step, double value) {
    if (fabs(value - round(value)) < ROUNDING_NOISE) return round(value);
    if (step->row_lower == step->row_upper) return value;
    return (step->row_upper == INFINITY) == (step->coefficient > 0) ? ceil(value) : floor(value);
}

static double solve_elimination(const Stage *stage, const Elimination *step) {
    const SparseRow others = {step->count, stage->index + step->first, stage->value + step->first};
    double rest = sparse_dot(others, stage->source_x);
    /* An infeasible point may lie outside the expression's domain. */
    if (step->expression != NO_NODE && isfinite(stage->node_value[step->expression])) {
        rest += stage->node_value[step->expression];
    }
    const double term = step->coefficient * stage->source_x[step->variable];
    const double value = clamp(term, step->row_lower - rest, step->row_upper - rest) / step->coefficient;
    return clamp(stage->source->integer[step->variable] ? integer_near(step, value) : value, step->lower, step->upper);
}

const double *stage_restore_point(Stage *stage, const double *x) {
    for (int j = 0; j < stage->source->variables; j++) {
        const Replacement by = stage->replacement[j];
        stage->source_x[j] = by.variable < 0 ? by.offset : by.scale * x[by.variable] + by.offset;
    }
    for (int j = 0; stage->switch_variable && j < stage->source->variables; j++) {
        if (stage->switch_variable[j] >= 0) stage->source_x[j] *= stage->source_x[stage->switch_variable[j]];
    }
    bool evaluated = false;
    for (int k = stage->elimination_count - 1; k >= 0; k--) {
        const Elimination *step = &stage->eliminations[k];
        if (step->expression != NO_NODE && !evaluated) {
            evaluate_graph(stage, stage->source_x);
            evaluated = true;
        }
        stage->source_x[step->variable] = solve_elimination(stage, step);
    }
    return stage->source_x;
}
