#include "nlp/ladder.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "base/random.h"
#include "nlp/engines/dci.h"
#include "nlp/engines/elastic.h"
#include "nlp/engines/interior.h"
#include "nlp/engines/interior_curvature.h"
#include "nlp/engines/primal_dual.h"

static const Engine *const engines[ENGINE_COUNT] = {
    [NLP_SQP] = &sqp_engine,
    [NLP_ELASTIC] = &elastic_engine,
    [NLP_PRIMAL_DUAL] = &primal_dual_engine,
    [NLP_DCI] = &dci_engine,
};

enum {
    /* The reduced Hessian is dense, so an interior engine is faster beyond the first size. Hot starts pay for far
     * longer, and the last size is where memory ends it. */
    COLD_FREEDOM = 150,
    LEAST_HOT_FREEDOM = 200,
    MOST_HOT_FREEDOM = 1500,
    MOST_FREEDOM = 8000,
    LARGEST_COLD_SQP = 20000, /* variables and rows */
    /* Beyond this size an interior engine is the faster start for a nonconvex root, or a model without children. */
    LARGEST_FIRST_SQP = 500,
    /* After this many iterations the SQP counts as stalled. */
    HOT_PATIENCE = 60,
    COLD_PATIENCE = 200,
    CROSSOVER_PATIENCE = 20,
    /* And after this many pivots. */
    HOT_PIVOTS = 300,
    COLD_PIVOTS = 1000,
    PIVOTS_PER_UNKNOWN = 3,
    CROSSOVER_PAUSE = 30,
    OTHER_STARTS = 8,
    MOST_SADDLES = 5
};

static const double OPERATIONS_PER_UNKNOWN = 100; /* of an interior iteration, beside its factorisation */
static const double PIVOT_SHARE = 0.5;

static const double WILD_MULTIPLIER = 1e4; /* of a scaled row, relative to the scaled objective's gradient */

/* Relative to the variables' sizes. */
static const double SADDLE_STEP = 0.1;
static const double SADDLE_NOISE = 1e-3; /* breaks the symmetry of all other directions at once */
static const double NEAR_SCATTER = 2;
static const double FAR_SCATTER = 100;

pollard_code ladder_create(Ladder *ladder, const Problem *problem) {
    *ladder = (Ladder){0};
    double **vectors[] = {&ladder->start,  &ladder->direction,  &ladder->best.x,
                          &ladder->best.z, &ladder->solution.x, &ladder->solution.z};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        *vectors[k] = ARENA_NEW(&ladder->arena, double, problem->variables);
    }
    return ladder->arena.failed ? fail_memory() : ladder_reserve_rows(ladder, problem->rows);
}

pollard_code ladder_reserve_rows(Ladder *ladder, int capacity) {
    const bool reserved = ARENA_RESIZE(&ladder->arena, ladder->best.y, capacity) &&
                          ARENA_RESIZE(&ladder->arena, ladder->solution.y, capacity);
    return reserved ? POLLARD_OK : fail_memory();
}

void ladder_destroy(Ladder *ladder) {
    for (int k = NLP_SQP; k < ENGINE_COUNT; k++) {
        if (ladder->states[k]) engines[k]->free(ladder->states[k]);
    }
    arena_free(&ladder->arena);
}

static long size_of(const Job *job) {
    return (long)job->problem->variables + job->problem->rows;
}

static bool is_convex(const Job *job) {
    return job->problem->model->convex || job->options->assume_convex;
}

static bool is_nonconvex_root(const Job *job) {
    return job->is_node && !job->warm && !is_convex(job);
}

