/* The tests that end an interior engine's run, its log, and what it reports. */
#include "nlp/engines/interior.h"

#include "base/numeric.h"

/* Of the violation, which a step of ordinary length may still remove at a point that counts as stationary. */
static const double REMOVABLE_SHARE = 1e-5;
static const double AMPLE_ROOM = 1e4; /* of a row, relative to its multiplier */
static const double STRIDE_GROWTH = 10;
static const double SHORTEST_STRIDE = 1e-3; /* relative to x */
static const double LONGEST_STRIDE = 1e10;
static const double NOTABLE_FALL = 0.1;
/* A run fails after so many steps in a row that are shorter than this. */
enum { CRAWLING_LIMIT = 30 };
static const double CRAWLING_LENGTH = 1e-7;

/* Writes factor * y, unscaled, to the job. A multiplier that points to a missing bound is noise. */
static void publish_multipliers(Interior *interior, const double *y, double factor) {
    Job *job = interior->job;
    const Problem *problem = job->problem;
    interior_synchronise(interior);
    for (int i = 0; i < interior->rows; i++) {
        const bool bounded = isfinite(y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i]);
        job->y[i] = bounded ? factor * interior->row_scale[i] * y[i] : 0;
    }
}

/* Writes y, with a largest entry of 1 before unscaling, as multipliers of the violation. Those of rows that hold with
 * room to spare are only the barrier's, and would give every unbounded variable in them a reduced cost. */
static void publish_violation_multipliers(Interior *interior, const double *y) {
    Job *job = interior->job;
    const Problem *problem = job->problem;
    const double largest = vector_max_norm(y, interior->rows);
    publish_multipliers(interior, y, largest > 0 ? 1 / largest : 0);
    for (int i = 0; i < interior->rows; i++) {
        const double room =
            y[i] > 0 ? problem->activity[i] - problem->row_lower[i] : problem->row_upper[i] - problem->activity[i];
        if (interior->row_scale[i] * room > AMPLE_ROOM * fabs(y[i]) / largest) job->y[i] = 0;
    }
}

void interior_report(Interior *interior) {
    Job *job = interior->job;
    Problem *problem = job->problem;
    vector_copy(job->x, interior->point.x, problem->variables);
    if (job->status == POLLARD_FAILED) {
        /* An engine that can go no further may still have met the tolerance. */
        publish_multipliers(interior, interior->y, 1 / problem->objective_scale);
        if (problem->differentiated && job_is_optimal(job, job->y, job->z)) job->status = POLLARD_LOCALLY_OPTIMAL;
    }
    if (job->status == POLLARD_LOCALLY_OPTIMAL) return;
    const bool infeasible = job->status == POLLARD_LOCALLY_INFEASIBLE || job->status == POLLARD_INFEASIBLE;
    problem_reduced_costs(problem, infeasible ? 0 : 1, job->y, job->z);
}

LogLevel interior_log_level(const Interior *interior) {
    return interior->job->log_iterations ? LOG_NORMAL : LOG_DETAIL;
}

bool interior_is_feasible(Interior *interior) {
    interior_synchronise(interior);
    return problem_violation(interior->job->problem).largest <= interior->job->options->feasibility_tolerance;
}

static void log_iteration(Interior *interior, char mark) {
    const Job *job = interior->job;
    const LogLevel level = interior_log_level(interior);
    if (!log_wanted(job->options, level)) return;
    if (job->iterations == 0) {
        log_line(job->options, level, "%5s  %16s %9s %9s %9s %9s %9s", "iter", "objective", "violation", "error",
                 "barrier", "shift", "step");
    }
    log_line(job->options, level, "%5ld%c %16.9e %9.2e %9.2e %9.2e %9.2e %9.2e", job->iterations, mark,
             job->problem->model->sense * job->problem->objective, problem_violation(job->problem).sum,
             job_optimality_error(job, job->y, interior->work), interior->barrier.mu, kkt_shift(interior->kkt),
             interior->step_length);
}

/* What the multipliers still promise the objective: the gap to the bound that they would prove. */
static bool gap_is_closed(const Interior *interior) {
    const Job *job = interior->job;
    const Problem *problem = job->problem;
    double gap = 0;
    for (int i = 0; i < interior->rows; i++) {
        if (job->y[i] == 0) continue;
        gap += job->y[i] * (problem->activity[i] - (job->y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i]));
    }
    for (int k = 0; k < interior->barrier.count; k++) {
        const Bound *bound = &interior->barrier.bounds[k];
        if (bound->variable >= problem->variables) break;
        gap += bound->z * bound_distance(bound, interior->point.x) / problem->objective_scale;
    }
    return fabs(gap) <= job->options->tolerance * larger(1, fabs(problem->objective));
}

