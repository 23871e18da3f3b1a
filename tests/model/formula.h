/* Formulas in x, y, z and w, such as "x * log(x / y) + max(z, 2)^2", so that tests can be read. */
#ifndef TESTS_MODEL_FORMULA_H
#define TESTS_MODEL_FORMULA_H

#include "base/random.h"
#include "model/builder.h"
#include "model/evaluator.h"
#include "model/interval.h"

enum { FORMULA_VARIABLES = 4, FORMULA_SIZE = 4096 };

static const Interval FREE[] = {
    {-INFINITY, INFINITY}, {-INFINITY, INFINITY}, {-INFINITY, INFINITY}, {-INFINITY, INFINITY}};

/* A builder with the four variables, and no rows. */
Builder *formula_builder(const Interval box[FORMULA_VARIABLES]);
int formula_add_row(Builder *builder, const char *formula, double lower, double upper);
int formula_node(Builder *builder, const char *formula);
/* Minimises the formula. */
Model *formula_model(const char *formula, const Interval box[FORMULA_VARIABLES]);

/* Computed as written, with the C library alone; NaN if any part is not finite. */
double formula_value(const char *formula, const double *x);

/* `smooth` leaves out kinks and jumps. */
void formula_draw(Random *random, int depth, bool smooth, char formula[FORMULA_SIZE]);
void formula_draw_box(Random *random, Interval box[FORMULA_VARIABLES]);
/* Often at a bound. */
void formula_draw_point(Random *random, const Interval box[FORMULA_VARIABLES], double *x);

typedef struct {
    Evaluation outcome; /* the worst of the three calls */
    double value, gradient[FORMULA_VARIABLES], hessian[FORMULA_VARIABLES][FORMULA_VARIABLES];
} Expansion;

/* The objective of a model without rows. The value is NaN if it is undefined. */
Expansion formula_expand(const Model *model, Evaluator *evaluator, const double *x);

#endif
