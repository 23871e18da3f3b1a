/* Each reduction on a model small enough to work out by hand. */
#include "bnb/presolve/presolve.h"
#include "model/builder.h"
#include "nlp/solver.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <math.h>

static Builder *builder;
static Graph *graph;
static Model *model;
static Presolve *presolve;

static void set_up(void) {
    builder = new_builder();
    graph = builder_graph(builder);
}

static void tear_down(void) {
    presolve_free(presolve);
    pollard_model_free(model);
    pollard_builder_free(builder);
}

TestSuite(reductions, .init = set_up, .fini = tear_down);

static int real(double lower, double upper) {
    return pollard_builder_add_variable(builder, NULL, lower, upper, false);
}

static int integer(double lower, double upper) {
    return pollard_builder_add_variable(builder, NULL, lower, upper, true);
}

static int binary(void) {
    return integer(0, 1);
}

/* Adds coefficients on the variables 0, 1, 2, ... */
static int add_dense(int row, int count, const double *coefficients) {
    for (int j = 0; j < count; j++) pollard_builder_add_linear(builder, row, 1, &j, &coefficients[j]);
    return row;
}

#define DENSE(row, ...) add_dense((row), sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})
#define ROW(lower, upper, ...) DENSE(pollard_builder_add_row(builder, NULL, (lower), (upper)), __VA_ARGS__)
#define COSTS(...) DENSE(POLLARD_OBJECTIVE, __VA_ARGS__)

static int shifted(int variable, double centre) {
    return graph_affine(graph, 1, graph_variable(graph, variable), -centre);
}

static const Model *presolved(void) {
    cr_assert_eq(pollard_builder_finish(builder, &model), POLLARD_OK, "%s", pollard_last_error());
    const Options options = options_or_defaults(NULL);
    Limits limits = limits_start(&options);
    cr_assert_eq(presolve_create(model, &options, &limits, &presolve), POLLARD_OK);
    return presolve_model(presolve);
}

/* Solves the reduced model's continuous relaxation. */
static double relaxed_optimum(const Model *reduced, double *user_x) {
    Solver *solver = NULL;
    cr_assert_eq(pollard_solver_create(reduced, NULL, &solver), POLLARD_OK);
    cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, NULL), POLLARD_OK);
    cr_assert_eq(pollard_solver_verdict(solver), POLLARD_OPTIMAL);
    const double objective = pollard_solver_objective(solver);
    if (user_x) presolve_restore_point(presolve, pollard_solver_point(solver), user_x);
    pollard_solver_free(solver);
    return objective;
}

/* Criterion's macro would evaluate its argument twice. */
static void assert_relaxed_optimum(double expected, double tolerance) {
    const double optimum = relaxed_optimum(presolved(), NULL);
    cr_assert_float_eq(optimum, expected, tolerance);
}

Test(reductions, leave_a_plain_nlp_as_it_is) {
    add_square(builder, POLLARD_OBJECTIVE, real(0, 10), 3, 1);
    real(0, 10);
    ROW(1, 1, 1, 2);
    const Model *reduced = presolved();
    cr_assert_eq(reduced, model);
}

Test(reductions, keep_the_start_and_the_loose_bounds_of_an_nlp) {
    add_square(builder, POLLARD_OBJECTIVE, real(0, 10), 3, 1);
    add_square(builder, POLLARD_OBJECTIVE, real(0, 10), 3, 1);
    real(2, 2);
    ROW(-INFINITY, 5, 1, 1, 1);
    pollard_builder_set_start(builder, 1, 7);
    const Model *reduced = presolved();
    cr_assert_eq(reduced->variables, 2);
    cr_assert(reduced->upper[0] == 10 && reduced->start[1] == 7 && reduced->row_upper[0] == 3);
}

Test(reductions, keep_a_redundant_row_that_guards_a_domain) {
    real(-1, 1);
    COSTS(1);
    pollard_builder_add_expression(builder, ROW(-1, INFINITY, 0), graph_power(graph, shifted(0, 0), 0.5));
    cr_assert_eq(presolved()->nonlinear_row_count, 1);
}