static bool begin_step(Job *job) {
    if (job_must_stop(job)) return false;
    job->iterations++;
    return true;
}

bool interior_is_finished(Interior *interior) {
    Job *job = interior->job;
    publish_multipliers(interior, interior->y, 1 / job->problem->objective_scale);
    log_iteration(interior, ' ');
    if (job_try_proof(job, job->y)) return true;
    const bool last_barrier = interior_mu_is_least(interior);
    if ((last_barrier || gap_is_closed(interior)) && job_is_optimal(job, job->y, job->z)) {
        job->status = POLLARD_LOCALLY_OPTIMAL;
        return true;
    }
    interior->crawling_steps = interior->step_length < CRAWLING_LENGTH ? interior->crawling_steps + 1 : 0;
    return interior->crawling_steps > CRAWLING_LIMIT || !begin_step(job);
}

bool interior_restoration_is_finished(Interior *interior, const double *y) {
    Job *job = interior->job;
    publish_violation_multipliers(interior, y);
    log_iteration(interior, 'r');
    return job_try_proof(job, job->y) || interior_claim_infeasible(interior, y) || !begin_step(job);
}

static double room_downhill(const Problem *problem, int variable, double x, double slope) {
    return slope > 0 ? x - problem->lower[variable] : problem->upper[variable] - x;
}

typedef struct {
    double sum, length;
} ViolationNorms;

/* Of the scaled rows, at the problem's evaluated point. */
static ViolationNorms measure_violation(const Interior *interior) {
    const Problem *problem = interior->job->problem;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < interior->rows; i++) {
        const double distance = interior->row_scale[i] *
                                distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
        sum += distance;
        squares += distance * distance;
    }
    return (ViolationNorms){sum, sqrt(squares)};
}

/* A violation may be so flat that it only looks stationary. This follows its gradient z downhill, in ever longer
 * strides, for as long as it keeps falling. Both norms must fall, since the engines minimise one or the other. */
static bool violation_falls_further_out(Interior *interior, const double *z) {
    const Job *job = interior->job;
    Problem *problem = job->problem;
    const double *x = interior->point.x;
    const ViolationNorms first = measure_violation(interior);
    double steepest = 0;
    for (int j = 0; j < problem->variables; j++) {
        if (room_downhill(problem, j, x[j], z[j]) > 1 + fabs(x[j])) steepest = larger(steepest, fabs(z[j]));
    }
    ViolationNorms last = first;
    for (double stride = SHORTEST_STRIDE; steepest > 0 && stride <= LONGEST_STRIDE; stride *= STRIDE_GROWTH) {
        for (int j = 0; j < problem->variables; j++) {
            const double move = room_downhill(problem, j, x[j], z[j]) > 1 + fabs(x[j])
                                    ? stride * (1 + fabs(x[j])) * z[j] / steepest
                                    : 0;
            interior->trial.x[j] = clamp(x[j] - move, problem->lower[j], problem->upper[j]);
        }
        if (!problem_evaluate(problem, interior->trial.x)) break;
        const ViolationNorms violation = measure_violation(interior);
        if (violation.sum > last.sum) break;
        last = violation;
    }
    interior_synchronise(interior);
    return last.sum < (1 - NOTABLE_FALL) * first.sum && last.length < (1 - NOTABLE_FALL) * first.length;
}

/* y'(bound - c) is a weighted violation, and falls at the rate J'y. The test compares it with all that its
 * linearisation can lose within the box and within the size of x. */
bool interior_claim_infeasible(Interior *interior, const double *y) {
    Job *job = interior->job;
    const Problem *problem = job->problem;
    if (interior_is_feasible(interior)) return false;
    publish_violation_multipliers(interior, y);
    double violation = 0;
    double removable = 0;
    for (int i = 0; i < interior->rows; i++) {
        if (job->y[i] == 0) continue;
        const double term =
            job->y[i] * ((job->y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i]) - problem->activity[i]);
        violation += term;
        removable += larger(0, -term);
    }
    double *z = interior->work;
    problem_reduced_costs(problem, 0, job->y, z);
    for (int j = 0; j < problem->variables; j++) {
        const double x = problem->x[j];
        removable += fabs(z[j]) * smaller(1 + fabs(x), room_downhill(problem, j, x, z[j]));
    }
    if (!(removable < REMOVABLE_SHARE * violation) || violation_falls_further_out(interior, z)) return false;
    job->status = POLLARD_LOCALLY_INFEASIBLE;
    return true;
}
