/* The NLP that an engine solves: the model's functions, the node's box and the added linear rows, unscaled.
 * Multipliers follow  gradient = J'y + z:  positive at a lower bound, negative at an upper one. */
#ifndef NLP_PROBLEM_H
#define NLP_PROBLEM_H

#include "model/evaluator.h"

typedef struct {
    Arena arena;
    const Model *model;
    Evaluator *evaluator;
    int variables, rows; /* the model's rows come first */
    int row_capacity, entry_capacity;
    double *lower, *upper;
    double *row_lower, *row_upper;
    int *row_id; /* ascending, and never used twice */
    int next_row_id;
    long row_version; /* changes when rows are added or removed */

    /* Factors that bring each function's gradient to a moderate size; 1 without scaling. An engine that works with
     * scaled functions applies them itself. */
    double objective_scale, *row_scale;

    /* A linear objective that replaces f, or NULL. */
    const double *other_cost;

    /* At the last evaluated point. */
    double *x, objective, *activity;
    double *gradient;
    Sparse jacobian;
    bool differentiated;
    bool steep;   /* a derivative is a finite stand-in, so no proof may use it */
    bool aborted; /* a callback asked to end the solve; every evaluation fails from then on */
    long evaluations, linearisations;
} Problem;

pollard_code problem_create(Problem *problem, const Model *model);
void problem_destroy(Problem *problem);

static inline bool problem_row_is_linear(const Problem *problem, int row) {
    return row >= problem->model->rows || !problem->model->row_is_nonlinear[row];
}

/* Each returns false where the functions are undefined. */
bool problem_evaluate(Problem *problem, const double *x);
/* Like problem_evaluate, but the activities of the linear rows are left as they were. */
bool problem_evaluate_nonlinear(Problem *problem, const double *x);
/* Brings those up to date. */
void problem_evaluate_linear(Problem *problem);
/* The gradient and Jacobian at the evaluated point. */
bool problem_differentiate(Problem *problem);
/* The Hessian of objective_weight * f - y'c at the differentiated point, laid out like model->hessian. */
bool problem_hessian(Problem *problem, double objective_weight, const double *y, double *values);

/* Moves x into the box, then towards its inside until the functions and gradients are defined, and leaves the problem
 * differentiated there. Returns false if it finds no such point. */
bool problem_find_start(Problem *problem, double *x);
/* Sets the scale factors from the derivatives at the differentiated point. */
void problem_choose_scaling(Problem *problem);

typedef struct {
    double sum, largest;
} Violation;

/* Of the rows, at the evaluated point. */
Violation problem_violation(const Problem *problem);
/* z = objective_weight * gradient - J'y, at the differentiated point. */
void problem_reduced_costs(const Problem *problem, double objective_weight, const double *y, double *z);
/* The sum of y[i] * (the bound that y[i] stands for - activity[i]). With the objective it makes the Lagrangian. */
double problem_weighted_violation(const Problem *problem, const double *y);

pollard_code problem_add_row(Problem *problem, SparseRow row, double lower, double upper);
/* Removes each added row i with doomed[i]. */
void problem_remove_rows(Problem *problem, const bool *doomed);

#endif
