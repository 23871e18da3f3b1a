/* One node, from its bounds to its verdict: propagation, the pool, the engines, and what has been proved. */
#include "nlp/solver_state.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"

/* At a solution of a convex node the objective less this share of the tolerance counts as a bound. */
static const double BOUND_SLACK = 0.1;
static const double WIDE_PUSH = 0.3, NARROW_PUSH = 0.01;
static const double SIGNIFICANT_MULTIPLIER = 1e-7; /* of the largest */

/* Derivatives are at their wildest on the bounds, so a nonlinear variable starts inside: a little if the model puts it
 * there, and well inside if the model gives it no start. */
void solver_choose_default_start(Solver *solver) {
    const Model *model = solver->model;
    vector_copy(solver->start, model->start, model->variables);
    for (int k = 0; solver->options.preset != PRESET_PAPER && k < model->nonlinear_variable_count; k++) {
        const int j = model->nonlinear_variables[k];
        const double value = clamp(model->start[j], model->lower[j], model->upper[j]);
        if (value > model->lower[j] && value < model->upper[j]) continue;
        const double share = model->start[j] == 0 ? WIDE_PUSH : NARROW_PUSH;
        const double push = share * smaller(larger(2, fabs(value)), model->upper[j] - model->lower[j]);
        solver->start[j] = value == model->lower[j] ? value + push : value - push;
    }
}

static pollard_code allocate(Solver *solver) {
    const Model *model = solver->model;
    const int n = model->variables;
    Arena *arena = &solver->arena;
    solver->start = ARENA_NEW(arena, double, n);
    double **vectors[] = {&solver->job.x,       &solver->job.z,       &solver->user_z,
                          &solver->trial_lower, &solver->trial_upper, &solver->row_values};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) *vectors[k] = ARENA_NEW(arena, double, n);
    solver->row_variables = ARENA_NEW(arena, int, n);
    solver->place_in_row = ARENA_NEW(arena, int, n);
    if (arena->failed) return fail_memory();
    solver_choose_default_start(solver);
    TRY(problem_create(&solver->problem, model));
    TRY(hessian_create(&solver->hessian, &solver->problem, &solver->options));
    TRY(prover_create(&solver->prover, &solver->problem, solver->options.feasibility_tolerance));
    TRY(ladder_create(&solver->ladder, &solver->problem));
    TRY(solver_reserve_rows(solver, model->rows));
    if (!solver->options.propagate) return POLLARD_OK;
    return implied_box_create(&solver->implied, model, solver->options.feasibility_tolerance);
}

pollard_code pollard_solver_create(const pollard_model *model, const pollard_options *options,
                                   pollard_solver **solver) {
    *solver = NULL;
    if (!model) return FAIL(POLLARD_ERROR_ARGUMENT, "a solver needs a model");
    Arena arena = {0};
    Solver *made = ARENA_NEW(&arena, Solver, 1);
    if (!made) return fail_memory();
    made->arena = arena;
    made->identity = (SolverIdentity){(uintptr_t)made, clock_now()};
    made->model = model;
    made->options = options_or_defaults(options);
    made->result = (NodeResult){.status = POLLARD_FAILED, .objective = NAN, .violation = NAN, .bound = -INFINITY};
    const pollard_code code = allocate(made);
    if (code != POLLARD_OK) {
        pollard_solver_free(made);
        return code;
    }
    *solver = made;
    return POLLARD_OK;
}

void pollard_solver_free(pollard_solver *solver) {
    if (!solver) return;
    pollard_warm_start_free(solver->carried);
    implied_box_destroy(&solver->implied);
    ladder_destroy(&solver->ladder);
    prover_destroy(&solver->prover);
    hessian_destroy(&solver->hessian);
    problem_destroy(&solver->problem);
    arena_free(&solver->arena);
}

