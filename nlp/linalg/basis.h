/* The sparse LU factors of a square basis B, updated as its columns are replaced. A column of B is a unit vector or a
 * row of a constraint matrix. inverse(B) is kept as one sequence of transfers followed by a scaling. Run backwards, the
 * same sequence solves with B', and dropping its end takes updates back. Memory only grows, so a warm basis allocates
 * nothing. */
#ifndef NLP_LINALG_BASIS_H
#define NLP_LINALG_BASIS_H

#include "base/sparse.h"

/* A dense vector with a list of its nonzeros. */
typedef struct {
    int count;
    int *index;
    double *value;
} Indexed;

static inline void indexed_clear(Indexed *vector) {
    for (int k = 0; k < vector->count; k++) vector->value[vector->index[k]] = 0;
    vector->count = 0;
}

/* Lists the entries from `first` to `end` that are at least `noise` in size, and makes the others zero. The list needs
 * room for one more. */
void indexed_list(Indexed *vector, int first, int end, double noise);

/* x[target] -= factor * x[source] */
typedef struct {
    int target, source;
    double factor;
} Transfer;

/* Transfers that follow one another. Those of a long row share their source, and are skipped if it is zero. Those of
 * short rows are mixed: doing them all costs less than the mispredicted branches would. */
typedef struct {
    int source; /* or MIXED_SOURCES */
    int first, end;
    double old_scale; /* of the source, before an update */
} Batch;

enum { MIXED_SOURCES = -1 };

#define BASIS_SMALLEST_PIVOT 1e-11

typedef struct BasisScratch BasisScratch;

typedef struct {
    Arena arena;
    int size;
    double smallest_pivot; /* a row with none as large counts as dependent */
    Transfer *transfers;
    Batch *batches;
    double *scale;
    int transfer_count, batch_count;
    int transfer_capacity, batch_capacity;
    int factor_transfers, factor_batches; /* the counts before any update */
    long update_work;                     /* transfers of updates that solves have gone through */
    BasisScratch *scratch;
} Basis;

/* Whatever returns bool here returns false when memory runs out. */
bool basis_create(Basis *basis, const Sparse *rows);
void basis_destroy(Basis *basis);

enum { BASIS_UNIT = -1, BASIS_OPEN = -2 };

/* Factors the basis that has the unit vector at each position j with row_at[j] == BASIS_UNIT, and the `count` listed
 * rows at the BASIS_OPEN ones. On return row_at says which row stands at each position. Rows that depend on the others
 * are left out, and a position that no row takes becomes BASIS_UNIT. */
bool basis_factor(Basis *basis, const Sparse *rows, const int *candidates, int count, int *row_at);

/* x = inverse(B) x and x = inverse(B') x. They read x->value only, and list the result's nonzeros; the list needs
 * room for size + 1. What is rounding error beside `unit`, or beside 1, becomes zero. */
void basis_solve(Basis *basis, Indexed *x, double unit);
void basis_solve_transposed(Basis *basis, Indexed *x);

/* Replaces the column at `position` by the one whose basis_solve is `solved`. */
bool basis_replace(Basis *basis, int position, const Indexed *solved);

/* Undoes the updates since batch_count had this value. */
void basis_take_back(Basis *basis, int batch_count);

/* Whether the updates have come to cost more than new factors would. */
bool basis_is_worn(const Basis *basis);

/* Makes room for this many more batches and transfers. */
bool basis_reserve(Basis *basis, int batches, int transfers);

#endif
