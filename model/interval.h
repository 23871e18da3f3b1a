/* Closed intervals of reals. Results are widened by a multiple of their own size, which needs no change of rounding
 * mode and keeps 0 and signs exact. A result encloses the values at all points where the operation is defined; only
 * products that underflow are taken as they come. */
#ifndef MODEL_INTERVAL_H
#define MODEL_INTERVAL_H

#include "base/numeric.h"
#include "model/graph.h"

#include <float.h>

typedef struct {
    double lower, upper;
} Interval;

#define ALL_REALS ((Interval){-INFINITY, INFINITY})
#define NOT_NEGATIVE ((Interval){0, INFINITY})
#define NO_REALS ((Interval){INFINITY, -INFINITY})

static inline bool interval_is_empty(Interval x) {
    return x.lower > x.upper;
}

static inline bool interval_holds(Interval x, double value) {
    return x.lower <= value && value <= x.upper;
}

static inline bool interval_within(Interval inner, Interval outer) {
    return inner.lower >= outer.lower && inner.upper <= outer.upper;
}

static inline Interval interval_meet(Interval a, Interval b) {
    return (Interval){larger(a.lower, b.lower), smaller(a.upper, b.upper)};
}

static inline Interval interval_join(Interval a, Interval b) {
    if (interval_is_empty(a)) return b;
    return interval_is_empty(b) ? a : (Interval){smaller(a.lower, b.lower), larger(a.upper, b.upper)};
}

static inline Interval interval_negated(Interval x) {
    return (Interval){-x.upper, -x.lower};
}

/* Bounds on the exact result of an operation that gave x, with at most this relative error. */
static inline double widen_down(double x, double error) {
    return smaller(smaller(x * (1 - error), x * (1 + error)), DBL_MAX);
}

static inline double widen_up(double x, double error) {
    return larger(larger(x * (1 - error), x * (1 + error)), -DBL_MAX);
}

static inline Interval interval_widened(Interval x, double error) {
    return (Interval){widen_down(x.lower, error), widen_up(x.upper, error)};
}

/* At most sum + a * b, and equal to it if that is a double. Slower than widening; for where a lost 0 would hurt. */
double add_product_down(double sum, double a, double b);

/* Arguments must not be empty. */
Interval interval_product(Interval a, Interval b);
Interval interval_quotient(Interval a, Interval b);
Interval interval_unary(Operation operation, double exponent, Interval x);
Interval interval_binary(Operation operation, Interval a, Interval b);
/* The smallest closed interval outside which a unary operation is undefined. */
Interval interval_domain(Operation operation, double exponent);

/* The range of a node other than a variable, from range[a] for its arguments. */
Interval interval_of_node(const Graph *graph, int node, const Interval *range);
/* The same for a sum, with no widening where none is needed. */
Interval interval_of_sum_tightly(Terms terms, const Interval *range);

/* What remains of x, or of argument `position` of a and b, if the result is to lie in `target`. */
Interval interval_unary_preimage(Operation operation, double exponent, Interval target, Interval x);
Interval interval_binary_preimage(Operation operation, Interval target, Interval a, Interval b, int position);

#endif