/* Runs one engine for at most `patience` iterations, and pivots to match; to run out of either is to fail. */
static pollard_code run(Ladder *ladder, Job *job, NlpChoice engine, long patience) {
    const long limit = job->iteration_limit;
    const long before = job->iterations;
    const long pivots = (job->warm ? HOT_PIVOTS : COLD_PIVOTS) + PIVOTS_PER_UNKNOWN * size_of(job);
    job->iteration_limit = patience < limit ? patience : limit;
    job->pivot_limit = patience < limit ? job->pivots + pivots : 0;
    job->iterations = 0;
    job->status = POLLARD_FAILED;
    job->has_point = true;
    job->rough = job->too_wide = job->converged = false;
    if (!job->warm) hessian_reset(job->hessian);
    const pollard_code code = engines[engine]->solve(&ladder->states[engine], job);
    if (job->status == POLLARD_LIMIT && patience < limit && job->iterations >= patience && !job->rough) {
        job->status = POLLARD_FAILED;
    }
    job->iterations += before;
    job->iteration_limit = limit;
    job->working_set = NULL;
    job->resume = false;
    ladder->engine = engine;
    ladder->has_working_set = engine == NLP_SQP && job->status != POLLARD_FAILED;
    return code;
}

static bool may_go_on(Job *job) {
    return !job->problem->aborted && !limits_reached(job->limits);
}

static void announce(const Job *job, const char *what, NlpChoice engine) {
    if (job->log_iterations) log_line(job->options, LOG_NORMAL, "%s: %s", what, engines[engine]->name);
}

/* The job's result, without its vectors. */
static Attempt assess(const Ladder *ladder, Job *job) {
    Problem *problem = job->problem;
    if (!job->has_point || !problem_evaluate(problem, job->x)) return (Attempt){0};
    const Violation violation = problem_violation(problem);
    return (Attempt){.status = job->status,
                     .engine = ladder->engine,
                     .exists = true,
                     .feasible = violation.largest <= job->options->feasibility_tolerance,
                     .objective = problem->objective,
                     .violation = violation.sum};
}

static void set_aside(const Job *job, Attempt result, Attempt *attempt) {
    result.x = attempt->x;
    result.y = attempt->y;
    result.z = attempt->z;
    *attempt = result;
    vector_copy(attempt->x, job->x, job->problem->variables);
    vector_copy(attempt->y, job->y, job->problem->rows);
    vector_copy(attempt->z, job->z, job->problem->variables);
}

static void take_up(Ladder *ladder, Job *job, const Attempt *attempt) {
    Prover *prover = job->prover;
    /* Rows that miss by less than the tolerance allow both a feasible point and a proof. Only one may be reported. */
    if (attempt->feasible && prover->bound == INFINITY) {
        prover_begin_node(prover, prover->lower, prover->upper, prover->cutoff);
    }
    vector_copy(job->x, attempt->x, job->problem->variables);
    vector_copy(job->y, attempt->y, job->problem->rows);
    vector_copy(job->z, attempt->z, job->problem->variables);
    job->status = attempt->status;
    job->has_point = job->warm = true;
    job->rough = job->converged = false;
    ladder->engine = attempt->engine;
    ladder->has_working_set = false;
}

/* A feasible point beats a stationary point of the violation, and that beats any other. */
static bool is_better(const Attempt *attempt, const Attempt *other) {
    if (!attempt->exists || !other->exists) return attempt->exists;
    if (attempt->feasible != other->feasible) return attempt->feasible;
    if (attempt->feasible) return attempt->objective <= other->objective;
    const bool stationary = attempt->status == POLLARD_LOCALLY_INFEASIBLE;
    if (stationary != (other->status == POLLARD_LOCALLY_INFEASIBLE)) return stationary;
    return attempt->violation < other->violation;
}

static void remember(Ladder *ladder, Job *job) {
    const Attempt result = assess(ladder, job);
    if (is_better(&result, &ladder->best)) set_aside(job, result, &ladder->best);
}

/* Like run, and keeps the best point of the runs that fail. No engine may call a node infeasible in which another has
 * stood at a feasible point. */