Test(reductions, move_the_row_that_defines_the_objective_into_it) {
    real(-INFINITY, INFINITY);
    COSTS(3);
    add_square(builder, ROW(-2, -2, -2), real(0, 1), 3, 1); /* 2t = (x - 3)^2 + 2 */
    const Model *reduced = presolved();
    cr_assert(reduced->variables == 1 && reduced->rows == 0 && reduced->objective_curvature == CURVATURE_CONVEX);
    double x[2];
    cr_assert_float_eq(relaxed_optimum(reduced, x), 9, 1e-9);
    cr_assert_float_eq(x[0], 3, 1e-9);
}

Test(reductions, move_integer_bounds_off_poles) {
    const int terms[] = {
        graph_unary(graph, OP_LOG, shifted(integer(-5, 5), -1)),
        graph_unary(graph, OP_LOG, graph_affine(graph, -2, shifted(integer(0, 5), 0), 6)),
        graph_power(graph, shifted(integer(0, 5), 0), -1),
        graph_binary(graph, OP_DIVIDE, shifted(0, 0), shifted(integer(-5, 2), 2)),
        graph_power(graph, shifted(integer(-5, 5), 0), -2),
        graph_unary(graph, OP_LOG, shifted(integer(0, 5), -0.25)),
    };
    const double lower[] = {0, 0, 1, -5, -5, 0};
    const double upper[] = {5, 2, 5, 1, 5, 5};
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_sum(graph, 0, 6, terms, NULL));
    const Model *reduced = presolved();
    for (int j = 0; j < 6; j++) cr_assert(reduced->lower[j] == lower[j] && reduced->upper[j] == upper[j], "%d", j);
}

Test(reductions, leave_a_pole_that_a_condition_guards) {
    const int k = shifted(integer(0, 5), 0);
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_if(graph, k, graph_power(graph, k, -1), k));
    cr_assert_eq(presolved()->lower[0], 0);
}

Test(reductions, prove_that_even_numbers_cannot_add_up_to_an_odd_one) {
    for (int j = 0; j < 3; j++) integer(-INFINITY, INFINITY);
    ROW(7, 7, 2, 4, -6);
    cr_assert_null(presolved());
}

Test(reductions, forgive_a_miss_within_the_tolerance) {
    real(0, 1);
    binary();
    ROW(2 + 5e-7, INFINITY, 1, 1);
    const Model *reduced = presolved();
    cr_assert(reduced && reduced->variables == 0);
}

Test(reductions, let_no_rounding_error_fix_a_binary) {
    real(0, 1);
    binary();
    binary();
    ROW(-INFINITY, 0, 1, 1e-13);
    ROW(0, 0, 0, 0, -1e-13);
    COSTS(0, -1, -1);
    assert_relaxed_optimum(-2, 1e-9);
}

Test(reductions, keep_a_binary_whose_equation_probing_has_solved) {
    real(0, 50);
    binary();
    ROW(-10.418000000000001, -10.418000000000001, -3.6, 0.382);
    COSTS(-1);
    assert_relaxed_optimum(-3, 1e-9);
}

Test(reductions, shrink_a_huge_big_m_without_losing_the_bound) {
    real(0, 0.3);
    binary();
    ROW(-INFINITY, 0, 1, -1e13);
    add_square(builder, ROW(-INFINITY, 1, 0), 0, 0, 1);
    COSTS(-10, 1);
    assert_relaxed_optimum(-2, 1e-9);
}

Test(reductions, remove_a_big_m_from_a_nonlinear_row) {
    real(0, INFINITY);
    real(0, INFINITY);
    binary();
    ROW(-INFINITY, 0, 1, 0, -10);
    ROW(-INFINITY, 0, 0, 1, -3);
    const int log_term = graph_affine(graph, -1, graph_unary(graph, OP_LOG, shifted(0, -1)), 0);
    pollard_builder_add_expression(builder, ROW(-INFINITY, 1, 0, 1, 1), log_term); /* y <= log(1 + x) + 1 - z */
    COSTS(1, -5, 1);
    const Model *reduced = presolved();
    const int row = reduced->nonlinear_rows[0];
    cr_assert_eq(sparse_row(&reduced->linear, row).count, 2);
    cr_assert_eq(reduced->row_upper[row], 0);
    cr_assert(reduced->convex);
}

