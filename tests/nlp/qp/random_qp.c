#include "tests/nlp/qp/random_qp.h"

#include "base/numeric.h"

#include <criterion/criterion.h>

static const double TOLERANCE = 1e-6;

static double small_integer(Random *random, int largest) {
    return random_below(random, 2 * largest + 1) - largest;
}

static void add_random_row(DenseQp *dense, int i, const double *inside, Random *random) {
    for (int k = 1 + random_below(random, 4); k > 0; k--)
        dense->a[i][random_below(random, dense->n)] = small_integer(random, 3);
    if (i > 0 && random_below(random, 8) == 0) vector_copy(dense->a[i], dense->a[i - 1], dense->n);
    const bool hard = random_below(random, 2);
    const double value = vector_dot(dense->a[i], inside, dense->n) + (hard ? 0 : small_integer(random, 2));
    const int kind = random_below(random, 6);
    dense->weight[i] = hard ? INFINITY : 1.0 + random_below(random, 10);
    dense->row_lower[i] = kind < 2 ? -INFINITY : value - (kind == 5 ? 0 : random_below(random, 2));
    dense->row_upper[i] = kind == 2 || kind == 3 ? INFINITY : value + (kind == 5 ? 0 : random_below(random, 2));
}

DenseQp random_qp(Random *random, int rank) {
    DenseQp dense = {.n = 1 + random_below(random, MOST_VARIABLES), .m = random_below(random, MOST_ROWS + 1)};
    double inside[MOST_VARIABLES] = {0};
    for (int j = 0; j < dense.n; j++) {
        inside[j] = small_integer(random, 2);
        dense.center[j] = small_integer(random, 2);
        dense.cost[j] = random_below(random, 3) == 0 ? 0 : small_integer(random, 4);
        /* A bound is missing only where the cost keeps the variable away, so the QP has a solution. */
        dense.lower[j] = dense.cost[j] <= 0 && rank == 0 && random_below(random, 3) == 0
                             ? -INFINITY
                             : inside[j] - random_below(random, 4);
        dense.upper[j] =
            dense.cost[j] >= 0 && random_below(random, 3) == 0 ? INFINITY : inside[j] + random_below(random, 4);
    }
    for (int i = 0; i < dense.m; i++) add_random_row(&dense, i, inside, random);
    for (int r = 0; r < rank; r++) {
        double v[MOST_VARIABLES] = {0};
        for (int k = 1 + random_below(random, 3); k > 0; k--)
            v[random_below(random, dense.n)] = small_integer(random, 2);
        for (int j = 0; j < dense.n; j++) vector_add(dense.w[j], v[j], v, dense.n);
    }
    return dense;
}

static Sparse compress(Arena *arena, const double (*matrix)[MOST_VARIABLES], int rows, int columns, bool lower) {
    Sparse sparse;
    cr_assert(sparse_allocate(arena, &sparse, rows, columns, rows * columns));
    int count = 0;
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < (lower ? i + 1 : columns); j++) {
            if (matrix[i][j] == 0) continue;
            sparse.index[count] = j;
            sparse.value[count++] = matrix[i][j];
        }
        sparse.start[i + 1] = count;
    }
    return sparse;
}

void load_solver(Qp *qp, const DenseQp *dense) {
    Arena arena = {0};
    const Sparse rows = compress(&arena, dense->a, dense->m, dense->n, false);
    const Hessian hessian = {.lower = compress(&arena, dense->w, dense->n, dense->n, true)};
    for (int i = 0; i < dense->m; i++) {
        qp_set_row(qp, i, sparse_row(&rows, i).value, dense->row_lower[i], dense->row_upper[i], dense->weight[i]);
    }
    qp_set_bounds(qp, dense->lower, dense->upper);
    qp_set_gradient(qp, dense->center, 1, dense->cost, 1);
    qp_set_hessian(qp, &hessian, false, 0);
    arena_free(&arena);
}

