/* L D L' factors of a symmetric matrix, with its inertia. SuiteSparse's LDL eliminates in the order given and never
 * pivots; LAPACK takes over when the factors are so full that it is faster. */
#ifndef NLP_LINALG_SYMMETRIC_FACTOR_H
#define NLP_LINALG_SYMMETRIC_FACTOR_H

#include "base/sparse.h"
#include "nlp/linalg/lapack.h"

/* A zeroed one is ready for symmetric_factor_analyse. */
typedef struct {
    Arena arena;
    int size;
    bool dense;
    double operations; /* of one factorisation, at LDL's speed */
    int size_capacity, entry_capacity, dense_capacity;
    int *start, *index, *count, *parent, *pattern, *flag; /* LDL's Lp, Li, Lnz, Parent, Pattern and Flag */
    double *value, *pivot, *work;
    Lapack lapack;
    double *dense_values; /* the matrix, then LAPACK's workspace */
} SymmetricFactor;

void symmetric_factor_destroy(SymmetricFactor *factor);

/* Prepares for matrices with the pattern of this lower triangle. Allocates only if an earlier pattern needed less.
 * Returns false if memory runs out. */
bool symmetric_factor_analyse(SymmetricFactor *factor, const Sparse *lower);

/* Returns the number of negative eigenvalues, or -1 if a pivot is zero or not finite. */
int symmetric_factor_compute(SymmetricFactor *factor, const Sparse *lower);

void symmetric_factor_solve(const SymmetricFactor *factor, double *vector);

#endif
