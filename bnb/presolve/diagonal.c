/* Coordinate ascent on  sum of d_k / Q_kk + barrier * log det(Q - diag(d)),  with a falling barrier. A step changes the
 * inverse by a matrix of rank one. The best step in d_k leaves the Schur complement  barrier * Q_kk  in place k. */
#include "bnb/presolve/diagonal.h"

#include "base/numeric.h"

static const double FIRST_BARRIER = 0.5, BARRIER_DECAY = 0.6;
enum { SWEEPS = 8 };
/* A pivot below this share of its diagonal entry marks the matrix as singular. */
static const double LEAST_PIVOT = 1e-6;

static double *entry(const DiagonalSplit *split, int i, int j) {
    return i >= j ? &split->lower[(size_t)i * split->size + j] : &split->lower[(size_t)j * split->size + i];
}

/* Subtracts  factor * v v'  for the matrix's own column v, which is left in the scratch. */
static void subtract_column_product(DiagonalSplit *split, int k, double factor) {
    double *column = split->scratch;
    for (int i = 0; i < split->size; i++) column[i] = *entry(split, i, k);
    for (int i = 0; i < split->size; i++) {
        if (column[i] != 0) vector_add(entry(split, i, 0), -factor * column[i], column, i + 1);
    }
}

/* Symmetric Gauss-Jordan elimination, which leaves minus the inverse. */
static bool invert(DiagonalSplit *split, const double *diagonal, Limits *limits) {
    for (int k = 0; k < split->size; k++) {
        const double pivot = *entry(split, k, k);
        if (!(pivot > LEAST_PIVOT * fabs(diagonal[k])) || limits_reached(limits)) return false;
        subtract_column_product(split, k, 1 / pivot);
        for (int i = 0; i < split->size; i++) *entry(split, i, k) = split->scratch[i] / pivot;
        *entry(split, k, k) = -1 / pivot;
    }
    return true;
}

void split_diagonal(DiagonalSplit *split, Limits *limits) {
    double *diagonal = split->scratch + split->size;
    for (int k = 0; k < split->size; k++) diagonal[k] = *entry(split, k, k);
    vector_zero(split->taken, split->size);
    if (!invert(split, diagonal, limits)) return;
    double barrier = FIRST_BARRIER;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int k = 0; k < split->size && !limits_reached(limits); k++) {
            const double complement = -1 / *entry(split, k, k);
            const double step = larger(complement - barrier * diagonal[k], -split->taken[k]);
            if (!split->may_give[k] || step == 0) continue;
            split->taken[k] += step;
            subtract_column_product(split, k, step * complement / (complement - step));
        }
        barrier *= BARRIER_DECAY;
    }
}
