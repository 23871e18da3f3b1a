/* Algorithm II of the paper: lowers rho until the step makes its share of the progress on feasibility that is possible,
 * and drives it to 0 near an infeasible stationary point. The letters are the paper's. */
#include "nlp/engines/sqp/state.h"

static const double SHARE = 0.1; /* the paper's epsilon_1 and epsilon_2 */
static const double RHO_FACTOR = 0.1;
static const double SMALLEST_RHO = 1e-25;
/* With LP steering: a step that leaves less than this share of the violation needs no steering, and if the LP leaves
 * more than FAR_SHARE of it, a stationary point may be near. */
static const double ENOUGH_SHARE = 0.1;
static const double FAR_SHARE = 0.5;
static const double STANDSTILL = 1e-6;
static const double LOOSEST_SHARE = 0.2;
static const double LONG_STEP = 0.1;
enum { MOST_CUTS = 12, MOST_CUTS_BY_LP = 3, MOST_FLAT_STEPS = 20, MOST_POLISHING_STEPS = 2 };

static bool is_linearly_feasible(const Sqp *sqp, double violation) {
    return violation <= sqp->at.noise;
}

static bool set_rho(Sqp *sqp, double rho) {
    sqp->rho = larger(rho, SMALLEST_RHO);
    return sqp_solve_subproblem(sqp, sqp->rho, &sqp->step);
}

/* q(0; rho) - q(d; rho) */
static double model_reduction(const Sqp *sqp, double rho, const Step *step) {
    return sqp->at.violation - step->violation - rho * step->slope - 0.5 * step->curvature;
}

/* Equation 4.2, with ranges and with hard bounds. */
double sqp_penalty_error(Sqp *sqp, double rho, const double *lambda) {
    const Problem *problem = sqp->job->problem;
    double *z = sqp->trial;
    problem_reduced_costs(problem, objective_weight(sqp, rho), lambda, z);
    double error = 0;
    for (int j = 0; j < problem->variables; j++) {
        const double x = problem->x[j];
        error += fabs(z[j]) * smaller(z[j] > 0 ? x - problem->lower[j] : problem->upper[j] - x, larger(1, fabs(x)));
    }
    /* v less the multipliers' share of it is the sum of the paper's complementarity terms. */
    return error + fabs(sqp->at.violation - problem_weighted_violation(problem, lambda));
}

/* The least violation that a step can reach within the radius, by GLPK; NAN if that is not known. Returns false if
 * the LP's duals kill the node. */
static bool solve_lp(Sqp *sqp, double radius, double *least) {
    Job *job = sqp->job;
    const Problem *problem = job->problem;
    for (int i = 0; i < problem->rows; i++) sqp->weights[i] = INFINITY;
    for (int k = 0; k < sqp->elastic_count; k++) {
        sqp->weights[sqp->elastic_rows[k]] = problem->row_scale[sqp->elastic_rows[k]];
    }
    sqp_make_box(sqp, radius);
    SteeringResult result = {0};
    job->steering_lps++;
    sqp->code = steering_lp_solve(&sqp->lp, problem, (SteeringInput){sqp->box_lower, sqp->box_upper, sqp->weights},
                                  job->limits, &result);
    if (sqp->code != POLLARD_OK) return end_run(sqp, POLLARD_FAILED);
    *least = result.solved ? result.violation : NAN;
    const bool may_stop = job->options->early_stop || job->converged;
    return !(result.solved && result.violation > 0 && may_stop && job_prove(job, 0, result.y));
}

/* Far from a stationary point the LP is all the steering that is needed; then *settled is set. */
static bool steer_by_lp(Sqp *sqp, bool *settled) {
    const double start = sqp->at.violation;
    *settled = sqp->step.violation <= ENOUGH_SHARE * start;
    if (*settled || sqp->is_near_stationary) return true;
    double least = NAN;
    if (!solve_lp(sqp, smaller(sqp->radius, larger(1, 10 * sqp->step.length)), &least)) return false;
    if (!(least <= FAR_SHARE * start + sqp->at.noise)) return true;
    const double wanted = start - FAR_SHARE * (start - least) + sqp->at.noise;
    for (int cut = 0; cut < MOST_CUTS_BY_LP && sqp->step.violation > wanted; cut++) {
        const double before = sqp->step.violation;
        /* If the linearised rows can be met, lambda falls with rho, so that no curvature holds the step back. */
        const bool consistent = is_linearly_feasible(sqp, least);
        const double factor = consistent ? RHO_FACTOR * RHO_FACTOR : RHO_FACTOR;
        for (int i = 0; consistent && i < sqp->job->problem->rows; i++) sqp->lambda[i] *= factor;
        if (!set_rho(sqp, factor * sqp->rho)) return false;
        if (!consistent && sqp->step.violation > (1 - SHARE) * before) break;
    }
    *settled = sqp->step.violation <= wanted;
    return true;
}