static pollard_code try_rung(Ladder *ladder, Job *job, NlpChoice engine, long patience) {
    TRY(run(ladder, job, engine, patience));
    if (job->status == POLLARD_LOCALLY_INFEASIBLE && ladder->best.feasible) {
        job->status = POLLARD_FAILED;
        ladder->has_working_set = false;
    } else if (job->status == POLLARD_FAILED && !job->problem->aborted) {
        remember(ladder, job);
    }
    return POLLARD_OK;
}

static bool is_undecided(const Job *job) {
    return job->status == POLLARD_FAILED || (job->status == POLLARD_LIMIT && !job->rough);
}

static bool wants_another_rung(Job *job) {
    return job->status == POLLARD_FAILED && may_go_on(job);
}

static void restart_at(Job *job, const double *x) {
    vector_copy(job->x, x, job->problem->variables);
    vector_zero(job->y, job->problem->rows);
    job->warm = false;
}

/* A pivot costs the square of the degrees of freedom, and should stay below an interior iteration. */
static int hot_freedom(const Ladder *ladder, const Job *job) {
    const void *elastic = ladder->states[NLP_ELASTIC];
    const double entries = sparse_entries(&job->hessian->lower);
    const double factorisation = elastic ? interior_operations(elastic) : entries * sqrt(entries);
    const double iteration = factorisation + OPERATIONS_PER_UNKNOWN * (double)size_of(job);
    return (int)clamp(sqrt(PIVOT_SHARE * iteration), LEAST_HOT_FREEDOM, MOST_HOT_FREEDOM);
}

static bool fits_sqp(const Ladder *ladder, const Job *job) {
    return !ladder->sqp_is_too_wide && size_of(job) <= LARGEST_COLD_SQP;
}

static NlpChoice first_engine(const Ladder *ladder, const Job *job, bool whole) {
    if (job->resume || job->working_set) return NLP_SQP;
    const bool is_large = size_of(job) > LARGEST_FIRST_SQP && (whole || is_nonconvex_root(job));
    return job->prefers_interior || is_large || !fits_sqp(ladder, job) ? NLP_ELASTIC : NLP_SQP;
}

/* Deeper nodes have fewer degrees of freedom, so an SQP that was too wide gets another chance now and then. */
static bool wants_working_set(Ladder *ladder, Job *job, bool whole) {
    if (job->status != POLLARD_LOCALLY_OPTIMAL || whole || !may_go_on(job)) return false;
    return !ladder->sqp_is_too_wide || --ladder->crossover_pause <= 0;
}

/* From an interior solution the SQP finds a working set, so that the children start hot. */
static pollard_code cross_over(Ladder *ladder, Job *job) {
    const Attempt interior = assess(ladder, job);
    set_aside(job, interior, &ladder->solution);
    job->warm = true;
    job->most_freedom = hot_freedom(ladder, job);
    TRY(run(ladder, job, NLP_SQP, CROSSOVER_PATIENCE));
    ladder->sqp_is_too_wide = job->too_wide;
    ladder->crossover_pause = CROSSOVER_PAUSE;
    if (job->status != POLLARD_LOCALLY_OPTIMAL && job->status != POLLARD_CUTOFF && !job->rough && interior.exists) {
        take_up(ladder, job, &ladder->solution);
    }
    if (interior.exists) ladder->engine = interior.engine;
    return POLLARD_OK;
}

/* Where the rows leave no interior, a barrier method can get to the optimum and yet not find its multipliers. */
static pollard_code finish_by_sqp(Ladder *ladder, Job *job) {
    announce(job, "From the best point", NLP_SQP);
    const NlpChoice interior = ladder->best.engine;
    take_up(ladder, job, &ladder->best);
    job->most_freedom = MOST_HOT_FREEDOM;
    TRY(try_rung(ladder, job, NLP_SQP, CROSSOVER_PATIENCE));
    ladder->best.engine = interior; /* it did the work, and is the one to resume */
    return POLLARD_OK;
}

