#include "bnb/incumbent.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/sos.h"

/* Presolve scales and combines rows, so a point can come back a little outside the tolerance. Within this many times
 * the tolerance it is repaired. */
static const double REPAIRABLE = 1e4;
enum { REPAIR_ITERATIONS = 50 };

pollard_code incumbent_create(Incumbent *incumbent, const Model *user_model, const Options *options, Limits *limits) {
    *incumbent = (Incumbent){.user_model = user_model, .options = options, .limits = limits, .value = INFINITY};
    incumbent->trial = ARENA_NEW(&incumbent->arena, double, user_model->variables);
    incumbent->trial_lower = ARENA_NEW(&incumbent->arena, double, user_model->variables);
    incumbent->trial_upper = ARENA_NEW(&incumbent->arena, double, user_model->variables);
    incumbent->user_x = ARENA_NEW(&incumbent->arena, double, user_model->variables);
    if (incumbent->arena.failed) return fail_memory();
    return problem_create(&incumbent->check, user_model);
}

void incumbent_destroy(Incumbent *incumbent) {
    presolve_free(incumbent->presolve);
    problem_destroy(&incumbent->check);
    arena_free(&incumbent->arena);
}

pollard_code incumbent_set_model(Incumbent *incumbent, const Model *model) {
    incumbent->model = model;
    incumbent->has_x = incumbent->has_y = false;
    ARENA_RESIZE(&incumbent->arena, incumbent->x, model->variables);
    ARENA_RESIZE(&incumbent->arena, incumbent->y, model->rows);
    return incumbent->arena.failed ? fail_memory() : POLLARD_OK;
}

/* Writes the user's point for x into `trial`. */
static void restore_point(Incumbent *incumbent, const double *x) {
    if (incumbent->presolve_lock) pthread_mutex_lock(incumbent->presolve_lock);
    presolve_restore_point(incumbent->presolve, x, incumbent->trial);
    if (incumbent->presolve_lock) pthread_mutex_unlock(incumbent->presolve_lock);
}

/* Makes `trial` integral and puts it in the box; false if it cannot be both. */
static bool snap_trial(Incumbent *incumbent) {
    const Model *model = incumbent->user_model;
    for (int j = 0; j < model->variables; j++) {
        double value = clamp(incumbent->trial[j], model->lower[j], model->upper[j]);
        if (model->integer[j]) value = round(value) + 0.0; /* the sum turns -0 into 0 */
        if (!isfinite(value) ||
            distance_outside(value, model->lower[j], model->upper[j]) > incumbent->options->feasibility_tolerance) {
            return false;
        }
        incumbent->trial[j] = value;
    }
    return true;
}

static bool trial_is_feasible(Incumbent *incumbent) {
    return snap_trial(incumbent) && problem_evaluate(&incumbent->check, incumbent->trial) &&
           problem_violation(&incumbent->check).largest <= incumbent->options->feasibility_tolerance &&
           sos_violation(incumbent->user_model, incumbent->trial) <= incumbent->options->feasibility_tolerance;
}

static pollard_code judge_trial(Incumbent *incumbent, double *value) {
    *value = trial_is_feasible(incumbent) ? incumbent->check.objective : INFINITY;
    return incumbent->check.aborted ? FAIL(POLLARD_ERROR_CALLBACK, "a callback ended the solve") : POLLARD_OK;
}

static void keep_trial(Incumbent *incumbent, const char *source) {
    incumbent->value = incumbent->check.objective;
    incumbent->violation = problem_violation(&incumbent->check).sum;
    incumbent->source = source;
    incumbent->improvements++;
    vector_copy(incumbent->user_x, incumbent->trial, incumbent->user_model->variables);
    incumbent->has_x = incumbent->has_y = false;
}

pollard_code incumbent_offer_start(Incumbent *incumbent, double cutoff) {
    vector_copy(incumbent->trial, incumbent->user_model->start, incumbent->user_model->variables);
    double value = INFINITY;
    TRY(judge_trial(incumbent, &value));
    if (value < cutoff) keep_trial(incumbent, "start");
    return POLLARD_OK;
}

/* Solves the user's model from `trial`, with its discrete choices fixed. If that converges, `trial` and y (unless it
 * is NULL) get the solution. */
