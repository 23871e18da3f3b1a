#include "nlp/linalg/symmetric_factor.h"

#include "base/numeric.h"

#include <limits.h>
#include <suitesparse/ldl.h>

/* Measured; see docs/methods/linear-algebra.md. */
static const double DENSE_SPEEDUP = 5;      /* of LAPACK over LDL, per operation */
static const double DENSE_LEAST_WORK = 1e6; /* operations of one LDL factorisation that repay loading LAPACK */

void symmetric_factor_destroy(SymmetricFactor *factor) {
    lapack_close(&factor->lapack);
    arena_free(&factor->arena);
    *factor = (SymmetricFactor){0};
}

static bool reserve_size(SymmetricFactor *factor, int size) {
    if (size < factor->size_capacity) return true;
    Arena *arena = &factor->arena;
    const bool reserved = ARENA_RESIZE(arena, factor->start, size + 1) && ARENA_RESIZE(arena, factor->count, size) &&
                          ARENA_RESIZE(arena, factor->parent, size) && ARENA_RESIZE(arena, factor->pattern, size) &&
                          ARENA_RESIZE(arena, factor->flag, size) && ARENA_RESIZE(arena, factor->pivot, size) &&
                          ARENA_RESIZE(arena, factor->work, size);
    if (reserved) factor->size_capacity = size + 1;
    return reserved;
}

static bool reserve_entries(SymmetricFactor *factor, double entries) {
    if (entries <= factor->entry_capacity) return true;
    if (entries > INT_MAX || !ARENA_RESIZE(&factor->arena, factor->index, entries) ||
        !ARENA_RESIZE(&factor->arena, factor->value, entries)) {
        return false;
    }
    factor->entry_capacity = (int)entries;
    return true;
}

static bool reserve_dense(SymmetricFactor *factor) {
    const double entries = (double)factor->size * (factor->size + LAPACK_WORK_PER_ROW);
    if (entries <= factor->dense_capacity) return true;
    if (entries > INT_MAX || !ARENA_RESIZE(&factor->arena, factor->dense_values, entries)) return false;
    factor->dense_capacity = (int)entries;
    return true;
}

/* A lower triangle by rows is the upper triangle by columns that LDL reads. */
bool symmetric_factor_analyse(SymmetricFactor *factor, const Sparse *lower) {
    const int size = factor->size = lower->rows;
    if (!reserve_size(factor, size)) return false;
    ldl_symbolic(size, lower->start, lower->index, factor->start, factor->parent, factor->count, factor->flag, NULL,
                 NULL);
    double entries = 0;
    double work = 0;
    for (int k = 0; k < size; k++) {
        entries += factor->count[k];
        work += (double)factor->count[k] * factor->count[k];
    }
    const double dense_work = (double)size * size * size / 3;
    factor->dense = work > DENSE_LEAST_WORK && work * DENSE_SPEEDUP > dense_work && lapack_open(&factor->lapack) &&
                    reserve_dense(factor);
    factor->operations = factor->dense ? dense_work / DENSE_SPEEDUP : work;
    return factor->dense || reserve_entries(factor, entries);
}

static int compute_dense(SymmetricFactor *factor, const Sparse *lower) {
    const size_t size = (size_t)factor->size;
    double *matrix = factor->dense_values;
    memset(matrix, 0, size * size * sizeof *matrix);
    for (int row = 0; row < lower->rows; row++) {
        for (int k = lower->start[row]; k < lower->start[row + 1]; k++) {
            matrix[(size_t)row * size + (size_t)lower->index[k]] = lower->value[k];
        }
    }
    return lapack_factor(&factor->lapack, factor->size, matrix, factor->pattern, matrix + size * size);
}

int symmetric_factor_compute(SymmetricFactor *factor, const Sparse *lower) {
    if (factor->dense) return compute_dense(factor, lower);
    const int eliminated = ldl_numeric(factor->size, lower->start, lower->index, lower->value, factor->start,
                                       factor->parent, factor->count, factor->index, factor->value, factor->pivot,
                                       factor->work, factor->pattern, factor->flag, NULL, NULL);
    if (eliminated < factor->size) return -1;
    int negative = 0;
    for (int k = 0; k < factor->size; k++) {
        if (!isfinite(factor->pivot[k])) return -1;
        negative += factor->pivot[k] < 0;
    }
    return negative;
}

void symmetric_factor_solve(const SymmetricFactor *factor, double *vector) {
    if (factor->dense) {
        lapack_solve(&factor->lapack, factor->size, factor->dense_values, factor->pattern, vector);
        return;
    }
    ldl_lsolve(factor->size, vector, factor->start, factor->index, factor->value);
    ldl_dsolve(factor->size, vector, factor->pivot);
    ldl_ltsolve(factor->size, vector, factor->start, factor->index, factor->value);
}