/* Returns false if the box is empty. */
static bool set_box(Solver *solver, const NodeRequest *request) {
    const Model *model = solver->model;
    const double *lower = request->lower ? request->lower : model->lower;
    const double *upper = request->upper ? request->upper : model->upper;
    double *restrict box_lower = solver->problem.lower;
    double *restrict box_upper = solver->problem.upper;
    double narrowest = 0;
    for (int j = 0; j < model->variables; j++) {
        box_lower[j] = larger(lower[j], model->lower[j]);
        box_upper[j] = smaller(upper[j], model->upper[j]);
        narrowest = smaller(narrowest, box_upper[j] - box_lower[j]);
    }
    return narrowest >= 0;
}

static void decide_without_point(Solver *solver, pollard_decider decider) {
    NodeResult *result = &solver->result;
    const bool by_pool = decider == POLLARD_DECIDED_BY_POOL;
    result->decider = decider;
    result->bound = by_pool ? solver->prover.bound : INFINITY;
    result->inequality = by_pool ? solver->prover.proof : NULL;
    result->status = result->bound == INFINITY ? POLLARD_INFEASIBLE : POLLARD_CUTOFF;
}

/* A tree that propagates for itself keeps its own conflicts. */
static bool uses_pool(const Solver *solver, const NodeRequest *request) {
    return solver->options.early_stop && !request->implied_lower && !solver->problem.other_cost;
}

/* Sets the result if the node dies before any engine runs. */
static pollard_code try_shortcuts(Solver *solver, const NodeRequest *request) {
    const Problem *problem = &solver->problem;
    bool empty = !set_box(solver, request);
    const double *lower = request->implied_lower ? request->implied_lower : problem->lower;
    const double *upper = request->implied_upper ? request->implied_upper : problem->upper;
    if (!empty && solver->options.propagate) {
        TRY(implied_box_update(&solver->implied, lower, upper, &empty));
        lower = propagator_lower(solver->implied.propagator);
        upper = propagator_upper(solver->implied.propagator);
    }
    prover_begin_node(&solver->prover, lower, upper, request->cutoff);
    if (empty) {
        decide_without_point(solver, POLLARD_DECIDED_BY_PROPAGATION);
    } else if (uses_pool(solver, request) && prover_try_pool(&solver->prover)) {
        decide_without_point(solver, POLLARD_DECIDED_BY_POOL);
    }
    return POLLARD_OK;
}

/* The scale factors come from the solver's own start in the model's box, so no node's result depends on the order of
 * the nodes before it. */
static void choose_scaling(Solver *solver) {
    Problem *problem = &solver->problem;
    const Model *model = solver->model;
    const int n = model->variables;
    solver->is_scaled = true;
    if (!solver->options.scaling) return;
    double *lower = problem->lower;
    double *upper = problem->upper;
    const double *other_cost = problem->other_cost;
    problem->lower = model->lower;
    problem->upper = model->upper;
    problem->other_cost = NULL;
    vector_copy(solver->job.x, solver->start, n);
    if (problem_find_start(problem, solver->job.x)) problem_choose_scaling(problem);
    problem->lower = lower;
    problem->upper = upper;
    problem->other_cost = other_cost;
    problem->differentiated = false;
}

static void choose_start(Solver *solver, const NodeRequest *request) {
    Job *job = &solver->job;
    const WarmStart *warm_start = request->warm_start;
    bool resumes = warm_start ? warm_start_is_current(warm_start, solver) : request->resume;
    if (!solver->options.warm_start || solver->stamp == 0) resumes = false;
    if (!solver->options.warm_start) warm_start = NULL;
    if (resumes && solver_carries_state(solver)) {
        warm_start_restore(solver, solver->carried);
    } else if (resumes) {
        job->warm = true;
        job->resume = solver->ladder.has_working_set;
    } else if (warm_start) {
        warm_start_restore(solver, warm_start);
    } else {
        memmove(job->x, request->start ? request->start : solver->start,
                (size_t)solver->model->variables * sizeof *job->x);
        vector_zero(job->y, solver->problem.rows);
    }
}

