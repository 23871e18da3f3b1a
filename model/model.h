/* A finished model:  minimise f(x)  subject to  row_lower <= c(x) <= row_upper,  lower <= x <= upper.
 * A maximised objective is stored negated, so everything inside the library minimises. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/sparse.h"
#include "model/graph.h"

#include <pollard/model.h>

/* Two bits; a linear function has both. */
typedef enum { CURVATURE_UNKNOWN = 0, CURVATURE_CONVEX = 1, CURVATURE_CONCAVE = 2, CURVATURE_LINEAR = 3 } Curvature;

static inline Curvature curvature_negated(Curvature curvature) {
    return curvature == CURVATURE_CONVEX || curvature == CURVATURE_CONCAVE ? CURVATURE_LINEAR - curvature : curvature;
}

/* The first line of an .nl file, which the .sol file repeats. */
enum { NL_MAX_OPTIONS = 9 };
typedef struct {
    int option_count; /* 0 for a model that is not from a file */
    long options[NL_MAX_OPTIONS];
    double bound_tolerance; /* AMPL's vbtol */
    int objectives;         /* in the file; the first is the model's */
    bool binary;
} NlOrigin;

static inline bool nl_has_bound_tolerance(const NlOrigin *origin) {
    return origin->options[1] == 3;
}

/* Terms that the host computes. Each adds to one function, whose Jacobian pattern holds the term's variables. */
typedef struct {
    Sparse variables;     /* a row for each term, in the host's order */
    int *row;             /* of each term, or POLLARD_OBJECTIVE, where it counts with the factor `sense` */
    Curvature *curvature; /* of each term, as the host declares it */
    int hessian_count;
    int *hessian_first, *hessian_second;
    pollard_values_callback values;
    pollard_gradients_callback gradients;
    pollard_hessian_callback hessian;
    void *data;
} Callbacks;

/* A row whose nonconvex side can be ignored, because moving this linear variable restores it at no cost. */
typedef struct {
    int row, variable;
    bool rises; /* or else it falls */
} Restorer;

typedef struct pollard_model {
    Arena arena;
    int variables, rows;
    double sense; /* the user's objective is sense * f */

    double *lower, *upper; /* lower <= upper, and neither is NaN */
    bool *integer;
    int integers;
    double *start; /* 0 where the user gave none; it may lie outside the bounds */
    bool has_start;
    double *priority; /* branch first on the largest; 0 where the user gave none */
    bool has_priorities;

    /* Special ordered sets, one to a row of `sos`, with their variables in the order of their weights (the values).
     * At most one variable of a set of type 1 is not 0; in a set of type 2, two neighbours may be. */
    Sparse sos;
    int *sos_type;

    const char **variable_name, **row_name; /* never NULL: clean UTF-8 without control characters */
    const char *objective_name;
    NlOrigin nl;

    double *row_lower, *row_upper; /* the constant of a row is moved here */
    /* The Jacobian's pattern, with the linear coefficients: 0 for a variable that is only in the nonlinear part.
     * Each row is sorted by variable. */
    Sparse linear;
    double *cost; /* the objective's linear coefficients, dense */
    double cost_constant;

    /* A function is its linear part plus its expression: a nonlinear node of the graph, a sum of such, or NO_NODE. */
    Graph graph;
    int *row_expression;
    int objective_expression;
    bool has_callbacks; /* then a function may have callback terms as well, and the model cannot be imported */
    Callbacks callbacks;
    struct Program *program; /* what evaluators run */

    int nonlinear_row_count, nonlinear_variable_count;
    int *nonlinear_rows, *nonlinear_variables; /* ascending */
    bool *row_is_nonlinear, *variable_is_nonlinear;
    bool objective_is_nonlinear;
    bool objective_is_quadratic; /* or linear: its Hessian is constant */
    bool has_hessian;            /* false for callbacks without one, and if it is too large to lay out */
    /* The lower triangle's pattern over all functions, sorted, with every nonlinear variable's diagonal. */
    Sparse hessian;

    /* Proved within the bounds above, wherever the function is defined; that part of the box is convex. So the
     * linearisation at any such point underestimates a convex function at every other. */
    Curvature *row_curvature;
    Curvature objective_curvature;
    /* The continuous relaxation is convex, or becomes so without changing its optimum when the equations that only
     * define the objective are relaxed to their convex side. */
    bool convex;
    Restorer *restorers; /* of those equations; each move may disturb only the rows before it in the list */
    int restorer_count;
    int unproved_row; /* unless convex: the first row, or POLLARD_OBJECTIVE, that stands in the way */
} Model;

static inline int model_expression(const Model *model, int row) {
    return row == POLLARD_OBJECTIVE ? model->objective_expression : model->row_expression[row];
}

#endif
