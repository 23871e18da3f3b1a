#include "model/interval.h"

static const double PI = 3.14159265358979323846;
/* Relative errors: of a function of the C library, generously; and of x^(1/p), whose exponent is itself rounded. */
static const double LIBRARY_ERROR = 16 * DBL_EPSILON;
static const double ROOT_ERROR = 1024 * DBL_EPSILON;

double add_product_down(double sum, double a, double b) {
    double product = a * b;
    if (product == 0) return sum;
    if (fabs(a) != 1 && fabs(b) != 1 && fma(a, b, -product) < 0) product = widen_down(product, DBL_EPSILON);
    if (sum == -INFINITY) return sum;
    /* Knuth's two-sum gives the rounding error exactly. */
    const double total = sum + product;
    const double part = total - sum;
    const double error = (sum - (total - part)) + (product - part);
    return error >= 0 ? total : widen_down(total, DBL_EPSILON);
}

/* An infinite end is never reached, so 0 times it is 0. */
static double times(double a, double b) {
    const double product = a * b;
    return isnan(product) ? 0 : product;
}

Interval interval_product(Interval a, Interval b) {
    if (a.lower >= 0 && b.lower >= 0) {
        return interval_widened((Interval){a.lower * b.lower, times(a.upper, b.upper)}, DBL_EPSILON);
    }
    const double p = times(a.lower, b.lower);
    const double q = times(a.lower, b.upper);
    const double r = times(a.upper, b.lower);
    const double s = times(a.upper, b.upper);
    const Interval rounded = {smaller(smaller(p, q), smaller(r, s)), larger(larger(p, q), larger(r, s))};
    return interval_widened(rounded, DBL_EPSILON);
}

static Interval reciprocal(Interval x) {
    if (x.lower == 0 && x.upper == 0) return NO_REALS;
    if (x.lower < 0 && x.upper > 0) return ALL_REALS;
    const Interval rounded = {x.upper == 0 ? -INFINITY : 1 / x.upper, x.lower == 0 ? INFINITY : 1 / x.lower};
    return interval_widened(rounded, DBL_EPSILON);
}

Interval interval_quotient(Interval a, Interval b) {
    const Interval inverse = reciprocal(b);
    return interval_is_empty(inverse) ? NO_REALS : interval_product(a, inverse);
}

static Interval magnitude(Interval x) {
    return (Interval){larger(0, larger(x.lower, -x.upper)), larger(-x.lower, x.upper)};
}

static bool is_whole(double exponent) {
    return exponent == 2 || exponent == -1 || exponent == floor(exponent);
}

static bool is_even(double exponent) {
    return exponent == 2 || (exponent != -1 && exponent / 2 == floor(exponent / 2));
}

/* The power of the part of x that is not negative. */
static Interval positive_power(Interval x, double exponent, double error) {
    if (x.upper < 0 || (x.upper == 0 && exponent < 0)) return NO_REALS;
    const double left = unary_value(OP_POWER, exponent, larger(x.lower, 0));
    const double right = unary_value(OP_POWER, exponent, fabs(x.upper));
    Interval result = interval_widened(exponent > 0 ? (Interval){left, right} : (Interval){right, left}, error);
    if (result.lower < DBL_MIN) result.lower = 0;
    if (x.upper > 0) result.upper = larger(result.upper, DBL_MIN);
    return result;
}

static Interval power(Interval x, double exponent) {
    if (is_even(exponent)) return positive_power(magnitude(x), exponent, LIBRARY_ERROR);
    const Interval right = positive_power(x, exponent, LIBRARY_ERROR);
    if (x.lower >= 0 || !is_whole(exponent)) return right;
    return interval_join(right, interval_negated(positive_power(interval_negated(x), exponent, LIBRARY_ERROR)));
}

/* Whether x may hold phase + k * period for a whole k. */
static bool may_reach(Interval x, double phase, double period) {
    const double margin = LIBRARY_ERROR * (1 + magnitude(x).upper);
    return ceil((x.lower - phase) / period - margin) <= floor((x.upper - phase) / period + margin);
}

static Interval at_ends(Operation operation, Interval x) {
    const double left = unary_value(operation, 0, x.lower);
    const double right = unary_value(operation, 0, x.upper);
    return interval_widened((Interval){smaller(left, right), larger(left, right)}, LIBRARY_ERROR);
}

static Interval wave(Operation operation, Interval x) {
    const Interval whole = {-1, 1};
    if (!(x.upper - x.lower < 2 * PI)) return whole;
    const double crest = operation == OP_SIN ? PI / 2 : 0;
    Interval result = interval_meet(at_ends(operation, x), whole);
    if (may_reach(x, crest, 2 * PI)) result.upper = 1;
    if (may_reach(x, crest + PI, 2 * PI)) result.lower = -1;
    return result;
}

