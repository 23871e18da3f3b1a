#include "nlp/hessian.h"

#include "base/numeric.h"
#include "base/random.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { MOST_VARIABLES = 150 };

typedef struct {
    pollard_model *model;
    Problem problem;
    Hessian exact, approximate;
    double x[MOST_VARIABLES], move[MOST_VARIABLES];
    Random random;
} Fixture;

static pollard_expression times(pollard_builder *builder, pollard_expression a, pollard_expression b) {
    return apply_to_pair(builder, POLLARD_MULTIPLY, a, b);
}

/* Minimise the sum of (1 + j / n) x_j^2 with a row that sums x_j^2 + x_j x_(j-1) / 2. Variable 0 is linear. */
static void set_up(Fixture *fixture, int variables) {
    *fixture = (Fixture){.random = {1}};
    pollard_builder *builder = new_builder();
    for (int j = 0; j < variables; j++) pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 1);
    pollard_builder_add_linear(builder, row, 1, (int[]){0}, (double[]){1});
    for (int j = 1; j < variables; j++) {
        const pollard_expression x = pollard_builder_variable(builder, j);
        const pollard_expression weight = pollard_builder_constant(builder, 1 + (double)j / variables);
        const pollard_expression neighbour =
            times(builder, pollard_builder_constant(builder, 0.5), pollard_builder_variable(builder, j - (j > 1)));
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, times(builder, weight, times(builder, x, x)));
        pollard_builder_add_expression(builder, row, times(builder, x, x));
        pollard_builder_add_expression(builder, row, times(builder, x, neighbour));
    }
    fixture->model = finish_model(builder);
    cr_assert_eq(problem_create(&fixture->problem, fixture->model), POLLARD_OK);
    Options options = options_or_defaults(NULL);
    cr_assert_eq(hessian_create(&fixture->exact, &fixture->problem, &options), POLLARD_OK);
    options.hessian = HESSIAN_BFGS;
    cr_assert_eq(hessian_create(&fixture->approximate, &fixture->problem, &options), POLLARD_OK);
}

static void tear_down(Fixture *fixture) {
    hessian_destroy(&fixture->exact);
    hessian_destroy(&fixture->approximate);
    problem_destroy(&fixture->problem);
    pollard_model_free(fixture->model);
}

static void move_randomly(Fixture *fixture) {
    for (int j = 0; j < fixture->problem.variables; j++) {
        fixture->x[j] += fixture->move[j] = random_between(&fixture->random, -1, 1);
    }
    cr_assert(problem_evaluate(&fixture->problem, fixture->x) && problem_differentiate(&fixture->problem));
}

static void check_secant_equation(Fixture *fixture, double objective_weight, double y) {
    double expected[MOST_VARIABLES];
    double found[MOST_VARIABLES];
    cr_assert(hessian_update(&fixture->exact, &fixture->problem, objective_weight, &y));
    cr_assert(hessian_update(&fixture->approximate, &fixture->problem, objective_weight, &y));
    hessian_multiply(&fixture->exact, fixture->move, expected);
    hessian_multiply(&fixture->approximate, fixture->move, found);
    for (int j = 0; j < fixture->problem.variables; j++) cr_assert_float_eq(found[j], expected[j], 1e-9);
}

Test(hessian, bfgs_matches_the_last_move_under_each_weighting_in_both_forms) {
    for (int variables = 6; variables <= MOST_VARIABLES; variables *= 25) {
        Fixture fixture;
        set_up(&fixture, variables);
        move_randomly(&fixture);
        cr_assert(hessian_update(&fixture.approximate, &fixture.problem, 1, (double[]){0}));
        for (int move = 0; move < 40; move++) {
            move_randomly(&fixture);
            check_secant_equation(&fixture, 1, -3);
            check_secant_equation(&fixture, 0, -0.5);
        }
        cr_assert_eq(fixture.approximate.rank > 0, variables == MOST_VARIABLES);
        tear_down(&fixture);
    }
}

Test(hessian, bfgs_stays_positive_on_a_concave_function_and_forgets_when_reset) {
    Fixture fixture;
    set_up(&fixture, 6);
    double product[6];
    for (int move = 0; move < 10; move++) {
        move_randomly(&fixture);
        cr_assert(hessian_update(&fixture.approximate, &fixture.problem, 0, (double[]){1}));
        hessian_multiply(&fixture.approximate, fixture.move, product);
        cr_assert_gt(vector_dot(fixture.move, product, 6), 0);
    }
    hessian_reset(&fixture.approximate);
    cr_assert(hessian_update(&fixture.approximate, &fixture.problem, 1, (double[]){0}));
    hessian_multiply(&fixture.approximate, fixture.move, product);
    const double multiple = product[1] / fixture.move[1];
    cr_assert_geq(multiple, 1);
    for (int j = 0; j < 6; j++) cr_assert_float_eq(product[j], j == 0 ? 0 : multiple * fixture.move[j], 1e-12);
    tear_down(&fixture);
}
