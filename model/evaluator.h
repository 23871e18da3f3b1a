/* Values and derivatives of a model's objective and nonlinear rows. Linear rows are left to the caller.
 * An evaluator holds one thread's scratch memory, and allocates nothing once created. */
#ifndef MODEL_EVALUATOR_H
#define MODEL_EVALUATOR_H

#include "model/model.h"

typedef struct Evaluator Evaluator;

typedef enum {
    EVALUATION_OK,
    /* A derivative is infinite here, as for sqrt at 0. A large finite one stands in for it, which serves a step but
     * no proof. */
    EVALUATION_STEEP,
    EVALUATION_UNDEFINED, /* outside a function's domain, or an overflow */
    EVALUATION_ABORTED    /* a callback asked to end the solve */
} Evaluation;

pollard_code evaluator_create(const Model *model, Evaluator **evaluator);
void evaluator_free(Evaluator *evaluator);

/* Moves to x. Writes f(x), and c(x) into activity[i] for each nonlinear row i, linear parts included. */
Evaluation evaluator_values(Evaluator *evaluator, const double *x, double *objective, double *activity);

/* At the point of the last evaluator_values. Writes the whole dense gradient of f, and the nonlinear rows' entries of
 * `jacobian`, which is laid out like model->linear.value. */
Evaluation evaluator_gradients(Evaluator *evaluator, double *gradient, double *jacobian);

/* At the point of the last evaluator_gradients. Writes the Hessian of objective_weight * f - y'c, laid out like
 * model->hessian. A function whose weight is 0 costs nothing. */
Evaluation evaluator_hessian(Evaluator *evaluator, double objective_weight, const double *y, double *hessian);

/* The row, or POLLARD_OBJECTIVE, in which the last EVALUATION_UNDEFINED arose. */
int evaluator_failed_row(const Evaluator *evaluator);

#endif
