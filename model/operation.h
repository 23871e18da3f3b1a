/* The operations of an expression graph, with their values and derivatives. */
#ifndef MODEL_OPERATION_H
#define MODEL_OPERATION_H

#include <stdbool.h>

typedef enum {
    OP_CONSTANT,
    OP_VARIABLE,
    OP_SUM, /* a constant plus weighted arguments */
    OP_IF,  /* the second argument if the first is not 0, else the third; the other may be undefined */

    /* One argument. */
    OP_POWER, /* with a constant exponent: also squares, square roots and reciprocals */
    OP_EXP,
    OP_LOG,
    OP_ABS,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_FLOOR,

    /* Two arguments. */
    OP_PRODUCT,
    OP_DIVIDE,
    OP_GENERAL_POWER,
    OP_MIN,
    OP_MAX,
    OP_ATAN2,
    OP_REMAINDER,
    OP_ROUND, /* to a number of decimal places, like the next */
    OP_TRUNCATE,
    OP_PRECISION, /* to a number of significant digits */
    OP_LESS,      /* 1 or 0, like the next two */
    OP_LESS_EQUAL,
    OP_EQUAL
} Operation;

static inline bool operation_is_unary(Operation operation) {
    return operation >= OP_POWER && operation < OP_PRODUCT;
}

static inline bool operation_is_binary(Operation operation) {
    return operation >= OP_PRODUCT;
}

/* A value is NaN or infinite outside the operation's domain. `exponent` matters to OP_POWER only. */
double unary_value(Operation operation, double exponent, double x);
double binary_value(Operation operation, double a, double b);

typedef struct {
    double first, second;
} UnaryDerivatives;

typedef struct {
    double a, b, aa, ab, bb;
} BinaryDerivatives;

/* `value` is the operation's value there. At a kink these give one side's derivatives, or 0 for abs. */
UnaryDerivatives unary_derivatives(Operation operation, double exponent, double x, double value);
BinaryDerivatives binary_derivatives(Operation operation, double a, double b, double value);

#endif
