/* The rules for products, quotients and powers of products. */
#include "model/curvature/shape.h"

/* The most nodes looked at for one monomial. */
enum { LARGEST_MONOMIAL = 256 };
/* The relative difference up to which two rounded numbers count as one. */
static const double ROUNDING = 4 * DBL_EPSILON;

typedef struct {
    int node;
    double exponent;
    bool divides; /* somewhere, so that it must not be 0 */
} Factor;

/* Whether a node is a product of powers of its arguments, none of which is negative. */
static bool splits_into_factors(const Analysis *analysis, int node) {
    const Node *top = &analysis->graph->node[node];
    const bool scaled =
        top->operation == OP_SUM && top->count == 1 && top->number == 0 && analysis->graph->weight[top->first] > 0;
    if (!scaled && top->operation != OP_PRODUCT && top->operation != OP_DIVIDE && top->operation != OP_POWER)
        return false;
    for (int k = 0; k < top->count; k++) {
        if (!is_not_negative(analysis, graph_argument(analysis->graph, node, k))) return false;
    }
    return true;
}

static int add_factor(Factor *factor, int count, Factor added) {
    for (int k = 0; k < count; k++) {
        if (factor[k].node != added.node) continue;
        factor[k].exponent += added.exponent;
        factor[k].divides = factor[k].divides || added.divides;
        return count;
    }
    factor[count] = added;
    return count + 1;
}

/* Returns the number of distinct factors, or 0 if there are too many. */
static int list_factors(const Analysis *analysis, int node, Factor *factor) {
    Factor open[LARGEST_MONOMIAL];
    open[0] = (Factor){node, 1, false};
    int count = 0;
    for (int next = 0, end = 1; next < end; next++) {
        const Factor current = open[next];
        const Node *top = &analysis->graph->node[current.node];
        /* Within a perspective, a quotient may stand for a variable. */
        const bool is_variable = next > 0 && top->operation != OP_SUM && is_linear(analysis, current.node);
        if (is_variable || !splits_into_factors(analysis, current.node)) {
            count = add_factor(factor, count, current);
            continue;
        }
        if (end + top->count > LARGEST_MONOMIAL) return 0;
        for (int k = 0; k < top->count; k++) {
            double power = top->operation == OP_DIVIDE && k == 1 ? -1 : 1;
            if (top->operation == OP_POWER) power = top->number;
            open[end++] = (Factor){graph_argument(analysis->graph, current.node, k), current.exponent * power,
                                   current.divides || power < 0};
        }
    }
    return count;
}

/* A monomial is concave if its exponents are positive and add up to at most 1. It is convex if at most one is positive,
 * and in that case they add up to at least 1 (Maranas and Floudas, "Finding all solutions of nonlinearly constrained
 * systems of equations"). A factor may be a function that bends the right way for its exponent. */
static Curvature monomial_curvature(const Analysis *analysis, int node) {
    if (!splits_into_factors(analysis, node)) return CURVATURE_UNKNOWN;
    Factor factor[LARGEST_MONOMIAL];
    const int count = list_factors(analysis, node, factor);
    double positive = 0;
    double negative = 0;
    double degree = 0;
    int positives = 0;
    bool all_concave = true;
    for (int k = 0; k < count; k++) {
        const Shape shape = analysis->shape[factor[k].node];
        const double exponent = factor[k].exponent;
        if (!isfinite(exponent) || ((factor[k].divides || exponent <= 0) && !is_concave(shape.curvature)))
            return CURVATURE_UNKNOWN;
        all_concave = all_concave && is_concave(shape.curvature);
        *(exponent > 0 ? &positive : &negative) += fabs(exponent);
        positives += exponent > 0;
        if (exponent > 0) degree = exponent * shape.degree;
    }
    const double allowance = count * ROUNDING;
    return curvature_if(count > 0 && (positives == 0 || (positives == 1 && degree >= (1 + negative) * (1 - allowance))),
                        count > 0 && all_concave && negative == 0 && positive <= 1 + allowance);
}

