#include "nlp/engines/interior_search.h"

#include "base/numeric.h"

#include <float.h>

static const double SUFFICIENT_DECREASE = 1e-4;
static const double BACKTRACKED_DECREASE = 0.1; /* a shortened step that gains less has only crossed the valley */
static const double ROUNDING = 10 * DBL_EPSILON;
static const double LONGEST_MOVE = 1e6;      /* relative to x; a flat direction makes the step any length */
static const double CENTRED_DECREMENT = 0.1; /* times mu */
/* A full step that gains this much, and nearly all that its slope promised, may lie on an unbounded ray. */
static const double RAY_GAIN = 1e6;
static const double RAY_LINEARITY = 0.999;
static const double RAY_STRETCH = 1e3;
enum { BACKTRACK_LIMIT = 60, HALVINGS = 6 }; /* after that many halvings the length falls faster, uncorrected */
enum { CORRECTION_LIMIT = 5 };

/* Shares of the first length. Below the first the damping grows, and above the second it fades. */
static const double POOR_SHARE = 0.05;
static const double GOOD_SHARE = 0.4;
static const double DAMPING_GROWTH = 4;
static const double DAMPING_DECAY = 100;
static const double DAMPING_SHARE = 0.1; /* of the curvature that would have given the accepted length */
static const double FAILED_SHARE = 1e-6; /* what a failed search counts as */

void interior_place_trial(Interior *interior, double length) {
    const double *x = interior->point.x;
    for (int j = 0; j < interior->variables; j++) interior->trial.x[j] = x[j] + length * interior->step[j];
    barrier_project(&interior->barrier, x, interior_fraction(interior), interior->trial.x);
}

InteriorSearch interior_begin_search(const Interior *interior, Merit *merit, double slope, double kink_slope) {
    const double *x = interior->point.x;
    const double reference = merit(interior, &interior->point);
    double size = fabs(reference) + fabs(interior->point.objective);
    for (int j = 0; j < interior->variables; j++) size += fabs(interior->gradient[j] * x[j]);
    for (int i = 0; i < interior->rows; i++) {
        const SparseRow row = sparse_row(&interior->jacobian, i);
        double terms = 0;
        for (int k = 0; k < row.count; k++) terms += fabs(row.value[k] * x[row.index[k]]);
        const double weighted = fabs(interior->y[i]) * terms;
        const bool active = weighted > BARRIER_TOLERANCE * interior->barrier.mu;
        size += active ? larger(weighted, kink_slope * terms) : weighted;
    }
    const double reach = LONGEST_MOVE * larger(1, vector_max_norm(x, interior->variables)) /
                         vector_max_norm(interior->step, interior->variables);
    const Barrier *barrier = &interior->barrier;
    const double length =
        smaller(reach, barrier_primal_length(barrier, x, interior->step, interior_fraction(interior)));
    const double shortfall = barrier_shortfall(barrier, x, interior->step, length);
    return (InteriorSearch){.merit = merit,
                            .reference = reference,
                            .slope = smaller(shortfall > 0 ? slope + shortfall / length : slope, 0),
                            .length = length,
                            .noise = ROUNDING * size};
}

bool interior_step_is_negligible(const Interior *interior, double length) {
    for (int j = 0; j < interior->variables; j++) {
        if (length * fabs(interior->step[j]) > ROUNDING * fabs(interior->point.x[j])) return false;
    }
    return true;
}

/* Moves the trial point so as to cancel what the rows' linearisation missed there. Returns false if it missed nothing,
 * or so much that the correction would be longer than the step. */
