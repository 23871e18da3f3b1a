/* Models: from a file, from expressions or from callbacks. A model is read-only, so threads may share it. */
#ifndef POLLARD_MODEL_H
#define POLLARD_MODEL_H

#include <pollard/common.h>
#include <pollard/options.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pollard_model pollard_model;

/* Stands for the objective where a row number is expected. */
enum { POLLARD_OBJECTIVE = -1 };

/* Reads an AMPL .nl file, plain or gzipped, with names from the .row and .col files beside it; "-" is standard input.
 * `options` may be NULL. If its time limit, counted from this call, or its interrupt callback ends the reading, there
 * is no model and the code is POLLARD_ERROR_STOPPED. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_model_read(const char *path, const pollard_options *options,
                                                            pollard_model **model);
/* Free a model only after its solvers, warm starts, searches and explanations. */
POLLARD_API void pollard_model_free(pollard_model *model);

POLLARD_API int pollard_model_variables(const pollard_model *model);
POLLARD_API int pollard_model_rows(const pollard_model *model);
POLLARD_API bool pollard_model_maximises(const pollard_model *model);
POLLARD_API const double *pollard_model_lower(const pollard_model *model);
POLLARD_API const double *pollard_model_upper(const pollard_model *model);
/* A row's constant is moved to its bounds: x + 2 <= 5 has the upper bound 3. */
POLLARD_API const double *pollard_model_row_lower(const pollard_model *model);
POLLARD_API const double *pollard_model_row_upper(const pollard_model *model);
POLLARD_API bool pollard_model_is_integer(const pollard_model *model, int variable);
/* Never NULL for a valid number: what has no name of its own is called x7 or row7. The row may be
 * POLLARD_OBJECTIVE. */
POLLARD_API const char *pollard_model_variable_name(const pollard_model *model, int variable);
POLLARD_API const char *pollard_model_row_name(const pollard_model *model, int row);
/* Special ordered sets. A search enforces them; the node solver leaves them, like integrality, to its host. */
POLLARD_API int pollard_model_ordered_sets(const pollard_model *model);
/* Gives the set's variables in their order, and returns its type: at most 1 of them is not 0, or at most 2 neighbours.
 * Returns 0 if there is no such set. */
POLLARD_API int pollard_model_ordered_set(const pollard_model *model, int set, int *count, const int **variables);
/* Whether the continuous relaxation is proved convex. */
POLLARD_API bool pollard_model_is_convex(const pollard_model *model);

/* A builder remembers its first error and pollard_builder_finish returns it, so the calls between need no checks. */
typedef struct pollard_builder pollard_builder;
/* An expression belongs to its builder and may be used any number of times. After an error, a call that returns a
 * number or an expression returns a negative one. */
typedef int pollard_expression;
enum { POLLARD_NO_EXPRESSION = -1 };

typedef enum {
    POLLARD_ADD = 0, /* any number of arguments, like the next three */
    POLLARD_MULTIPLY = 1,
    POLLARD_MIN = 2,
    POLLARD_MAX = 3,
    POLLARD_SUBTRACT = 4, /* two arguments, like the next three */
    POLLARD_DIVIDE = 5,
    POLLARD_POWER = 6,
    POLLARD_ATAN2 = 7,
    POLLARD_NEGATE = 8, /* one argument, like all that follow */
    POLLARD_ABS = 9,
    POLLARD_SQRT = 10,
    POLLARD_EXP = 11,
    POLLARD_LOG = 12,
    POLLARD_LOG10 = 13,
    POLLARD_SIN = 14,
    POLLARD_COS = 15,
    POLLARD_TAN = 16,
    POLLARD_ASIN = 17,
    POLLARD_ACOS = 18,
    POLLARD_ATAN = 19,
    POLLARD_SINH = 20,
    POLLARD_COSH = 21,
    POLLARD_TANH = 22,
    POLLARD_ASINH = 23,
    POLLARD_ACOSH = 24,
    POLLARD_ATANH = 25
} pollard_operator;

POLLARD_API POLLARD_CHECKED pollard_code pollard_builder_create(pollard_builder **builder);
POLLARD_API void pollard_builder_free(pollard_builder *builder);

/* Returns the variable's number. `name` may be NULL. Here and for rows, -1e20 and 1e20 already mean no bound. */
POLLARD_API int pollard_builder_add_variable(pollard_builder *builder, const char *name, double lower, double upper,
                                             bool integer);
POLLARD_API void pollard_builder_set_start(pollard_builder *builder, int variable, double value);

POLLARD_API pollard_expression pollard_builder_constant(pollard_builder *builder, double value);
POLLARD_API pollard_expression pollard_builder_variable(pollard_builder *builder, int variable);
POLLARD_API pollard_expression pollard_builder_apply(pollard_builder *builder, pollard_operator operation, int count,
                                                     const pollard_expression *arguments);

/* Adds a row with these bounds and returns its number. A row is 0 until terms are added, and so is the objective. */
POLLARD_API int pollard_builder_add_row(pollard_builder *builder, const char *name, double lower, double upper);
POLLARD_API void pollard_builder_set_maximise(pollard_builder *builder, bool maximise);

/* Each adds terms to a row, or to POLLARD_OBJECTIVE. */
POLLARD_API void pollard_builder_add_linear(pollard_builder *builder, int row, int count, const int *variables,
                                            const double *coefficients);
POLLARD_API void pollard_builder_add_expression(pollard_builder *builder, int row, pollard_expression expression);

/* What the host guarantees about a callback term, within the variables' bounds. Proofs rest on it. */
typedef enum { POLLARD_CURVATURE_UNKNOWN = 0, POLLARD_CONVEX = 1, POLLARD_CONCAVE = 2 } pollard_curvature;

/* Adds a term that the callbacks compute from `variables`. Terms are numbered from 0 in the order of these calls.
 * The callbacks' x is always the whole point, by the model's numbers. */
POLLARD_API void pollard_builder_add_callback_term(pollard_builder *builder, int row, int count, const int *variables,
                                                   pollard_curvature curvature);

/* A callback returns 0 on success, a positive number if x is outside its domain (the solver steps back), or a
 * negative number to end the solve with POLLARD_ERROR_CALLBACK. Solvers on several threads call it at the same time.
 * `values` gets one number per term; `gradients` the terms' derivatives by their variables, term after term;
 * `hessian` the entries of the sum of weights[t] * (Hessian of term t), in the order of the pattern. */
typedef int (*pollard_values_callback)(void *data, const double *x, double *values);
typedef int (*pollard_gradients_callback)(void *data, const double *x, double *gradients);
typedef int (*pollard_hessian_callback)(void *data, const double *x, const double *weights, double *hessian);

POLLARD_API void pollard_builder_set_callbacks(pollard_builder *builder, pollard_values_callback values,
                                               pollard_gradients_callback gradients, void *data);
/* Optional; without it the solver uses BFGS. The pattern lists one triangle, and repeated entries add up. */
POLLARD_API void pollard_builder_set_hessian(pollard_builder *builder, pollard_hessian_callback hessian, int count,
                                             const int *first, const int *second);

/* Makes the model. The builder stays usable, and the model does not depend on it. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_builder_finish(pollard_builder *builder, pollard_model **model);

#ifdef __cplusplus
}
#endif
#endif