Relation relation_between(const Analysis *analysis, int u, int v) {
    const Terms a = graph_terms(analysis->graph, &u);
    const Terms b = graph_terms(analysis->graph, &v);
    if (!is_linear(analysis, u) || !is_linear(analysis, v) || a.count != b.count || a.count == 0) return (Relation){0};
    const double scale = a.weight[0] / b.weight[0];
    for (int k = 0; k < a.count; k++) {
        if (a.node[k] != b.node[k] || !(fabs(a.weight[k] - scale * b.weight[k]) <= ROUNDING * fabs(a.weight[k])))
            return (Relation){0};
    }
    const double offset = a.constant - scale * b.constant;
    return (Relation){isfinite(offset), scale, fabs(offset) <= ROUNDING * fabs(a.constant) ? 0 : offset};
}

/* (scale * v + offset) / v is a constant plus offset / v. */
static Curvature fraction_curvature(const Analysis *analysis, int numerator, int denominator) {
    const Relation relation = relation_between(analysis, numerator, denominator);
    const Interval v = analysis->range[denominator];
    if (!relation.found) return CURVATURE_UNKNOWN;
    return curvature_scaled(curvature_if(v.lower >= 0, v.upper <= 0), relation.offset);
}

/* u log(u / w), the relative entropy. */
static bool is_relative_entropy(const Analysis *analysis, int u, int quotient) {
    const Graph *graph = analysis->graph;
    if (graph->node[quotient].operation != OP_DIVIDE || graph_argument(graph, quotient, 0) != u) return false;
    const int w = graph_argument(graph, quotient, 1);
    return is_linear(analysis, u) && is_not_negative(analysis, u) && is_not_negative(analysis, w) &&
           is_concave(analysis->shape[w].curvature);
}

/* u f(v) with u = scale * v + offset, by the sign of its second derivative. */
static Curvature linear_times_function(const Analysis *analysis, int u, int function) {
    const Node *top = &analysis->graph->node[function];
    if (!operation_is_unary(top->operation)) return CURVATURE_UNKNOWN;
    const int v = graph_argument(analysis->graph, function, 0);
    if (top->operation == OP_POWER && top->number == -1) return fraction_curvature(analysis, u, v);
    if (top->operation == OP_LOG && is_relative_entropy(analysis, u, v)) return CURVATURE_CONVEX;
    const Relation relation = relation_between(analysis, u, v);
    if (!relation.found) return CURVATURE_UNKNOWN;
    const double scale = relation.scale;
    if (top->operation == OP_LOG) { /* scale / v - offset / v^2 */
        return curvature_if(scale > 0 && relation.offset <= 0, scale < 0 && relation.offset >= 0);
    }
    const Interval range = analysis->range[u]; /* for exp: (u + 2 scale) exp v */
    return top->operation == OP_EXP ? curvature_if(range.lower >= -2 * scale, range.upper <= -2 * scale)
                                    : CURVATURE_UNKNOWN;
}

/* u (weight * f + constant) bends like weight * u f. */
static Curvature linear_times_term(const Analysis *analysis, int u, int node) {
    const Terms terms = graph_terms(analysis->graph, &node);
    if (terms.count != 1) return CURVATURE_UNKNOWN;
    return curvature_scaled(linear_times_function(analysis, u, terms.node[0]), terms.weight[0]);
}

Curvature product_curvature(const Analysis *analysis, int node) {
    const Node *top = &analysis->graph->node[node];
    const int *argument = analysis->graph->argument + top->first;
    Curvature curvature = monomial_curvature(analysis, node);
    if (top->operation == OP_DIVIDE) curvature |= fraction_curvature(analysis, argument[0], argument[1]);
    if (top->operation != OP_PRODUCT) return curvature;
    const Relation relation = relation_between(analysis, argument[0], argument[1]);
    if (relation.found) curvature |= curvature_scaled(CURVATURE_CONVEX, relation.scale);
    return curvature | linear_times_term(analysis, argument[0], argument[1]) |
           linear_times_term(analysis, argument[1], argument[0]);
}
