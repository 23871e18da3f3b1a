#include "bnb/explain/subset.h"

#include "base/error.h"
#include "base/numeric.h"

pollard_code subset_create(Subset *subset, const Model *model) {
    *subset = (Subset){.model = model, .members = lower_member(model, model->variables)};
    subset->has = ARENA_NEW(&subset->arena, bool, subset->members);
    subset->start = ARENA_COPY(&subset->arena, double, model->start, model->variables);
    subset->used = ARENA_NEW(&subset->arena, bool, model->variables);
    subset->replacement = ARENA_NEW(&subset->arena, Replacement, model->variables);
    return subset->arena.failed ? fail_memory() : POLLARD_OK;
}

void subset_destroy(Subset *subset) {
    arena_free(&subset->arena);
}

/* Then its bounds are part of its type. */
static bool counts_as_binary(const Subset *subset, int variable) {
    const Model *model = subset->model;
    return subset->discrete && model->integer[variable] && model->lower[variable] == 0 && model->upper[variable] == 1;
}

void subset_fill(Subset *subset, bool discrete) {
    const Model *model = subset->model;
    subset->discrete = discrete;
    for (int i = 0; i < model->rows; i++) {
        subset->has[i] = model->row_lower[i] > -INFINITY || model->row_upper[i] < INFINITY;
    }
    for (int j = 0; j < model->variables; j++) {
        subset->has[lower_member(model, j)] = model->lower[j] > -INFINITY && !counts_as_binary(subset, j);
        subset->has[upper_member(model, j)] = model->upper[j] < INFINITY && !counts_as_binary(subset, j);
    }
}

double subset_lower(const Subset *subset, int variable) {
    const bool applies = subset->has[lower_member(subset->model, variable)] || counts_as_binary(subset, variable);
    return applies ? subset->model->lower[variable] : -INFINITY;
}

double subset_upper(const Subset *subset, int variable) {
    const bool applies = subset->has[upper_member(subset->model, variable)] || counts_as_binary(subset, variable);
    return applies ? subset->model->upper[variable] : INFINITY;
}

static void mark(bool *used, SparseRow row) {
    for (int k = 0; k < row.count; k++) used[row.index[k]] = true;
}

static void find_used_variables(Subset *subset) {
    const Model *model = subset->model;
    for (int j = 0; j < model->variables; j++) {
        /* Bounds with no integer between them are infeasible on their own. */
        subset->used[j] =
            subset->discrete && model->integer[j] && ceil(subset_lower(subset, j)) > subset_upper(subset, j);
    }
    for (int i = 0; i < model->rows; i++) {
        if (subset->has[i]) mark(subset->used, sparse_row(&model->linear, i));
    }
    for (int set = 0; subset->discrete && set < model->sos.rows; set++)
        mark(subset->used, sparse_row(&model->sos, set));
}

void subset_drop_idle_bounds(Subset *subset) {
    const Model *model = subset->model;
    find_used_variables(subset);
    for (int j = 0; j < model->variables; j++) {
        if (!subset->used[j]) subset->has[lower_member(model, j)] = subset->has[upper_member(model, j)] = false;
    }
}

static void add_variables(Builder *builder, Submodel *submodel, Subset *subset, Shape shape) {
    const Model *model = subset->model;
    const bool unbounded = shape == SHAPE_SWITCHED_BOUNDS;
    find_used_variables(subset);
    for (int j = 0; j < model->variables; j++) {
        int variable = -1;
        if (subset->used[j]) {
            variable = pollard_builder_add_variable(builder, NULL, unbounded ? -INFINITY : subset_lower(subset, j),
                                                    unbounded ? INFINITY : subset_upper(subset, j),
                                                    subset->discrete && model->integer[j]);
            pollard_builder_set_start(builder, variable, subset->start[j]);
        }
        submodel->variable[j] = variable;
        subset->replacement[j] = (Replacement){.variable = variable, .scale = 1};
    }
}

/* Returns the slack's number. */
static int add_slack(Builder *builder, int row, double lower, double coefficient, double cost) {
    const int slack = pollard_builder_add_variable(builder, NULL, lower, INFINITY, false);
    pollard_builder_add_linear(builder, row, 1, &slack, &coefficient);
    if (cost != 0) pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, &slack, &cost);
    return slack;
}

static const int *renumber(const Submodel *submodel, SparseRow row, int *numbers) {
    for (int k = 0; k < row.count; k++) numbers[k] = submodel->variable[row.index[k]];
    return numbers;
}

static void add_rows(Builder *builder, Submodel *submodel, const Subset *subset, Shape shape, int *numbers) {
    const Model *model = subset->model;
    builder_import(builder, model, subset->replacement);
    for (int i = 0; i < model->rows; i++) {
        submodel->slack[i] = -1;
        if (!subset->has[i]) continue;
        const SparseRow terms = sparse_row(&model->linear, i);
        const int row = pollard_builder_add_row(builder, NULL, model->row_lower[i], model->row_upper[i]);
        pollard_builder_add_linear(builder, row, terms.count, renumber(submodel, terms, numbers), terms.value);
        builder_add_imported(builder, row, model_expression(model, i));
        if (shape == SHAPE_SWITCHED_ROWS) submodel->slack[i] = add_slack(builder, row, -INFINITY, 1, 0);
        if (shape == SHAPE_ELASTIC) {
            submodel->slack[i] = add_slack(builder, row, 0, -1, 1);
            add_slack(builder, row, 0, 1, 1);
        }
    }
    for (int set = 0; subset->discrete && set < model->sos.rows; set++) {
        const SparseRow members = sparse_row(&model->sos, set);
        builder_add_sos(builder, model->sos_type[set], members.count, renumber(submodel, members, numbers),
                        members.value);
    }
}

pollard_code submodel_create(Submodel *submodel, Subset *subset, Shape shape, Limits *limits) {
    const Model *model = subset->model;
    *submodel = (Submodel){0};
    submodel->variable = ARENA_NEW(&submodel->arena, int, model->variables);
    submodel->slack = ARENA_NEW(&submodel->arena, int, model->rows);
    int *numbers = ARENA_NEW(&submodel->arena, int, model->variables);
    if (submodel->arena.failed) return fail_memory();
    Builder *builder = NULL;
    TRY(pollard_builder_create(&builder));
    add_variables(builder, submodel, subset, shape);
    add_rows(builder, submodel, subset, shape, numbers);
    const pollard_code code = builder_finish(builder, limits, &submodel->model);
    pollard_builder_free(builder);
    return code;
}

void submodel_destroy(Submodel *submodel) {
    pollard_model_free(submodel->model);
    arena_free(&submodel->arena);
    *submodel = (Submodel){0};
}

pollard_code submodel_search(const Submodel *submodel, const Options *options, Limits *limits, long node_limit,
                             pollard_search **search) {
    Options own = *options;
    own.log = NULL;
    own.node_limit = node_limit;
    own.time_limit = larger(0, limits->deadline - clock_now());
    TRY(pollard_search_create(submodel->model, &own, search));
    TRY(pollard_search_run(*search));
    if (pollard_search_limit(*search) == POLLARD_LIMIT_INTERRUPT) limits->reached = POLLARD_LIMIT_INTERRUPT;
    if (pollard_search_status(*search) != POLLARD_OPTIMAL) limits_reached(limits);
    return POLLARD_OK;
}
