#include "bnb/presolve/hulls.h"

#include "base/error.h"
#include "bnb/presolve/copies.h"
#include "nlp/solver.h"

/* Of the variables, this share must be copies. */
static const double LEAST_SHARE = 0.4;
/* The relaxation may lose this share of its value. */
static const double TOLERATED_LOSS = 1e-3;
enum { TRIAL_ITERATIONS = 100 };

static void add_term(Builder *builder, int row, int variable, double coefficient) {
    pollard_builder_add_linear(builder, row, 1, &variable, &coefficient);
}

static void add_variables(Stage *stage, const Copies *copies, Builder *builder) {
    const Model *source = stage->source;
    for (int j = 0; j < source->variables; j++) {
        stage->switch_variable[j] = copies->copy[j].binary;
        if (copies->copy[j].binary >= 0) continue;
        stage->replacement[j].variable =
            stage_keep_variable(stage, builder, j, copies->box[j].lower, copies->box[j].upper);
        add_term(builder, POLLARD_OBJECTIVE, stage->replacement[j].variable, source->cost[j]);
    }
    for (int j = 0; j < source->variables; j++) {
        const Copy *copy = &copies->copy[j];
        if (copy->binary < 0) continue;
        stage->replacement[j] = (Replacement){stage->replacement[copy->original].variable, copy->scale, 0};
    }
}

static int add_row(Stage *stage, Builder *builder, int i, double lower, double upper, int source_row) {
    const int row = pollard_builder_add_row(builder, stage->source->row_name[i], lower, upper);
    if (row >= 0) stage->source_row[row] = source_row;
    return row;
}

/* Returns the new row, with the source's terms under these replacements. They must be the imported ones. */
static int copy_row(Stage *stage, Builder *builder, int i, const Replacement *replacement, int source_row) {
    const Model *source = stage->source;
    const SparseRow entries = sparse_row(&source->linear, i);
    const int row = add_row(stage, builder, i, source->row_lower[i], source->row_upper[i], source_row);
    for (int k = 0; k < entries.count; k++) {
        const Replacement by = replacement[entries.index[k]];
        if (by.variable >= 0) add_term(builder, row, by.variable, by.scale * entries.value[k]);
        builder_add_constant(builder, row, by.offset * entries.value[k]);
    }
    builder_add_imported(builder, row, source->row_expression[i]);
    return row;
}

/* What remains of a link and its switches:  sum lower_k y_k <= x <= sum upper_k y_k. */
static void add_ranges(Stage *stage, const Copies *copies, Builder *builder, int link) {
    const SparseRow entries = sparse_row(&stage->source->linear, link);
    const int above = add_row(stage, builder, link, 0, INFINITY, -1);
    const int below = add_row(stage, builder, link, -INFINITY, 0, -1);
    for (int k = 0; k < entries.count; k++) {
        const Copy *copy = &copies->copy[entries.index[k]];
        const bool is_copy = copy->binary >= 0;
        const int variable = stage->replacement[is_copy ? copy->binary : entries.index[k]].variable;
        add_term(builder, above, variable, is_copy ? -copy_original_range(copy).lower : 1);
        add_term(builder, below, variable, is_copy ? -copy_original_range(copy).upper : 1);
    }
}

static bool says_more_than_the_box(const Copies *copies, int link) {
    const SparseRow entries = sparse_row(&copies->model->linear, link);
    for (int k = 0; k < entries.count; k++) {
        const Copy *copy = &copies->copy[entries.index[k]];
        if (copy->binary >= 0 && !interval_within(copies->box[copy->original], copy_original_range(copy))) return true;
    }
    return false;
}

static void add_other_rows(Stage *stage, const Copies *copies, Builder *builder) {
    const Model *source = stage->source;
    builder_import(builder, source, stage->replacement);
    builder_add_constant(builder, POLLARD_OBJECTIVE, source->cost_constant);
    builder_add_imported(builder, POLLARD_OBJECTIVE, source->objective_expression);
    builder_set_curvature(builder, POLLARD_OBJECTIVE, source->objective_curvature);
    for (int i = 0; i < source->rows; i++) {
        if (copies->role[i] == ROLE_LINK && says_more_than_the_box(copies, i)) add_ranges(stage, copies, builder, i);
        if (copies->role[i] != ROLE_OTHER) continue;
        const int row = copy_row(stage, builder, i, stage->replacement, i);
        if (source->row_is_nonlinear[i]) builder_set_curvature(builder, row, source->row_curvature[i]);
    }
}

