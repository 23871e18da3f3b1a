/* The tests that end an engine's run. */
#include "nlp/engines/engine.h"

#include "base/numeric.h"

static const double UNBOUNDED_OBJECTIVE = -1e18;
/* Cancellation among terms larger than this many gradients earns no more allowance. */
static const double LARGEST_TERMS = 1e3;
/* An error in a reduced cost counts for the move that it invites: to the bound, the variable's size, or this. */
static const double LONGEST_MOVE = 1e3;

static bool is_feasible(const Job *job) {
    return problem_violation(job->problem).largest <= job->options->feasibility_tolerance;
}

bool job_must_stop(Job *job) {
    if (job->problem->aborted) {
        job->status = POLLARD_FAILED;
    } else if (job->problem->objective < UNBOUNDED_OBJECTIVE && is_feasible(job)) {
        job->status = POLLARD_UNBOUNDED;
    } else if (job->pivot_limit > 0 && job->pivots > job->pivot_limit) {
        job->status = POLLARD_FAILED;
    } else if (job->iterations >= job->iteration_limit || limits_reached(job->limits)) {
        job->status = POLLARD_LIMIT;
    } else {
        return false;
    }
    return true;
}

bool job_prove(Job *job, double objective_weight, const double *y) {
    if (!prover_try(job->prover, objective_weight, y)) return false;
    job->status = objective_weight == 0 ? POLLARD_INFEASIBLE : POLLARD_CUTOFF;
    return true;
}

bool job_try_proof(Job *job, const double *y) {
    if (!job->options->early_stop) return false;
    /* A certificate's minimum over the box is at most its value at the point, which costs no product at all. */
    const Problem *problem = job->problem;
    const double violation = problem_weighted_violation(problem, y);
    if (violation > job->prover->checker.slack * vector_max_norm(y, problem->rows) && job_prove(job, 0, y)) return true;
    return problem->objective + violation >= job->prover->cutoff && job_prove(job, 1, y);
}

/* Writes z = gradient - J'y and the sizes of its terms. Returns the largest product of a multiplier and the distance
 * of its row from the bound. */
static double subtract_rows(const Problem *problem, const double *y, double *z, double *sizes) {
    for (int j = 0; j < problem->variables; j++) z[j] = problem->gradient[j], sizes[j] = fabs(z[j]);
    double complementarity = 0;
    for (int i = 0; i < problem->rows; i++) {
        if (y[i] == 0) continue;
        const SparseRow row = sparse_row(&problem->jacobian, i);
        for (int k = 0; k < row.count; k++) {
            z[row.index[k]] -= y[i] * row.value[k];
            sizes[row.index[k]] += fabs(y[i] * row.value[k]);
        }
        const double bound = y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i];
        const double distance = isinf(bound) ? 1 : fabs(problem->activity[i] - bound) - 1e-14 * fabs(bound);
        complementarity = larger(complementarity, fabs(y[i]) * distance);
    }
    return complementarity;
}

double job_optimality_error(const Job *job, const double *y, double *z) {
    const Problem *problem = job->problem;
    double *sizes = job->prover->checker.sizes; /* borrowed: the checker keeps nothing there between calls */
    /* An objective that had to be scaled down a long way carries rounding error to match. */
    const double unit = clamp(0.01 / problem->objective_scale, 1, 1e4);
    double error = subtract_rows(problem, y, z, sizes) / larger(unit, fabs(problem->objective));
    const double largest_size = LARGEST_TERMS * larger(1, vector_max_norm(problem->gradient, problem->variables));
    double total = 0;
    for (int j = 0; j < problem->variables; j++) {
        const double x = problem->x[j];
        const double room = z[j] > 0 ? x - problem->lower[j] : problem->upper[j] - x;
        const double move = clamp(fabs(x), 1, LONGEST_MOVE);
        const double gain = fabs(z[j]) * smaller(room, move);
        const double size = larger(unit, smaller(sizes[j], largest_size) * smaller(move, larger(room, 1)));
        if (gain > error * size) error = gain / size;
        total += z[j];
        z[j] = room < move ? z[j] : 0;
    }
    return isfinite(total) ? error : INFINITY;
}

bool job_is_optimal(const Job *job, const double *y, double *z) {
    return is_feasible(job) && job_optimality_error(job, y, z) <= job->options->tolerance;
}
