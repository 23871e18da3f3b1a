#include "bnb/witness.h"

#include "tests/bnb/random_minlp.h"

#include <criterion/criterion.h>

#include <string.h>

enum { RECTANGLES = 3, FIRST_BINARY = RECTANGLES, VARIABLES = 6 };

static void expect_culprit(Witness *witness, const char *culprit) {
    cr_expect_eq(witness_verdict(witness), culprit ? POLLARD_ERROR_ARGUMENT : POLLARD_OK);
    if (culprit) cr_expect_not_null(strstr(pollard_last_error(), culprit));
    witness->culprit = NULL;
}

Test(witness, names_each_kind_of_step_that_cuts_the_point_off) {
    pollard_model *model = random_layout(0, RECTANGLES, NULL);
    double x[VARIABLES];
    Witness witness = {.model = model, .x = x, .value = enumerated_optimum(model, x)};
    const BoundChange met = {FIRST_BINARY, x[FIRST_BINARY] == 0, x[FIRST_BINARY]};

    witness_check_conflict(&witness, (BoundChange[]){met, opposite(met)}, 2);
    witness_check_cut(&witness, (SparseRow){1, (int[]){0}, (double[]){1}}, x[0]);
    witness_check_bound(&witness, witness.value, "a bound");
    expect_culprit(&witness, NULL);
    witness_check_conflict(&witness, &met, 1);
    expect_culprit(&witness, "a conflict");
    witness_check_cut(&witness, (SparseRow){1, (int[]){0}, (double[]){1}}, x[0] - 0.01);
    expect_culprit(&witness, "a cut");
    witness_check_bound(&witness, witness.value + 0.01, "a bound");
    expect_culprit(&witness, "a bound");

    const Options options = options_or_defaults(NULL);
    Paths paths;
    Domain domain;
    cr_assert(paths_create(&paths));
    cr_assert_eq(domain_create(&domain, model, &options, NULL, &paths), POLLARD_OK);
    witness_check_box(&witness, &domain, "a fixing");
    expect_culprit(&witness, NULL);
    cr_assert(domain_tighten(&domain, opposite(met)));
    witness_check_box(&witness, &domain, "a fixing");
    expect_culprit(&witness, "a fixing");
    domain_destroy(&domain);
    paths_destroy(&paths);
    pollard_model_free(model);
}