static void prepare_job(Solver *solver, const NodeRequest *request) {
    if (!solver->is_scaled) choose_scaling(solver);
    Job *job = &solver->job;
    const Options *options = &solver->options;
    *job = (Job){.problem = &solver->problem,
                 .hessian = &solver->hessian,
                 .prover = &solver->prover,
                 .options = options,
                 .limits = request->limits,
                 .iteration_limit = request->iteration_limit > 0 ? request->iteration_limit : options->iteration_limit,
                 .log_iterations = log_wanted(options, request->log_iterations ? LOG_NORMAL : LOG_DETAIL),
                 .prefers_interior = request->prefers_interior,
                 .is_node = request->is_node,
                 .x = job->x,
                 .y = job->y,
                 .z = job->z,
                 .will_branch = request->will_branch && options->early_stop};
    choose_start(solver, request);
    solver->stamp++;
}

/* Whether the first-order point is a global one: on a convex model it is, unless an equation that defines the objective
 * holds on its nonconvex side. */
static bool is_global(const Solver *solver) {
    const Model *model = solver->model;
    if (solver->options.assume_convex) return true;
    if (!model->convex) return false;
    const double *y = solver->job.y;
    double significant = -1;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int i = model->nonlinear_rows[k];
        if (y[i] == 0 || checker_admits(&solver->problem, i, y[i])) continue;
        if (isinf(y[i] > 0 ? model->row_lower[i] : model->row_upper[i])) continue;
        if (significant < 0) significant = SIGNIFICANT_MULTIPLIER * larger(1, vector_max_norm(y, model->rows));
        if (fabs(y[i]) > significant) return false;
    }
    return true;
}

static void judge_solution(Solver *solver) {
    Job *job = &solver->job;
    NodeResult *result = &solver->result;
    if (job_prove(job, 1, job->y)) result->status = POLLARD_CUTOFF;
    if (!is_global(solver)) return;
    const double objective = solver->problem.objective;
    const double lagrangian = objective + problem_weighted_violation(&solver->problem, job->y);
    result->bound =
        smaller(objective, lagrangian) - BOUND_SLACK * solver->options.tolerance * larger(1, fabs(objective));
    if (result->status != POLLARD_CUTOFF)
        result->status = result->bound >= job->prover->cutoff ? POLLARD_CUTOFF : POLLARD_OPTIMAL;
}

/* Leaves the problem differentiated at the job's point. */
static bool read_point(Solver *solver) {
    Job *job = &solver->job;
    Problem *problem = &solver->problem;
    NodeResult *result = &solver->result;
    if (!job->has_point) return false;
    const bool is_there =
        problem->differentiated && memcmp(problem->x, job->x, (size_t)problem->variables * sizeof *job->x) == 0;
    if (!is_there && !(problem_evaluate(problem, job->x) && problem_differentiate(problem))) return false;
    const Violation violation = problem_violation(problem);
    result->x = job->x;
    result->y = job->y;
    result->z = job->z;
    result->objective = problem->objective;
    result->violation = violation.sum;
    result->feasible = violation.largest <= solver->options.feasibility_tolerance;
    if (job->status == POLLARD_LOCALLY_OPTIMAL) return true;
    problem_reduced_costs(problem, job->status == POLLARD_LOCALLY_INFEASIBLE || job->converged ? 0 : 1, job->y, job->z);
    return true;
}

/* Turns the engine's claim into a verdict. */
static void judge(Solver *solver) {
    Job *job = &solver->job;
    NodeResult *result = &solver->result;
    const pollard_status claim = result->status = job->status;
    const bool has_point = read_point(solver);
    if (claim == POLLARD_LOCALLY_OPTIMAL && has_point) {
        judge_solution(solver);
    } else if (claim == POLLARD_LOCALLY_INFEASIBLE) {
        if ((has_point && job_prove(job, 0, job->y)) || solver->options.assume_convex)
            result->status = POLLARD_INFEASIBLE;
    } else if (claim == POLLARD_LIMIT && has_point && !job->rough && job_prove(job, 1, job->y)) {
        result->status = POLLARD_CUTOFF;
    }
    result->bound = result->status == POLLARD_INFEASIBLE ? INFINITY : larger(result->bound, solver->prover.bound);
    result->inequality = solver->prover.proof;
    result->rough = job->rough;
    if (result->status == POLLARD_LIMIT && !job->rough) {
        result->limit = job->limits->reached != POLLARD_LIMIT_NONE ? job->limits->reached : POLLARD_LIMIT_ITERATIONS;
    } else if (result->status != POLLARD_FAILED) {
        const bool early = claim == POLLARD_INFEASIBLE || claim == POLLARD_CUTOFF || claim == POLLARD_LIMIT;
        result->decider = early && !job->converged ? POLLARD_DECIDED_BY_EARLY_STOP : POLLARD_DECIDED_BY_CONVERGENCE;
    }
}

