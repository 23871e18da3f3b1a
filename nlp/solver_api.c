/* The public face of the node solver: checks of the arguments, and values in the model's own sense. */
#include "nlp/solver_state.h"

#include "base/error.h"
#include "base/numeric.h"

#include <float.h>

static pollard_code check_bounds(const Model *model, const double *bounds, double impossible, const char *side) {
    bool fine = true;
    for (int j = 0; bounds && j < model->variables; j++) fine &= (bounds[j] == bounds[j]) & (bounds[j] != impossible);
    for (int j = 0; !fine && j < model->variables; j++) {
        if (!isnan(bounds[j]) && bounds[j] != impossible) continue;
        return FAIL(POLLARD_ERROR_ARGUMENT, "the %s bound of %s is %g", side, model->variable_name[j], bounds[j]);
    }
    return POLLARD_OK;
}

static pollard_code solve(Solver *solver, NodeRequest request) {
    const Model *model = solver->model;
    TRY(check_bounds(model, request.lower, INFINITY, "lower"));
    TRY(check_bounds(model, request.upper, -INFINITY, "upper"));
    if (request.warm_start && !warm_start_fits(request.warm_start, model)) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "the warm start belongs to another model");
    }
    request.cutoff = isnan(request.cutoff) ? INFINITY : larger(model->sense * request.cutoff, -DBL_MAX);
    solver->limits = limits_start(&solver->options);
    request.limits = &solver->limits;
    TRY(solver_solve(solver, &request));
    const NodeResult *result = &solver->result;
    if (model->sense > 0 || !result->x) return POLLARD_OK;
    for (int i = 0; i < solver->problem.rows; i++) solver->user_y[i] = 0 - result->y[i];
    for (int j = 0; j < model->variables; j++) solver->user_z[j] = 0 - result->z[j];
    return POLLARD_OK;
}

pollard_code pollard_solver_solve(pollard_solver *solver, const double *lower, const double *upper, double cutoff,
                                  const pollard_warm_start *warm_start) {
    return solve(
        solver,
        (NodeRequest){.lower = lower, .upper = upper, .cutoff = cutoff, .warm_start = warm_start, .is_node = true});
}

pollard_code pollard_solver_probe(pollard_solver *solver, const double *lower, const double *upper, double cutoff,
                                  const pollard_warm_start *warm_start, int iterations) {
    if (iterations < 1) return FAIL(POLLARD_ERROR_ARGUMENT, "a probe needs at least 1 iteration, not %d", iterations);
    return solve(
        solver,
        (NodeRequest){
            .lower = lower, .upper = upper, .cutoff = cutoff, .warm_start = warm_start, .iteration_limit = iterations});
}

pollard_code pollard_solver_set_start(pollard_solver *solver, const double *point) {
    const Model *model = solver->model;
    for (int j = 0; point && j < model->variables; j++) {
        if (!isfinite(point[j]))
            return FAIL(POLLARD_ERROR_ARGUMENT, "the start of %s is %g", model->variable_name[j], point[j]);
    }
    if (point) {
        vector_copy(solver->start, point, model->variables);
    } else {
        solver_choose_default_start(solver);
    }
    return POLLARD_OK;
}

const char *pollard_decider_name(pollard_decider decider) {
    switch (decider) {
    case POLLARD_DECIDED_BY_NOTHING: return "nothing";
    case POLLARD_DECIDED_BY_PROPAGATION: return "propagation";
    case POLLARD_DECIDED_BY_POOL: return "pool";
    case POLLARD_DECIDED_BY_EARLY_STOP: return "early_stop";
    case POLLARD_DECIDED_BY_CONVERGENCE: return "convergence";
    }
    return "unknown";
}

pollard_status pollard_solver_verdict(const pollard_solver *solver) {
    return solver->result.status;
}

pollard_limit pollard_solver_limit(const pollard_solver *solver) {
    return solver->result.limit;
}

pollard_decider pollard_solver_decider(const pollard_solver *solver) {
    return solver->result.decider;
}

int pollard_solver_iterations(const pollard_solver *solver) {
    return (int)solver->result.iterations;
}

double pollard_solver_objective(const pollard_solver *solver) {
    return solver->result.feasible ? solver->model->sense * solver->result.objective : NAN;
}

double pollard_solver_bound(const pollard_solver *solver) {
    return solver->model->sense * solver->result.bound;
}

const double *pollard_solver_point(const pollard_solver *solver) {
    return solver->result.x;
}

double pollard_solver_violation(const pollard_solver *solver) {
    return solver->result.violation;
}

const double *pollard_solver_row_multipliers(const pollard_solver *solver) {
    return solver->result.y && solver->model->sense < 0 ? solver->user_y : solver->result.y;
}

const double *pollard_solver_bound_multipliers(const pollard_solver *solver) {
    return solver->result.z && solver->model->sense < 0 ? solver->user_z : solver->result.z;
}

bool pollard_solver_certificate(const pollard_solver *solver, int *count, const int **variables,
                                const double **coefficients, double *rhs) {
    const Inequality *inequality = solver->result.inequality;
    if (!inequality || !prover_node_is_dead(&solver->prover)) return false;
    *count = inequality->terms.count;
    *variables = inequality->terms.index;
    *coefficients = inequality->terms.value;
    *rhs = (inequality->objective_weight == 0 ? 0 : solver->prover.cutoff) - inequality->constant;
    return true;
}

const pollard_statistics *pollard_solver_statistics(const pollard_solver *solver) {
    return &solver->statistics;
}
