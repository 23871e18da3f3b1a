/* Small arithmetic on numbers and dense vectors. */
#ifndef BASE_NUMERIC_H
#define BASE_NUMERIC_H

#include <math.h>
#include <string.h>

/* Unlike fmin and fmax these compile to one instruction. With a NaN they give `b`. */
static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double lower, double upper) {
    return smaller(upper, larger(lower, value));
}

/* The distance of `value` from [lower, upper]. */
static inline double distance_outside(double value, double lower, double upper) {
    return larger(0, larger(lower - value, value - upper));
}

static inline void vector_copy(double *to, const double *from, int count) {
    memcpy(to, from, (size_t)count * sizeof *to);
}

static inline void vector_zero(double *vector, int count) {
    memset(vector, 0, (size_t)count * sizeof *vector);
}

/* Four running sums, which lets the compiler use vector instructions without reordering anything itself. */
static inline double vector_dot(const double *a, const double *b, int count) {
    double sums[4] = {0};
    int k = 0;
    for (; k + 4 <= count; k += 4) {
        for (int lane = 0; lane < 4; lane++) sums[lane] += a[k + lane] * b[k + lane];
    }
    for (; k < count; k++) sums[0] += a[k] * b[k];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* to += factor * from */
static inline void vector_add(double *restrict to, double factor, const double *restrict from, int count) {
    for (int k = 0; k < count; k++) to[k] += factor * from[k];
}

static inline double vector_max_norm(const double *vector, int count) {
    double largest = 0;
    for (int k = 0; k < count; k++) largest = larger(largest, fabs(vector[k]));
    return largest;
}

#endif