/* Steps d and e. */
static bool step_keeps_up(const Sqp *sqp) {
    const Step *step = &sqp->step;
    const Step *reference = &sqp->reference;
    const double start = sqp->at.violation + sqp->at.noise;
    const bool feasible_enough = is_linearly_feasible(sqp, reference->violation)
                                     ? is_linearly_feasible(sqp, step->violation)
                                     : start - step->violation >= SHARE * (start - reference->violation);
    return feasible_enough &&
           model_reduction(sqp, sqp->rho, step) + sqp->at.noise >= SHARE * model_reduction(sqp, 0, reference);
}

/* E(0) must be small beside a small v too, lest a nearly feasible point pass. While v stands still the tolerance gives
 * way, since rounding or a kink may keep E(0) from falling. Gradients that are merely tiny, with a reference step that
 * is still long, get some iterations to show whether they grow. */
static bool is_infeasible_stationary(Sqp *sqp) {
    const Options *options = sqp->job->options;
    const double violation = sqp->at.violation;
    sqp->standstills = fabs(violation - sqp->steered_violation) <= STANDSTILL * violation ? sqp->standstills + 1 : 0;
    sqp->steered_violation = violation;
    if (sqp->at.largest <= options->feasibility_tolerance) return false;
    const double tolerance = smaller(options->tolerance * larger(1, 1e-2 * violation), 1e-3 * violation);
    const double loosened = smaller(tolerance * pow(10, sqp->standstills / 2.0 - 1), LOOSEST_SHARE * violation);
    if (!(sqp->feasibility_error <= larger(tolerance, loosened))) return false;
    const double gain = violation - sqp->reference.violation;
    const bool still_moving = sqp->reference.length > LONG_STEP && gain > 0.1 * sqp->feasibility_error + sqp->at.noise;
    return !still_moving || ++sqp->flat_steps > MOST_FLAT_STEPS;
}

/* On a convex model a certificate exists, but it may need the gradients to cancel on variables without bounds. They do
 * so to rounding error after a few more steps of quadratic convergence, so then the run goes on. */
static bool conclude_infeasible(Sqp *sqp) {
    Job *job = sqp->job;
    vector_copy(job->y, sqp->reference.lambda, job->problem->rows);
    job->converged = true;
    if (job_prove(job, 0, job->y)) return false;
    if (!job->problem->model->convex) return end_run(sqp, POLLARD_LOCALLY_INFEASIBLE);
    /* Over the whole box the LP's duals are a certificate that unbounded variables cannot spoil. */
    double least = NAN;
    if (!solve_lp(sqp, INFINITY, &least)) return false;
    if (job->options->preset == PRESET_PAPER || ++sqp->polishing_steps > MOST_POLISHING_STEPS) {
        return end_run(sqp, POLLARD_LOCALLY_INFEASIBLE);
    }
    job->converged = false;
    return true;
}

/* Steps c to f. */
static bool steer_by_qp(Sqp *sqp) {
    Job *job = sqp->job;
    if (!sqp_solve_subproblem(sqp, 0, &sqp->reference)) return false;
    if (job->options->early_stop && job_prove(job, 0, sqp->reference.lambda)) return false;
    sqp->feasibility_error = sqp_penalty_error(sqp, 0, sqp->reference.lambda);
    if (is_infeasible_stationary(sqp) && !conclude_infeasible(sqp)) return false;
    const double ratio = sqp->feasibility_error / sqp->at.violation;
    sqp->is_near_stationary = ratio < FAR_SHARE;
    const double most_rho =
        job->options->step_f && sqp->at.largest > job->options->feasibility_tolerance ? ratio * ratio : INFINITY;
    bool solved_last = false;
    for (int cut = 0; cut < MOST_CUTS && sqp->rho > SMALLEST_RHO && !step_keeps_up(sqp); cut++) {
        if (!set_rho(sqp, smaller(RHO_FACTOR * sqp->rho, most_rho))) return false;
        solved_last = true;
    }
    /* The second-order correction needs the QP of the step, so that one comes last. */
    return (solved_last && sqp->rho <= most_rho) || set_rho(sqp, smaller(sqp->rho, most_rho));
}

bool sqp_steer(Sqp *sqp) {
    if (!sqp_solve_subproblem(sqp, sqp->rho, &sqp->step)) return false;
    /* Until the hard rows hold, d = 0 is no step to compare with. */
    if (is_linearly_feasible(sqp, sqp->step.violation) || sqp->outside || sqp->at.hard_violation > 0) return true;
    bool settled = false;
    if (sqp->job->options->steering == STEERING_LP && !steer_by_lp(sqp, &settled)) return false;
    return settled || steer_by_qp(sqp);
}
