/* Solves the interior engines' systems
 *     [ W + diag(d) + shift     A'     ] [ u ]   [ a ]
 *     [          A          -diag(e)   ] [ v ] = [ b ]        with d, e >= 0.
 * A "node" is an unknown of this system: the variables (the columns of A) come first, then the rows. W may cover only
 * the leading variables. The ordering is computed once, and serves every subset of the nodes. */
#ifndef NLP_LINALG_KKT_H
#define NLP_LINALG_KKT_H

#include "base/limits.h"
#include "nlp/hessian.h"

typedef struct Kkt Kkt;

typedef struct {
    const double *diagonal; /* d, then e */
    bool without_hessian;   /* leave W out */
    const double *point;    /* the variables, for their sizes */
    double unit;            /* the size of an ordinary entry of W, if those of A are about 1 */
} KktValues;

/* Keeps both pointers, and reads the matrices' values at each factorisation. */
pollard_code kkt_create(const Hessian *hessian, const Sparse *jacobian, Kkt **kkt);
void kkt_free(Kkt *kkt);

/* Restricts the system to the nodes with live[node], and forgets earlier shifts. Call it before any factorisation. */
pollard_code kkt_select(Kkt *kkt, const bool *live);

/* What one factorisation of the selected system costs, in multiplications. */
double kkt_operations(const Kkt *kkt);

/* Factorises with a shift just large enough that the matrix has one negative eigenvalue per row and no more, so that
 * u minimises a convex model. Returns false if no shift does, or at a limit. */
bool kkt_factor(Kkt *kkt, const KktValues *values, Limits *limits);
/* Of the last factorisation: its largest entry, and that of one variable. */
double kkt_shift(const Kkt *kkt);
double kkt_variable_shift(const Kkt *kkt, int variable);

/* Overwrites (a, b) with (u, v), which is 0 at the nodes left out. */
void kkt_solve(Kkt *kkt, double *vector);

/* After a factorisation that needed a shift: writes a (u, v) with  Au = diag(e) v  whose curvature
 * u'(W + diag(d))u + v'diag(e)v  is negative. Returns false if it finds none; factorise again before the next solve. */
bool kkt_find_negative_curvature(Kkt *kkt, double *vector, Limits *limits);

#endif