static pollard_code try_interior_engines(Ladder *ladder, Job *job, bool whole, bool sqp_has_run) {
    const long patience = COLD_PATIENCE + (whole ? job->iteration_limit / 3 : 0);
    for (NlpChoice engine = NLP_ELASTIC; engine <= NLP_DCI; engine++) {
        const bool is_first = !sqp_has_run && engine == NLP_ELASTIC;
        if (!is_first && !wants_another_rung(job)) break;
        announce(job, "Engine", engine);
        if (!is_first) restart_at(job, ladder->start);
        TRY(try_rung(ladder, job, engine, patience));
        if (wants_working_set(ladder, job, whole)) return cross_over(ladder, job);
        if (wants_another_rung(job) && ladder->best.feasible && ladder->best.engine == engine &&
            fits_sqp(ladder, job)) {
            TRY(finish_by_sqp(ladder, job));
        }
    }
    return POLLARD_OK;
}

/* From a cold start the SQP goes straight to the bounds, where the violation has most of its local minima. */
static pollard_code ask_elastic(Ladder *ladder, Job *job, bool whole) {
    remember(ladder, job);
    announce(job, "Engine", NLP_ELASTIC);
    restart_at(job, ladder->start);
    TRY(try_rung(ladder, job, NLP_ELASTIC, COLD_PATIENCE));
    if (wants_working_set(ladder, job, whole)) return cross_over(ladder, job);
    if (job->status != POLLARD_LOCALLY_INFEASIBLE && !is_undecided(job)) return POLLARD_OK;
    if (job->status == POLLARD_LIMIT) job->status = POLLARD_FAILED;
    remember(ladder, job);
    if (ladder->best.exists) take_up(ladder, job, &ladder->best);
    return POLLARD_OK;
}

static pollard_code climb(Ladder *ladder, Job *job, bool whole) {
    const bool sqp_is_first = first_engine(ladder, job, whole) == NLP_SQP;
    bool sqp_failed_cold = false;
    job->status = POLLARD_FAILED;
    if (sqp_is_first) {
        const bool warm = job->warm;
        const bool doubts_infeasibility = is_nonconvex_root(job);
        job->most_freedom = warm ? hot_freedom(ladder, job) : COLD_FREEDOM;
        TRY(try_rung(ladder, job, NLP_SQP, warm ? HOT_PATIENCE : COLD_PATIENCE));
        if (job->status == POLLARD_LOCALLY_INFEASIBLE && doubts_infeasibility) return ask_elastic(ladder, job, whole);
        if (job->status != POLLARD_FAILED) return POLLARD_OK;
        sqp_failed_cold = !warm && !job->too_wide;
    }
    TRY(try_interior_engines(ladder, job, whole, sqp_is_first));
    if (sqp_failed_cold || !fits_sqp(ladder, job) || !wants_another_rung(job)) return POLLARD_OK;
    announce(job, "Engine", NLP_SQP);
    restart_at(job, ladder->start);
    job->most_freedom = MOST_HOT_FREEDOM;
    return try_rung(ladder, job, NLP_SQP, COLD_PATIENCE);
}

/* Where the gradient of a nonconvex row vanishes, as at the apex of x^2 + y^2 <= z^2, a huge multiplier passes the
 * first-order test whether or not the point is a minimum. */
static bool is_doubtful(const Job *job) {
    const Problem *problem = job->problem;
    const Model *model = problem->model;
    if (job->status != POLLARD_LOCALLY_OPTIMAL || model->convex) return false;
    double largest = 0;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int i = model->nonlinear_rows[k];
        if (!checker_admits(problem, i, job->y[i])) largest = larger(largest, fabs(job->y[i]) / problem->row_scale[i]);
    }
    const double gradient = vector_max_norm(problem->gradient, problem->variables);
    return largest > WILD_MULTIPLIER * larger(1 / problem->objective_scale, gradient);
}

