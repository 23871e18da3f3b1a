/* Solves with the basis are checked by multiplying back. */
#include "nlp/linalg/basis.h"

#include "base/numeric.h"
#include "base/random.h"

#include <criterion/criterion.h>

enum { SIZE = 30, ROWS = 45, MOST_PER_ROW = 5 };

typedef struct {
    Random random;
    int start[ROWS + 1], index[ROWS * MOST_PER_ROW];
    double value[ROWS * MOST_PER_ROW];
    Sparse rows;
    Basis basis;
    int row_at[SIZE];
} Case;

/* Every fifth row repeats the one before. */
static void draw_rows(Case *c) {
    int count = 0;
    for (int i = 0; i < ROWS; i++) {
        if (i % 5 == 4) {
            for (int k = c->start[i - 1]; k < c->start[i]; k++)
                c->index[count] = c->index[k], c->value[count++] = -c->value[k];
        } else {
            int j = random_below(&c->random, SIZE);
            for (int k = random_below(&c->random, MOST_PER_ROW); k >= 0; k--) {
                c->index[count] = j = (j + 1 + random_below(&c->random, 5)) % SIZE;
                c->value[count++] = (random_below(&c->random, 2) ? 1 : -1) * random_between(&c->random, 0.5, 2);
            }
        }
        c->start[i + 1] = count;
    }
    c->rows = (Sparse){ROWS, SIZE, c->start, c->index, c->value};
}

static void factor_some_rows(Case *c) {
    int candidates[ROWS];
    int count = 0;
    for (int i = 0; i < ROWS; i++) {
        if (random_below(&c->random, 3) > 0) candidates[count++] = i;
    }
    for (int j = 0; j < SIZE; j++) c->row_at[j] = random_below(&c->random, 5) ? BASIS_OPEN : BASIS_UNIT;
    cr_assert(basis_factor(&c->basis, &c->rows, candidates, count, c->row_at));
}

/* The largest residual of a solve and of a transposed one, relative to the solutions. */
static double solve_error(Case *c) {
    double rhs[SIZE] = {0};
    for (int k = 0; k < 4; k++) rhs[random_below(&c->random, SIZE)] = random_between(&c->random, -1, 1);
    int index[SIZE + 1];
    double x[SIZE];
    double y[SIZE];
    vector_copy(x, rhs, SIZE);
    vector_copy(y, rhs, SIZE);
    basis_solve(&c->basis, &(Indexed){0, index, x}, 1);
    basis_solve_transposed(&c->basis, &(Indexed){0, index, y});
    double product[SIZE] = {0};
    double error = 0;
    for (int p = 0; p < SIZE; p++) {
        const SparseRow column =
            c->row_at[p] < 0 ? (SparseRow){1, &p, &(double){1}} : sparse_row(&c->rows, c->row_at[p]);
        sparse_add(product, x[p], column);
        error = larger(error, fabs(sparse_dot(column, y) - rhs[p]));
    }
    for (int j = 0; j < SIZE; j++) error = larger(error, fabs(product[j] - rhs[j]));
    return error / (1 + vector_max_norm(x, SIZE) + vector_max_norm(y, SIZE));
}

/* Returns false if the drawn row has no good pivot. */
static bool replace_a_column(Case *c) {
    const int row = random_below(&c->random, ROWS);
    int index[SIZE + 1];
    double value[SIZE] = {0};
    Indexed solved = {0, index, value};
    sparse_add(value, 1, sparse_row(&c->rows, row));
    basis_solve(&c->basis, &solved, 1);
    const int position = index[random_below(&c->random, solved.count)];
    if (fabs(value[position]) < 0.1 * vector_max_norm(value, SIZE)) return false;
    c->row_at[position] = row;
    return basis_replace(&c->basis, position, &solved);
}

Test(basis, solves_after_dropping_dependent_rows_and_after_updates) {
    int updates = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Case c = {.random = {seed}};
        draw_rows(&c);
        cr_assert(basis_create(&c.basis, &c.rows));
        factor_some_rows(&c);
        double error = solve_error(&c);
        for (int k = 0; k < 20; k++) {
            updates += replace_a_column(&c);
            error = larger(error, solve_error(&c));
        }
        cr_assert_lt(error, 1e-9, "seed %d: %g", (int)seed, error);
        basis_destroy(&c.basis);
    }
    cr_assert_gt(updates, 1000);
}
