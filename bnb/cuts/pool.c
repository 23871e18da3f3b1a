#include "bnb/cuts/pool.h"

#include "base/numeric.h"

#include <stdlib.h>

/* No coefficient is smaller than this share of the largest. */
static const double LEAST_COEFFICIENT = 1e-6;
/* Each cut gives way by this share of its terms at the point, for the rounding errors of its derivation. */
static const double SAFETY = 1e-10;
/* A cut's right side is at most this multiple of its largest coefficient. */
static const double LARGEST_RIGHT_SIDE = 1e7;
/* The least distance of the point from a cut. */
static const double LEAST_EFFICACY = 1e-4;
/* The largest cosine between two cuts of a round. */
static const double MOST_PARALLEL = 0.9;
/* A cut has at most a base number of entries, and some more in a large model. */
static const double BASE_ENTRIES = 30;
static const double ENTRIES_PER_VARIABLE = 0.05;

static bool make_room(CutPool *pool, int entries) {
    const size_t needed = (size_t)pool->entries + (size_t)entries + 1;
    return ARENA_RESERVE(&pool->arena, pool->cuts, pool->capacity, pool->count + 1) &&
           ARENA_RESERVE(&pool->arena, pool->index, pool->index_capacity, needed) &&
           ARENA_RESERVE(&pool->arena, pool->value, pool->value_capacity, needed);
}

static double largest_open_coefficient(const Relaxation *relaxation, SparseRow row) {
    double largest = 0;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        if (relaxation->lower[j] < relaxation->upper[j]) largest = larger(largest, fabs(row.value[k]));
    }
    return largest;
}

/* Stores the cut with its largest coefficient near 1. A fixed variable or a tiny term is replaced by its least value;
 * the right side is infinite if there is none. */
static Cut clean(CutPool *pool, SparseRow row, double upper, double largest) {
    const Relaxation *relaxation = pool->relaxation;
    const double scale = ldexp(1, -ilogb(largest));
    Cut cut = {.first = pool->entries, .upper = scale * upper};
    double size = fabs(cut.upper);
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        const double value = scale * row.value[k];
        if (value == 0) continue;
        size += fabs(value * relaxation->x[j]);
        if (fabs(value) < LEAST_COEFFICIENT || relaxation->lower[j] == relaxation->upper[j]) {
            cut.upper -= value * (value > 0 ? relaxation->lower[j] : relaxation->upper[j]);
        } else {
            pool->index[cut.first + cut.count] = j;
            pool->value[cut.first + cut.count++] = value;
            cut.norm += value * value;
        }
    }
    cut.upper += SAFETY * size;
    cut.norm = sqrt(cut.norm);
    return cut;
}

/* Such a cut is valid, but could press an equation against its nonconvex side, and then no node has a bound. */
static bool hinders_restorer(const Relaxation *relaxation, SparseRow cut) {
    for (int k = 0; k < cut.count; k++) {
        if (cut.value[k] > 0 ? relaxation->must_rise[cut.index[k]] : relaxation->must_fall[cut.index[k]]) return true;
    }
    return false;
}

bool pool_offer(CutPool *pool, SparseRow row, double upper) {
    const Relaxation *relaxation = pool->relaxation;
    const double largest = largest_open_coefficient(relaxation, row);
    if (!isnormal(largest) || !make_room(pool, row.count)) return false;
    Cut *cut = &pool->cuts[pool->count];
    *cut = clean(pool, row, upper, largest);
    if (!(fabs(cut->upper) <= LARGEST_RIGHT_SIDE) || !isfinite(cut->norm)) return false;
    const SparseRow cleaned = pool_row(pool, pool->count);
    if (pool->request->observer) pool->request->observer(pool->request->observer_data, cleaned, cut->upper);
    const double efficacy = (sparse_dot(cleaned, relaxation->x) - cut->upper) / cut->norm;
    if (!(efficacy >= LEAST_EFFICACY) || hinders_restorer(relaxation, cleaned) ||
        cut->count > BASE_ENTRIES + ENTRIES_PER_VARIABLE * relaxation->model->variables) {
        return false;
    }
    cut->score = efficacy / sqrt(cut->count);
    pool->entries += cut->count;
    pool->count++;
    return true;
}

static int compare_scores(const void *left, const void *right) {
    const Cut *a = left;
    const Cut *b = right;
    return a->score != b->score ? (a->score > b->score ? -1 : 1) : a->first - b->first;
}

void pool_select(CutPool *pool, int most) {
    double *dense = ARENA_NEW(&pool->arena, double, pool->relaxation->model->variables);
    if (!dense || pool->count == 0) return;
    qsort(pool->cuts, (size_t)pool->count, sizeof *pool->cuts, compare_scores);
    int kept = 0;
    for (int k = 0; k < pool->count && kept < most && !limits_reached(pool->request->limits); k++) {
        const SparseRow row = pool_row(pool, k);
        sparse_add(dense, 1 / pool->cuts[k].norm, row);
        int other = 0;
        while (other < kept && sparse_dot(pool_row(pool, other), dense) <= MOST_PARALLEL * pool->cuts[other].norm)
            other++;
        for (int p = 0; p < row.count; p++) dense[row.index[p]] = 0;
        if (other == kept) pool->cuts[kept++] = pool->cuts[k];
    }
    pool->count = kept;
}
