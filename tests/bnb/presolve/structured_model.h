/* Small seeded models made of the patterns that presolve and the cuts look for, and enumeration of their points. */
#ifndef TESTS_BNB_PRESOLVE_STRUCTURED_MODEL_H
#define TESTS_BNB_PRESOLVE_STRUCTURED_MODEL_H

#include "model/model.h"

enum { MOST_STRUCTURED_VARIABLES = 40 };

typedef enum { KIND_MILP, KIND_SEPARABLE_MIQP, KIND_MINLP, KIND_NLP } ModelKind;

/* Convex and bounded, and most are feasible. */
Model *structured_model(uint64_t seed, ModelKind kind);

typedef void (*PointVisitor)(void *data, const double *x, double objective);

/* For each choice of the integers that is feasible, visits the point that minimises `cost`, or the model's objective if
 * that is NULL. GLPK solves a linear model, and the node solver any other. */
void visit_integer_choices(const Model *model, const double *cost, PointVisitor visitor, void *data);

/* INFINITY if there is no feasible point. */
double best_by_enumeration(const Model *model, double *x);

#endif
