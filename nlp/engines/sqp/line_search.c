/* Step acceptance: Armijo's rule on phi, or Curtis and Nocedal's flexible penalty function, which takes a step that
 * lowers f + pi v for some pi between a lower value and 1 / rho. A rejected full step gets a second-order correction.
 */
#include "nlp/engines/sqp/state.h"

#include <float.h>

static const double ARMIJO = 1e-8;           /* the paper's eta */
static const double SHORTEST_STEP = 1e-13;   /* relative to the variables' sizes */
static const double PENALTY_DAMPING = 0.1;   /* equation 3.10 of Curtis and Nocedal */
static const double NEGLIGIBLE_SHARE = 0.01; /* of the feasibility tolerance: the QP itself misses rows by that much */
static const double VIOLATION_GROWTH = 100;
static const double RADIUS_GROWTH = 4;
enum { MOST_TRIALS = 60 };

Measures sqp_measure(const Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    Measures at = {.objective = problem->objective_scale * problem->objective};
    for (int k = 0; k < sqp->elastic_count; k++) {
        const int i = sqp->elastic_rows[k];
        const double distance = distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
        at.violation += problem->row_scale[i] * distance;
        at.largest = larger(at.largest, distance);
        if (distance > 0) at.noise += problem->row_scale[i] * (1 + fabs(problem->activity[i]));
    }
    at.noise *= 8 * DBL_EPSILON;
    return at;
}

double sqp_hard_violation(const Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    const double negligible = 10 * NEGLIGIBLE_SHARE * sqp->job->options->feasibility_tolerance;
    double sum = 0;
    for (int i = 0; !sqp->linear_is_elastic && i < problem->rows; i++) {
        const double distance = distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
        if (distance > negligible && problem_row_is_linear(problem, i)) sum += problem->row_scale[i] * distance;
    }
    return sum;
}

static bool evaluate(Sqp *sqp, const double *x) {
    Problem *problem = sqp->job->problem;
    return sqp->linear_is_elastic ? problem_evaluate(problem, x) : problem_evaluate_nonlinear(problem, x);
}

/* The change from the iterate to a trial point. */
typedef struct {
    double objective, violation;
} Change;

static Change change_to(const Sqp *sqp, const Measures *trial) {
    const bool negligible = trial->largest <= NEGLIGIBLE_SHARE * sqp->job->options->feasibility_tolerance;
    const double violation = trial->violation - sqp->at.violation;
    return (Change){trial->objective - sqp->at.objective - 8 * DBL_EPSILON * fabs(sqp->at.objective),
                    (negligible ? smaller(violation, 0) : violation) - sqp->at.noise};
}

/* What the linear model promises for phi. */
static double predicted_reduction(const Sqp *sqp) {
    return sqp->at.violation - sqp->step.violation - sqp->rho * sqp->step.slope;
}

/* While the hard rows are violated phi says little, and every short step only puts off the one that meets them. So any
 * step will do that does not blow the other terms up, and the later the attempt the more it may. */
static bool is_tolerable(const Sqp *sqp, const Measures *trial) {
    const double growth = pow(VIOLATION_GROWTH, (double)sqp->job->iterations);
    return trial->violation <= growth * (1 + sqp->at.violation + sqp->at.hard_violation) &&
           trial->objective - sqp->at.objective <= growth * (1 + fabs(sqp->at.objective) + fabs(sqp->step.slope));
}

/* A step that leaves the linearised rows violated has to pay off for rho itself, or v need not become stationary. */
static bool is_flexible(const Sqp *sqp) {
    return sqp->job->options->line_search == LINE_SEARCH_FLEXIBLE && sqp->step.violation <= sqp->at.noise;
}

static bool is_acceptable(Sqp *sqp, const Measures *trial, double step_size) {
    if (sqp->at.hard_violation > 0) return is_tolerable(sqp, trial);
    const Change change = change_to(sqp, trial);
    const double promised = step_size * larger(0, predicted_reduction(sqp));
    const bool upper_accepts = sqp->rho * change.objective + change.violation <= -ARMIJO * promised;
    if (!is_flexible(sqp)) return upper_accepts;
    const double wanted = ARMIJO * step_size * larger(0, sqp->lower_penalty * sqp->at.violation - sqp->step.slope);
    if (change.objective + sqp->lower_penalty * change.violation <= -wanted &&
        trial->violation <= sqp->most_violation) {
        return true;
    }
    if (upper_accepts && change.violation < 0) {
        const double break_even = change.objective / -change.violation;
        /* Without a least rise it would never pass the break-even value, and two points could take turns for ever. */
        const double rise = PENALTY_DAMPING * larger(break_even - sqp->lower_penalty, sqp->lower_penalty);
        sqp->lower_penalty = smaller(sqp->lower_penalty + rise, 1 / sqp->rho);
    }
    return upper_accepts;
}