Interval interval_domain(Operation operation, double exponent) {
    switch (operation) {
    case OP_POWER: return is_whole(exponent) ? ALL_REALS : NOT_NEGATIVE;
    case OP_LOG: return NOT_NEGATIVE;
    case OP_ASIN:
    case OP_ACOS:
    case OP_ATANH: return (Interval){-1, 1};
    case OP_ACOSH: return (Interval){1, INFINITY};
    default: return ALL_REALS;
    }
}

Interval interval_unary(Operation operation, double exponent, Interval x) {
    switch (operation) {
    case OP_POWER: return power(x, exponent);
    case OP_ABS: return magnitude(x);
    case OP_FLOOR: return (Interval){floor(x.lower), floor(x.upper)};
    case OP_SIN:
    case OP_COS: return wave(operation, x);
    case OP_TAN: return !(x.upper - x.lower < PI) || may_reach(x, PI / 2, PI) ? ALL_REALS : at_ends(operation, x);
    case OP_COSH: return at_ends(operation, magnitude(x));
    case OP_EXP: {
        const Interval result = at_ends(operation, x);
        return (Interval){result.lower < DBL_MIN ? 0 : result.lower, larger(result.upper, DBL_MIN)};
    }
    default: break;
    }
    /* The rest are monotone. */
    x = interval_meet(x, interval_domain(operation, 0));
    return interval_is_empty(x) || (operation == OP_LOG && x.upper == 0) ? NO_REALS : at_ends(operation, x);
}

static Interval general_power(Interval a, Interval b) {
    if (b.lower == b.upper) return b.lower == 0 ? (Interval){1, 1} : power(a, b.lower);
    if (a.lower < 0 || a.upper == 0) return ALL_REALS;
    return interval_unary(OP_EXP, 0, interval_product(b, interval_unary(OP_LOG, 0, a)));
}

static Interval truth(bool always, bool possibly) {
    return (Interval){always, possibly};
}

static Interval rounded_to(Operation operation, Interval a, Interval b) {
    if (b.lower != b.upper) return ALL_REALS;
    const double lower = isfinite(a.lower) ? binary_value(operation, a.lower, b.lower) : a.lower;
    const double upper = isfinite(a.upper) ? binary_value(operation, a.upper, b.lower) : a.upper;
    return lower <= upper ? interval_widened((Interval){lower, upper}, LIBRARY_ERROR) : ALL_REALS;
}

Interval interval_binary(Operation operation, Interval a, Interval b) {
    switch (operation) {
    case OP_PRODUCT: return interval_product(a, b);
    case OP_DIVIDE: return interval_quotient(a, b);
    case OP_GENERAL_POWER: return general_power(a, b);
    case OP_MIN: return (Interval){smaller(a.lower, b.lower), smaller(a.upper, b.upper)};
    case OP_MAX: return (Interval){larger(a.lower, b.lower), larger(a.upper, b.upper)};
    case OP_ATAN2: return interval_widened((Interval){-PI, PI}, LIBRARY_ERROR);
    case OP_REMAINDER: {
        const double divisor = magnitude(b).upper;
        return (Interval){clamp(a.lower, -divisor, 0), clamp(a.upper, 0, divisor)};
    }
    case OP_LESS: return truth(a.upper < b.lower, a.lower < b.upper);
    case OP_LESS_EQUAL: return truth(a.upper <= b.lower, a.lower <= b.upper);
    case OP_EQUAL: return truth(a.upper == b.lower && a.lower == b.upper, a.lower <= b.upper && b.lower <= a.upper);
    default: return rounded_to(operation, a, b);
    }
}

Interval interval_of_sum_tightly(Terms terms, const Interval *range) {
    double lower = terms.constant;
    double negated_upper = -terms.constant;
    for (int k = 0; k < terms.count; k++) {
        const Interval x = range[terms.node[k]];
        const double weight = terms.weight[k];
        lower = add_product_down(lower, weight, weight > 0 ? x.lower : x.upper);
        negated_upper = add_product_down(negated_upper, -weight, weight > 0 ? x.upper : x.lower);
    }
    return (Interval){lower, -negated_upper};
}

