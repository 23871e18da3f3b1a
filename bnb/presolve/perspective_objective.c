#include "bnb/presolve/perspective_objective.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/presolve/implications.h"
#include "bnb/presolve/prices.h"
#include "model/evaluator.h"

/* A larger p would drown the objective in rounding error. */
static const double LARGEST_SHIFT = 1e4;

typedef struct {
    Arena arena;
    const Model *model;
    SeparableTerm *terms;
    double *shift; /* p */
} Shifts;

static bool has_separable_objective(const Model *model) {
    return model->integers > 0 && model->nonlinear_row_count == 0 && model->objective_is_nonlinear &&
           model->objective_is_quadratic && model->objective_curvature == CURVATURE_CONVEX && model->has_hessian &&
           sparse_entries(&model->hessian) == model->nonlinear_variable_count;
}

/* Reads the objective's coefficients from its derivatives at 0. */
static pollard_code read_objective(Shifts *shifts, bool *read) {
    const Model *model = shifts->model;
    double *zeros = ARENA_NEW(&shifts->arena, double, (size_t)model->variables + (size_t)model->rows);
    double *gradient = ARENA_NEW(&shifts->arena, double, model->variables);
    double *hessian = ARENA_NEW(&shifts->arena, double, model->nonlinear_variable_count);
    if (shifts->arena.failed) return fail_memory();
    Evaluator *evaluator = NULL;
    TRY(evaluator_create(model, &evaluator));
    double objective = 0;
    /* With no nonlinear rows, nothing is written for them. */
    *read = evaluator_values(evaluator, zeros, &objective, zeros) == EVALUATION_OK &&
            evaluator_gradients(evaluator, gradient, zeros) == EVALUATION_OK &&
            evaluator_hessian(evaluator, 1, zeros, hessian) == EVALUATION_OK;
    evaluator_free(evaluator);
    for (int j = 0; j < model->variables; j++) {
        const double square = model->variable_is_nonlinear[j] ? hessian[model->hessian.start[j]] / 2 : 0;
        shifts->terms[j] = (SeparableTerm){.square = square, .linear = gradient[j], .on = ALWAYS_ON};
    }
    return POLLARD_OK;
}

/* Of the literals without which the variable is 0, the one with the fewest others that need it is the most specific. */
static int find_switch(const Shifts *shifts, const Implications *implications, const int *switched, int variable) {
    int best = ALWAYS_ON;
    for (int k = implications->start[variable]; k < implications->start[variable + 1]; k++) {
        const Implication implication = implications->list[k];
        const int on = literal_opposite(implication.literal);
        if (implication.lower != 0 || implication.upper != 0 || shifts->terms[literal_binary(on)].square != 0) continue;
        if (best == ALWAYS_ON || switched[on] < switched[best]) best = on;
    }
    return best;
}

/* Returns whether there is a switched square, and every term has a minimum. */
static bool find_switches(Shifts *shifts, const Implications *implications) {
    const Model *model = shifts->model;
    int *switched = ARENA_NEW(&shifts->arena, int, 2 * (size_t)model->variables);
    if (!switched) return false;
    for (int k = 0; k < implications->start[model->variables]; k++)
        switched[literal_opposite(implications->list[k].literal)]++;
    bool any = false;
    for (int j = 0; j < model->variables; j++) {
        SeparableTerm *term = &shifts->terms[j];
        if (!model->integer[j]) term->on = find_switch(shifts, implications, switched, j);
        const Implication bounds = term->on == ALWAYS_ON
                                       ? (Implication){.lower = implications->lower[j], .upper = implications->upper[j]}
                                       : implications_find(implications, term->on, j);
        term->lower = bounds.lower;
        term->upper = bounds.upper;
        if (!(term->square > 0) && isinf(term->upper - term->lower)) return false;
        any |= term->on != ALWAYS_ON && term->square > 0;
    }
    return any;
}

static void shift_square(Builder *builder, int variable, SeparableTerm term, double shift) {
    Graph *graph = builder_graph(builder);
    const int binary = graph_variable(graph, literal_binary(term.on));
    const int on = literal_value(term.on) == 1 ? binary : graph_affine(graph, -1, binary, 1);
    const int x = graph_variable(graph, variable);
    const int shifted = graph_sum(graph, 0, 2, (const int[]){x, on}, (const double[]){1, -shift});
    const int nodes[] = {graph_power(graph, x, 2), graph_power(graph, shifted, 2), x, on};
    const double q = term.square;
    const double weights[] = {-q, q, 2 * q * shift, -q * shift * shift};
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_sum(graph, 0, 4, nodes, weights));
}

static pollard_code build(Stage *stage, const Shifts *shifts, Limits *limits) {
    const Model *model = shifts->model;
    Builder *builder = NULL;
    TRY(stage_copy_linear_parts(stage, 0, 0, &builder));
    builder_import(builder, model, NULL);
    builder_add_imported(builder, POLLARD_OBJECTIVE, model->objective_expression);
    for (int j = 0; j < model->variables; j++) {
        const SeparableTerm term = shifts->terms[j];
        const double shift = shifts->shift[j];
        if (term.on == ALWAYS_ON || !(term.square > 0) || shift == 0 || !(fabs(shift) <= LARGEST_SHIFT)) continue;
        shift_square(builder, j, term, shift);
    }
    builder_set_curvature(builder, POLLARD_OBJECTIVE, CURVATURE_CONVEX);
    const pollard_code code = stage_finish(stage, builder, limits);
    pollard_builder_free(builder);
    return code;
}

static pollard_code find_shifts(Shifts *shifts, const Options *options, Limits *limits, bool *found) {
    const Model *model = shifts->model;
    shifts->terms = ARENA_NEW(&shifts->arena, SeparableTerm, model->variables);
    shifts->shift = ARENA_NEW(&shifts->arena, double, model->variables);
    TRY(read_objective(shifts, found));
    Implications implications;
    const pollard_code code = implications_create(&implications, model, model->lower, model->upper, options, limits);
    *found = *found && code == POLLARD_OK && find_switches(shifts, &implications);
    implications_destroy(&implications);
    TRY(code);
    if (shifts->arena.failed) return fail_memory();
    return *found ? price_terms(model, shifts->terms, limits, shifts->shift) : POLLARD_OK;
}

pollard_code shift_switched_squares(Stage *stage, const Options *options, Limits *limits) {
    if (!options->probing || !has_separable_objective(stage->source)) return POLLARD_OK;
    Shifts shifts = {.model = stage->source};
    bool found = false;
    pollard_code code = find_shifts(&shifts, options, limits, &found);
    if (code == POLLARD_OK && found) code = build(stage, &shifts, limits);
    arena_free(&shifts.arena);
    return code;
}
