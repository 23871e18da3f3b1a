/* A dense upper triangular R, the Cholesky factor of a reduced Hessian Z'WZ = R'R, kept up to date as columns of Z come
 * and go. Zeros are skipped, so a block-diagonal matrix costs far less than a full one. */
#ifndef NLP_LINALG_TRIANGLE_H
#define NLP_LINALG_TRIANGLE_H

#include "base/arena.h"

typedef struct {
    int size, capacity;
    double *entries; /* row i starts at i * capacity; one more row serves as scratch */
} Triangle;

/* These two return false when memory runs out. */
bool triangle_reserve(Arena *arena, Triangle *triangle, int size);
bool triangle_copy(Arena *arena, Triangle *copy, const Triangle *triangle);

/* x = inverse(R') x and x = inverse(R) x. */
void triangle_solve_transposed(const Triangle *triangle, double *x);
void triangle_solve(const Triangle *triangle, double *x);

/* Adds a last column. Its diagonal may be 0, if triangle_eliminate follows. */
void triangle_append(Triangle *triangle, const double *column, double diagonal);

/* Follows Z as each column z_i becomes z_i - (rates[i] / rates[gone]) z_gone, and z_gone is dropped. Returns false if
 * the result is singular. */
bool triangle_eliminate(Triangle *triangle, int gone, const double *rates);

#endif
