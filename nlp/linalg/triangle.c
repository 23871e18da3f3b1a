#include "nlp/linalg/triangle.h"

#include "base/numeric.h"

static double *row_of(const Triangle *triangle, int row) {
    return triangle->entries + (size_t)row * (size_t)triangle->capacity;
}

static void copy_rows(Triangle *to, const Triangle *from) {
    to->size = from->size;
    for (int i = 0; i < from->size; i++) vector_copy(row_of(to, i) + i, row_of(from, i) + i, from->size - i);
}

bool triangle_reserve(Arena *arena, Triangle *triangle, int size) {
    if (size <= triangle->capacity) return true;
    Triangle grown = {.capacity = (size + size / 2) | 1}; /* odd, so that a column spreads over the cache's sets */
    grown.entries = ARENA_NEW(arena, double, (size_t)(grown.capacity + 1) * (size_t)grown.capacity);
    if (!grown.entries) return false;
    copy_rows(&grown, triangle);
    arena_release(arena, triangle->entries);
    *triangle = grown;
    return true;
}

bool triangle_copy(Arena *arena, Triangle *copy, const Triangle *triangle) {
    if (!triangle_reserve(arena, copy, triangle->size)) return false;
    copy_rows(copy, triangle);
    return true;
}

void triangle_solve_transposed(const Triangle *triangle, double *x) {
    for (int i = 0; i < triangle->size; i++) {
        if (x[i] == 0) continue;
        const double *row = row_of(triangle, i);
        x[i] /= row[i];
        vector_add(x + i + 1, -x[i], row + i + 1, triangle->size - i - 1);
    }
}

void triangle_solve(const Triangle *triangle, double *x) {
    int end = triangle->size;
    while (end > 0 && x[end - 1] == 0) end--;
    for (int i = end - 1; i >= 0; i--) {
        const double *row = row_of(triangle, i);
        x[i] = (x[i] - vector_dot(row + i + 1, x + i + 1, end - i - 1)) / row[i];
    }
}

void triangle_append(Triangle *triangle, const double *column, double diagonal) {
    const int last = triangle->size++;
    for (int i = 0; i < last; i++) row_of(triangle, i)[last] = column[i];
    row_of(triangle, last)[last] = diagonal;
}

/* The plane rotation that takes (a, b) to (length, 0), applied to two rows. */
static void rotate(double a, double b, double *restrict first, double *restrict second, int count) {
    const double inverse = 1 / sqrt(a * a + b * b);
    const double cosine = a * inverse;
    const double sine = b * inverse;
    for (int k = 0; k < count; k++) {
        const double upper = first[k];
        first[k] = cosine * upper + sine * second[k];
        second[k] = cosine * second[k] - sine * upper;
    }
}

static bool has_other_rates(const double *rates, int size, int gone) {
    for (int i = 0; i < size; i++) {
        if (i != gone && rates[i] != 0) return true;
    }
    return false;
}

/* Removes row and column `gone`, and that entry of the spike. */
static void close_up(Triangle *triangle, double *spike, int gone) {
    const int size = --triangle->size;
    const size_t tail = (size_t)(size - gone) * sizeof(double);
    memmove(spike + gone, spike + gone + 1, tail);
    for (int i = 0; i < gone && tail > 0; i++)
        memmove(row_of(triangle, i) + gone, row_of(triangle, i) + gone + 1, tail);
    for (int i = gone; i < size; i++) vector_copy(row_of(triangle, i) + i, row_of(triangle, i + 1) + i + 1, size - i);
}

bool triangle_eliminate(Triangle *triangle, int gone, const double *rates) {
    const double negligible = 1e-150; /* its square would underflow */
    const int size = triangle->size;
    double *spike = row_of(triangle, triangle->capacity);
    vector_zero(spike, gone);
    vector_copy(spike + gone, row_of(triangle, gone) + gone, size - gone);
    if (has_other_rates(rates, size, gone)) {
        /* Rotate the whole column into the spike, so that subtracting it from the others changes that row alone. */
        for (int i = gone - 1; i >= 0; i--) {
            double *row = row_of(triangle, i);
            if (fabs(row[gone]) > negligible) rotate(spike[gone], row[gone], spike + i, row + i, size - i);
        }
        vector_add(spike, -spike[gone] / rates[gone], rates, size);
    }
    close_up(triangle, spike, gone);
    bool regular = true;
    for (int i = 0; i < size - 1; i++) {
        double *row = row_of(triangle, i);
        if (fabs(spike[i]) > negligible) rotate(row[i], spike[i], row + i, spike + i, size - 1 - i);
        regular &= fabs(row[i]) > negligible;
    }
    return regular;
}
