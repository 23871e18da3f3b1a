/* R'R follows Z'Z as columns of Z come and go. */
#include "nlp/linalg/triangle.h"

#include "base/numeric.h"
#include "base/random.h"

#include <criterion/criterion.h>

enum { LENGTH = 24, MOST_COLUMNS = 12 };

typedef struct {
    Random random;
    Arena arena;
    Triangle r;
    double z[MOST_COLUMNS][LENGTH];
} Case;

static void append(Case *c) {
    const int size = c->r.size;
    double *added = c->z[size];
    for (int j = 0; j < LENGTH; j++) added[j] = random_between(&c->random, -1, 1);
    double column[MOST_COLUMNS];
    for (int s = 0; s < size; s++) column[s] = vector_dot(c->z[s], added, LENGTH);
    triangle_solve_transposed(&c->r, column);
    cr_assert(triangle_reserve(&c->arena, &c->r, size + 1));
    triangle_append(&c->r, column, sqrt(vector_dot(added, added, LENGTH) - vector_dot(column, column, size)));
}

static void eliminate(Case *c) {
    const int size = c->r.size;
    const int gone = random_below(&c->random, size);
    double rates[MOST_COLUMNS];
    for (int s = 0; s < size; s++) rates[s] = random_below(&c->random, 2) * random_between(&c->random, -1, 1);
    rates[gone] = 2;
    for (int s = 0; s < size; s++) {
        if (s != gone) vector_add(c->z[s], -rates[s] / rates[gone], c->z[gone], LENGTH);
    }
    for (int s = gone; s + 1 < size; s++) vector_copy(c->z[s], c->z[s + 1], LENGTH);
    cr_assert(triangle_eliminate(&c->r, gone, rates));
}

/* Of the solution of R'R x = Z'Z times ones. */
static double solve_error(const Case *c) {
    double x[MOST_COLUMNS] = {0};
    for (int s = 0; s < c->r.size; s++) {
        for (int t = 0; t < c->r.size; t++) x[s] += vector_dot(c->z[s], c->z[t], LENGTH);
    }
    triangle_solve_transposed(&c->r, x);
    triangle_solve(&c->r, x);
    double error = 0;
    for (int s = 0; s < c->r.size; s++) error += fabs(x[s] - 1);
    return error;
}

Test(triangle, stays_the_cholesky_factor) {
    Case c = {.random = {1}};
    for (int step = 0; step < 1000; step++) {
        (random_below(&c.random, MOST_COLUMNS) >= c.r.size ? append : eliminate)(&c);
        cr_assert_lt(solve_error(&c), 1e-9, "step %d", step);
    }
    arena_free(&c.arena);
}
