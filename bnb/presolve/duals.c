/* With z = gradient - J'y over the rows whose multipliers are known, the LP is
 *     minimise z'd  subject to  J_i d >= 0 or <= 0 for the other active rows, and -1 <= d <= 1 within the active
 * bounds. Its duals are the missing multipliers that leave the least l1 error in the optimality conditions. */
#include "bnb/presolve/duals.h"

#include "base/error.h"
#include "base/numeric.h"
#include "nlp/lp/lp.h"
#include "nlp/problem.h"

/* A bound is active within this distance, relative to its size. */
static const double ACTIVE = 1e-5;
/* Errors in a reduced cost, relative to the terms that make it: one that needs no second try, and one that is still
 * reported. The point itself is only optimal to a tolerance. */
static const double GOOD_ERROR = 1e-5;
static const double ACCEPTED_ERROR = 1e-3;
enum { MOST_SINGLETON_SWEEPS = 8 };

/* The range that the active bounds allow a multiplier. */
typedef struct {
    double least, most;
} Signs;

/* A row that became a bound, and the signs that its variable had before. */
typedef struct {
    int row, variable;
    double coefficient;
    Signs before;
} Singleton;

typedef struct {
    Arena arena;
    Problem problem;
    double *y, *z;
    bool *unknown;
    Signs *signs; /* per variable, with the singleton rows counted as bounds */
    Singleton *singletons;
    int singleton_count;
    int *lp_row, *lp_column; /* for each row and variable, or -1 */
    int *index;
    double *value;
} Recovery;

static Signs allowed_signs(double value, double lower, double upper) {
    const double reach = ACTIVE * (1 + fabs(value));
    return (Signs){upper - value <= reach ? -INFINITY : 0, value - lower <= reach ? INFINITY : 0};
}

static Signs row_signs(const Problem *problem, int i) {
    return allowed_signs(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
}

static Signs variable_signs(const Problem *problem, int j) {
    const Model *model = problem->model;
    if (model->integer[j]) return (Signs){-INFINITY, INFINITY};
    return allowed_signs(problem->x[j], model->lower[j], model->upper[j]);
}

static void choose_unknowns(Recovery *recovery, bool trust_guesses) {
    for (int i = 0; i < recovery->problem.rows; i++) {
        const Signs signs = row_signs(&recovery->problem, i);
        const bool known = trust_guesses && recovery->y[i] >= signs.least && recovery->y[i] <= signs.most;
        recovery->unknown[i] = !known && signs.least < signs.most;
        if (!known) recovery->y[i] = 0;
    }
}

static bool is_fixed(Signs signs) {
    return signs.least < 0 && signs.most > 0;
}

static void take_if_singleton(Recovery *recovery, int i) {
    const SparseRow entries = sparse_row(&recovery->problem.jacobian, i);
    int place = -1;
    for (int k = 0; k < entries.count; k++) {
        if (entries.value[k] == 0 || is_fixed(recovery->signs[entries.index[k]])) continue;
        if (place >= 0) return;
        place = k;
    }
    recovery->unknown[i] = false;
    if (place < 0) return;
    const double coefficient = entries.value[place];
    const Signs allowed = row_signs(&recovery->problem, i);
    Signs *signs = &recovery->signs[entries.index[place]];
    recovery->singletons[recovery->singleton_count++] = (Singleton){i, entries.index[place], coefficient, *signs};
    signs->least = smaller(signs->least, coefficient > 0 ? allowed.least : -allowed.most);
    signs->most = larger(signs->most, coefficient > 0 ? allowed.most : -allowed.least);
}

static void take_singletons(Recovery *recovery) {
    const Problem *problem = &recovery->problem;
    for (int j = 0; j < problem->variables; j++) recovery->signs[j] = variable_signs(problem, j);
    recovery->singleton_count = 0;
    for (int sweeps = 0, before = -1; sweeps < MOST_SINGLETON_SWEEPS && recovery->singleton_count > before; sweeps++) {
        before = recovery->singleton_count;
        for (int i = 0; i < problem->rows; i++) {
            if (recovery->unknown[i]) take_if_singleton(recovery, i);
        }
    }
}

/* Last first, each such row takes the part of its variable's reduced cost that the earlier bounds cannot. */
static void restore_singletons(Recovery *recovery) {
    problem_reduced_costs(&recovery->problem, 1, recovery->y, recovery->z);
    for (int k = recovery->singleton_count - 1; k >= 0; k--) {
        const Singleton step = recovery->singletons[k];
        const double z = recovery->z[step.variable];
        const Signs allowed = row_signs(&recovery->problem, step.row);
        const double excess = z - clamp(z, step.before.least, step.before.most);
        recovery->y[step.row] = clamp(excess / step.coefficient, allowed.least, allowed.most);
        sparse_add(recovery->z, -recovery->y[step.row], sparse_row(&recovery->problem.jacobian, step.row));
    }
}

/* Adds the row to the LP unless every one of its variables is fixed. */
static void add_row(Recovery *recovery, Lp *lp, int i) {
    const SparseRow entries = sparse_row(&recovery->problem.jacobian, i);
    int count = 0;
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        const Signs signs = recovery->signs[j];
        if (entries.value[k] == 0 || is_fixed(signs)) continue;
        if (recovery->lp_column[j] < 0) {
            recovery->lp_column[j] = lp_columns(lp);
            lp_add_columns(lp, 1);
            lp_set_column_bounds(lp, recovery->lp_column[j], signs.most > 0 ? 0 : -1, signs.least < 0 ? 0 : 1);
            lp_set_cost(lp, recovery->lp_column[j], recovery->z[j]);
        }
        recovery->index[count] = recovery->lp_column[j];
        recovery->value[count++] = entries.value[k];
    }
    if (count == 0) return;
    const Signs signs = row_signs(&recovery->problem, i);
    recovery->lp_row[i] = lp_rows(lp);
    lp_add_rows(lp, 1);
    lp_set_row(lp, recovery->lp_row[i], (SparseRow){count, recovery->index, recovery->value});
    lp_set_row_bounds(lp, recovery->lp_row[i], signs.most > 0 ? 0 : -INFINITY, signs.least < 0 ? 0 : INFINITY);
}

