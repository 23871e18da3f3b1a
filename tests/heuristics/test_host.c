#include "tests/heuristics/test_host.h"

#include "base/numeric.h"

#include <criterion/criterion.h>

static Best best_of(void *data) {
    const TestHost *test = data;
    return (Best){test->value, test->value - 1e-6, test->value < INFINITY ? test->x : NULL};
}

void test_host_set_best(TestHost *test, const double *x) {
    const Model *model = test->model;
    for (int j = 0; j < model->variables; j++) {
        cr_assert(x[j] >= model->lower[j] && x[j] <= model->upper[j]);
        cr_assert(!model->integer[j] || fabs(x[j] - rint(x[j])) <= 1e-9);
    }
    cr_assert(problem_evaluate(&test->check, x));
    cr_assert_leq(problem_violation(&test->check).largest, 1e-6);
    if (test->check.objective >= test->value) return;
    test->value = test->check.objective;
    vector_copy(test->x, x, model->variables);
}

static pollard_code offer(void *data, const double *x, const double *y, const char *source, double *value) {
    (void)y, (void)source;
    TestHost *test = data;
    test_host_set_best(test, x);
    *value = test->check.objective;
    return POLLARD_OK;
}

static bool move_to_root(void *data) {
    (void)data;
    return true;
}

static double expected_gain(void *data, int variable, double shift) {
    (void)data, (void)variable;
    return fabs(shift);
}

void test_host_relax(TestHost *test) {
    const NodeRequest request = {.cutoff = INFINITY, .limits = &test->limits};
    cr_assert_eq(solver_solve(test->host.solver, &request), POLLARD_OK);
    vector_copy(test->relaxed, solver_result(test->host.solver)->x, test->model->variables);
}

void test_host_open(TestHost *test, pollard_model *model) {
    cr_assert_leq(model->variables, TEST_HOST_VARIABLES);
    *test = (TestHost){.model = model, .options = options_or_defaults(NULL), .value = INFINITY};
    test->limits = limits_start(&test->options);
    test->host = (Host){.model = model,
                        .options = &test->options,
                        .convex = model->convex,
                        .limits = &test->limits,
                        .data = test,
                        .best = best_of,
                        .offer = offer,
                        .move_to_root = move_to_root,
                        .expected_gain = expected_gain};
    cr_assert_eq(problem_create(&test->check, model), POLLARD_OK);
    cr_assert_eq(pollard_solver_create(model, &test->options, &test->host.solver), POLLARD_OK);
    cr_assert_eq(propagator_create(model, 1e-6, true, &test->host.propagator), POLLARD_OK);
    cr_assert(propagator_run(test->host.propagator));
    test_host_relax(test);
}

void test_host_close(TestHost *test) {
    propagator_free(test->host.propagator);
    pollard_solver_free(test->host.solver);
    problem_destroy(&test->check);
    pollard_model_free(test->model);
}
