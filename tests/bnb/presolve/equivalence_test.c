/* Presolve against enumeration, on random models. */
#include "base/numeric.h"
#include "bnb/presolve/presolve.h"
#include "nlp/problem.h"
#include "tests/bnb/presolve/structured_model.h"
#include "tests/support/allocations.h"

#include <criterion/criterion.h>

enum { MOST_ROWS = 128 };
static const double OBJECTIVE_TOLERANCE = 2e-5;

typedef struct {
    const Model *model;
    Presolve *presolve;
    Problem problem; /* of the user's model */
    int seed;
} Case;

static void check_restored_point(void *data, const double *x, double objective) {
    Case *test = data;
    const Model *model = test->model;
    double user_x[MOST_STRUCTURED_VARIABLES];
    presolve_restore_point(test->presolve, x, user_x);
    for (int j = 0; j < model->variables; j++) {
        cr_assert_leq(distance_outside(user_x[j], model->lower[j], model->upper[j]), 1e-7, "seed %d", test->seed);
        cr_assert(!model->integer[j] || user_x[j] == round(user_x[j]), "seed %d", test->seed);
    }
    for (int j = 0; j < presolve_model(test->presolve)->variables; j++) {
        cr_assert_eq(user_x[presolve_user_variable(test->presolve, j)], x[j], "seed %d", test->seed);
    }
    cr_assert(problem_evaluate(&test->problem, user_x));
    cr_assert_leq(problem_violation(&test->problem).largest, 1e-6, "seed %d", test->seed);
    cr_assert_float_eq(test->problem.objective, objective, 1e-7 * (1 + fabs(objective)), "seed %d", test->seed);
}

/* By how much a multiplier breaks complementarity. */
static double misfit(double multiplier, double value, double lower, double upper) {
    return multiplier == 0 ? 0 : fabs(multiplier) * smaller(1, multiplier > 0 ? value - lower : upper - value);
}

static void check_duals(Case *test, const double *x) {
    const Model *model = test->model;
    Problem *problem = &test->problem;
    double y[MOST_ROWS];
    double z[MOST_STRUCTURED_VARIABLES];
    double user_x[MOST_STRUCTURED_VARIABLES];
    Limits limits = {.deadline = INFINITY};
    bool found = false;
    cr_assert_eq(presolve_restore_duals(test->presolve, x, NULL, &limits, y, z, &found), POLLARD_OK);
    cr_assert(found, "seed %d", test->seed);
    presolve_restore_point(test->presolve, x, user_x);
    cr_assert(problem_evaluate(problem, user_x) && problem_differentiate(problem));
    double error = 0;
    for (int i = 0; i < model->rows; i++) {
        error = larger(error, misfit(y[i], problem->activity[i], model->row_lower[i], model->row_upper[i]));
        sparse_add(problem->gradient, -y[i], sparse_row(&problem->jacobian, i));
    }
    for (int j = 0; j < model->variables; j++) {
        error = larger(error, fabs(problem->gradient[j] - z[j]));
        if (!model->integer[j]) error = larger(error, misfit(z[j], user_x[j], model->lower[j], model->upper[j]));
    }
    cr_assert_leq(error, 1e-4 * (1 + vector_max_norm(y, model->rows)), "seed %d: %g", test->seed, error);
}

static void check_equivalence(Case *test, double optimum) {
    const Model *reduced = presolve_model(test->presolve);
    double x[MOST_STRUCTURED_VARIABLES];
    const double reduced_optimum = reduced ? best_by_enumeration(reduced, x) : INFINITY;
    cr_assert_eq(isinf(reduced_optimum), isinf(optimum), "seed %d", test->seed);
    if (!reduced || isinf(optimum)) return;
    cr_assert(reduced->convex || !test->model->convex, "seed %d", test->seed);
    cr_assert_float_eq(reduced_optimum, optimum, OBJECTIVE_TOLERANCE * (1 + fabs(optimum)), "seed %d: %.9g, not %.9g",
                       test->seed, reduced_optimum, optimum);
    visit_integer_choices(reduced, NULL, check_restored_point, test);
    check_duals(test, x);
}

/* Fixes every other integer at its optimal value. */
static void restart_near_optimum(Case *test, Limits *limits) {
    const Model *reduced = presolve_model(test->presolve);
    double x[MOST_STRUCTURED_VARIABLES];
    double lower[MOST_STRUCTURED_VARIABLES];
    double upper[MOST_STRUCTURED_VARIABLES];
    best_by_enumeration(reduced, x);
    for (int j = 0; j < reduced->variables; j++) {
        const bool fixed = reduced->integer[j] && j % 2 == 0;
        lower[j] = fixed ? x[j] : reduced->lower[j];
        upper[j] = fixed ? x[j] : reduced->upper[j];
    }
    cr_assert_eq(presolve_restart(test->presolve, lower, upper, limits), POLLARD_OK);
}

/* Returns the share of the variables that were left in the feasible models. */
static double check_models(ModelKind kind, int models, bool probing) {
    Options options = options_or_defaults(NULL);
    options.probing = probing;
    Limits limits = limits_start(&options);
    double before = 0;
    double after = 0;
    for (int seed = 0; seed < models; seed++) {
        Model *model = structured_model((uint64_t)seed, kind);
        Case test = {.model = model, .seed = seed};
        cr_assert_eq(problem_create(&test.problem, model), POLLARD_OK);
        cr_assert_eq(presolve_create(model, &options, &limits, &test.presolve), POLLARD_OK);
        double x[MOST_STRUCTURED_VARIABLES];
        const double optimum = best_by_enumeration(model, x);
        check_equivalence(&test, optimum);
        if (isfinite(optimum)) {
            before += model->variables;
            after += presolve_model(test.presolve)->variables;
            restart_near_optimum(&test, &limits);
            check_equivalence(&test, optimum);
        }
        presolve_free(test.presolve);
        problem_destroy(&test.problem);
        pollard_model_free(model);
    }
    return after / before;
}

Test(presolve, keeps_the_optimum_of_random_milps) {
    cr_assert_lt(check_models(KIND_MILP, 200, true), 0.7);
}

Test(presolve, keeps_the_optimum_of_random_milps_without_probing) {
    cr_assert_lt(check_models(KIND_MILP, 60, false), 0.8);
}

Test(presolve, keeps_the_optimum_of_random_separable_miqps) {
    cr_assert_lt(check_models(KIND_SEPARABLE_MIQP, 60, true), 0.9);
}

Test(presolve, keeps_the_optimum_of_random_minlps) {
    cr_assert_lt(check_models(KIND_MINLP, 60, true), 0.9);
}

Test(presolve, keeps_the_optimum_of_random_nlps) {
    cr_assert_lt(check_models(KIND_NLP, 200, true), 1);
}

Test(presolve, reports_each_failed_allocation_and_leaks_nothing) {
    Model *model = structured_model(3, KIND_MINLP);
    const Options options = options_or_defaults(NULL);
    Limits limits = limits_start(&options);
    const long live = allocations_live();
    for (long successes = 0;; successes++) {
        Presolve *presolve = NULL;
        allocations_fail_after(successes);
        const pollard_code code = presolve_create(model, &options, &limits, &presolve);
        const bool failed = allocations_failed();
        allocations_fail_after(-1);
        presolve_free(presolve);
        cr_assert_eq(code, failed ? POLLARD_ERROR_MEMORY : POLLARD_OK, "allocation %ld", successes);
        cr_assert_eq(allocations_live(), live, "allocation %ld", successes);
        if (!failed) break;
    }
    pollard_model_free(model);
}