Test(reductions, turn_the_big_m_rows_of_a_choice_into_one_equation) {
    add_square(builder, POLLARD_OBJECTIVE, real(-INFINITY, INFINITY), 0, 1);
    for (int k = 0; k < 3; k++) binary();
    ROW(1, 1, 0, 1, 1, 1);
    for (int k = 0; k < 3; k++) {
        const double value = 1 + k * k;
        ROW(-INFINITY, value + 50, 1, 50 * (k == 0), 50 * (k == 1), 50 * (k == 2));
        ROW(value - 50, INFINITY, 1, -50 * (k == 0), -50 * (k == 1), -50 * (k == 2));
    }
    COSTS(0, 9, 5, 1);
    const Model *reduced = presolved();
    cr_assert_eq(reduced->rows, 2);
    cr_assert(reduced->row_lower[0] == reduced->row_upper[0] && reduced->row_lower[1] == reduced->row_upper[1]);
}

Test(reductions, find_the_least_distance_that_a_disjunction_forces) {
    real(0, 20);
    real(0, 20);
    real(0, INFINITY);
    binary();
    ROW(0, INFINITY, -1, 1, 1);
    ROW(0, INFINITY, 1, -1, 1);
    ROW(-INFINITY, 20, 1, -1, 0, 26);  /* x + 6 <= y if z = 1 */
    ROW(-INFINITY, -6, -1, 1, 0, -26); /* y + 6 <= x if z = 0 */
    COSTS(0, 0, 1);
    assert_relaxed_optimum(6, 1e-9);
}

/* Two loads are each at most sqrt(u), and each needs its binary. They earn 2 apiece, and u costs 1. */
static const Model *presolved_loads(double most_binaries) {
    real(0, 9);
    for (int k = 0; k < 2; k++) real(0, INFINITY);
    for (int k = 0; k < 3; k++) binary();
    ROW(-INFINITY, most_binaries, 0, 0, 0, 1, 1, 1);
    for (int k = 0; k < 2; k++) {
        ROW(-INFINITY, 0, 0, k == 0, k == 1, -3 * (k == 0), -3 * (k == 1));
        const int row = ROW(0, INFINITY, 0, -(k == 0), -(k == 1));
        pollard_builder_add_expression(builder, row, graph_power(graph, shifted(0, 0), 0.5));
    }
    COSTS(1, -2, -2, 0, 0, -0.01);
    return presolved();
}

Test(reductions, merge_rows_whose_terms_exclude_each_other) {
    const Model *reduced = presolved_loads(1);
    cr_assert_eq(reduced->nonlinear_row_count, 1);
    const double optimum = relaxed_optimum(reduced, NULL);
    cr_assert_float_eq(optimum, -1, 0.01);
}

Test(reductions, keep_rows_whose_terms_may_both_be_positive) {
    const Model *reduced = presolved_loads(2);
    cr_assert_eq(reduced->nonlinear_row_count, 2);
    cr_assert_leq(relaxed_optimum(reduced, NULL), -4 + 1e-6);
}

Test(reductions, carry_sets_and_priorities_over) {
    real(5, 5);
    for (int k = 0; k < 3; k++) real(0, 1);
    add_square(builder, POLLARD_OBJECTIVE, binary(), 0.5, 1);
    builder_add_sos(builder, 2, 3, (int[]){3, 1, 2}, (double[]){1, 2, 3});
    builder_set_priority(builder, 4, 9);
    COSTS(1, -1, -1, -1);
    const Model *reduced = presolved();
    cr_assert(reduced->variables == 4 && reduced->sos.rows == 1 && reduced->sos_type[0] == 2);
    cr_assert_eq(presolve_user_variable(presolve, reduced->sos.index[0]), 3);
    cr_assert(reduced->lower[0] == 0 && reduced->priority[3] == 9);
}