static bool correct_trial(Interior *interior, double length) {
    const Problem *problem = interior->job->problem;
    const Point *point = &interior->point;
    double *correction = interior->work;
    double *missed = correction + interior->variables;
    for (int j = 0; j < interior->variables; j++) correction[j] = interior->trial.x[j] - point->x[j];
    for (int i = 0; i < interior->rows; i++) {
        missed[i] = problem_row_is_linear(problem, i)
                        ? 0
                        : point->activity[i] + sparse_dot(sparse_row(&interior->jacobian, i), correction) -
                              interior->trial.activity[i];
    }
    if (vector_max_norm(missed, interior->rows) == 0) return false;
    vector_zero(correction, interior->variables);
    kkt_solve(interior->kkt, correction);
    const double size = vector_max_norm(correction, problem->variables);
    if (!(size <= length * vector_max_norm(interior->step, problem->variables))) return false;
    for (int j = 0; j < interior->variables; j++) {
        interior->trial.x[j] = point->x[j] + length * interior->step[j] + correction[j];
    }
    barrier_project(&interior->barrier, point->x, interior_fraction(interior), interior->trial.x);
    return true;
}

/* The floors on the pivots limit a step's length, so an unbounded problem would take for ever to show itself. */
static bool follow_ray(Interior *interior, const InteriorSearch *search) {
    double length = 1;
    while (length < LONGEST_MOVE * RAY_STRETCH) {
        interior_place_trial(interior, length * RAY_STRETCH);
        const double wanted = search->reference + RAY_LINEARITY * length * RAY_STRETCH * search->slope;
        if (!interior_evaluate_trial(interior) || !(search->merit(interior, &interior->trial) <= wanted)) break;
        length *= RAY_STRETCH;
    }
    interior_place_trial(interior, length);
    return interior_evaluate_trial(interior);
}

static bool try_length(Interior *interior, const InteriorSearch *search, double length, int corrections) {
    const double wanted =
        search->reference +
        (length < search->length ? BACKTRACKED_DECREASE : SUFFICIENT_DECREASE) * length * search->slope + search->noise;
    double last = INFINITY;
    interior_place_trial(interior, length);
    while (interior_evaluate_trial(interior)) {
        const double merit = search->merit(interior, &interior->trial);
        if (merit <= wanted) {
            const bool on_ray =
                length == 1 && search->reference - merit > larger(RAY_GAIN, -RAY_LINEARITY * search->slope);
            if (on_ray && last == INFINITY && !follow_ray(interior, search)) return false;
            return interior_accept_trial(interior);
        }
        if (merit > last || corrections-- == 0 || !correct_trial(interior, length)) break;
        last = merit;
    }
    return false;
}

/* Levenberg and Marquardt's idea: after a long backtrack, add about the curvature that the model turned out to lack. */
static void adapt_damping(Interior *interior, const InteriorSearch *search, double length) {
    if (search->undamped) return;
    const double share = length / search->length;
    if (share > GOOD_SHARE) interior->damping /= DAMPING_DECAY;
    if (share > POOR_SHARE) return;
    double size = 0;
    for (int j = 0; j < interior->job->problem->variables; j++) {
        size += interior->step[j] * interior->step[j] / larger(1, interior->point.x[j] * interior->point.x[j]);
    }
    const double lacking =
        size > 0 ? -search->slope / (size * (length > 0 ? length : FAILED_SHARE * search->length)) : 0;
    interior->damping = larger(DAMPING_GROWTH * interior->damping, DAMPING_SHARE * lacking);
}

bool interior_search(Interior *interior, const InteriorSearch *search) {
    double length = search->length;
    for (int round = 0; round < BACKTRACK_LIMIT && !limits_reached(interior->job->limits); round++) {
        if (try_length(interior, search, length, round < HALVINGS ? CORRECTION_LIMIT : 0)) {
            interior->step_length = length;
            interior->centred = -search->slope <= search->noise ||
                                (length == 1 && -search->slope < CENTRED_DECREMENT * interior->barrier.mu);
            adapt_damping(interior, search, length);
            return true;
        }
        length /= round < HALVINGS ? 2 : 4;
        if (interior_step_is_negligible(interior, length)) break;
    }
    interior->centred = true;
    adapt_damping(interior, search, 0);
    return false;
}
