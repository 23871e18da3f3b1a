/* A finished model:  minimise f(x)  subject to  row_lower <= c(x) <= row_upper,  lower <= x <= upper.
 * A maximised objective is stored negated, so everything inside the library minimises. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/sparse.h"

#include <pollard/model.h>

/* Two bits; a linear function has both. */
typedef enum { CURVATURE_UNKNOWN = 0, CURVATURE_CONVEX = 1, CURVATURE_CONCAVE = 2, CURVATURE_LINEAR = 3 } Curvature;

typedef struct pollard_model {
    Arena arena;
    int variables, rows;
    double sense; /* the user's objective is sense * f */

    double *lower, *upper; /* lower <= upper, and neither is NaN */
    bool *integer;
    int integers;
    double *start; /* 0 where the user gave none; it may lie outside the bounds */
    bool has_start;

    double *row_lower, *row_upper; /* the constant of a row is moved here */
    /* The Jacobian's pattern, with the linear coefficients: 0 for a variable that is only in the nonlinear part.
     * Each row is sorted by variable. */
    Sparse linear;
    double *cost; /* the objective's linear coefficients, dense */
    double cost_constant;

    int nonlinear_row_count, nonlinear_variable_count;
    int *nonlinear_rows, *nonlinear_variables; /* ascending */
    bool *row_is_nonlinear, *variable_is_nonlinear;
    bool objective_is_nonlinear;
    bool objective_is_quadratic; /* or linear: its Hessian is constant */
    bool has_hessian;            /* false for callbacks without one */
    Sparse
        hessian; /* the lower triangle's pattern over all functions, sorted, with every nonlinear variable's diagonal */

    /* Proved within the bounds above, wherever the function is defined; that part of the box is convex. So the
     * linearisation at any such point underestimates a convex function at every other. */
    Curvature *row_curvature;
    Curvature objective_curvature;
    bool convex;
} Model;

#endif