/* g(v, y) <= b  becomes  g(x, 1) <= b + M (1 - y). */
static void add_alternatives(Stage *stage, const Copies *copies, Builder *builder, Replacement *when_on) {
    const Model *source = stage->source;
    for (int j = 0; j < source->variables; j++) {
        when_on[j] = copies->copy[j].binary >= 0 ? stage->replacement[j] : (Replacement){-1, 0, 1};
    }
    builder_import(builder, source, when_on);
    for (int i = 0; i < source->rows; i++) {
        if (copies->role[i] != ROLE_ALTERNATIVE || copies->big_m[i] == 0) continue;
        const int row = copy_row(stage, builder, i, when_on, -1);
        const double big_m = isfinite(source->row_upper[i]) ? copies->big_m[i] : -copies->big_m[i];
        add_term(builder, row, stage->replacement[copies->row_binary[i]].variable, big_m);
        builder_add_constant(builder, row, -big_m);
    }
}

static pollard_code build(Stage *stage, Copies *copies, Limits *limits) {
    const Model *source = stage->source;
    stage->source_variable = ARENA_NEW(&stage->arena, int, source->variables);
    stage->switch_variable = ARENA_NEW(&stage->arena, int, source->variables);
    stage->source_row = ARENA_NEW(&stage->arena, int, 2 * (size_t)source->rows);
    Replacement *when_on = ARENA_NEW(&copies->arena, Replacement, source->variables);
    if (stage->arena.failed || !when_on) return fail_memory();
    Builder *builder = NULL;
    TRY(pollard_builder_create(&builder));
    add_variables(stage, copies, builder);
    add_other_rows(stage, copies, builder);
    add_alternatives(stage, copies, builder, when_on);
    const pollard_code code = stage_finish(stage, builder, limits);
    pollard_builder_free(builder);
    return code;
}

/* Gives NAN unless the relaxation has an optimum below the cutoff. */
static pollard_code relax(const Model *model, const Options *options, double cutoff, Limits *limits, double *value) {
    Options trial_options = *options;
    trial_options.log = NULL;
    trial_options.propagate = false;
    Solver *solver = NULL;
    TRY(pollard_solver_create(model, &trial_options, &solver));
    const NodeRequest request = {.cutoff = cutoff, .iteration_limit = TRIAL_ITERATIONS, .limits = limits};
    const pollard_code code = solver_solve(solver, &request);
    const NodeResult *result = solver_result(solver);
    *value = code == POLLARD_OK && result->status == POLLARD_OPTIMAL ? result->objective : NAN;
    pollard_solver_free(solver);
    return code;
}

static pollard_code drop_if_weaker(Stage *stage, const Options *options, Limits *limits) {
    double folded = NAN;
    double hull = NAN;
    TRY(relax(stage->reduced, options, INFINITY, limits, &folded));
    const double most = folded + TOLERATED_LOSS * larger(fabs(folded), 1);
    if (!isnan(folded)) TRY(relax(stage->source, options, most, limits, &hull));
    if (hull <= most) return POLLARD_OK;
    pollard_model_free(stage->reduced);
    stage->reduced = NULL;
    return POLLARD_OK;
}

pollard_code fold_hulls(Stage *stage, const Options *options, Limits *limits) {
    const Model *source = stage->source;
    if (!source->convex || source->integers == 0 || source->sos.rows > 0) return POLLARD_OK;
    Copies copies;
    pollard_code code = copies_find(&copies, source);
    if (code == POLLARD_OK && copies.count >= LEAST_SHARE * source->variables) code = build(stage, &copies, limits);
    arena_free(&copies.arena);
    return code == POLLARD_OK && stage->reduced ? drop_if_weaker(stage, options, limits) : code;
}
