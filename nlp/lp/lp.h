/* A linear program, minimised by GLPK's simplex method from its last basis. Rows and columns count from 0.
 *
 * GLPK never prints and never aborts here. The first fault (a number that is not finite, a repeated index, an error
 * inside GLPK) is remembered: later changes do nothing, and lp_solve returns its code. After an error inside GLPK the
 * library's whole state on this thread is lost, so every Lp of the thread fails from then on and can only be freed.
 * An Lp must stay on the thread that created it. */
#ifndef NLP_LP_LP_H
#define NLP_LP_LP_H

#include "base/limits.h"
#include "base/sparse.h"

typedef struct Lp Lp;

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE, /* by GLPK's tolerances: no proof */
    LP_UNBOUNDED,
    LP_UNSOLVED /* at a limit, or GLPK gave up */
} LpStatus;

pollard_code lp_create(Lp **lp);
void lp_free(Lp *lp);

int lp_rows(const Lp *lp);
int lp_columns(const Lp *lp);

/* New columns are fixed at 0 and cost nothing; new rows are empty and free. */
void lp_add_columns(Lp *lp, int count);
void lp_add_rows(Lp *lp, int count);
/* Removes each row i with doomed[i]; the others close up. The basis survives if they are all basic. */
void lp_remove_rows(Lp *lp, const bool *doomed);

/* Bounds may be infinite. Crossed bounds are a fault. */
void lp_set_column_bounds(Lp *lp, int column, double lower, double upper);
void lp_set_row_bounds(Lp *lp, int row, double lower, double upper);
void lp_set_cost(Lp *lp, int column, double cost);
/* Costs the factorisation of the basis, even if the values are the same. */
void lp_set_row(Lp *lp, int row, SparseRow entries);

/* Sets the basis that the next solve starts from. `nonbasic` has a flag for each column and then for each row, and each
 * flagged one goes to the bound that is nearest to its value in `x` or `activity`. */
void lp_set_basis(Lp *lp, const bool *nonbasic, const double *x, const double *activity);

/* A basis that has become invalid or singular is replaced. */
pollard_code lp_solve(Lp *lp, Limits *limits, LpStatus *status);

/* After LP_OPTIMAL. A dual is positive at a lower bound. */
double lp_objective(const Lp *lp);
double lp_column_value(const Lp *lp, int column);
double lp_row_dual(const Lp *lp, int row);

#endif
