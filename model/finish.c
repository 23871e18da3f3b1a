/* Checks what a builder was told, and makes the model. */
#include "base/number.h"
#include "model/curvature/curvature.h"
#include "model/draft.h"
#include "model/program.h"
#include "model/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Modelling tools write bounds of this size to mean none. */
static const double NO_BOUND = 1e20;

pollard_code draft_check_bounds(const Builder *builder, bool of_row, int index, double lower, double upper) {
    if (lower <= upper && lower < INFINITY && upper > -INFINITY) return POLLARD_OK;
    char buffer[NAME_SIZE];
    char range[NAME_SIZE];
    number_format(range, sizeof range, "lower bound %.15g, upper bound %.15g", lower, upper);
    const char *fault = lower > upper ? "crossed bounds" : "bounds that no number meets";
    if (isnan(lower) || isnan(upper)) fault = "a bound that is not a number";
    return FAIL(POLLARD_ERROR_ARGUMENT, "%s %s has %s: %s", of_row ? "row" : "variable",
                (of_row ? draft_row_name : draft_variable_name)(builder, index, buffer), fault, range);
}

static void store_bounds(double lower, double upper, double *stored_lower, double *stored_upper) {
    *stored_lower = lower <= -NO_BOUND && lower < upper ? -INFINITY : lower;
    *stored_upper = upper >= NO_BOUND && lower < upper ? INFINITY : upper;
}

static pollard_code copy_variables(const Builder *builder, Model *model) {
    for (int j = 0; j < model->variables; j++) {
        const DraftVariable *variable = &builder->variable[j];
        const char *name = model->variable_name[j];
        TRY(draft_check_bounds(builder, false, j, variable->lower, variable->upper));
        if (!isfinite(variable->start) || !isfinite(variable->priority)) {
            return FAIL(POLLARD_ERROR_ARGUMENT, "variable %s has a %s that is not a finite number", name,
                        isfinite(variable->start) ? "priority" : "start value");
        }
        store_bounds(variable->lower, variable->upper, &model->lower[j], &model->upper[j]);
        model->integer[j] = variable->integer;
        model->integers += variable->integer;
        model->start[j] = variable->start;
        model->priority[j] = variable->priority;
        model->has_priorities = model->has_priorities || variable->priority != 0;
    }
    return POLLARD_OK;
}

static pollard_code copy_row_bounds(const Builder *builder, Model *model) {
    for (int i = 0; i < model->rows; i++) {
        const DraftRow *row = &builder->row[i];
        TRY(draft_check_bounds(builder, true, i, row->lower, row->upper));
        store_bounds(row->lower, row->upper, &model->row_lower[i], &model->row_upper[i]);
    }
    return POLLARD_OK;
}

static const char *store_name(char **pool, const char *name) {
    const size_t size = strlen(name) + 1;
    const char *stored = memcpy(*pool, name, size);
    *pool += size;
    return stored;
}

static pollard_code copy_names(const Builder *builder, Model *model) {
    const size_t numbered = ((size_t)model->variables + (size_t)model->rows + 1) * sizeof "row50000000";
    char *pool = ARENA_NEW(&model->arena, char, (size_t)builder->name_bytes + numbered);
    if (!pool) return fail_memory();
    char buffer[NAME_SIZE];
    for (int j = 0; j < model->variables; j++) {
        model->variable_name[j] = store_name(&pool, draft_variable_name(builder, j, buffer));
    }
    for (int i = 0; i < model->rows; i++) model->row_name[i] = store_name(&pool, draft_row_name(builder, i, buffer));
    model->objective_name = store_name(&pool, draft_row_name(builder, POLLARD_OBJECTIVE, buffer));
    return POLLARD_OK;
}

static int compare_members(const void *left, const void *right) {
    const DraftEntry *a = left;
    const DraftEntry *b = right;
    if (a->row != b->row) return a->row - b->row;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value) : a->index - b->index;
}

static pollard_code copy_sets(Builder *builder, Model *model) {
    DraftList *members = &builder->members;
    for (int k = 0; k < members->count; k++) {
        if (isfinite(members->entry[k].value)) continue;
        return FAIL(POLLARD_ERROR_ARGUMENT, "variable %s has an SOS weight that is not a finite number",
                    model->variable_name[members->entry[k].index]);
    }
    if (members->count > 0) qsort(members->entry, (size_t)members->count, sizeof *members->entry, compare_members);
    model->sos_type = ARENA_NEW(&model->arena, int, builder->sets.count);
    if (!model->sos_type || !draft_gather(&model->arena, members, builder->sets.count, model->variables, &model->sos)) {
        return fail_memory();
    }
    for (int set = 0; set < builder->sets.count; set++) model->sos_type[set] = builder->sets.entry[set].index;
    return POLLARD_OK;
}