Test(reductions, lift_kinks_that_are_in_convex_position) {
    real(-5, 5);
    real(-5, 5);
    const int distance = graph_unary(graph, OP_ABS, shifted(0, 3));
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_binary(graph, OP_MAX, distance, shifted(1, 0)));
    const int least = graph_binary(graph, OP_MIN, graph_affine(graph, -1, shifted(0, 2), 0), shifted(1, 0));
    pollard_builder_add_expression(builder, ROW(1, INFINITY, 0), least); /* x <= 1 and y >= 1 */
    const Model *reduced = presolved();
    cr_assert(reduced->nonlinear_variable_count == 0);
    double x[2];
    cr_assert_float_eq(relaxed_optimum(reduced, x), 2, 1e-9);
    cr_assert_float_eq(x[0], 1, 1e-9);
}

Test(reductions, lift_a_kink_in_the_equation_that_defines_the_objective) {
    const int x = real(-5, 5);
    real(-INFINITY, INFINITY);
    COSTS(0, 1);
    const int row = ROW(0, 0, 0, -1);
    add_square(builder, row, x, 1.25, 1);
    pollard_builder_add_expression(builder, row, graph_unary(graph, OP_ABS, shifted(x, 1)));
    const Model *reduced = presolved();
    for (int node = 0; node < reduced->graph.nodes; node++) cr_assert_neq(reduced->graph.node[node].operation, OP_ABS);
    double point[2];
    cr_assert_float_eq(relaxed_optimum(reduced, point), 0.0625, 1e-6);
    cr_assert_float_eq(point[0], 1, 1e-6);
    cr_assert_float_eq(point[1], 0.0625, 1e-6);
}

Test(reductions, restore_an_equation_whose_lifted_kink_has_slack) {
    add_square(builder, POLLARD_OBJECTIVE, real(-5, 5), 2.5, 1);
    real(-INFINITY, 2);
    pollard_builder_add_expression(builder, ROW(0, 0, 0, -1), graph_unary(graph, OP_ABS, shifted(0, 3)));
    const Model *reduced = presolved();
    cr_assert_eq(reduced->variables, 3);
    double point[2];
    presolve_restore_point(presolve, (double[]){2.5, 2, 2}, point);
    cr_assert(point[0] == 2.5 && point[1] == 0.5);
}

Test(reductions, lift_a_kink_once_the_passes_have_made_the_model_convex) {
    real(-5, 5);
    real(2, 2);
    const int distance = graph_unary(graph, OP_ABS, shifted(0, 3));
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                   graph_binary(graph, OP_PRODUCT, distance, shifted(1, 0)));
    cr_assert_eq(presolved()->nonlinear_variable_count, 0);
}

Test(reductions, remove_free_distances_with_their_rows) {
    add_square(builder, POLLARD_OBJECTIVE, real(-9, 9), 4.5, 1);
    add_square(builder, POLLARD_OBJECTIVE, real(-9, 9), 1, 1);
    real(0, INFINITY);
    integer(-INFINITY, 7);
    ROW(0, INFINITY, -1, 1, 1);
    ROW(-INFINITY, 0, -1, 1, -1);
    ROW(-INFINITY, 0, 0, 0, 1, 2);
    ROW(0, INFINITY, 0, -1, 0, -1);
    const Model *reduced = presolved();
    cr_assert(reduced->variables == 2 && reduced->rows == 0);
    double point[4];
    presolve_restore_point(presolve, (double[]){4.5, 1}, point);
    cr_assert(point[2] == 3.5 && point[3] == -2);
    presolve_restore_point(presolve, (double[]){-1, 5}, point);
    cr_assert(point[2] == 6 && point[3] == -5);
}

Test(reductions, keep_a_tiny_row_that_is_parallel_but_for_its_binary) {
    add_square(builder, POLLARD_OBJECTIVE, real(0, 9), 5, 1);
    add_square(builder, POLLARD_OBJECTIVE, real(0, 9), 5, 1);
    binary();
    ROW(1, INFINITY, 1, 1);
    ROW(5e-10, 6e-10, 1e-10, 1e-10, 5e-10); /* x + y + 5 z lies in [5, 6] */
    COSTS(0, 0, 1);
    assert_relaxed_optimum(8, 1e-6);
}

