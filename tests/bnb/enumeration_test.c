/* The search against enumeration and against itself. */
#include "tests/bnb/random_minlp.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

#include <math.h>

enum { MODELS = 40, MOST_VARIABLES = 64 };

static const char *const PARTS[] = {
    "",
    "presolve=off",
    "probing=off",
    "propagate=off",
    "early_stop=off",
    "warm_start=off",
    "heuristics=off",
    "strong_branching=off",
    "reduced_cost_fixing=off",
    "integral_objective=off",
    "conflicts=off",
    "restarts=off",
    "cuts=off",
    "cut_delay=0",
    "cut_delay=2 presolve=off",
    "gap=0 absolute_gap=0",
    "presolve=off heuristics=off cuts=off strong_branching=off",
    "presolve=off heuristics=off cuts=off propagate=off",
};

static void expect_optimum(const pollard_model *model, const char *settings, double optimum, int seed) {
    pollard_search *search = searched(model, settings);
    const pollard_status status = pollard_search_status(search);
    cr_assert_eq(status, isnan(optimum) ? POLLARD_INFEASIBLE : POLLARD_OPTIMAL, "seed %d with '%s' is %s", seed,
                 settings, pollard_status_name(status));
    if (status == POLLARD_OPTIMAL) {
        const double sense = pollard_model_maximises(model) ? -1 : 1;
        const double objective = pollard_search_objective(search);
        const double bound = pollard_search_bound(search);
        const double gap = 1e-4 * fabs(optimum) + 1e-5;
        cr_assert_float_eq(objective, optimum, gap, "seed %d with '%s': %g, not %g", seed, settings, objective,
                           optimum);
        cr_assert_leq(sense * (bound - optimum), 1e-5, "seed %d with '%s': bound %g", seed, settings, bound);
        cr_assert_leq(sense * (objective - bound), gap, "seed %d with '%s': bound %g", seed, settings, bound);
        for (int j = 0; j < pollard_model_variables(model); j++) {
            const double value = pollard_search_point(search)[j];
            cr_assert(!pollard_model_is_integer(model, j) || value == round(value));
        }
    }
    pollard_search_free(search);
}

Test(enumeration, random_models_agree_with_every_part_on_and_each_off) {
    int infeasible = 0;
    for (int seed = 0; seed < MODELS; seed++) {
        pollard_model *model = random_minlp((uint64_t)seed, NULL);
        const double optimum = enumerated_optimum(model, NULL);
        infeasible += isnan(optimum) != 0;
        for (size_t k = 0; k < sizeof PARTS / sizeof *PARTS; k++) expect_optimum(model, PARTS[k], optimum, seed);
        pollard_model_free(model);
    }
    cr_assert(infeasible > 0 && infeasible < MODELS / 2, "%d infeasible models", infeasible);
}

Test(enumeration, layouts_agree_with_every_part_on_and_each_off) {
    for (int seed = 0; seed < 4; seed++) {
        pollard_model *model = random_layout((uint64_t)seed, 5, NULL);
        const double optimum = enumerated_optimum(model, NULL);
        for (size_t k = 0; k < sizeof PARTS / sizeof *PARTS; k++) expect_optimum(model, PARTS[k], optimum, seed);
        pollard_model_free(model);
    }
}

Test(enumeration, no_step_cuts_off_the_enumerated_optimum) {
    for (int seed = 0; seed < MODELS; seed++) {
        double x[MOST_VARIABLES];
        pollard_model *model = random_minlp((uint64_t)seed, NULL);
        const double optimum = enumerated_optimum(model, x);
        pollard_model_free(model);
        if (isnan(optimum)) continue;
        model = random_minlp((uint64_t)seed, x);
        expect_optimum(model, "check_optimum=on presolve=off", optimum, seed);
        expect_optimum(model, "check_optimum=on presolve=off cut_delay=1", optimum, seed);
        expect_optimum(model, "check_optimum=on cut_delay=0", optimum, seed);
        pollard_model_free(model);
    }
}

Test(enumeration, no_conflict_cuts_off_the_optimum_of_a_plain_search) {
    for (int seed = 0; seed < 4; seed++) {
        pollard_model *model = random_layout((uint64_t)seed, 7, NULL);
        pollard_search *plain = searched(model, "conflicts=off reduced_cost_fixing=off presolve=off gap=0");
        pollard_model *checked = random_layout((uint64_t)seed, 7, pollard_search_point(plain));
        expect_optimum(checked, "check_optimum=on presolve=off", pollard_search_objective(plain), seed);
        pollard_model_free(checked);
        pollard_search_free(plain);
        pollard_model_free(model);
    }
}
