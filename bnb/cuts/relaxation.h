/* What the separators see in one round: the point to cut off, and linear rows that hold at every feasible point. These
 * are the solver's linear rows, and the tangents of the nonlinear rows on their convex sides. */
#ifndef BNB_CUTS_RELAXATION_H
#define BNB_CUTS_RELAXATION_H

#include "nlp/problem.h"

typedef struct {
    Arena arena;
    const Model *model;
    const double *lower, *upper;
    double *x;
    double *tangent_point; /* x, or a point next to it if a derivative is infinite there */
    double *gradient;      /* of the objective at the tangent point */
    Sparse rows, columns;
    double *row_lower, *row_upper; /* both infinite for a row that says nothing */
    double *activity;              /* at x */
    bool *must_rise, *must_fall;   /* per variable: the model is convex only while it is free to; see Restorer */
} Relaxation;

/* Evaluates the problem near x. The relaxation must be destroyed even if this fails. */
pollard_code relaxation_create(Relaxation *relaxation, Problem *problem, const double *x, const double *lower,
                               const double *upper);
void relaxation_destroy(Relaxation *relaxation);

/* Whether an integer variable is far enough from an integer for a cut to be worth seeking. */
bool relaxation_is_fractional(const Relaxation *relaxation, int variable);

/* Bounds on the tangent  gradient'x  of a nonlinear row at a point where the row has this activity. */
void tangent_bounds(const Model *model, int row, SparseRow gradient, const double *point, double activity,
                    double *lower, double *upper);

#endif
