#include "bnb/incumbent.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/sos.h"

pollard_code incumbent_create(Incumbent *incumbent, const Model *user_model, const Options *options) {
    *incumbent = (Incumbent){.user_model = user_model, .tolerance = options->feasibility_tolerance, .value = INFINITY};
    incumbent->trial = ARENA_NEW(&incumbent->arena, double, user_model->variables);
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
    presolve_restore_point(incumbent->presolve, x, incumbent->trial);
}

/* Makes `trial` integral and puts it in the box; false if it cannot be both. */
static bool snap_trial(Incumbent *incumbent) {
    const Model *model = incumbent->user_model;
    for (int j = 0; j < model->variables; j++) {
        double value = clamp(incumbent->trial[j], model->lower[j], model->upper[j]);
        if (model->integer[j]) value = round(value) + 0.0; /* the sum turns -0 into 0 */
        if (!isfinite(value) || distance_outside(value, model->lower[j], model->upper[j]) > incumbent->tolerance) {
            return false;
        }
        incumbent->trial[j] = value;
    }
    return true;
}

static bool trial_is_feasible(Incumbent *incumbent) {
    return snap_trial(incumbent) && problem_evaluate(&incumbent->check, incumbent->trial) &&
           problem_violation(&incumbent->check).largest <= incumbent->tolerance &&
           sos_violation(incumbent->user_model, incumbent->trial) <= incumbent->tolerance;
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

pollard_code incumbent_offer(Incumbent *incumbent, const double *x, const double *y, const char *source,
                             double *value) {
    restore_point(incumbent, x);
    TRY(judge_trial(incumbent, value));
    if (*value >= incumbent->value) return POLLARD_OK;

    keep_trial(incumbent, source);
    vector_copy(incumbent->x, x, incumbent->model->variables);
    if (y) vector_copy(incumbent->y, y, incumbent->model->rows);
    incumbent->has_x = true;
    incumbent->has_y = y != NULL;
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
