/* The LP's columns are the new point x + d rather than the step, so a linear row is loaded only once. A row gets an
 * elastic column for each finite side when it is first soft. */
#include "nlp/lp/steering_lp.h"

#include "base/error.h"
#include "base/numeric.h"
#include "nlp/lp/lp.h"

#include <stdlib.h>

/* Rows are scaled by a power of two until their largest entry lies in this range. */
static const double LEAST_ROW_SIZE = 0x1p-4;
static const double GREATEST_ROW_SIZE = 0x1p10;
static const double GREATEST_SCALE = 0x1p20;
/* Smaller entries of a scaled row would only give GLPK bad pivots. */
static const double NEGLIGIBLE_ENTRY = 1e-11;

enum { NO_COLUMN = -1 };

typedef struct {
    int raise, reduce; /* the elastic columns */
    double scale;
    double weight; /* as loaded; NAN at first */
} SteeringRow;

struct SteeringLp {
    Arena arena;
    Lp *lp;
    long row_version;
    SteeringRow *rows;
    double *loaded; /* the Jacobian's values as GLPK has them */
    double *point, *y;
    int *index;
    double *value;
};

void steering_lp_free(SteeringLp *lp) {
    if (!lp) return;
    lp_free(lp->lp);
    arena_free(&lp->arena);
    free(lp);
}

static pollard_code set_up(SteeringLp *steering, const Problem *problem) {
    Arena *arena = &steering->arena;
    steering->row_version = problem->row_version;
    steering->rows = ARENA_NEW(arena, SteeringRow, problem->rows);
    steering->loaded = ARENA_NEW(arena, double, sparse_entries(&problem->jacobian));
    steering->point = ARENA_NEW(arena, double, problem->variables);
    steering->y = ARENA_NEW(arena, double, problem->rows);
    steering->index = ARENA_NEW(arena, int, problem->variables + 2);
    steering->value = ARENA_NEW(arena, double, problem->variables + 2);
    if (arena->failed) return fail_memory();
    TRY(lp_create(&steering->lp));
    lp_add_columns(steering->lp, problem->variables);
    lp_add_rows(steering->lp, problem->rows);
    for (int i = 0; i < problem->rows; i++) steering->rows[i] = (SteeringRow){NO_COLUMN, NO_COLUMN, 1, NAN};
    return POLLARD_OK;
}

static double row_scale(SparseRow row) {
    const double size = vector_max_norm(row.value, row.count);
    if (size == 0 || !isfinite(size)) return 1;
    const double wanted = smaller(clamp(size, LEAST_ROW_SIZE, GREATEST_ROW_SIZE) / size, GREATEST_SCALE);
    return wanted == 1 ? 1 : ldexp(1, ilogb(wanted));
}

static void load_entries(SteeringLp *steering, const Problem *problem, int i) {
    const SparseRow entries = sparse_row(&problem->jacobian, i);
    SteeringRow *row = &steering->rows[i];
    vector_copy(steering->loaded + problem->jacobian.start[i], entries.value, entries.count);
    row->scale = row_scale(entries);
    int count = 0;
    for (int k = 0; k < entries.count; k++) {
        steering->index[count] = entries.index[k];
        steering->value[count] = row->scale * entries.value[k];
        if (!(fabs(steering->value[count]) < NEGLIGIBLE_ENTRY)) count++;
    }
    const int elastic[] = {row->raise, row->reduce};
    for (int side = 0; side < 2; side++) {
        if (elastic[side] == NO_COLUMN) continue;
        steering->index[count] = elastic[side];
        steering->value[count++] = side == 0 ? 1 : -1;
    }
    lp_set_row(steering->lp, i, (SparseRow){count, steering->index, steering->value});
}

/* Returns whether it made the column. */
static bool provide_elastic(Lp *lp, int *column, double bound, double weight) {
    if (*column != NO_COLUMN || isinf(bound) || isinf(weight)) return false;
    *column = lp_columns(lp);
    lp_add_columns(lp, 1);
    return true;
}

static void price_elastic(Lp *lp, int column, double cost) {
    if (column == NO_COLUMN) return;
    lp_set_column_bounds(lp, column, 0, isinf(cost) ? 0 : INFINITY);
    lp_set_cost(lp, column, isinf(cost) ? 0 : cost);
}