static pollard_code solve_for_unknowns(Recovery *recovery, Limits *limits) {
    const Problem *problem = &recovery->problem;
    Lp *lp = NULL;
    TRY(lp_create(&lp));
    problem_reduced_costs(problem, 1, recovery->y, recovery->z);
    for (int j = 0; j < problem->variables; j++) recovery->lp_column[j] = -1;
    for (int i = 0; i < problem->rows; i++) {
        recovery->lp_row[i] = -1;
        if (recovery->unknown[i]) add_row(recovery, lp, i);
    }
    LpStatus status = LP_UNSOLVED;
    const pollard_code code = lp_rows(lp) > 0 ? lp_solve(lp, limits, &status) : POLLARD_OK;
    for (int i = 0; status == LP_OPTIMAL && i < problem->rows; i++) {
        const Signs signs = row_signs(problem, i);
        if (recovery->lp_row[i] < 0) continue;
        recovery->y[i] = clamp(lp_row_dual(lp, recovery->lp_row[i]), signs.least, signs.most);
    }
    lp_free(lp);
    /* The point is worth reporting even if GLPK cannot find its multipliers. */
    return code == POLLARD_ERROR_MEMORY ? code : POLLARD_OK;
}

/* Sets z from y, with the signs that the active bounds allow, and returns the largest relative error in that. */
static double settle_reduced_costs(Recovery *recovery) {
    const Problem *problem = &recovery->problem;
    problem_reduced_costs(problem, 1, recovery->y, recovery->z);
    const double size =
        1 + larger(vector_max_norm(problem->gradient, problem->variables), vector_max_norm(recovery->y, problem->rows));
    double error = 0;
    for (int j = 0; j < problem->variables; j++) {
        const Signs signs = variable_signs(problem, j);
        error = larger(error, distance_outside(recovery->z[j], signs.least, signs.most));
        recovery->z[j] = clamp(recovery->z[j], signs.least, signs.most);
    }
    return error / size;
}

static pollard_code recover(Recovery *recovery, const Model *model, const double *x, Limits *limits, bool *found) {
    recovery->unknown = ARENA_NEW(&recovery->arena, bool, model->rows);
    recovery->signs = ARENA_NEW(&recovery->arena, Signs, model->variables);
    recovery->singletons = ARENA_NEW(&recovery->arena, Singleton, model->rows);
    recovery->lp_row = ARENA_NEW(&recovery->arena, int, model->rows);
    recovery->lp_column = ARENA_NEW(&recovery->arena, int, model->variables);
    recovery->index = ARENA_NEW(&recovery->arena, int, model->variables);
    recovery->value = ARENA_NEW(&recovery->arena, double, model->variables);
    if (recovery->arena.failed) return fail_memory();
    TRY(problem_create(&recovery->problem, model));
    if (!problem_evaluate(&recovery->problem, x) || !problem_differentiate(&recovery->problem)) return POLLARD_OK;
    double error = INFINITY;
    for (int attempt = 0; attempt < 2 && error > GOOD_ERROR; attempt++) {
        choose_unknowns(recovery, attempt == 0);
        take_singletons(recovery);
        TRY(solve_for_unknowns(recovery, limits));
        restore_singletons(recovery);
        error = settle_reduced_costs(recovery);
    }
    *found = error <= ACCEPTED_ERROR;
    return POLLARD_OK;
}

pollard_code find_multipliers(const Model *model, const double *x, Limits *limits, double *y, double *z, bool *found) {
    Recovery recovery = {.y = y, .z = z};
    *found = false;
    const pollard_code code = recover(&recovery, model, x, limits, found);
    problem_destroy(&recovery.problem);
    arena_free(&recovery.arena);
    return code;
}