/* Whether the last run beat ladder->solution. */
static bool improved(const Ladder *ladder, const Job *job) {
    const double before = ladder->solution.objective;
    const double margin = job->options->tolerance * larger(1, fabs(before));
    return job->status == POLLARD_UNBOUNDED ||
           (job->status == POLLARD_LOCALLY_OPTIMAL && job->problem->objective < before - margin);
}

static pollard_code check_doubtful_solution(Ladder *ladder, Job *job, bool whole) {
    if (!job->is_node || !is_doubtful(job) || !may_go_on(job)) return POLLARD_OK;
    const Attempt doubted = assess(ladder, job);
    if (!doubted.exists) return POLLARD_OK;
    set_aside(job, doubted, &ladder->solution);
    const NlpChoice engine = doubted.engine == NLP_ELASTIC ? NLP_PRIMAL_DUAL : NLP_ELASTIC;
    announce(job, "A multiplier is huge; another engine", engine);
    restart_at(job, ladder->start);
    TRY(run(ladder, job, engine, COLD_PATIENCE));
    if (!improved(ladder, job)) {
        take_up(ladder, job, &ladder->solution);
        return POLLARD_OK;
    }
    return wants_working_set(ladder, job, whole) ? cross_over(ladder, job) : POLLARD_OK;
}

/* The engine that came furthest may only have been slow. */
static pollard_code resume_best(Ladder *ladder, Job *job) {
    announce(job, "From the best point", ladder->best.engine);
    take_up(ladder, job, &ladder->best);
    job->most_freedom = MOST_HOT_FREEDOM;
    return try_rung(ladder, job, ladder->best.engine, job->iteration_limit);
}

static void scatter_start(const Ladder *ladder, Job *job, double spread, Random *random) {
    const Problem *problem = job->problem;
    restart_at(job, ladder->start);
    for (int j = 0; j < problem->variables; j++) {
        const double center = clamp(job->x[j], problem->lower[j], problem->upper[j]);
        const double reach = spread * larger(1, fabs(center));
        job->x[j] = random_between(random, larger(problem->lower[j], center - reach),
                                   smaller(problem->upper[j], center + reach));
    }
}

/* Stops at the first answer that is not local infeasibility. Without one it ends as failed, with all it has seen in
 * ladder->best. */
static pollard_code try_other_starts(Ladder *ladder, Job *job) {
    Random random = {1};
    NlpChoice engine = first_engine(ladder, job, true);
    bool may_use_sqp = fits_sqp(ladder, job);
    remember(ladder, job);
    for (int attempt = 0; attempt < OTHER_STARTS && may_go_on(job); attempt++) {
        scatter_start(ladder, job, attempt % 2 ? FAR_SCATTER : NEAR_SCATTER, &random);
        job->most_freedom = COLD_FREEDOM;
        TRY(run(ladder, job, engine, COLD_PATIENCE));
        may_use_sqp = may_use_sqp && !job->too_wide;
        if (job->status == POLLARD_FAILED) engine = engine != NLP_SQP && may_use_sqp ? NLP_SQP : NLP_ELASTIC;
        if (!is_undecided(job) && job->status != POLLARD_LOCALLY_INFEASIBLE) return POLLARD_OK;
        if (job->status == POLLARD_LIMIT) job->status = POLLARD_FAILED;
        remember(ladder, job);
    }
    job->status = POLLARD_FAILED;
    return POLLARD_OK;
}

/* After the last run, which settled nothing. */
static void report_best(Ladder *ladder, Job *job) {
    const bool stopped = job->status == POLLARD_LIMIT || job->limits->reached != POLLARD_LIMIT_NONE;
    if (job->status == POLLARD_LIMIT && ladder->best.exists) remember(ladder, job);
    if (ladder->best.exists) take_up(ladder, job, &ladder->best);
    if (job->status != POLLARD_LOCALLY_INFEASIBLE) job->status = stopped ? POLLARD_LIMIT : POLLARD_FAILED;
}

