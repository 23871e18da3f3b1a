/* Algorithm I of the paper: the start, the loop, and when it ends. */
#include "nlp/engines/sqp/state.h"

#include "base/error.h"
#include "base/log.h"
#include "base/number.h"

static const double PAPER_RHO = 1;
static const double COLD_RHO = 1e-4;
/* A warm start takes the rho at which the largest multiplier is this share of its row's weight. So a feasible child
 * needs no steering, and the rho of an infeasible sibling does not leak. */
static const double MULTIPLIER_SHARE = 1e-4;
static const double ACCEPTABLE = 100; /* times the tolerance, when rounding error stops the progress */
/* For a node that will be branched on: how fractional its point must be, and how well its objective must be known, as
 * shares of the distance to the cutoff and of its own size. */
static const double PLAINLY_FRACTIONAL = 0.02;
static const double ROUGH_SHARE_OF_GAP = 0.3;
static const double ROUGH_SHARE_OF_OBJECTIVE = 0.03;
enum { MOST_RHO_RISES = 20, MOST_STALLS = 4 };

static void sqp_free(void *state) {
    Sqp *sqp = state;
    if (!sqp) return;
    steering_lp_free(sqp->lp);
    qp_free(sqp->qp);
    arena_free(&sqp->arena);
}

static Step allocate_step(Arena *arena, const Problem *problem) {
    return (Step){.target = ARENA_NEW(arena, double, problem->variables),
                  .lambda = ARENA_NEW(arena, double, problem->rows)};
}

static pollard_code sqp_create(void **state, Job *job) {
    const Problem *problem = job->problem;
    Arena arena = {0};
    Sqp *sqp = ARENA_NEW(&arena, Sqp, 1);
    if (!sqp) return fail_memory();
    *sqp = (Sqp){.row_version = problem->row_version, .loaded_linearisation = -1, .job = job};
    sqp->all_rows = ARENA_NEW(&arena, int, problem->rows);
    sqp->lambda = ARENA_NEW(&arena, double, problem->rows);
    sqp->weights = ARENA_NEW(&arena, double, problem->rows);
    sqp->box_lower = ARENA_NEW(&arena, double, problem->variables);
    sqp->box_upper = ARENA_NEW(&arena, double, problem->variables);
    sqp->trial = ARENA_NEW(&arena, double, problem->variables);
    sqp->step = allocate_step(&arena, problem);
    sqp->reference = allocate_step(&arena, problem);
    sqp->arena = arena;
    const pollard_code code =
        arena.failed ? fail_memory() : qp_create(&problem->jacobian, &job->hessian->lower, &sqp->qp);
    if (code != POLLARD_OK) {
        sqp_free(sqp);
        return code;
    }
    for (int i = 0; i < problem->rows; i++) sqp->all_rows[i] = i;
    sqp_load_linear_rows(sqp, job->options->preset == PRESET_PAPER);
    *state = sqp;
    return POLLARD_OK;
}

/* The largest multiplier of an elastic row, as a share of the row's weight. */
static double largest_share(const Sqp *sqp, const double *multipliers) {
    double largest = 0;
    for (int k = 0; k < sqp->elastic_count; k++) {
        const int i = sqp->elastic_rows[k];
        largest = larger(largest, fabs(multipliers[i]) / sqp->job->problem->row_scale[i]);
    }
    return largest;
}

static void scale_rows(double *to, double factor, const double *from, int count) {
    for (int i = 0; i < count; i++) to[i] = factor * from[i];
}

static void start_multipliers_warm(Sqp *sqp, bool keep_factors) {
    const Job *job = sqp->job;
    const double size = larger(1, job->problem->objective_scale * largest_share(sqp, job->y));
    /* A new rho means a new Hessian, so the last one stays if it is about right. */
    const double ratio = sqp->rho * size / MULTIPLIER_SHARE;
    if (!keep_factors || !(ratio > 0.1 && ratio < 10)) sqp->rho = MULTIPLIER_SHARE / size;
    scale_rows(sqp->lambda, objective_weight(sqp, sqp->rho), job->y, job->problem->rows);
}

/* A violated row starts with a multiplier, so that the first QP has its curvature. */
static void start_multipliers_cold(Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    sqp->rho = sqp->job->options->preset == PRESET_PAPER ? PAPER_RHO : COLD_RHO;
    for (int i = 0; i < problem->rows; i++) {
        const int sign =
            (problem->activity[i] < problem->row_lower[i]) - (problem->activity[i] > problem->row_upper[i]);
        sqp->lambda[i] = problem_row_is_linear(problem, i) ? 0 : sign * sqp->rho * problem->row_scale[i];
    }
}

/* The parent's point is a legal start although it lies outside the box. */
static bool differentiate_at_parent(Job *job) {
    Problem *problem = job->problem;
    if (problem->differentiated && memcmp(problem->x, job->x, (size_t)problem->variables * sizeof *job->x) == 0)
        return true;
    return problem_evaluate_nonlinear(problem, job->x) && problem_differentiate(problem);
}

