/* The Hessian of the Lagrangian as the engines use it, exact or quasi-Newton:
 *     W = S + sum over k < rank of signs[k] * v_k v_k'
 * with S sparse. The pattern of S is fixed, and holds the diagonal of every nonlinear variable. */
#ifndef NLP_HESSIAN_H
#define NLP_HESSIAN_H

#include "base/options.h"
#include "nlp/problem.h"

typedef struct Secants Secants;

typedef struct {
    Arena arena;
    bool exact;
    Sparse lower; /* the lower triangle of S, each row sorted */
    int rank, max_rank;
    double *vectors; /* v_k starts at k * variables */
    double *signs;
    Secants *secants; /* what a quasi-Newton approximation has learnt */
} Hessian;

pollard_code hessian_create(Hessian *hessian, const Problem *problem, const Options *options);
void hessian_destroy(Hessian *hessian);

/* Forgets what a quasi-Newton approximation has learnt. */
void hessian_reset(Hessian *hessian);

/* Makes W the Hessian of objective_weight * f - y'c at the problem's differentiated point. A quasi-Newton
 * approximation learns from the move since the last call, if there was one; it keeps each function's part of that
 * apart, so the weights may change freely from call to call. Returns false if the Hessian is undefined. */
bool hessian_update(Hessian *hessian, Problem *problem, double objective_weight, const double *y);

/* product = W vector */
void hessian_multiply(const Hessian *hessian, const double *vector, double *product);

#endif
