/* The rules for sums and compositions (Boyd and Vandenberghe, "Convex Optimization", sections 3.2 and 3.5). */
#include "model/curvature/shape.h"

/* A function of one argument, on the range of that argument. */
typedef struct {
    Curvature curvature;
    bool rises, falls; /* in the weak sense */
} Outline;

static Outline power_outline(double p, Interval x) {
    if (x.lower >= 0 || p != floor(p)) return (Outline){curvature_if(p < 0 || p > 1, p > 0 && p < 1), p > 0, p < 0};
    const bool even = p / 2 == floor(p / 2);
    if (x.upper > 0) return (Outline){.curvature = curvature_if(even && p > 0, false)};
    return (Outline){curvature_if(even, !even), even == (p < 0), even == (p > 0)};
}

static Outline outline_of(const Node *node, Interval x, Interval value) {
    const bool above = value.lower >= 0;
    const bool below = value.upper <= 0;
    switch (node->operation) {
    case OP_POWER: return power_outline(node->number, x);
    case OP_EXP: return (Outline){CURVATURE_CONVEX, true, false};
    case OP_LOG:
    case OP_ACOSH: return (Outline){CURVATURE_CONCAVE, true, false};
    case OP_ABS: /* never linear, since its slope at 0 is taken as 0 */
    case OP_COSH: return (Outline){CURVATURE_CONVEX, x.lower >= 0, x.upper <= 0};
    case OP_TAN:
    case OP_SINH:
    case OP_ASIN:
    case OP_ATANH: return (Outline){curvature_if(above, below), true, false};
    case OP_ATAN:
    case OP_TANH:
    case OP_ASINH: return (Outline){curvature_if(below, above), true, false};
    case OP_ACOS: return (Outline){curvature_if(x.upper <= 0, x.lower >= 0), false, true};
    case OP_SIN:
    case OP_COS: {
        const Interval slope =
            node->operation == OP_SIN ? interval_unary(OP_COS, 0, x) : interval_negated(interval_unary(OP_SIN, 0, x));
        return (Outline){curvature_if(below, above), slope.lower >= 0, slope.upper <= 0};
    }
    default: return (Outline){CURVATURE_UNKNOWN, false, false};
    }
}

static Curvature composed(const Analysis *analysis, int node) {
    const Node *top = &analysis->graph->node[node];
    const int argument = graph_argument(analysis->graph, node, 0);
    const Interval x = analysis->range[argument];
    const Curvature inner = analysis->shape[argument].curvature;
    const Outline outer = outline_of(top, x, analysis->range[node]);
    if (inner == CURVATURE_LINEAR) return outer.curvature;
    /* Where the domain cuts the range, what is left of the box must be convex. */
    const Interval domain = interval_domain(top->operation, top->number);
    if ((x.lower < domain.lower && !is_concave(inner)) || (x.upper > domain.upper && !is_convex(inner))) {
        return CURVATURE_UNKNOWN;
    }
    return outer.curvature & ((outer.rises ? inner : 0) | (outer.falls ? curvature_negated(inner) : 0));
}

static Shape unary_shape(const Analysis *analysis, int node) {
    const Node *top = &analysis->graph->node[node];
    const Shape inner = analysis->shape[graph_argument(analysis->graph, node, 0)];
    Shape shape = {.curvature = composed(analysis, node)};
    if (top->operation == OP_EXP) shape.logarithm = inner.curvature;
    if (top->operation == OP_LOG) shape.curvature |= inner.logarithm;
    if (top->operation != OP_POWER) return shape;
    const double p = top->number;
    const bool of_magnitude = p / 2 == floor(p / 2) && inner.curvature == CURVATURE_LINEAR;
    shape.logarithm = curvature_scaled(inner.logarithm, p);
    /* The allowance is for an exponent such as 1/3, which is rounded. */
    const double degree = p * (of_magnitude ? larger(inner.degree, 1) : inner.degree);
    if (degree >= 1 - DBL_EPSILON) shape.degree = larger(degree, 1);
    if (shape.curvature == CURVATURE_UNKNOWN && shape.degree == 0) shape.curvature = product_curvature(analysis, node);
    return shape;
}

static Shape binary_shape(const Analysis *analysis, int node) {
    const Shape a = analysis->shape[graph_argument(analysis->graph, node, 0)];
    const Shape b = analysis->shape[graph_argument(analysis->graph, node, 1)];
    switch (analysis->graph->node[node].operation) {
    case OP_MAX: return (Shape){.curvature = a.curvature & b.curvature & CURVATURE_CONVEX};
    case OP_MIN: return (Shape){.curvature = a.curvature & b.curvature & CURVATURE_CONCAVE};
    case OP_PRODUCT: return (Shape){product_curvature(analysis, node), a.logarithm & b.logarithm, 0};
    case OP_DIVIDE: return (Shape){product_curvature(analysis, node), a.logarithm & curvature_negated(b.logarithm), 0};
    default: return (Shape){0};
    }
}

static Shape sum_shape(Analysis *analysis, int node, bool as_argument) {
    const Terms sum = graph_terms(analysis->graph, &node);
    const bool scaled = sum.count == 1 && sum.constant == 0;
    Shape shape = {CURVATURE_LINEAR, curvature_if(sum.constant >= 0, scaled), sum.constant >= 0 ? INFINITY : 0};
    Curvature others = CURVATURE_LINEAR;
    int quadratic_terms = 0;
    for (int k = 0; k < sum.count; k++) {
        const Shape term = analysis->shape[sum.node[k]];
        const Curvature curvature = curvature_scaled(term.curvature, sum.weight[k]);
        const bool quadratic = is_quadratic_term(analysis, sum.node[k]);
        shape.curvature &= curvature;
        shape.logarithm &= sum.weight[k] > 0 ? term.logarithm : CURVATURE_UNKNOWN;
        shape.degree = sum.weight[k] > 0 ? smaller(shape.degree, term.degree) : 0;
        others &= quadratic ? CURVATURE_LINEAR : curvature;
        quadratic_terms += quadratic;
    }
    if (shape.curvature == CURVATURE_UNKNOWN && quadratic_terms > 1) {
        shape.curvature = curvature_if(is_convex(others) && quadratic_is_convex(analysis, sum, 1, false),
                                       is_concave(others) && quadratic_is_convex(analysis, sum, -1, false));
    }
    if (as_argument && shape.curvature == CURVATURE_CONVEX && shape.degree < 2 && others == CURVATURE_LINEAR &&
        quadratic_is_convex(analysis, sum, 1, true)) {
        shape.degree = 2;
        analysis->range[node].lower = clamp(0, analysis->range[node].lower, analysis->range[node].upper);
    }
    return shape;
}

Shape shape_of_node(Analysis *analysis, int node, bool as_argument) {
    const Operation operation = analysis->graph->node[node].operation;
    Shape shape = {.curvature = curvature_if(operation == OP_CONSTANT, operation == OP_CONSTANT)};
    if (operation == OP_SUM) shape = sum_shape(analysis, node, as_argument);
    if (operation_is_unary(operation)) shape = unary_shape(analysis, node);
    if (operation_is_binary(operation)) shape = binary_shape(analysis, node);
    return shape;
}