static void start_working_set(Sqp *sqp, bool hot) {
    Job *job = sqp->job;
    const Problem *problem = job->problem;
    sqp_linearise(sqp);
    if (hot && job->working_set) qp_unpack(sqp->qp, problem->row_id, job->working_set);
    if (hot) return;
    qp_set_bounds(sqp->qp, problem->lower, problem->upper);
    qp_set_gradient(sqp->qp, job->x, 1, problem->gradient, 1 / problem->objective_scale);
    if (job->warm) {
        problem_reduced_costs(problem, 1, job->y, job->z);
        qp_start_near(sqp->qp, job->x, job->y, job->z);
    } else {
        qp_start_cold(sqp->qp, job->x, problem->model->variable_is_nonlinear);
    }
}

static bool start(Sqp *sqp, bool resumes) {
    Job *job = sqp->job;
    const bool paper = job->options->preset == PRESET_PAPER;
    const bool hot = job->warm && (resumes || job->working_set) && differentiate_at_parent(job);
    sqp->outside = hot;
    if (!hot && !problem_find_start(job->problem, job->x)) return end_run(sqp, POLLARD_FAILED);
    if (sqp->linear_is_elastic != paper) sqp_load_linear_rows(sqp, paper);
    if (hot && paper) problem_evaluate_linear(job->problem);
    if (job->warm) {
        start_multipliers_warm(sqp, hot);
    } else {
        start_multipliers_cold(sqp);
    }
    start_working_set(sqp, hot);
    sqp->radius = INFINITY;
    sqp->box_is_for_all = false;
    sqp->last_convexity = 0.01;
    sqp->rho_rises = sqp->standstills = sqp->flat_steps = sqp->polishing_steps = 0;
    sqp->steered_violation = INFINITY;
    sqp->is_near_stationary = false;
    sqp->at = sqp_measure(sqp);
    sqp->at.hard_violation = hot ? 0 : sqp_hard_violation(sqp);
    sqp->lower_penalty = 1e-8;
    sqp_limit_violation(sqp);
    return true;
}

/* After steering has overshot: scaling rho and lambda together changes no step that meets the linearised rows. */
static void let_rho_rise(Sqp *sqp) {
    if (sqp->job->options->preset == PRESET_PAPER || sqp->step.violation > 0 || sqp->rho_rises >= MOST_RHO_RISES)
        return;
    const double factor = MULTIPLIER_SHARE / larger(sqp->rho, largest_share(sqp, sqp->lambda));
    if (factor < 100) return;
    sqp->rho_rises++;
    sqp->rho *= factor;
    scale_rows(sqp->lambda, factor, sqp->lambda, sqp->job->problem->rows);
}

static bool is_plainly_fractional(const Job *job) {
    const Model *model = job->problem->model;
    for (int j = 0; j < model->variables; j++) {
        if (model->integer[j] && fabs(job->x[j] - floor(job->x[j]) - 0.5) < 0.5 - PLAINLY_FRACTIONAL) return true;
    }
    return false;
}

/* Whether more iterations would change nothing that the tree acts on. */
static bool is_close_enough_to_branch(Sqp *sqp) {
    Job *job = sqp->job;
    const Problem *problem = job->problem;
    if (sqp->step_size < 1 || sqp->step.violation > 0) return false;
    const double estimate = problem->objective + problem_weighted_violation(problem, job->y);
    if (!(estimate < job->prover->cutoff) || !is_plainly_fractional(job)) return false;
    job_prove(job, 1, job->y);
    const double doubt = fabs(estimate - job->prover->bound);
    return doubt <= ROUGH_SHARE_OF_GAP * (job->prover->cutoff - estimate) &&
           doubt <= ROUGH_SHARE_OF_OBJECTIVE * larger(1, fabs(estimate));
}

/* The activities of the hard rows came from the QP, so a solution is checked against fresh ones. */
static bool is_solution(Sqp *sqp, double slack) {
    Job *job = sqp->job;
    const Options *options = job->options;
    if (sqp->at.largest > options->feasibility_tolerance || sqp->at.hard_violation > 0) return false;
    if (!(job_optimality_error(job, job->y, job->z) <= slack * options->tolerance)) return false;
    problem_evaluate_linear(job->problem);
    if (problem_violation(job->problem).largest <= options->feasibility_tolerance) return true;
    sqp->at.hard_violation = sqp_hard_violation(sqp);
    qp_distrust(sqp->qp);
    return false;
}

static bool goes_on(Sqp *sqp, int stalls) {
    Job *job = sqp->job;
    if (!sqp->outside) {
        scale_rows(job->y, 1 / objective_weight(sqp, sqp->rho), sqp->lambda, job->problem->rows);
        if (job_try_proof(job, job->y)) return false;
        if (is_solution(sqp, stalls > 1 ? ACCEPTABLE : 1)) return end_run(sqp, POLLARD_LOCALLY_OPTIMAL);
        job->rough = job->will_branch && job->iterations > 0 && is_close_enough_to_branch(sqp);
        if (job->rough) return end_run(sqp, POLLARD_LIMIT);
        if (job_must_stop(job)) return false;
    }
    return stalls < MOST_STALLS || end_run(sqp, POLLARD_FAILED);
}