Test(reductions, start_a_lifted_variable_at_its_kinks_value) {
    pollard_builder_set_start(builder, real(-5, 5), -4);
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_unary(graph, OP_ABS, shifted(0, 3)));
    const Model *reduced = presolved();
    cr_assert(presolve_user_variable(presolve, 1) == -1 && reduced->start[1] == 7);
    double x[2];
    presolve_reduce_point(presolve, (double[]){5}, x);
    cr_assert(x[0] == 5 && x[1] == 2);
}

Test(reductions, leave_a_kink_that_a_row_also_wants_large) {
    const int distance = graph_unary(graph, OP_ABS, shifted(real(-5, 5), 3));
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, distance);
    pollard_builder_add_expression(builder, ROW(1, INFINITY, 0), distance);
    cr_assert_eq(presolved()->variables, 1);
}

Test(reductions, reach_the_perspective_bound_of_switched_squares) {
    /* Minimise the sum of x_k^2 + z_k / 16 with x_k <= z_k and the x_k adding up to 1. The plain relaxation gives 1/6 +
     * 1/16. In the perspective one x_k = z_k / 4, which gives 1/2, the integer optimum. */
    enum { SITES = 6 };
    const int demand = pollard_builder_add_row(builder, NULL, 1, 1);
    for (int k = 0; k < SITES; k++) {
        const int pair[] = {real(0, INFINITY), binary()};
        add_square(builder, POLLARD_OBJECTIVE, pair[0], 0, 1);
        pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 2, pair, (double[]){0, 1.0 / 16});
        pollard_builder_add_linear(builder, demand, 1, pair, (double[]){1});
        pollard_builder_add_linear(builder, ROW(-INFINITY, 0, 0), 2, pair, (double[]){1, -1});
    }
    assert_relaxed_optimum(0.5, 1e-3);
}

/* Adds  above >= factor * base^exponent + offset. */
static void add_hyperbola(int above, double factor, int base, double exponent, double offset) {
    const int row = ROW(offset, INFINITY, 0);
    pollard_builder_add_linear(builder, row, 1, &above, (double[]){1});
    const int power = graph_power(graph, graph_variable(graph, base), exponent);
    pollard_builder_add_expression(builder, row, graph_affine(graph, -factor, power, 0));
}

Test(reductions, keep_the_tighter_of_two_inverse_rows) {
    /* x >= f / sqrt(y) is y >= f^2 / x^2, and the least x + y with y >= c / x^2 is 1.5 (2 c)^(1/3). */
    double optimum = 0;
    for (int factor = 3; factor <= 5; factor++) {
        const int pair[] = {real(0.1, 50), real(0.1, 50)};
        add_hyperbola(pair[1], 16, pair[0], -2, 0);
        add_hyperbola(pair[0], factor, pair[1], -0.5, 0);
        pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 2, pair, (double[]){1, 1});
        optimum += 1.5 * cbrt(2 * fmax(16, factor * factor));
    }
    binary();
    assert_relaxed_optimum(optimum, 1e-6);
    cr_assert_eq(presolve_model(presolve)->nonlinear_row_count, 3);
}

Test(reductions, keep_rows_that_only_look_inverse) {
    const int shifted_pair[] = {real(0.1, 50), real(0.1, 50)};
    add_hyperbola(shifted_pair[1], 16, shifted_pair[0], -1, 0);
    add_hyperbola(shifted_pair[0], 12, shifted_pair[1], -1, 1);
    const int unlike_pair[] = {real(0.1, 50), real(0.1, 50)};
    add_hyperbola(unlike_pair[1], 16, unlike_pair[0], -1, 0);
    add_hyperbola(unlike_pair[0], 16, unlike_pair[1], -2, 0);
    COSTS(1, 1, 1, 1);
    binary();
    cr_assert_eq(presolved()->nonlinear_row_count, 4);
}
