#include "nlp/ladder.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "base/random.h"
#include "nlp/engines/dci.h"
#include "nlp/engines/elastic.h"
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
    HOT_FREEDOM = 1500,
    MOST_FREEDOM = 8000,
    LARGEST_COLD_SQP = 20000, /* variables and rows */
    /* After this many iterations the SQP counts as stalled. */
    HOT_PATIENCE = 60,
    COLD_PATIENCE = 200,
    CROSSOVER_PATIENCE = 20,
    OTHER_STARTS = 8,
    MOST_SADDLES = 5
};

static const double SADDLE_STEP = 0.1; /* relative to the variables' sizes */

pollard_code ladder_create(Ladder *ladder, const Problem *problem) {
    *ladder = (Ladder){0};
    double **vectors[] = {&ladder->start,  &ladder->direction,  &ladder->kept.x,
                          &ladder->kept.z, &ladder->interior.x, &ladder->interior.z};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        *vectors[k] = ARENA_NEW(&ladder->arena, double, problem->variables);
    }
    return ladder->arena.failed ? fail_memory() : ladder_reserve_rows(ladder, problem->rows);
}

pollard_code ladder_reserve_rows(Ladder *ladder, int capacity) {
    const bool reserved = ARENA_RESIZE(&ladder->arena, ladder->kept.y, capacity) &&
                          ARENA_RESIZE(&ladder->arena, ladder->interior.y, capacity);
    return reserved ? POLLARD_OK : fail_memory();
}

void ladder_destroy(Ladder *ladder) {
    for (int k = NLP_SQP; k < ENGINE_COUNT; k++) {
        if (ladder->states[k]) engines[k]->free(ladder->states[k]);
    }
    arena_free(&ladder->arena);
}

