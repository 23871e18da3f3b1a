/* The one way to make a Model. Create and free a builder with pollard_builder_create and pollard_builder_free, and fill
 * it with the calls of <pollard/model.h> and those below. A pollard_expression is a node of builder_graph. Finishing
 * moves whatever is affine in an expression to the linear part and its constant to the row's bounds, keeps the order of
 * variables and rows, and drops unused nodes. Like the public calls, these remember the first error. */
#ifndef MODEL_BUILDER_H
#define MODEL_BUILDER_H

#include "base/limits.h"
#include "model/model.h"

typedef struct pollard_builder Builder;

Graph *builder_graph(Builder *builder);

/* Stands for scale * x[variable] + offset in the builder's variables, or for offset alone if variable is negative. */
typedef struct {
    int variable;
    double scale, offset;
} Replacement;

/* Copies the expressions of a model without callbacks, with replacement[j] for its variable j; NULL keeps each as it
 * is. Afterwards builder_add_imported(builder, row, model_expression(model, i)) adds the nonlinear part of the model's
 * function i to a row or to POLLARD_OBJECTIVE, and does nothing for NO_NODE. A part that has become an undefined
 * constant, such as log 0, stays nonlinear and never evaluates. */
void builder_import(Builder *builder, const Model *model, const Replacement *replacement);
void builder_add_imported(Builder *builder, int row, int node);
/* The builder's node for one of the imported model's, or NO_NODE if the import failed. */
int builder_imported(const Builder *builder, int node);

/* Adds a constant to a row or to POLLARD_OBJECTIVE. */
void builder_add_constant(Builder *builder, int row, double constant);
void builder_set_bounds(Builder *builder, int variable, double lower, double upper);
void builder_set_row_bounds(Builder *builder, int row, double lower, double upper);
void builder_set_priority(Builder *builder, int variable, double priority);
/* `type` is 1 or 2; the members are ordered by their weights. */
void builder_add_sos(Builder *builder, int type, int count, const int *variables, const double *weights);

/* Hands over what is already proved about a whole row, or the objective as it is given to this builder. It survives an
 * affine replacement, a smaller box and new linear terms. Finishing tries to prove only the unknown ones. */
void builder_set_curvature(Builder *builder, int row, Curvature curvature);

/* Like pollard_builder_finish, but gives POLLARD_ERROR_STOPPED once the limits (which may be NULL) are reached. */
pollard_code builder_finish(Builder *builder, Limits *limits, Model **model);

#endif