static pollard_code solve_from_trial(Incumbent *incumbent, Limits *limits, double *y, bool *solved) {
    const Model *model = incumbent->user_model;
    vector_copy(incumbent->trial_lower, model->lower, model->variables);
    vector_copy(incumbent->trial_upper, model->upper, model->variables);
    fix_choices(model, incumbent->trial, incumbent->trial_lower, incumbent->trial_upper);
    Options options = *incumbent->options;
    options.log = NULL;
    Solver *solver = NULL;
    TRY(pollard_solver_create(model, &options, &solver));
    const NodeRequest request = {.lower = incumbent->trial_lower,
                                 .upper = incumbent->trial_upper,
                                 .cutoff = INFINITY,
                                 .start = incumbent->trial,
                                 .iteration_limit = REPAIR_ITERATIONS,
                                 .limits = limits};
    const pollard_code code = solver_solve(solver, &request);
    const NodeResult *result = solver_result(solver);
    *solved = code == POLLARD_OK && result_is_solved(result);
    if (*solved) vector_copy(incumbent->trial, result->x, model->variables);
    if (*solved && y) vector_copy(y, result->y, model->rows);
    pollard_solver_free(solver);
    return code;
}

static bool deserves_repair(Incumbent *incumbent) {
    Problem *check = &incumbent->check;
    return incumbent->model != incumbent->user_model && problem_evaluate(check, incumbent->trial) &&
           check->objective < incumbent->value &&
           problem_violation(check).largest <= REPAIRABLE * incumbent->options->feasibility_tolerance;
}

pollard_code incumbent_offer(Incumbent *incumbent, const double *x, const double *y, const char *source,
                             double *value) {
    restore_point(incumbent, x);
    TRY(judge_trial(incumbent, value));
    if (*value == INFINITY && deserves_repair(incumbent)) {
        bool solved = false;
        TRY(solve_from_trial(incumbent, incumbent->limits, NULL, &solved));
        if (solved) TRY(judge_trial(incumbent, value));
        y = NULL;
    }
    if (*value >= incumbent->value) return POLLARD_OK;

    keep_trial(incumbent, source);
    vector_copy(incumbent->x, x, incumbent->model->variables);
    if (y) vector_copy(incumbent->y, y, incumbent->model->rows);
    incumbent->has_x = true;
    incumbent->has_y = y != NULL;
    return POLLARD_OK;
}

void incumbent_adopt(Incumbent *incumbent, const Incumbent *other) {
    if (other->value >= incumbent->value) return;
    incumbent->value = other->value;
    incumbent->violation = other->violation;
    incumbent->source = other->source;
    incumbent->improvements++;
    incumbent->has_x = other->has_x;
    incumbent->has_y = other->has_y;
    vector_copy(incumbent->user_x, other->user_x, other->user_model->variables);
    vector_copy(incumbent->x, other->x, other->model->variables);
    vector_copy(incumbent->y, other->y, other->model->rows);
}

/* For a point that has no multipliers in the searched model. Those of a new solve fit only if it ends at the same
 * value. */
static pollard_code solve_for_multipliers(Incumbent *incumbent, Limits *limits, double *y, bool *found) {
    vector_copy(incumbent->trial, incumbent->user_x, incumbent->user_model->variables);
    TRY(solve_from_trial(incumbent, limits, y, found));
    double value = INFINITY;
    if (*found) TRY(judge_trial(incumbent, &value));
    *found = fabs(value - incumbent->value) <= incumbent->options->tolerance * larger(1, fabs(incumbent->value));
    return POLLARD_OK;
}

pollard_code incumbent_find_multipliers(Incumbent *incumbent, Limits *limits, double *y, double *z, bool *found) {
    const Model *model = incumbent->user_model;
    *found = incumbent->has_y;
    if (incumbent->has_y && incumbent->model != model) {
        return presolve_restore_duals(incumbent->presolve, incumbent->x, incumbent->y, limits, y, z, found);
    }
    if (incumbent->has_y) {
        vector_copy(y, incumbent->y, model->rows);
    } else if (incumbent->value < INFINITY && model->integers > 0) {
        TRY(solve_for_multipliers(incumbent, limits, y, found));
    }
    Problem *problem = &incumbent->check;
    *found = *found && problem_evaluate(problem, incumbent->user_x) && problem_differentiate(problem);
    if (*found) problem_reduced_costs(problem, 1, y, z);
    return POLLARD_OK;
}

void incumbent_keep_last_try(Incumbent *incumbent, const double *x) {
    const Model *model = incumbent->user_model;
    if (x) restore_point(incumbent, x);
    const double *point = x ? incumbent->trial : model->start;
    for (int j = 0; j < model->variables; j++) incumbent->user_x[j] = clamp(point[j], model->lower[j], model->upper[j]);
    const bool defined = problem_evaluate(&incumbent->check, incumbent->user_x);
    incumbent->violation = defined ? problem_violation(&incumbent->check).sum : NAN;
}