/* The linearisation of row i is this plus J_i (x + d). */
static double row_offset(const Problem *problem, int i) {
    if (problem_row_is_linear(problem, i)) return 0;
    return problem->activity[i] - sparse_dot(sparse_row(&problem->jacobian, i), problem->x);
}

static bool entries_changed(const SteeringLp *steering, const Problem *problem, int i) {
    const SparseRow entries = sparse_row(&problem->jacobian, i);
    const double *loaded = steering->loaded + problem->jacobian.start[i];
    for (int k = 0; k < entries.count; k++) {
        if (entries.value[k] != loaded[k]) return true;
    }
    return false;
}

static void update_row(SteeringLp *steering, const Problem *problem, int i, double weight) {
    SteeringRow *row = &steering->rows[i];
    const bool linear = problem_row_is_linear(problem, i);
    if (linear && weight == row->weight) return;
    bool reload = isnan(row->weight) || (!linear && entries_changed(steering, problem, i));
    reload |= provide_elastic(steering->lp, &row->raise, problem->row_lower[i], weight);
    reload |= provide_elastic(steering->lp, &row->reduce, problem->row_upper[i], weight);
    if (reload) load_entries(steering, problem, i);
    row->weight = weight;
    price_elastic(steering->lp, row->raise, weight / row->scale);
    price_elastic(steering->lp, row->reduce, weight / row->scale);
    const double offset = row_offset(problem, i);
    lp_set_row_bounds(steering->lp, i, row->scale * (problem->row_lower[i] - offset),
                      row->scale * (problem->row_upper[i] - offset));
}

/* The violation is measured on the true rows, so that GLPK's tolerances cannot make it too small. */
static SteeringResult read_result(SteeringLp *steering, const Problem *problem, SteeringInput input) {
    for (int j = 0; j < problem->variables; j++) {
        steering->point[j] = clamp(lp_column_value(steering->lp, j), input.lower[j], input.upper[j]);
    }
    double violation = 0;
    for (int i = 0; i < problem->rows; i++) {
        const double weight = input.weight[i];
        const double lower = problem->row_lower[i];
        const double upper = problem->row_upper[i];
        const double dual = steering->rows[i].scale * lp_row_dual(steering->lp, i);
        steering->y[i] = clamp(dual, isinf(upper) ? 0 : -weight, isinf(lower) ? 0 : weight);
        if (isinf(weight)) continue;
        const double activity = row_offset(problem, i) + sparse_dot(sparse_row(&problem->jacobian, i), steering->point);
        violation += weight * distance_outside(activity, lower, upper);
    }
    return (SteeringResult){.solved = isfinite(violation), .violation = violation, .y = steering->y};
}

static pollard_code update_and_solve(SteeringLp *steering, const Problem *problem, SteeringInput input, Limits *limits,
                                     SteeringResult *result) {
    if (!steering->lp) TRY(set_up(steering, problem));
    for (int j = 0; j < problem->variables; j++) lp_set_column_bounds(steering->lp, j, input.lower[j], input.upper[j]);
    for (int i = 0; i < problem->rows; i++) update_row(steering, problem, i, input.weight[i]);
    LpStatus status = LP_UNSOLVED;
    TRY(lp_solve(steering->lp, limits, &status));
    if (status == LP_OPTIMAL) *result = read_result(steering, problem, input);
    return POLLARD_OK;
}

pollard_code steering_lp_solve(SteeringLp **lp, const Problem *problem, SteeringInput input, Limits *limits,
                               SteeringResult *result) {
    *result = (SteeringResult){.solved = false};
    if (!*lp || (*lp)->row_version != problem->row_version) {
        steering_lp_free(*lp);
        *lp = calloc(1, sizeof **lp);
        if (!*lp) return fail_memory();
    }
    const pollard_code code = update_and_solve(*lp, problem, input, limits, result);
    if (code == POLLARD_OK) return code;
    steering_lp_free(*lp);
    *lp = NULL;
    /* Numbers that overflowed are no fault of the caller's: there is just no LP to solve here. */
    return code == POLLARD_ERROR_ARGUMENT ? POLLARD_OK : code;
}