/* Runs one engine for at most `patience` iterations; to run out of those is to fail. */
static pollard_code run(Ladder *ladder, Job *job, NlpChoice engine, long patience) {
    if (!engines[engine]) return FAIL(POLLARD_ERROR_UNSUPPORTED, "this engine is not available");
    const long limit = job->iteration_limit;
    const long before = job->iterations;
    job->iteration_limit = patience < limit ? patience : limit;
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

static void set_aside(const Ladder *ladder, Job *job, Attempt *attempt) {
    Problem *problem = job->problem;
    vector_copy(attempt->x, job->x, problem->variables);
    vector_copy(attempt->y, job->y, problem->rows);
    vector_copy(attempt->z, job->z, problem->variables);
    attempt->status = job->status;
    attempt->engine = ladder->engine;
    const bool defined = problem_evaluate(problem, job->x);
    attempt->objective = defined ? problem->objective : INFINITY;
    attempt->violation = defined ? problem_violation(problem).sum : INFINITY;
}

static void take_up(Ladder *ladder, Job *job, const Attempt *attempt) {
    vector_copy(job->x, attempt->x, job->problem->variables);
    vector_copy(job->y, attempt->y, job->problem->rows);
    vector_copy(job->z, attempt->z, job->problem->variables);
    job->status = attempt->status;
    job->has_point = true;
    job->rough = false;
    ladder->engine = attempt->engine;
    ladder->has_working_set = false;
}

static void restart_at(Job *job, const double *x) {
    vector_copy(job->x, x, job->problem->variables);
    vector_zero(job->y, job->problem->rows);
    job->warm = false;
}

/* From an interior solution the SQP finds a working set, so that the children start hot. */
static pollard_code cross_over(Ladder *ladder, Job *job) {
    set_aside(ladder, job, &ladder->interior);
    job->warm = true;
    job->most_freedom = HOT_FREEDOM;
    TRY(run(ladder, job, NLP_SQP, CROSSOVER_PATIENCE));
    ladder->sqp_is_too_wide = job->too_wide;
    if (job->status != POLLARD_LOCALLY_OPTIMAL && job->status != POLLARD_CUTOFF && !job->rough) {
        take_up(ladder, job, &ladder->interior);
    }
    ladder->engine = ladder->interior.engine;
    return POLLARD_OK;
}

static bool suits_sqp(const Ladder *ladder, const Job *job) {
    if (job->resume || job->working_set) return true;
    if (job->prefers_interior) return false;
    return !ladder->sqp_is_too_wide && job->problem->variables + job->problem->rows <= LARGEST_COLD_SQP;
}

static pollard_code climb(Ladder *ladder, Job *job, bool whole) {
    job->status = POLLARD_FAILED;
    const bool tries_sqp = suits_sqp(ladder, job);
    if (tries_sqp) {
        job->most_freedom = job->warm ? HOT_FREEDOM : COLD_FREEDOM;
        TRY(run(ladder, job, NLP_SQP, job->warm ? HOT_PATIENCE : COLD_PATIENCE));
        if (job->status != POLLARD_FAILED) return POLLARD_OK;
    }
    for (NlpChoice engine = NLP_ELASTIC; engine <= NLP_DCI && job->status == POLLARD_FAILED; engine++) {
        if (!engines[engine] || job->problem->aborted) continue;
        if (job->log_iterations) log_line(job->options, LOG_NORMAL, "Engine: %s", engines[engine]->name);
        if (tries_sqp || engine != NLP_ELASTIC) restart_at(job, ladder->start);
        TRY(run(ladder, job, engine, whole ? job->iteration_limit / 3 + COLD_PATIENCE : COLD_PATIENCE));
    }
    const bool wants_working_set = job->status == POLLARD_LOCALLY_OPTIMAL && !whole && !ladder->sqp_is_too_wide;
    return wants_working_set && may_go_on(job) ? cross_over(ladder, job) : POLLARD_OK;
}

static void scatter_start(const Ladder *ladder, Job *job, int attempt, Random *random) {
    const Problem *problem = job->problem;
    restart_at(job, ladder->start);
    for (int j = 0; j < problem->variables; j++) {
        const double center = clamp(job->x[j], problem->lower[j], problem->upper[j]);
        const double reach = (attempt % 2 ? 2 : 100) * larger(1, fabs(center));
        job->x[j] = random_between(random, larger(problem->lower[j], center - reach),
                                   smaller(problem->upper[j], center + reach));
    }
}

static bool is_infeasible_or_undecided(pollard_status status) {
    return status == POLLARD_LOCALLY_INFEASIBLE || status == POLLARD_FAILED || status == POLLARD_LIMIT;
}

/* Keeps the first answer that is not local infeasibility, or else the least violation. */
static pollard_code try_other_starts(Ladder *ladder, Job *job) {
    Random random = {1};
    set_aside(ladder, job, &ladder->kept);
    for (int attempt = 0; attempt < OTHER_STARTS && may_go_on(job); attempt++) {
        if (attempt == 0 && ladder->kept.engine == NLP_SQP && engines[NLP_ELASTIC]) {
            restart_at(job, ladder->start);
            TRY(run(ladder, job, NLP_ELASTIC, COLD_PATIENCE));
        } else {
            scatter_start(ladder, job, attempt, &random);
            job->most_freedom = COLD_FREEDOM;
            TRY(run(ladder, job, ladder->kept.engine, COLD_PATIENCE));
        }
        if (!is_infeasible_or_undecided(job->status)) return POLLARD_OK;
        if (job->status != POLLARD_LOCALLY_INFEASIBLE || !problem_evaluate(job->problem, job->x)) continue;
        if (ladder->kept.status != POLLARD_LOCALLY_INFEASIBLE ||
            problem_violation(job->problem).sum < ladder->kept.violation) {
            set_aside(ladder, job, &ladder->kept);
        }
    }
    take_up(ladder, job, &ladder->kept);
    return POLLARD_OK;
}

/* Solves again from a point along the direction of negative curvature. Sets *better if that lowered the objective. */
static pollard_code step_off(Ladder *ladder, Job *job, double sign, bool *better) {
    const Problem *problem = job->problem;
    const Attempt *saddle = &ladder->kept;
    double size = 0;
    for (int j = 0; j < problem->variables; j++)
        size = larger(size, fabs(ladder->direction[j]) / larger(1, fabs(saddle->x[j])));
    take_up(ladder, job, saddle);
    vector_add(job->x, sign * SADDLE_STEP / size, ladder->direction, problem->variables);
    job->warm = true;
    TRY(run(ladder, job, NLP_SQP, COLD_PATIENCE));
    const double margin = job->options->tolerance * larger(1, fabs(saddle->objective));
    *better = job->status == POLLARD_UNBOUNDED ||
              (job->status == POLLARD_LOCALLY_OPTIMAL && problem->objective < saddle->objective - margin);
    return POLLARD_OK;
}

static pollard_code leave_saddles(Ladder *ladder, Job *job) {
    for (int round = 0; round < MOST_SADDLES && job->status == POLLARD_LOCALLY_OPTIMAL; round++) {
        if (!ladder->has_working_set || !sqp_find_negative_curvature(ladder_sqp(ladder), job, ladder->direction)) break;
        set_aside(ladder, job, &ladder->kept);
        bool better = false;
        TRY(step_off(ladder, job, 1, &better));
        if (!better) TRY(step_off(ladder, job, -1, &better));
        if (better) continue;
        take_up(ladder, job, &ladder->kept);
        break;
    }
    return POLLARD_OK;
}

pollard_code ladder_solve(Ladder *ladder, Job *job, bool whole) {
    job->most_freedom = MOST_FREEDOM;
    if (job->options->nlp != NLP_AUTO) return run(ladder, job, job->options->nlp, job->iteration_limit);
    vector_copy(ladder->start, job->x, job->problem->variables);
    TRY(climb(ladder, job, whole));
    if (!whole || job->problem->model->convex || job->options->assume_convex) return POLLARD_OK;
    job->log_iterations = job->log_iterations && log_wanted(job->options, LOG_DETAIL);
    if (job->status == POLLARD_LOCALLY_INFEASIBLE || job->status == POLLARD_FAILED) TRY(try_other_starts(ladder, job));
    return leave_saddles(ladder, job);
}
