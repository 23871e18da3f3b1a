#include "nlp/lp/steering_lp.h"

#include "base/numeric.h"
#include "base/random.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { VARIABLES = 5, ROWS = 8 };

/* Rows of every kind of bound and of very different sizes; every other one has a square. */
static Model *random_model(Random *random) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++) pollard_builder_add_variable(builder, NULL, -2, 2, false);
    for (int i = 0; i < ROWS; i++) {
        const double size = pow(10, random_below(random, 7) - 2);
        const double middle = size * random_between(random, -2, 2);
        const int kind = random_below(random, 4);
        pollard_builder_add_row(builder, NULL, kind == 0 ? -INFINITY : middle,
                                kind == 1 ? INFINITY : middle + (kind == 2 ? 0 : size));
        for (int j = 0; j < VARIABLES; j++) {
            const double coefficient = size * random_between(random, -1, 1);
            if (random_below(random, 2)) pollard_builder_add_linear(builder, i, 1, &j, &coefficient);
        }
        const pollard_expression x = pollard_builder_variable(builder, random_below(random, VARIABLES));
        const pollard_expression factors[] = {pollard_builder_constant(builder, size), x, x};
        if (i % 2)
            pollard_builder_add_expression(builder, i, pollard_builder_apply(builder, POLLARD_MULTIPLY, 3, factors));
    }
    return finish_model(builder);
}

/* The lower bound on the violation that y proves, by weak duality. */
static double dual_value(const Problem *problem, SteeringInput input, const double *y) {
    double value = 0;
    double z[VARIABLES] = {0};
    for (int i = 0; i < problem->rows; i++) {
        cr_assert_leq(fabs(y[i]), input.weight[i]);
        if (y[i] != 0)
            value += y[i] * ((y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i]) - problem->activity[i]);
        sparse_add(z, -y[i], sparse_row(&problem->jacobian, i));
    }
    for (int j = 0; j < VARIABLES; j++) value += z[j] * ((z[j] > 0 ? input.lower[j] : input.upper[j]) - problem->x[j]);
    return value;
}

/* Solves at a random point in a random box. Returns whether some violation must remain. */
static bool check_random_solve(Random *random, SteeringLp **lp, Problem *problem) {
    double x[VARIABLES];
    double lower[VARIABLES];
    double upper[VARIABLES];
    double weight[ROWS + 1];
    for (int j = 0; j < VARIABLES; j++) {
        x[j] = random_between(random, -2, 2);
        lower[j] = x[j] - random_below(random, 3);
        upper[j] = x[j] + random_below(random, 3);
    }
    cr_assert(problem_evaluate(problem, x) && problem_differentiate(problem));
    for (int i = 0; i < problem->rows; i++) {
        const bool holds = distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]) == 0;
        weight[i] = holds && random_below(random, 2) ? INFINITY : random_between(random, 0.1, 1);
    }
    const SteeringInput input = {lower, upper, weight};
    Limits limits = {.deadline = INFINITY};
    SteeringResult result;
    cr_assert_eq(steering_lp_solve(lp, problem, input, &limits, &result), POLLARD_OK);
    cr_assert(result.solved);
    cr_assert_float_eq(result.violation, dual_value(problem, input, result.y), 1e-6 * (1 + result.violation));
    return result.violation > 1e-6;
}

Test(steering_lp, has_no_duality_gap_as_points_weights_and_rows_change) {
    Random random = {5};
    int violated = 0;
    for (int trial = 0; trial < 40; trial++) {
        Model *model = random_model(&random);
        Problem problem;
        cr_assert_eq(problem_create(&problem, model), POLLARD_OK);
        SteeringLp *lp = NULL;
        for (int step = 0; step < 10; step++) {
            const SparseRow cut = {2, (const int[]){0, 3}, (const double[]){1, -1}};
            if (step == 5) cr_assert_eq(problem_add_row(&problem, cut, 1, INFINITY), POLLARD_OK);
            violated += check_random_solve(&random, &lp, &problem);
        }
        steering_lp_free(lp);
        problem_destroy(&problem);
        pollard_model_free(model);
    }
    cr_assert_gt(violated, 100);
}

Test(steering_lp, allocates_nothing_once_warm) {
    Random random = {6};
    Model *model = random_model(&random);
    Problem problem;
    cr_assert_eq(problem_create(&problem, model), POLLARD_OK);
    SteeringLp *lp = NULL;
    for (int step = 0; step < 10; step++) check_random_solve(&random, &lp, &problem);
    const long before = allocations_made();
    for (int step = 0; step < 10; step++) check_random_solve(&random, &lp, &problem);
    cr_assert_eq(allocations_made(), before);
    steering_lp_free(lp);
    problem_destroy(&problem);
    pollard_model_free(model);
}