/* Takes the evaluated trial point as the iterate, if it has derivatives. */
static bool move_to(Sqp *sqp, const Measures *trial, double step_size) {
    Problem *problem = sqp->job->problem;
    if (!problem_differentiate(problem)) return false;
    vector_copy(sqp->job->x, problem->x, problem->variables);
    const bool hard_rows_held = !sqp->outside && sqp->at.hard_violation == 0;
    sqp->at = *trial;
    sqp->step_size = step_size;
    if (sqp->linear_is_elastic) return true;
    if (step_size == 1) {
        qp_read_hard_activities(sqp->qp, problem->activity);
    } else {
        problem_evaluate_linear(problem);
        if (!hard_rows_held) sqp->at.hard_violation = sqp_hard_violation(sqp);
    }
    return true;
}

/* From the parent's point there is nothing to compare with, and only the full step gets into the box. */
static bool enter_box(Sqp *sqp) {
    Problem *problem = sqp->job->problem;
    bool moved = evaluate(sqp, sqp->step.target);
    if (moved) {
        const Measures trial = sqp_measure(sqp);
        moved = move_to(sqp, &trial, 1);
    }
    sqp->outside = false;
    if (moved) return true;
    vector_copy(sqp->job->x, sqp->step.target, problem->variables);
    if (!problem_find_start(problem, sqp->job->x)) return false;
    sqp->at = sqp_measure(sqp);
    sqp->at.hard_violation = sqp_hard_violation(sqp);
    sqp->step_size = 1;
    return true;
}

static bool try_correction(Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    const double *corrected = sqp_correct_step(sqp);
    if (!corrected) return false;
    for (int j = 0; j < problem->variables; j++)
        sqp->trial[j] = clamp(corrected[j], problem->lower[j], problem->upper[j]);
    if (!evaluate(sqp, sqp->trial)) return false;
    const Measures trial = sqp_measure(sqp);
    return is_acceptable(sqp, &trial, 1) && move_to(sqp, &trial, 1);
}

/* The paper halves the step. Otherwise it goes to the minimiser of a parabola through phi, within limits. */
static double shrink_factor(const Sqp *sqp, const Measures *trial, double step_size) {
    if (sqp->job->options->preset == PRESET_PAPER) return 0.5;
    const Change change = change_to(sqp, trial);
    const double promised = step_size * predicted_reduction(sqp);
    const double minimiser = 0.5 * promised / (sqp->rho * change.objective + change.violation + promised);
    return minimiser > 0.25 ? smaller(minimiser, 0.5) : 0.25;
}

static void update_radius(Sqp *sqp) {
    const double taken = sqp->step_size * sqp->step.length;
    if (sqp->step_size == 1) {
        if (!sqp->box_is_for_all || sqp->step.reach > 0.5 * sqp->radius) sqp->radius *= RADIUS_GROWTH;
        if (sqp->radius > 1e3 && !sqp->box_is_for_all) sqp->radius = INFINITY;
    } else if (sqp->job->options->preset != PRESET_PAPER && sqp->step_size < 0.25) {
        sqp->radius = larger(RADIUS_GROWTH * taken, 1e-6);
    }
}

static bool backtrack(Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    const double *x = sqp->job->x;
    const double *target = sqp->step.target;
    double step_size = 1;
    for (int attempt = 0; attempt < MOST_TRIALS && !problem->aborted; attempt++) {
        for (int j = 0; attempt > 0 && j < problem->variables; j++) {
            sqp->trial[j] = clamp(x[j] + step_size * (target[j] - x[j]), problem->lower[j], problem->upper[j]);
        }
        if (!evaluate(sqp, attempt > 0 ? sqp->trial : target)) {
            step_size *= 0.5;
            continue;
        }
        const Measures trial = sqp_measure(sqp);
        /* Rounding error decides the test of a step this short, so it goes untested. */
        const bool tiny = attempt == 0 && sqp->step.length <= 100 * SHORTEST_STEP;
        const bool acceptable = tiny || is_acceptable(sqp, &trial, step_size);
        if (acceptable && move_to(sqp, &trial, step_size)) return true;
        const bool rows_curved_away = !acceptable && trial.violation > sqp->step.violation + sqp->at.noise;
        if (attempt == 0 && rows_curved_away && try_correction(sqp)) return true;
        step_size *= shrink_factor(sqp, &trial, step_size);
        if (step_size * sqp->step.length < SHORTEST_STEP || limits_reached(sqp->job->limits)) break;
    }
    return false;
}

void sqp_limit_violation(Sqp *sqp) {
    sqp->most_violation = VIOLATION_GROWTH * larger(1, sqp->at.violation);
}

bool sqp_search_line(Sqp *sqp) {
    const bool entering = sqp->outside || sqp->at.hard_violation > 0;
    if (sqp->outside ? enter_box(sqp) : backtrack(sqp)) {
        if (entering) {
            sqp_limit_violation(sqp);
        } else {
            update_radius(sqp);
        }
        return true;
    }
    (void)(problem_evaluate(sqp->job->problem, sqp->job->x) && problem_differentiate(sqp->job->problem));
    return false;
}
