/* Chooses the sums to round. Starting from one tight row, it adds rows that cancel the continuous variable farthest
 * from its bounds, since that is what keeps the rounded sum from being violated. */
#include "base/numeric.h"
#include "bnb/cuts/rounding.h"
#include "bnb/cuts/separators.h"

static const int MOST_ROWS = 6;
enum { LONGEST_ROW = 200 };
/* A row is tight if its slack is at most this share of its largest coefficient. */
static const double TIGHT = 0.1;
static const double AT_BOUND = 1e-6;
/* Weights lie between this and its reciprocal. */
static const double LEAST_WEIGHT = 1e-4;
/* What counts against a row, in units of one variable between its bounds. */
static const double COST_OF_SLACK = 100;
static const double COST_OF_ENTRY = 0.01;
static const double COST_OF_NO_FRACTION = 0.5;
static const double COST_OF_CUT = 1;
/* Entries visited in one round. */
static const double BASE_WORK = 1e5;
static const double WORK_PER_ENTRY = 200;

typedef struct {
    Rounding rounding;
    double *cost; /* per row: how much it would spoil a sum; INFINITY if it is not to be used */
} Aggregation;

static double inner_distance(const Rounding *rounding, int variable) {
    if (rounding->relaxation->model->integer[variable]) return 0;
    return smaller(rounding->above[variable].distance, rounding->below[variable].distance);
}

/* Prefers tight rows that bring in a fractional variable, few variables between their bounds, and few entries. */
static double row_cost(const Rounding *rounding, int i) {
    const SparseRow row = sparse_row(&rounding->relaxation->rows, i);
    const double slack = rounding_slack(rounding, i) / vector_max_norm(row.value, row.count);
    if (row.count > LONGEST_ROW || !(slack <= TIGHT)) return INFINITY;
    double cost = COST_OF_SLACK * larger(slack, 0) + COST_OF_ENTRY * row.count;
    bool fractional = false;
    for (int k = 0; k < row.count; k++) {
        cost += inner_distance(rounding, row.index[k]) > AT_BOUND;
        fractional |= relaxation_is_fractional(rounding->relaxation, row.index[k]);
    }
    return cost + (fractional ? 0 : COST_OF_NO_FRACTION) + (i >= rounding->relaxation->model->rows ? COST_OF_CUT : 0);
}

static bool is_used(const Rounding *rounding, int row) {
    for (int k = 0; k < rounding->used_count; k++) {
        if (rounding->used[k].row == row) return true;
    }
    return false;
}

/* The best row to cancel the variable with, or -1. */
static int cancelling_row(Aggregation *aggregation, int variable, double *factor) {
    Rounding *rounding = &aggregation->rounding;
    const SparseRow column = sparse_row(&rounding->relaxation->columns, variable);
    int best = -1;
    double least_cost = INFINITY;
    for (int k = 0; k < column.count; k++) {
        const int i = column.index[k];
        if (aggregation->cost[i] >= least_cost || column.value[k] == 0 || is_used(rounding, i)) continue;
        const double weight = -rounding->sum.value[variable] / column.value[k];
        if (fabs(weight) < LEAST_WEIGHT || fabs(weight) > 1 / LEAST_WEIGHT) continue;
        best = i;
        least_cost = aggregation->cost[i];
        *factor = weight;
    }
    rounding->work += column.count;
    return best;
}

static bool add_next_row(Aggregation *aggregation) {
    Rounding *rounding = &aggregation->rounding;
    int best = -1;
    double best_factor = 0;
    double worst_term = 0;
    for (int k = 0; k < rounding->sum.count; k++) {
        const int j = rounding->sum.index[k];
        const double distance = inner_distance(rounding, j);
        if (rounding->sum.value[j] == 0 || distance <= AT_BOUND) continue;
        const double term = fabs(rounding->sum.value[j]) * distance;
        double factor = 0;
        const int row = term > worst_term ? cancelling_row(aggregation, j, &factor) : -1;
        if (row < 0) continue;
        best = row;
        best_factor = factor;
        worst_term = term;
    }
    if (best >= 0) rounding_add_row(rounding, best, best_factor);
    return best >= 0;
}

static void separate_from(Aggregation *aggregation, int row) {
    Rounding *rounding = &aggregation->rounding;
    const SparseRow entries = sparse_row(&rounding->relaxation->rows, row);
    rounding_clear(rounding);
    rounding_add_row(rounding, row, 1 / vector_max_norm(entries.value, entries.count));
    do {
        const bool found = rounding_offer(rounding, 1);
        if (rounding_offer(rounding, -1) || found) return;
    } while (rounding->used_count < MOST_ROWS && add_next_row(aggregation));
}

void separate_roundings(CutPool *pool, const Implications *implications) {
    const Relaxation *relaxation = pool->relaxation;
    Aggregation aggregation = {.cost = ARENA_NEW(&pool->arena, double, relaxation->rows.rows)};
    if (!rounding_create(&aggregation.rounding, pool, implications)) return;
    for (int i = 0; i < relaxation->rows.rows; i++) aggregation.cost[i] = row_cost(&aggregation.rounding, i);
    const double budget = BASE_WORK + WORK_PER_ENTRY * sparse_entries(&relaxation->rows);
    for (int i = 0; i < relaxation->rows.rows && aggregation.rounding.work < budget; i++) {
        if (isfinite(aggregation.cost[i]) && !limits_reached(pool->request->limits)) separate_from(&aggregation, i);
    }
}
