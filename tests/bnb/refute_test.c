#include "bnb/refute.h"

#include "bnb/shared_sums.h"
#include "tests/model/formula.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <stdio.h>

/* Frees the model. */
static bool is_refuted(Model *model, double *work) {
    const Options options = options_or_defaults(NULL);
    Limits limits = {.deadline = INFINITY};
    bool proved = false;
    cr_assert_eq(refute_model(model, &options, &limits, work, &proved), POLLARD_OK, "%s", pollard_last_error());
    pollard_model_free(model);
    return proved;
}

Test(refute, proves_at_once_what_hangs_on_a_shared_sum) {
    double work = REFUTATION_WORK;
    cr_assert(is_refuted(read_test_model("papers", "robot_infeasible"), &work));
    cr_assert_lt(work, 1e4);
}

static int count_names(const char *first, const char *second) {
    const Interval range = {-2, 2};
    Builder *builder = formula_builder((Interval[]){range, range, range, range});
    formula_add_row(builder, first, 0, 1);
    formula_add_row(builder, second, 0, 1);
    Model *model = finish_model(builder);
    Model *named = NULL;
    cr_assert_eq(name_shared_sums(model, NULL, &named), POLLARD_OK);
    const int names = named ? named->variables - model->variables : 0;
    pollard_model_free(named);
    pollard_model_free(model);
    return names;
}

Test(refute, names_a_sum_only_if_a_row_has_an_exact_multiple_of_all_its_terms) {
    cr_expect_eq(count_names("exp(x + 3 * sin(y) + 1)", "z - 2 * x - 6 * sin(y)"), 1);
    cr_expect_eq(count_names("exp(x + y) + sin(z - w)", "x + y + z - w"), 2);
    cr_expect_eq(count_names("exp(x + 3 * sin(y))", "x + 3.0000000001 * sin(y)"), 0);
    cr_expect_eq(count_names("exp(x + y + z)", "x + y"), 0);
}

/* Each row is an equation that holds at a planted point, and the rows share a random sum. */
Test(refute, never_refutes_a_model_with_shared_sums_that_has_a_point) {
    Random random = {1};
    int named_models = 0;
    for (int trial = 0; trial < 300; trial++) {
        char terms[2][FORMULA_SIZE];
        for (int k = 0; k < 2; k++) formula_draw(&random, 1, false, terms[k]);
        double x[FORMULA_VARIABLES];
        Interval box[FORMULA_VARIABLES];
        for (int j = 0; j < FORMULA_VARIABLES; j++) {
            x[j] = random_between(&random, -1, 2);
            box[j] = (Interval){x[j] - random_below(&random, 2), x[j] + random_below(&random, 2)};
        }
        Builder *builder = formula_builder(box);
        char rows[2][5 * FORMULA_SIZE];
        (void)snprintf(rows[0], sizeof rows[0], "w - 2 * (%s + %s)", terms[0], terms[1]);
        (void)snprintf(rows[1], sizeof rows[1], "%s + %s - sin(1 + %s + %s)", terms[0], terms[1], terms[0], terms[1]);
        for (int i = 0; i < 2; i++) {
            const double value = formula_value(rows[i], x);
            if (fabs(value) < 1e3) formula_add_row(builder, rows[i], value, value);
        }
        Model *model = finish_model(builder);
        Model *named = NULL;
        cr_assert_eq(name_shared_sums(model, NULL, &named), POLLARD_OK);
        named_models += named != NULL;
        pollard_model_free(named);
        cr_assert_not(is_refuted(model, &(double){1e4}), "%s + %s", terms[0], terms[1]);
    }
    cr_assert_gt(named_models, 100);
}

Test(refute, reports_each_failed_allocation_and_leaks_nothing) {
    const Options options = options_or_defaults(NULL);
    Model *model = read_test_model("papers", "robot_infeasible");
    bool failed = true;
    for (long successes = 0; failed; successes++) {
        Limits limits = {.deadline = INFINITY};
        bool proved = false;
        const long live = allocations_live();
        allocations_fail_after(successes);
        const pollard_code code = refute_model(model, &options, &limits, &(double){REFUTATION_WORK}, &proved);
        failed = allocations_failed();
        allocations_fail_after(-1);
        cr_assert(code == POLLARD_OK ? proved : failed && code == POLLARD_ERROR_MEMORY, "allocation %ld", successes);
        cr_assert_eq(allocations_live(), live, "allocation %ld", successes);
    }
    pollard_model_free(model);
}
