/* The sparse LU factors of a square basis B, updated as its columns are replaced. A column of B is a unit vector or a
 * row of a constraint matrix. Factors and updates form one sequence of elementary matrices, so dropping the newest
 * ones takes updates back. Memory only grows, so a warm basis allocates nothing. */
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

/* x[pivot] *= inverse, then x -= x[pivot] * entries. */
typedef struct {
    double inverse;
    int pivot, first, end;
} Eta;

#define BASIS_SMALLEST_PIVOT 1e-11

typedef struct BasisScratch BasisScratch;

typedef struct {
    Arena arena;
    int size;
    double smallest_pivot; /* a row with none as large counts as dependent */
    Eta *etas;
    int *entry_index;
    double *entry_value;
    int eta_count, entry_count;
    int eta_capacity, index_capacity, value_capacity;
    int factor_etas, factor_entries; /* the counts before any update */
    int early_etas;                  /* the factors' first triangle */
    int first_update_entry;
    long update_work; /* entries of updates that solves have gone through */
    /* The factors once more by rows, made when transposed solves turn out to be many. Their entries lie between those
     * of the factors and those of the updates. */
    Eta *transposed;
    int transposed_count;
    long transposed_solves;
    int *position_work;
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

/* Whether the updates have come to cost more than new factors would. */
bool basis_is_worn(const Basis *basis);

/* Makes room for this many more etas and entries. */
bool basis_reserve(Basis *basis, int etas, int entries);

#endif