Qp *make_solver(const DenseQp *dense) {
    Arena arena = {0};
    const Sparse rows = compress(&arena, dense->a, dense->m, dense->n, false);
    const Sparse hessian = compress(&arena, dense->w, dense->n, dense->n, true);
    Qp *qp = NULL;
    cr_assert_eq(qp_create(&rows, &hessian, &qp), POLLARD_OK);
    arena_free(&arena);
    load_solver(qp, dense);
    bool curved[MOST_VARIABLES];
    for (int j = 0; j < dense->n; j++) curved[j] = dense->w[j][j] != 0;
    qp_start_cold(qp, dense->center, curved);
    return qp;
}

QpStatus solve(Qp *qp) {
    Limits limits = {.deadline = INFINITY};
    return qp_solve(qp, (QpControl){.limits = &limits, .most_freedom = MOST_VARIABLES + 1});
}

static void smooth_gradient(const DenseQp *dense, const double *x, double *gradient) {
    vector_copy(gradient, dense->cost, dense->n);
    for (int j = 0; j < dense->n; j++) vector_add(gradient, x[j] - dense->center[j], dense->w[j], dense->n);
}

double dense_objective(const DenseQp *dense, const double *x) {
    double gradient[MOST_VARIABLES];
    smooth_gradient(dense, x, gradient);
    double sum = 0;
    for (int j = 0; j < dense->n; j++) sum += 0.5 * (gradient[j] + dense->cost[j]) * (x[j] - dense->center[j]);
    for (int i = 0; i < dense->m; i++) {
        if (isinf(dense->weight[i])) continue;
        sum += dense->weight[i] *
               distance_outside(vector_dot(dense->a[i], x, dense->n), dense->row_lower[i], dense->row_upper[i]);
    }
    return sum;
}

/* The multiplier must be minus a subgradient of weight * distance. */
static bool is_subgradient(double multiplier, double value, double lower, double upper, double weight) {
    const double most = value <= lower + TOLERANCE ? weight : value <= upper + TOLERANCE ? 0 : -weight;
    const double least = value >= upper - TOLERANCE ? -weight : value >= lower - TOLERANCE ? 0 : weight;
    return multiplier >= least - TOLERANCE && multiplier <= most + TOLERANCE;
}

void assert_optimal(const DenseQp *dense, const Qp *qp) {
    const double *x = qp_point(qp);
    double y[MOST_ROWS];
    double z[MOST_VARIABLES];
    qp_multipliers(qp, y);
    smooth_gradient(dense, x, z);
    int faults = 0;
    for (int i = 0; i < dense->m; i++) {
        const double activity = vector_dot(dense->a[i], x, dense->n);
        faults += !is_subgradient(y[i], activity, dense->row_lower[i], dense->row_upper[i], dense->weight[i]);
        vector_add(z, -y[i], dense->a[i], dense->n);
    }
    for (int j = 0; j < dense->n; j++)
        faults += !is_subgradient(z[j], x[j], dense->lower[j], dense->upper[j], INFINITY);
    if (faults > 0) cr_assert_fail("%d optimality conditions fail with n = %d, m = %d", faults, dense->n, dense->m);
}

void assert_ray(const DenseQp *dense, const Qp *qp) {
    double y[MOST_ROWS];
    double combined[MOST_VARIABLES] = {0};
    qp_ray(qp, y);
    double shortfall = 0;
    for (int i = 0; i < dense->m; i++) {
        if (fabs(y[i]) < 1e-9) continue;
        shortfall += y[i] * (y[i] > 0 ? dense->row_lower[i] : dense->row_upper[i]);
        vector_add(combined, y[i], dense->a[i], dense->n);
    }
    for (int j = 0; j < dense->n; j++) {
        if (fabs(combined[j]) > 1e-9) shortfall -= combined[j] * (combined[j] > 0 ? dense->upper[j] : dense->lower[j]);
    }
    if (!(shortfall > 0)) cr_assert_fail("the ray falls short by %g", shortfall);
}
