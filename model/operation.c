#include "model/operation.h"

#include <math.h>

/* Whole exponents up to this size are multiplied out, which is several times faster than pow. */
enum { LARGEST_MULTIPLIED_EXPONENT = 8 };
/* A double has no decimal digits beyond this many. */
enum { SIGNIFICANT_DIGITS = 17 };

static double power(double x, double exponent) {
    if (exponent == 2) return x * x;
    if (exponent == -1) return 1 / x;
    if (exponent == 0.5) return sqrt(x);
    if (fabs(exponent) > LARGEST_MULTIPLIED_EXPONENT || exponent != (int)exponent) return pow(x, exponent);
    double product = 1;
    for (int k = (int)fabs(exponent); k > 0; k--) product *= x;
    return exponent < 0 ? 1 / product : product;
}

double unary_value(Operation operation, double exponent, double x) {
    switch (operation) {
    case OP_POWER: return power(x, exponent);
    case OP_EXP: return exp(x);
    case OP_LOG: return log(x);
    case OP_ABS: return fabs(x);
    case OP_SIN: return sin(x);
    case OP_COS: return cos(x);
    case OP_TAN: return tan(x);
    case OP_ASIN: return asin(x);
    case OP_ACOS: return acos(x);
    case OP_ATAN: return atan(x);
    case OP_SINH: return sinh(x);
    case OP_COSH: return cosh(x);
    case OP_TANH: return tanh(x);
    case OP_ASINH: return asinh(x);
    case OP_ACOSH: return acosh(x);
    case OP_ATANH: return atanh(x);
    case OP_FLOOR: return floor(x);
    default: return NAN;
    }
}

static double to_places(double x, double places, double (*to_whole)(double)) {
    const double scale = pow(10, fabs(trunc(places)));
    if (places < 0) return isfinite(scale) ? to_whole(x / scale) * scale : 0;
    return fabs(x * scale) < 0x1p52 ? to_whole(x * scale) / scale : x;
}

static double to_digits(double x, double digits) {
    if (x == 0 || digits < 1 || digits >= SIGNIFICANT_DIGITS) return x;
    return to_places(x, trunc(digits) - 1 - floor(log10(fabs(x))), rint);
}

double binary_value(Operation operation, double a, double b) {
    if (isnan(a) || isnan(b)) return NAN;
    switch (operation) {
    case OP_PRODUCT: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_GENERAL_POWER: return pow(a, b);
    case OP_MIN: return a <= b ? a : b;
    case OP_MAX: return a >= b ? a : b;
    case OP_ATAN2: return atan2(a, b);
    case OP_REMAINDER: return fmod(a, b);
    case OP_ROUND: return to_places(a, b, rint);
    case OP_TRUNCATE: return to_places(a, b, trunc);
    case OP_PRECISION: return to_digits(a, b);
    case OP_LESS: return a < b;
    case OP_LESS_EQUAL: return a <= b;
    case OP_EQUAL: return a == b;
    default: return NAN;
    }
}

static UnaryDerivatives power_derivatives(double p, double x, double value) {
    if (p == 2) return (UnaryDerivatives){2 * x, 2};
    /* Dividing the value by x saves two powers, unless it has underflowed. */
    if (fabs(value) > 0x1p-900 && fabs(x) > 0x1p-900) {
        const double reciprocal = 1 / x;
        const double first = p * value * reciprocal;
        return (UnaryDerivatives){first, (p - 1) * first * reciprocal};
    }
    const double base = x + 0.0; /* no negative zero */
    return (UnaryDerivatives){p * power(base, p - 1), p == 1 ? 0 : p * (p - 1) * power(base, p - 2)};
}

/* For the inverse functions, whose second derivative is factor * first^3 or factor * first^2. */
static UnaryDerivatives with_cube(double first, double factor) {
    return (UnaryDerivatives){first, factor * first * first * first};
}

static UnaryDerivatives with_square(double first, double factor) {
    return (UnaryDerivatives){first, factor * first * first};
}

UnaryDerivatives unary_derivatives(Operation operation, double exponent, double x, double value) {
    switch (operation) {
    case OP_POWER: return power_derivatives(exponent, x, value);
    case OP_EXP: return (UnaryDerivatives){value, value};
    case OP_LOG: return with_square(1 / x, -1);
    case OP_ABS: return (UnaryDerivatives){(x > 0) - (x < 0), 0};
    case OP_SIN: return (UnaryDerivatives){cos(x), -value};
    case OP_COS: return (UnaryDerivatives){-sin(x), -value};
    case OP_TAN: return (UnaryDerivatives){1 + value * value, 2 * value * (1 + value * value)};
    case OP_ASIN: return with_cube(1 / sqrt((1 - x) * (1 + x)), x);
    case OP_ACOS: return with_cube(-1 / sqrt((1 - x) * (1 + x)), x);
    case OP_ATAN: return with_square(1 / (1 + x * x), -2 * x);
    case OP_SINH: return (UnaryDerivatives){cosh(x), value};
    case OP_COSH: return (UnaryDerivatives){sinh(x), value};
    case OP_TANH: {
        const double secant = 1 / cosh(x);
        return (UnaryDerivatives){secant * secant, -2 * value * secant * secant};
    }
    case OP_ASINH: return with_cube(1 / hypot(1, x), -x);
    case OP_ACOSH: return with_cube(1 / sqrt((x - 1) * (x + 1)), -x);
    case OP_ATANH: return with_square(1 / ((1 - x) * (1 + x)), 2 * x);
    default: return (UnaryDerivatives){0, 0};
    }
}

static BinaryDerivatives general_power_derivatives(double a, double b, double value) {
    const UnaryDerivatives by_base = b == 0 ? (UnaryDerivatives){0, 0} : power_derivatives(b, a, value);
    if (a == 0 && b > 0) return (BinaryDerivatives){by_base.first, 0, by_base.second, b > 1 ? 0 : -INFINITY, 0};
    const double logarithm = log(a);
    return (BinaryDerivatives){by_base.first, value * logarithm, by_base.second, value / a * (1 + b * logarithm),
                               value * logarithm * logarithm};
}

BinaryDerivatives binary_derivatives(Operation operation, double a, double b, double value) {
    switch (operation) {
    case OP_PRODUCT: return (BinaryDerivatives){.a = b, .b = a, .ab = 1};
    case OP_DIVIDE: {
        const double r = 1 / b;
        return (BinaryDerivatives){.a = r, .b = -value * r, .ab = -r * r, .bb = 2 * value * r * r};
    }
    case OP_GENERAL_POWER: return general_power_derivatives(a, b, value);
    case OP_MIN:
    case OP_MAX: return (BinaryDerivatives){.a = value == a, .b = value != a};
    case OP_ATAN2: {
        const double r = 1 / (a * a + b * b);
        return (BinaryDerivatives){b * r, -a * r, -2 * a * b * r * r, (a * a - b * b) * r * r, 2 * a * b * r * r};
    }
    case OP_REMAINDER: return (BinaryDerivatives){.a = 1, .b = -rint((a - value) / b)};
    default: return (BinaryDerivatives){0};
    }
}
