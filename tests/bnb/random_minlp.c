#include "tests/bnb/random_minlp.h"

#include "base/numeric.h"
#include "base/random.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

enum { SWITCHES = 4, GENERALS = 2, VARIABLES = 2 * SWITCHES + GENERALS, MOST_VARIABLES = 64 };

static pollard_model *finish(pollard_builder *builder, int variables, const double *start) {
    for (int j = 0; start && j < variables; j++) pollard_builder_set_start(builder, j, start[j]);
    return finish_model(builder);
}

static void add_rows(pollard_builder *builder, Random *random) {
    for (int k = 0; k < SWITCHES; k++) {
        const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
        add_term(builder, row, SWITCHES + k, 1);
        add_term(builder, row, k, -random_between(random, 2, 20));
    }
    for (int k = 0; k < 3; k++) {
        const double lower = random_between(random, -2, 3);
        const int row = pollard_builder_add_row(builder, NULL, lower, lower + random_between(random, 0.2, 4));
        for (int j = 0; j < VARIABLES; j++) {
            if (random_below(random, 2)) add_term(builder, row, j, random_between(random, -2, 3));
        }
    }
    const int ball = pollard_builder_add_row(builder, NULL, -INFINITY, random_between(random, 2, 12));
    for (int j = SWITCHES; j < VARIABLES; j++) add_square(builder, ball, j, random_between(random, 0, 2), 1);
    const int growth = pollard_builder_add_row(builder, NULL, -INFINITY, random_between(random, 2, 6));
    const pollard_expression flow = pollard_builder_variable(builder, SWITCHES);
    pollard_builder_add_expression(builder, growth, pollard_builder_apply(builder, POLLARD_EXP, 1, &flow));
    add_term(builder, growth, 1, -3);
}

pollard_model *random_minlp(uint64_t seed, const double *start) {
    Random random = {seed};
    pollard_builder *builder = new_builder();
    for (int k = 0; k < SWITCHES; k++) pollard_builder_add_variable(builder, NULL, 0, 1, true);
    for (int k = 0; k < SWITCHES; k++) pollard_builder_add_variable(builder, NULL, 0, 5, false);
    for (int k = 0; k < GENERALS; k++) pollard_builder_add_variable(builder, NULL, -1, 2, true);
    add_rows(builder, &random);

    const double sense = random_below(&random, 3) == 0 ? -1 : 1;
    const bool integral = random_below(&random, 4) == 0;
    pollard_builder_set_maximise(builder, sense < 0);
    for (int j = 0; j < VARIABLES; j++) {
        const bool integer = j < SWITCHES || j >= 2 * SWITCHES;
        if (integral) {
            if (integer) add_term(builder, POLLARD_OBJECTIVE, j, 0.3 * (random_below(&random, 9) - 3));
            continue;
        }
        add_term(builder, POLLARD_OBJECTIVE, j, sense * random_between(&random, j < SWITCHES ? 0 : -3, 3));
        if (random_below(&random, 2)) add_square(builder, POLLARD_OBJECTIVE, j, random_between(&random, 0, 2), sense);
    }
    return finish(builder, VARIABLES, start);
}

pollard_model *random_layout(uint64_t seed, int rectangles, const double *start) {
    Random random = {seed};
    pollard_builder *builder = new_builder();
    const double length = 2.6 * rectangles;
    double width[MOST_VARIABLES];
    for (int i = 0; i < rectangles; i++) {
        width[i] = random_between(&random, 1, 2.5);
        pollard_builder_add_variable(builder, NULL, width[i] / 2, length - width[i] / 2, false);
        const double weight = random_between(&random, 1, 3);
        add_square(builder, POLLARD_OBJECTIVE, i, length * random_between(&random, 0.4, 0.6), weight);
    }
    int variables = rectangles;
    for (int i = 0; i < rectangles; i++) {
        for (int k = 0; k < i; k++) {
            const int left = pollard_builder_add_variable(builder, NULL, 0, 1, true);
            const double apart = (width[i] + width[k]) / 2;
            const int before = pollard_builder_add_row(builder, NULL, apart - length, INFINITY);
            pollard_builder_add_linear(builder, before, 3, (int[]){k, i, left}, (double[]){1, -1, -length});
            const int after = pollard_builder_add_row(builder, NULL, apart, INFINITY);
            pollard_builder_add_linear(builder, after, 3, (int[]){i, k, left}, (double[]){1, -1, length});
            variables++;
        }
    }
    return finish(builder, variables, start);
}

/* Counts through the choices of the integers like an odometer; false after the last. */
static bool next_choice(const pollard_model *model, double *lower, double *upper) {
    for (int j = 0; j < pollard_model_variables(model); j++) {
        if (!pollard_model_is_integer(model, j)) continue;
        const bool carries = lower[j] == pollard_model_upper(model)[j];
        lower[j] = upper[j] = carries ? pollard_model_lower(model)[j] : lower[j] + 1;
        if (!carries) return true;
    }
    return false;
}

double enumerated_optimum(const pollard_model *model, double *x) {
    const int variables = pollard_model_variables(model);
    cr_assert_leq(variables, MOST_VARIABLES);
    double lower[MOST_VARIABLES] = {0};
    double upper[MOST_VARIABLES] = {0};
    for (int j = 0; j < variables; j++) {
        lower[j] = pollard_model_lower(model)[j];
        upper[j] = pollard_model_is_integer(model, j) ? lower[j] : pollard_model_upper(model)[j];
    }
    pollard_solver *solver = solver_with(model, "");
    const double sense = pollard_model_maximises(model) ? -1 : 1;
    double best = NAN;
    do {
        cr_assert_eq(pollard_solver_solve(solver, lower, upper, NAN, NULL), POLLARD_OK);
        const pollard_status verdict = pollard_solver_verdict(solver);
        cr_assert(verdict == POLLARD_OPTIMAL || verdict == POLLARD_INFEASIBLE, "%s", pollard_status_name(verdict));
        if (verdict == POLLARD_INFEASIBLE || sense * pollard_solver_objective(solver) >= sense * best) continue;
        best = pollard_solver_objective(solver);
        if (x) vector_copy(x, pollard_solver_point(solver), variables);
    } while (next_choice(model, lower, upper));
    pollard_solver_free(solver);
    return best;
}
