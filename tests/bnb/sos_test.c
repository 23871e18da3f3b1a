/* Special ordered sets against enumeration of their windows. */
#include "base/random.h"
#include "model/builder.h"
#include "tests/bnb/random_minlp.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>

/* Set s has type s + 1. */
enum { SETS = 2, MEMBERS = 4, VARIABLES = SETS * MEMBERS, ROWS = 3, MODELS = 40 };

static bool is_binary(int variable) {
    return variable % MEMBERS == 1;
}

/* The point 0 is feasible. Some members may be negative, and each set has a binary. */
static Model *model_with_sets(uint64_t seed, bool states_sets) {
    Random random = {seed};
    Builder *builder = new_builder();
    Graph *graph = builder_graph(builder);
    int variables[VARIABLES];
    double values[VARIABLES];
    for (int j = 0; j < VARIABLES; j++) {
        const double lower = is_binary(j) ? 0 : -random_below(&random, 2);
        variables[j] = pollard_builder_add_variable(builder, NULL, lower, is_binary(j) ? 1 : 3, is_binary(j));
        values[j] = random_between(&random, -3, 1);
        if (is_binary(j) || random_below(&random, 2)) continue;
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_power(graph, graph_variable(graph, j), 2));
    }
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, VARIABLES, variables, values);
    for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < VARIABLES; j++) values[j] = random_below(&random, 2) ? random_between(&random, -1, 3) : 0;
        pollard_builder_add_row(builder, NULL, -INFINITY, random_between(&random, 0.5, 3));
        pollard_builder_add_linear(builder, i, VARIABLES, variables, values);
    }
    for (int s = 0; states_sets && s < SETS; s++) {
        builder_add_sos(builder, s + 1, MEMBERS, variables + (size_t)s * MEMBERS, (const double[]){1, 2, 3, 4});
    }
    return finish_model(builder);
}

static double optimum_in_windows(uint64_t seed, const int *first) {
    Model *model = model_with_sets(seed, false);
    for (int j = 0; j < VARIABLES; j++) {
        const int place = j % MEMBERS - first[j / MEMBERS];
        if (place < 0 || place > j / MEMBERS) model->lower[j] = model->upper[j] = 0;
    }
    const double optimum = enumerated_optimum(model, NULL);
    pollard_model_free(model);
    return optimum;
}

Test(ordered_sets, random_models_agree_with_enumeration) {
    const char *const settings[] = {"", "presolve=off heuristics=off", "cut_delay=0"};
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        double optimum = INFINITY;
        for (int k = 0; k < MEMBERS * (MEMBERS - 1); k++) {
            optimum = fmin(optimum, optimum_in_windows(seed, (const int[]){k % MEMBERS, k / MEMBERS}));
        }
        Model *model = model_with_sets(seed, true);
        for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
            pollard_search *search = searched(model, settings[k]);
            cr_assert_eq(pollard_search_status(search), POLLARD_OPTIMAL, "seed %d with '%s'", (int)seed, settings[k]);
            cr_assert_float_eq(pollard_search_objective(search), optimum, 1e-4 * fabs(optimum) + 1e-5,
                               "seed %d with '%s'", (int)seed, settings[k]);
            pollard_search_free(search);
        }
        pollard_model_free(model);
    }
}