long solver_pivots(const Solver *solver) {
    return solver->statistics.pivots + (solver->job_is_running ? solver->job.pivots : 0);
}

static pollard_code run_engines(Solver *solver, const NodeRequest *request) {
    Job *job = &solver->job;
    NodeResult *result = &solver->result;
    prepare_job(solver, request);
    solver->job_is_running = true;
    const pollard_code code = ladder_solve(&solver->ladder, job, request->whole_model);
    solver->job_is_running = false;
    if (code != POLLARD_OK) solver->ladder.has_working_set = false;
    TRY(code);
    judge(solver);
    result->iterations = job->iterations;
    result->pivots = job->pivots;
    solver->statistics.iterations += job->iterations;
    solver->statistics.pivots += job->pivots;
    solver->statistics.steering_lps += job->steering_lps;
    solver->statistics.evaluations = solver->problem.evaluations;
    if (solver->problem.aborted) return FAIL(POLLARD_ERROR_CALLBACK, "a callback of the model ended the solve");
    if (request->is_node && result->decider != POLLARD_DECIDED_BY_NOTHING) {
        solver->statistics.decided_by_engine[solver->ladder.engine]++;
    }
    if (uses_pool(solver, request) && solver->prover.proof && prover_node_is_dead(&solver->prover)) {
        prover_pool_proof(&solver->prover);
    }
    solver->can_look_ahead =
        solver->ladder.has_working_set && result->x &&
        (job->rough || result->status == POLLARD_OPTIMAL || result->status == POLLARD_LOCALLY_OPTIMAL);
    return POLLARD_OK;
}

static NodeClass class_of(const NodeResult *result) {
    switch (result->status) {
    case POLLARD_INFEASIBLE:
    case POLLARD_LOCALLY_INFEASIBLE: return CLASS_INFEASIBLE;
    case POLLARD_CUTOFF: return CLASS_CUTOFF;
    default: return result->decider == POLLARD_DECIDED_BY_NOTHING ? CLASS_UNDECIDED : CLASS_OPEN;
    }
}

pollard_code solver_solve(Solver *solver, const NodeRequest *request) {
    const double started = request->is_node ? clock_now() : 0;
    NodeResult *result = &solver->result;
    *result = (NodeResult){.status = POLLARD_FAILED, .objective = NAN, .violation = NAN, .bound = -INFINITY};
    solver->can_look_ahead = false;
    solver->settled_qp = NULL;
    solver->problem.aborted = false;
    TRY(try_shortcuts(solver, request));
    if (result->decider == POLLARD_DECIDED_BY_NOTHING) TRY(run_engines(solver, request));
    if (request->is_node) {
        statistics_count_node(&solver->statistics, class_of(result), result->decider, result->iterations,
                              result->pivots, clock_now() - started);
    }
    return POLLARD_OK;
}

void solver_count_propagated_node(Solver *solver, double cutoff, double seconds) {
    statistics_count_node(&solver->statistics, cutoff < INFINITY ? CLASS_CUTOFF : CLASS_INFEASIBLE,
                          POLLARD_DECIDED_BY_PROPAGATION, 0, 0, seconds);
}

const NodeResult *solver_result(const Solver *solver) {
    return &solver->result;
}

void solver_set_other_cost(Solver *solver, const double *cost) {
    solver->problem.other_cost = cost;
    solver->problem.differentiated = false;
    solver->can_look_ahead = false;
}

Problem *solver_problem(Solver *solver) {
    return &solver->problem;
}