/* The error of a sum of n products is below (n + 1) * epsilon / 2 times the sum of their sizes. */
static Interval sum_range(const Graph *graph, const Node *sum, const Interval *range) {
    Interval total = {sum->number, sum->number};
    Interval size = {fabs(sum->number), fabs(sum->number)};
    for (int k = sum->first; k < sum->first + sum->count; k++) {
        const double left = graph->weight[k] * range[graph->argument[k]].lower;
        const double right = graph->weight[k] * range[graph->argument[k]].upper;
        const Interval term = {smaller(left, right), larger(left, right)};
        total = (Interval){total.lower + term.lower, total.upper + term.upper};
        size = (Interval){size.lower + fabs(term.lower), size.upper + fabs(term.upper)};
    }
    const double error = (sum->count + 2) * DBL_EPSILON;
    /* An overflow gives NaN, and so an infinite end. */
    return (Interval){larger(total.lower - error * size.lower, -INFINITY),
                      smaller(total.upper + error * size.upper, INFINITY)};
}

Interval interval_of_node(const Graph *graph, int node, const Interval *range) {
    const Node *top = &graph->node[node];
    if (top->operation == OP_CONSTANT) return (Interval){top->number, top->number};
    if (top->operation == OP_SUM) return sum_range(graph, top, range);
    const int *argument = graph->argument + top->first;
    const Interval a = range[argument[0]];
    if (top->count == 1) return interval_unary(top->operation, top->number, a);
    if (top->count == 2) return interval_binary(top->operation, a, range[argument[1]]);
    return interval_join(a.lower == 0 && a.upper == 0 ? NO_REALS : range[argument[1]],
                         interval_holds(a, 0) ? range[argument[2]] : NO_REALS);
}

/* What remains of x if it lies in `right` or its negative in `left`. */
static Interval either_sign(Interval x, Interval right, Interval left) {
    return interval_join(interval_meet(x, right), interval_meet(x, interval_negated(left)));
}

static Interval power_preimage(double exponent, Interval target, Interval x) {
    const Interval right = positive_power(target, 1 / exponent, ROOT_ERROR);
    if (x.lower >= 0 || !is_whole(exponent)) return interval_meet(x, right);
    return either_sign(x, right,
                       is_even(exponent) ? right : positive_power(interval_negated(target), 1 / exponent, ROOT_ERROR));
}

/* The inverse of a monotone operation on the whole of its range, or else OP_CONSTANT. */
static Operation inverse_of(Operation operation) {
    switch (operation) {
    case OP_EXP: return OP_LOG;
    case OP_LOG: return OP_EXP;
    case OP_ASIN: return OP_SIN;
    case OP_ACOS: return OP_COS;
    case OP_ATAN: return OP_TAN;
    case OP_SINH: return OP_ASINH;
    case OP_TANH: return OP_ATANH;
    case OP_ASINH: return OP_SINH;
    case OP_ACOSH: return OP_COSH;
    case OP_ATANH: return OP_TANH;
    default: return OP_CONSTANT;
    }
}

Interval interval_unary_preimage(Operation operation, double exponent, Interval target, Interval x) {
    if (operation == OP_POWER) return power_preimage(exponent, target, x);
    if (operation == OP_FLOOR) {
        return interval_meet(x, (Interval){ceil(target.lower), widen_up(floor(target.upper) + 1, DBL_EPSILON)});
    }
    if (operation == OP_ABS || operation == OP_COSH) {
        const Interval size =
            operation == OP_ABS ? interval_meet(target, NOT_NEGATIVE) : interval_unary(OP_ACOSH, 0, target);
        return either_sign(x, size, size);
    }
    x = interval_meet(x, interval_domain(operation, 0));
    const Operation inverse = inverse_of(operation);
    return inverse == OP_CONSTANT ? x : interval_meet(x, interval_unary(inverse, 0, target));
}

/* What remains of x if x * other lies in `product`. */
static Interval factor_preimage(Interval product, Interval x, Interval other) {
    if (interval_holds(product, 0) && interval_holds(other, 0)) return x;
    if (other.lower >= 0 || other.upper <= 0) return interval_meet(x, interval_quotient(product, other));
    return interval_join(interval_meet(x, interval_quotient(product, (Interval){other.lower, 0})),
                         interval_meet(x, interval_quotient(product, (Interval){0, other.upper})));
}

Interval interval_binary_preimage(Operation operation, Interval target, Interval a, Interval b, int position) {
    const Interval own = position == 0 ? a : b;
    const Interval other = position == 0 ? b : a;
    switch (operation) {
    case OP_PRODUCT: return factor_preimage(target, own, other);
    case OP_DIVIDE:
        return position == 0 ? interval_meet(a, interval_product(target, b)) : factor_preimage(a, b, target);
    case OP_MIN:
        return interval_meet(own, (Interval){target.lower, other.lower > target.upper ? target.upper : INFINITY});
    case OP_MAX:
        return interval_meet(own, (Interval){other.upper < target.lower ? target.lower : -INFINITY, target.upper});
    default: return own;
    }
}
