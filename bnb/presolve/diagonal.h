/* How much of a positive definite matrix's diagonal can be taken away. */
#ifndef BNB_PRESOLVE_DIAGONAL_H
#define BNB_PRESOLVE_DIAGONAL_H

#include "base/limits.h"

typedef struct {
    int size;
    double *lower;   /* entry (i, j), j <= i, is at i * size + j; it is overwritten */
    bool *may_give;  /* which diagonal entries may shrink */
    double *taken;   /* the result d */
    double *scratch; /* 2 * size numbers */
} DiagonalSplit;

/* Finds a large d >= 0 for which the matrix less diag(d) is still positive definite, in a few times size^3 operations.
 * d is 0 if the matrix is not clearly positive definite. */
void split_diagonal(DiagonalSplit *split, Limits *limits);

#endif