/* Solves again from a point along the direction of negative curvature. Sets *better if that lowered the objective. */
static pollard_code step_off(Ladder *ladder, Job *job, double sign, bool *better) {
    const Problem *problem = job->problem;
    const Attempt *saddle = &ladder->solution;
    double size = 0;
    for (int j = 0; j < problem->variables; j++) {
        size = larger(size, fabs(ladder->direction[j]) / larger(1, fabs(saddle->x[j])));
    }
    *better = false;
    if (!(size > 0)) return POLLARD_OK;
    take_up(ladder, job, saddle);
    Random random = {1};
    for (int j = 0; j < problem->variables; j++) {
        const double noise = SADDLE_NOISE * larger(1, fabs(job->x[j])) * random_between(&random, -1, 1);
        job->x[j] += sign * SADDLE_STEP / size * ladder->direction[j] + noise;
    }
    job->most_freedom = MOST_HOT_FREEDOM;
    TRY(run(ladder, job, saddle->engine, COLD_PATIENCE));
    *better = improved(ladder, job);
    return POLLARD_OK;
}

static bool find_negative_curvature(Ladder *ladder, Job *job) {
    if (!job->hessian->exact) return false;
    if (ladder->engine == NLP_SQP) return sqp_find_negative_curvature(ladder_sqp(ladder), job, ladder->direction);
    return interior_find_negative_curvature(ladder->states[ladder->engine], ladder->direction);
}

static pollard_code leave_saddles(Ladder *ladder, Job *job) {
    for (int round = 0; round < MOST_SADDLES && job->status == POLLARD_LOCALLY_OPTIMAL; round++) {
        if (!may_go_on(job) || !find_negative_curvature(ladder, job)) break;
        const Attempt saddle = assess(ladder, job);
        if (!saddle.exists) break;
        set_aside(job, saddle, &ladder->solution);
        announce(job, "Along negative curvature", saddle.engine);
        bool better = false;
        TRY(step_off(ladder, job, 1, &better));
        if (!better) TRY(step_off(ladder, job, -1, &better));
        if (better) continue;
        take_up(ladder, job, &ladder->solution);
        break;
    }
    return POLLARD_OK;
}

static pollard_code solve_whole_model(Ladder *ladder, Job *job) {
    const bool convex = is_convex(job);
    TRY(climb(ladder, job, true));
    if (!convex && (job->status == POLLARD_LOCALLY_INFEASIBLE || (wants_another_rung(job) && !ladder->best.feasible))) {
        const bool logs = job->log_iterations;
        if (logs) {
            log_line(job->options, LOG_NORMAL, "No feasible point yet: trying up to %d other starts", OTHER_STARTS);
        }
        job->log_iterations = logs && log_wanted(job->options, LOG_DETAIL);
        TRY(try_other_starts(ladder, job));
        job->log_iterations = logs;
    }
    if (wants_another_rung(job) && ladder->best.exists && ladder->best.status == POLLARD_FAILED) {
        TRY(resume_best(ladder, job));
    }
    TRY(check_doubtful_solution(ladder, job, true));
    return convex ? POLLARD_OK : leave_saddles(ladder, job);
}

static pollard_code solve_node(Ladder *ladder, Job *job) {
    TRY(climb(ladder, job, false));
    return check_doubtful_solution(ladder, job, false);
}

pollard_code ladder_solve(Ladder *ladder, Job *job, bool whole) {
    job->most_freedom = MOST_FREEDOM;
    if (job->options->nlp != NLP_AUTO) return run(ladder, job, job->options->nlp, job->iteration_limit);
    vector_copy(ladder->start, job->x, job->problem->variables);
    ladder->best.exists = ladder->best.feasible = false;
    TRY(whole ? solve_whole_model(ladder, job) : solve_node(ladder, job));
    if (is_undecided(job) && !job->problem->aborted) report_best(ladder, job);
    return POLLARD_OK;
}
