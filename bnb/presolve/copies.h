/* Finds the copies of a hull formulation. For binaries with  sum y_k = 1,  they are variables v_k that
 *   - their bounds, and rows on v_k and y_k alone, hold at 0 when y_k is 0,
 *   - one linear equation ties to an original x, so that v_k = scale_k * x * y_k at every feasible point,
 *   - and otherwise appear only in inequalities on the copies of y_k and y_k itself, which hold when those are all 0.
 */
#ifndef BNB_PRESOLVE_COPIES_H
#define BNB_PRESOLVE_COPIES_H

#include "model/interval.h"
#include "model/model.h"

typedef enum { ROLE_OTHER, ROLE_SWITCH, ROLE_LINK, ROLE_ALTERNATIVE } RowRole;

typedef struct {
    int binary; /* y_k, or -1 if the variable is no copy */
    int link, original;
    double scale;
    Interval off, on; /* its range for each value of the binary */
} Copy;

typedef struct {
    Arena arena;
    const Model *model;
    int count;
    Copy *copy;    /* per variable */
    Interval *box; /* per variable; an original's is narrowed to what its copies allow */
    RowRole *role;
    int *row_binary; /* of an alternative's row */
    double *big_m;   /* by how much that row can miss its bound in the box, with the originals for the copies */
} Copies;

/* Free copies->arena afterwards, even if this fails. */
pollard_code copies_find(Copies *copies, const Model *model);

/* The range of the original when this copy's binary is 1. */
Interval copy_original_range(const Copy *copy);

#endif
