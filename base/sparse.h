/* Sparse matrices, stored by rows. */
#ifndef BASE_SPARSE_H
#define BASE_SPARSE_H

#include "base/arena.h"

typedef struct {
    int rows, columns;
    int *start; /* rows + 1 offsets into index and value */
    int *index;
    double *value;
} Sparse;

/* A view of one row, or of any list of coefficients. */
typedef struct {
    int count;
    const int *index;
    const double *value;
} SparseRow;

static inline int sparse_entries(const Sparse *matrix) {
    return matrix->start[matrix->rows];
}

static inline SparseRow sparse_row(const Sparse *matrix, int row) {
    const int first = matrix->start[row];
    return (SparseRow){matrix->start[row + 1] - first, matrix->index + first, matrix->value + first};
}

static inline double sparse_dot(SparseRow row, const double *dense) {
    double sum = 0;
    for (int k = 0; k < row.count; k++) sum += row.value[k] * dense[row.index[k]];
    return sum;
}

/* dense += factor * row */
static inline void sparse_add(double *dense, double factor, SparseRow row) {
    for (int k = 0; k < row.count; k++) dense[row.index[k]] += factor * row.value[k];
}

/* product += S vector, where `lower` is the lower triangle of the symmetric S. */
static inline void sparse_add_symmetric_product(const Sparse *lower, const double *vector, double *product) {
    for (int row = 0; row < lower->rows; row++) {
        double sum = 0;
        for (int k = lower->start[row]; k < lower->start[row + 1]; k++) {
            const int column = lower->index[k];
            sum += lower->value[k] * vector[column];
            if (column != row) product[column] += lower->value[k] * vector[row];
        }
        product[row] += sum;
    }
}

/* The place of an entry in a sorted row, or -1. */
int sparse_find(const Sparse *matrix, int row, int column);

/* These allocate from the arena, and return false if that fails. */
bool sparse_allocate(Arena *arena, Sparse *matrix, int rows, int columns, int entries);
bool sparse_copy(Arena *arena, Sparse *copy, const Sparse *matrix);
/* If `place` is not NULL, entry k of the matrix becomes entry place[k] of the transpose. */
bool sparse_transpose(Arena *arena, Sparse *transpose, const Sparse *matrix, int *place);
void sparse_release(Arena *arena, Sparse *matrix);

#endif