/* One row of the paper's tables. */
typedef struct {
    long iteration;
    double objective, violation, error;
} LogRow;

static LogRow begin_log_row(Sqp *sqp) {
    Job *job = sqp->job;
    if (job->iterations == 0) {
        log_line(job->options, LOG_NORMAL, "%4s %14s %9s %9s %9s %9s %9s %9s", "k", "f", "v", "E(rho)", "E(0)", "rho",
                 "|d|", "alpha");
    }
    return (LogRow){job->iterations, job->problem->model->sense * job->problem->objective,
                    problem_violation(job->problem).sum, sqp_penalty_error(sqp, sqp->rho, sqp->lambda)};
}

static void end_log_row(const Sqp *sqp, LogRow row, double step_norm) {
    const double cells[] = {sqp->feasibility_error, isnan(step_norm) ? NAN : sqp->rho, step_norm,
                            isnan(step_norm) ? NAN : sqp->step_size};
    char text[4][16] = {"-", "-", "-", "-"};
    for (int k = 0; k < 4; k++) {
        if (!isnan(cells[k])) number_format(text[k], sizeof text[k], "%.2e", cells[k]);
    }
    log_line(sqp->job->options, LOG_NORMAL, "%4ld %+14.7e %9.2e %9.2e %9s %9s %9s %9s", row.iteration, row.objective,
             row.violation, row.error, text[0], text[1], text[2], text[3]);
}

static double step_norm(const Sqp *sqp) {
    double sum = 0;
    for (int j = 0; j < sqp->job->problem->variables; j++) sum += pow(sqp->step.target[j] - sqp->job->x[j], 2);
    return sqrt(sum);
}

/* Returns whether the point made progress that is more than rounding error. */
static bool take_step(Sqp *sqp) {
    const Measures before = sqp->at;
    const bool entering = sqp->outside;
    const bool moved = sqp_search_line(sqp);
    double *lambda = sqp->lambda;
    sqp->lambda = sqp->step.lambda;
    sqp->step.lambda = lambda;
    if (!moved) {
        sqp->step_size = 0;
        sqp->radius = larger(0.01 * smaller(sqp->radius, sqp->step.length), 1e-8);
        qp_distrust(sqp->qp);
        return false;
    }
    return entering || before.hard_violation > 0 ||
           fabs(sqp->at.objective - before.objective) > 1e-14 * fabs(before.objective) ||
           fabs(sqp->at.violation - before.violation) > 1e-14 * before.violation + before.noise;
}

static void iterate(Sqp *sqp) {
    Job *job = sqp->job;
    LogRow row = {0};
    for (int stalls = 0;;) {
        sqp->feasibility_error = NAN;
        if (job->log_iterations) row = begin_log_row(sqp);
        if (!goes_on(sqp, stalls)) break;
        job->iterations++;
        sqp_linearise(sqp);
        if (!sqp_steer(sqp)) break;
        const double norm = job->log_iterations ? step_norm(sqp) : 0;
        stalls = take_step(sqp) ? 0 : stalls + 1;
        if (job->log_iterations) end_log_row(sqp, row, norm);
        if (!job->problem->differentiated) {
            end_run(sqp, POLLARD_FAILED);
            return;
        }
        let_rho_rise(sqp);
    }
    if (job->log_iterations) end_log_row(sqp, row, NAN);
}

static pollard_code sqp_solve(void **state, Job *job) {
    Sqp *sqp = *state;
    const bool reusable = sqp && sqp->row_version == job->problem->row_version;
    if (!reusable) {
        sqp_free(sqp);
        *state = NULL;
        TRY(sqp_create(state, job));
        sqp = *state;
    }
    sqp->job = job;
    sqp->code = POLLARD_OK;
    if (start(sqp, reusable && job->resume)) iterate(sqp);
    job->has_point = !sqp->outside;
    return sqp->code;
}

const Engine sqp_engine = {"sqp", sqp_solve, sqp_free};

const Qp *sqp_last_qp(const Sqp *sqp, const Problem *problem) {
    return sqp && sqp->row_version == problem->row_version ? sqp->qp : NULL;
}

/* Gives the QP the data of the job's point and multipliers, as they are. */
static bool load_solution(Sqp *sqp, Job *job) {
    sqp->job = job;
    if (!differentiate_at_parent(job)) return false;
    start_multipliers_warm(sqp, true);
    sqp_linearise(sqp);
    sqp->radius = INFINITY;
    return sqp_load_objective(sqp, sqp->rho);
}

Qp *sqp_settle(Sqp *sqp, Job *job, double *weight) {
    if (!load_solution(sqp, job)) return NULL;
    *weight = objective_weight(sqp, sqp->rho);
    return sqp_solve_as_loaded(sqp) ? sqp->qp : NULL;
}

bool sqp_find_negative_curvature(Sqp *sqp, Job *job, double *direction) {
    return load_solution(sqp, job) &&
           qp_find_negative_curvature(sqp->qp, (QpControl){job->limits, false, job->most_freedom}, direction);
}