static pollard_code copy_callbacks(const Builder *builder, Model *model) {
    const int terms = builder->terms.count;
    Callbacks *callbacks = &model->callbacks;
    model->has_callbacks = terms > 0;
    if (model->has_callbacks) *callbacks = builder->callbacks;
    if (model->has_callbacks && (!callbacks->values || !callbacks->gradients)) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "callback terms need callbacks for their values and gradients");
    }
    callbacks->hessian_first = ARENA_COPY(&model->arena, int, callbacks->hessian_first, callbacks->hessian_count);
    callbacks->hessian_second = ARENA_COPY(&model->arena, int, callbacks->hessian_second, callbacks->hessian_count);
    callbacks->row = ARENA_NEW(&model->arena, int, terms);
    callbacks->curvature = ARENA_NEW(&model->arena, Curvature, terms);
    draft_gather(&model->arena, &builder->term_variables, terms, model->variables, &callbacks->variables);
    if (model->arena.failed) return fail_memory();
    for (int term = 0; term < terms; term++) {
        callbacks->row[term] = builder->terms.entry[term].row;
        callbacks->curvature[term] = (Curvature)builder->terms.entry[term].index;
    }
    return POLLARD_OK;
}

static pollard_code check_callback_hessian(const Model *model) {
    const Callbacks *callbacks = &model->callbacks;
    for (int k = 0; k < 2 * callbacks->hessian_count; k++) {
        const int variable = (k % 2 ? callbacks->hessian_second : callbacks->hessian_first)[k / 2];
        if (variable >= 0 && variable < model->variables && model->variable_is_nonlinear[variable]) continue;
        return FAIL(POLLARD_ERROR_ARGUMENT, "Hessian entry %d names variable %d, which is in no callback term", k / 2,
                    variable);
    }
    return POLLARD_OK;
}

static int *list_marked(Arena *arena, const bool *marked, int size, int *count) {
    for (int k = 0; k < size; k++) *count += marked[k];
    int *list = ARENA_NEW(arena, int, *count);
    for (int k = 0, listed = 0; list && k < size; k++) {
        if (marked[k]) list[listed++] = k;
    }
    return list;
}

static pollard_code allocate_model(const Builder *builder, Model **result) {
    Arena arena = {0};
    Model *model = ARENA_NEW(&arena, Model, 1);
    if (!model) return fail_memory();
    const int n = builder->variables;
    const int m = builder->rows;
    *model = (Model){.variables = n,
                     .rows = m,
                     .sense = builder->maximise ? -1 : 1,
                     .has_start = builder->has_start,
                     .nl = builder->nl};
    model->lower = ARENA_NEW(&arena, double, n);
    model->upper = ARENA_NEW(&arena, double, n);
    model->integer = ARENA_NEW(&arena, bool, n);
    model->start = ARENA_NEW(&arena, double, n);
    model->priority = ARENA_NEW(&arena, double, n);
    model->cost = ARENA_NEW(&arena, double, n);
    model->variable_name = ARENA_NEW(&arena, const char *, n);
    model->variable_is_nonlinear = ARENA_NEW(&arena, bool, n);
    model->row_lower = ARENA_NEW(&arena, double, m);
    model->row_upper = ARENA_NEW(&arena, double, m);
    model->row_name = ARENA_NEW(&arena, const char *, m);
    model->row_expression = ARENA_NEW(&arena, int, m);
    model->row_is_nonlinear = ARENA_NEW(&arena, bool, m);
    model->row_curvature = ARENA_NEW(&arena, Curvature, m);
    model->arena = arena;
    *result = model;
    return arena.failed ? fail_memory() : POLLARD_OK;
}

static void copy_curvature(const Builder *builder, Model *model) {
    const Curvature objective =
        builder->maximise ? curvature_negated(builder->objective.curvature) : builder->objective.curvature;
    model->objective_curvature = model->objective_is_nonlinear ? objective : CURVATURE_LINEAR;
    for (int i = 0; i < model->rows; i++) {
        model->row_curvature[i] = model->row_is_nonlinear[i] ? builder->row[i].curvature : CURVATURE_LINEAR;
    }
}

static pollard_code fill_model(Builder *builder, Limits *limits, Model *model) {
    Progress progress = {limits, 0};
    TRY(copy_names(builder, model));
    TRY(progress_check(&progress, (long)model->variables + model->rows));
    TRY(copy_variables(builder, model));
    TRY(copy_row_bounds(builder, model));
    TRY(progress_check(&progress, (long)model->variables + model->rows));
    TRY(copy_sets(builder, model));
    TRY(copy_callbacks(builder, model));
    TRY(draft_split_functions(builder, limits, model));
    TRY(check_callback_hessian(model));
    model->nonlinear_rows =
        list_marked(&model->arena, model->row_is_nonlinear, model->rows, &model->nonlinear_row_count);
    model->nonlinear_variables =
        list_marked(&model->arena, model->variable_is_nonlinear, model->variables, &model->nonlinear_variable_count);
    if (model->arena.failed) return fail_memory();
    TRY(program_compile(model, limits));
    copy_curvature(builder, model);
    return curvature_prove(model, limits);
}

pollard_code builder_finish(Builder *builder, Limits *limits, Model **model) {
    *model = NULL;
    TRY(draft_code(builder));
    pollard_code code = allocate_model(builder, model);
    if (code == POLLARD_OK) code = fill_model(builder, limits, *model);
    if (code != POLLARD_OK) {
        pollard_model_free(*model);
        *model = NULL;
    }
    return code;
}

pollard_code pollard_builder_finish(pollard_builder *builder, pollard_model **model) {
    if (model) *model = NULL;
    if (!builder || !model) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_builder_finish needs a builder and a place for the model");
    }
    return builder_finish(builder, NULL, model);
}
