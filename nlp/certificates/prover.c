#include "nlp/certificates/prover.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* Rows that miss each other by less than this share of the tolerance are not called infeasible. */
static const double SLACK_SHARE = 0.1;

pollard_code prover_create(Prover *prover, const Problem *problem, double feasibility_tolerance) {
    *prover = (Prover){0};
    Arena *arena = &prover->arena;
    const int n = problem->variables;
    prover->checker = (Checker){.problem = problem,
                                .slack = SLACK_SHARE * feasibility_tolerance,
                                .sums = ARENA_NEW(arena, double, n),
                                .sizes = ARENA_NEW(arena, double, n)};
    certificate_allocate(arena, &prover->best, n);
    certificate_allocate(arena, &prover->trial, n);
    for (int k = 0; k < POOL_SIZE; k++) certificate_allocate(arena, &prover->pool[k], n);
    return arena->failed ? fail_memory() : POLLARD_OK;
}

void prover_destroy(Prover *prover) {
    arena_free(&prover->arena);
}

void prover_begin_node(Prover *prover, const double *lower, const double *upper, double cutoff) {
    prover->lower = lower;
    prover->upper = upper;
    prover->cutoff = cutoff;
    prover->bound = -INFINITY;
    prover->proof = NULL;
}

/* The lower bound on the objective that an inequality gives in a box. */
static double bound_from(const Inequality *inequality, const double *lower, const double *upper) {
    const double minimum = inequality_minimum(inequality, lower, upper);
    if (inequality->objective_weight == 0) return minimum > 0 ? INFINITY : -INFINITY;
    return isfinite(minimum) ? minimum : -INFINITY;
}

bool prover_try(Prover *prover, double objective_weight, const double *y) {
    if (!checker_derive(&prover->checker, objective_weight, y, &prover->trial)) return false;
    const double bound = bound_from(&prover->trial.inequality, prover->lower, prover->upper);
    if (bound <= prover->bound) return false;
    const Certificate beaten = prover->best;
    prover->best = prover->trial;
    prover->trial = beaten;
    prover->bound = bound;
    prover->proof = &prover->best.inequality;
    return prover_node_is_dead(prover);
}

const Inequality *prover_try_box(Prover *prover, double objective_weight, const double *y, const double *lower,
                                 const double *upper) {
    const Inequality *inequality = &prover->trial.inequality;
    if (!checker_derive(&prover->checker, objective_weight, y, &prover->trial)) return NULL;
    return bound_from(inequality, lower, upper) >= prover->cutoff ? inequality : NULL;
}

static void move_to_front(Prover *prover, int k) {
    const Certificate moved = prover->pool[k];
    memmove(prover->pool + 1, prover->pool, (size_t)k * sizeof moved);
    prover->pool[0] = moved;
}

bool prover_try_pool(Prover *prover) {
    for (int k = 0; k < prover->pooled; k++) {
        const double bound = bound_from(&prover->pool[k].inequality, prover->lower, prover->upper);
        if (bound < prover->cutoff) continue;
        move_to_front(prover, k);
        prover->bound = bound;
        prover->proof = &prover->pool[0].inequality;
        return true;
    }
    return false;
}

void prover_pool_proof(Prover *prover) {
    if (prover->pooled < POOL_SIZE) prover->pooled++;
    move_to_front(prover, prover->pooled - 1);
    certificate_copy(&prover->pool[0], prover->proof);
}

void prover_clear_pool(Prover *prover) {
    prover->pooled = 0;
}
