/* Random convex quadratics in binaries and one continuous variable. */
#include "bnb/presolve/binary_squares.h"

#include "base/random.h"
#include "nlp/problem.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <math.h>

/* The last binary is coupled to nothing. */
enum { BINARIES = 6, VARIABLES = BINARIES + 1, SEEDS = 20 };

static void add_quadratic(Builder *builder, Random *random, int function, double sign, int squares) {
    Graph *graph = builder_graph(builder);
    for (int square = 0; square < squares; square++) {
        int nodes[BINARIES];
        double weights[BINARIES];
        for (int k = 0; k < BINARIES; k++) {
            nodes[k] = graph_variable(graph, k);
            weights[k] = random_between(random, -2, 2);
        }
        const int sum = graph_sum(graph, random_between(random, -1, 1), BINARIES, nodes, weights);
        pollard_builder_add_expression(builder, function, graph_affine(graph, sign, graph_power(graph, sum, 2), 0));
    }
    add_square(builder, function, BINARIES, 0.3, 2 * sign);
}

static Model *quadratic_model(uint64_t seed, int squares) {
    Random random = {seed};
    Builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++) pollard_builder_add_variable(builder, NULL, 0, 1, j > 0);
    add_quadratic(builder, &random, POLLARD_OBJECTIVE, 1, squares);
    add_quadratic(builder, &random, pollard_builder_add_row(builder, NULL, -30, INFINITY), -1, squares);
    return finish_model(builder);
}

static pollard_code flatten(Stage *stage) {
    return flatten_binary_squares(stage, NULL, &(Limits){.deadline = INFINITY});
}

typedef struct {
    double objective, violation;
} Values;

static Values values_at(const Model *model, const double *x) {
    Problem problem;
    cr_assert_eq(problem_create(&problem, model), POLLARD_OK);
    cr_assert(problem_evaluate(&problem, x));
    const Values values = {problem.objective, model->row_lower[0] - problem.activity[0]};
    problem_destroy(&problem);
    return values;
}

/* Checks every integer point, and returns by how much the functions have risen at the centre. */
static Values check_flattening(uint64_t seed, int squares) {
    Model *model = quadratic_model(seed, squares);
    Stage *stage = stage_create(model);
    cr_assert_eq(flatten(stage), POLLARD_OK);
    cr_assert(stage->reduced && stage->reduced->convex && !stage->reduced->variable_is_nonlinear[BINARIES]);
    double x[VARIABLES] = {0.7};
    for (unsigned bits = 0; bits < 1U << BINARIES; bits++) {
        for (unsigned k = 0; k < BINARIES; k++) x[k + 1] = bits >> k & 1U;
        const Values before = values_at(model, x);
        const Values after = values_at(stage->reduced, x);
        cr_assert_float_eq(after.objective, before.objective, 1e-10);
        cr_assert_float_eq(after.violation, before.violation, 1e-10);
    }
    for (int j = 0; j < VARIABLES; j++) x[j] = 0.5;
    const Values before = values_at(model, x);
    const Values after = values_at(stage->reduced, x);
    stage_free(stage);
    pollard_model_free(model);
    return (Values){after.objective - before.objective, after.violation - before.violation};
}

Test(binary_squares, keep_integer_points_and_convexity_and_rise_in_between) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Values rise = check_flattening(seed, 3 * BINARIES);
        cr_assert(rise.objective > 5 && rise.violation > 5, "seed %d", (int)seed);
    }
}

Test(binary_squares, take_nothing_from_a_singular_form) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Values rise = check_flattening(seed, BINARIES - 1);
        cr_assert_float_eq(rise.objective, 0.5, 1e-10);
        cr_assert_float_eq(rise.violation, 0.5, 1e-10);
    }
}

Test(binary_squares, report_each_failed_allocation_and_leak_nothing) {
    Model *model = quadratic_model(0, 3 * BINARIES);
    const long live = allocations_live();
    pollard_code code = POLLARD_ERROR_MEMORY;
    for (long successes = 0; code != POLLARD_OK; successes++) {
        Stage *stage = stage_create(model);
        allocations_fail_after(successes);
        code = flatten(stage);
        cr_assert_eq(code, allocations_failed() ? POLLARD_ERROR_MEMORY : POLLARD_OK, "allocation %ld", successes);
        allocations_fail_after(-1);
        stage_free(stage);
        cr_assert_eq(allocations_live(), live);
    }
    pollard_model_free(model);
}
