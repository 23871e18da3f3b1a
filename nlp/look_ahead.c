/* Strong branching on the QP at a solved node's point. The QP's linearisation is the problem's, so its rays and
 * multipliers can go straight to the checker. */
#include "nlp/solver_state.h"

#include "base/error.h"
#include "base/numeric.h"

static bool settle(Solver *solver) {
    Job *job = &solver->job;
    const long pivots = job->pivots;
    solver->settled_qp = sqp_settle(ladder_sqp(&solver->ladder), job, &solver->settled_weight);
    solver->statistics.pivots += job->pivots - pivots;
    solver->can_look_ahead = solver->settled_qp != NULL;
    solver->settled_objective = solver->problem.objective + problem_weighted_violation(&solver->problem, job->y);
    return solver->can_look_ahead;
}

bool solver_working_set(Solver *solver, bool *is_member) {
    if (!solver->can_look_ahead || (!solver->settled_qp && !settle(solver))) return false;
    qp_mark_members(solver->settled_qp, is_member);
    return true;
}

static const Inequality *try_to_kill(Solver *solver, QpTrial trial, bool by_ray) {
    const int n = solver->model->variables;
    Prover *prover = &solver->prover;
    if (by_ray) {
        qp_ray(solver->settled_qp, solver->trial_y);
    } else {
        qp_multipliers(solver->settled_qp, solver->trial_y);
        for (int i = 0; i < solver->problem.rows; i++) solver->trial_y[i] *= 1 / solver->settled_weight;
    }
    vector_copy(solver->trial_lower, prover->lower, n);
    vector_copy(solver->trial_upper, prover->upper, n);
    solver->trial_lower[trial.variable] = larger(trial.lower, prover->lower[trial.variable]);
    solver->trial_upper[trial.variable] = smaller(trial.upper, prover->upper[trial.variable]);
    return prover_try_box(prover, by_ray ? 0 : 1, solver->trial_y, solver->trial_lower, solver->trial_upper);
}

pollard_code solver_look_ahead(Solver *solver, int variable, double lower, double upper, int pivot_limit,
                               LookAhead *outcome) {
    *outcome = (LookAhead){0};
    if (!solver->can_look_ahead || (!solver->settled_qp && !settle(solver))) return POLLARD_OK;
    Qp *qp = solver->settled_qp;
    const double to_cutoff = larger(0, solver->prover.cutoff - solver->settled_objective);
    /* A little beyond the cutoff, since the certificate gives away some of the rise. */
    const QpTrial trial = {variable, lower, upper, pivot_limit, 1.01 * solver->settled_weight * to_cutoff};
    const long pivots = qp_pivots(qp);
    double rise = 0;
    const QpStatus status = qp_begin_trial(qp, trial, solver->job.limits, &rise);
    outcome->known = true;
    outcome->increase = rise / solver->settled_weight;
    if (status == QP_INCONSISTENT || (status != QP_OUT_OF_MEMORY && outcome->increase >= to_cutoff)) {
        outcome->inequality = try_to_kill(solver, trial, status == QP_INCONSISTENT);
        outcome->dead = outcome->inequality != NULL;
    }
    if (status == QP_INCONSISTENT) {
        /* Even without a proof such a child is most likely dead. */
        outcome->increase =
            larger(outcome->increase, to_cutoff < INFINITY ? to_cutoff : 1 + fabs(solver->settled_objective));
    }
    qp_end_trial(qp);
    solver->statistics.pivots += qp_pivots(qp) - pivots;
    return status == QP_OUT_OF_MEMORY ? fail_memory() : POLLARD_OK;
}
