/* What a checked certificate says:  at every feasible point of the model and the solver's rows,
 *     objective_weight * f(x)  >=  constant + terms'x.
 * With weight 0 it is a linear inequality, and a box where the right side is always positive is infeasible. With
 * weight 1 the right side's minimum over a box bounds the objective, and the terms are safe reduced costs. */
#ifndef NLP_CERTIFICATES_INEQUALITY_H
#define NLP_CERTIFICATES_INEQUALITY_H

#include "base/sparse.h"

typedef struct {
    double objective_weight; /* 0 or 1 */
    double constant;
    SparseRow terms;
} Inequality;

/* The minimum of the right side over a box, less a margin for rounding; it may be -INFINITY. */
double inequality_minimum(const Inequality *inequality, const double *lower, const double *upper);

#endif
