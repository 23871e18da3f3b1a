#include "base/random.h"
#include "tests/model/formula.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pollard/pollard.h>

enum { VARIABLES = 5, ROWS = 9, MEMBERS = ROWS + 2 * VARIABLES, MODELS = 60, WIDTH = 3 };

/* Convex rows: a'x + weight * |x - centre|^2 <= upper, or a range on a'x alone. */
typedef struct {
    double coefficient[ROWS][VARIABLES], centre[ROWS][VARIABLES], weight[ROWS];
    double row_lower[ROWS], row_upper[ROWS];
    bool integer;
} Sample;

static Sample draw(uint64_t seed, bool integer) {
    Random random = {seed};
    Sample sample = {.integer = integer};
    for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < VARIABLES; j++) {
            sample.coefficient[i][j] = random_below(&random, 2) ? random_below(&random, 7) - 3 : 0;
            sample.centre[i][j] = random_between(&random, -2, 2);
        }
        sample.weight[i] = i < 2 ? 0.2 : 0;
        sample.row_upper[i] = integer ? random_between(&random, 0.2, 5) : random_between(&random, -6, 6);
        sample.row_lower[i] = i >= ROWS - 3 ? sample.row_upper[i] - random_between(&random, 1, 4) : -INFINITY;
    }
    return sample;
}

static void add_row(pollard_builder *builder, const Sample *sample, int i, double shift) {
    const int row = pollard_builder_add_row(builder, NULL, sample->row_lower[i] + shift, sample->row_upper[i] + shift);
    for (int j = 0; j < VARIABLES; j++) {
        if (sample->coefficient[i][j] != 0) add_term(builder, row, j, sample->coefficient[i][j]);
        if (sample->weight[i] != 0) add_square(builder, row, j, sample->centre[i][j], sample->weight[i]);
    }
}

/* With all members if `has` is NULL. */
static pollard_model *build(const Sample *sample, const bool *has, bool integer, const double *shifts) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++) {
        pollard_builder_add_variable(builder, NULL, !has || has[ROWS + 2 * j] ? -WIDTH : -INFINITY,
                                     !has || has[ROWS + 2 * j + 1] ? WIDTH : INFINITY, integer);
    }
    for (int i = 0; i < ROWS; i++) {
        if (!has || has[i]) add_row(builder, sample, i, shifts ? shifts[i] : 0);
    }
    return finish_model(builder);
}

static pollard_status solve(const Sample *sample, const bool *has, bool integer, const double *shifts) {
    pollard_model *model = build(sample, has, integer, shifts);
    pollard_search *search = searched(model, "");
    const pollard_status status = pollard_search_status(search);
    pollard_search_free(search);
    pollard_model_free(model);
    return status;
}

/* The least l1 violation over all integer points of the box. */
static double least_violation(const Sample *sample) {
    double least = INFINITY;
    for (int code = 0; code < (int)pow(2 * WIDTH + 1, VARIABLES); code++) {
        double violation = 0;
        for (int i = 0; i < ROWS; i++) {
            double activity = 0;
            for (int j = 0, rest = code; j < VARIABLES; j++, rest /= 2 * WIDTH + 1) {
                const double x = rest % (2 * WIDTH + 1) - WIDTH;
                const double distance = x - sample->centre[i][j];
                activity += sample->coefficient[i][j] * x + sample->weight[i] * distance * distance;
            }
            violation += fmax(0, fmax(sample->row_lower[i] - activity, activity - sample->row_upper[i]));
        }
        least = fmin(least, violation);
    }
    return least;
}

static void check_set(const Sample *sample, const pollard_explanation *explanation, int seed) {
    bool has[MEMBERS];
    for (int i = 0; i < ROWS; i++) has[i] = pollard_explanation_has_row(explanation, i);
    for (int j = 0; j < VARIABLES; j++) {
        has[ROWS + 2 * j] = pollard_explanation_has_lower(explanation, j);
        has[ROWS + 2 * j + 1] = pollard_explanation_has_upper(explanation, j);
    }
    const bool integer = pollard_explanation_needs_integrality(explanation);
    const pollard_status alone = solve(sample, has, integer, NULL);
    cr_assert(alone == POLLARD_INFEASIBLE || alone == POLLARD_LOCALLY_INFEASIBLE, "seed %d", seed);
    if (integer) cr_assert_eq(solve(sample, has, false, NULL), POLLARD_OPTIMAL, "seed %d", seed);
    for (int member = 0; member < MEMBERS && pollard_explanation_is_irreducible(explanation); member++) {
        if (!has[member]) continue;
        has[member] = false;
        cr_assert_eq(solve(sample, has, integer, NULL), POLLARD_OPTIMAL, "seed %d, member %d", seed, member);
        has[member] = true;
    }
}

static void check_repair(const Sample *sample, const pollard_explanation *explanation, int seed) {
    const double *repair = pollard_explanation_repair(explanation);
    cr_assert(repair && pollard_explanation_repair_is_least(explanation), "seed %d", seed);
    /* The least repair leaves a single point, so it is tried with a little room. */
    Sample roomy = *sample;
    double size = 0;
    for (int i = 0; i < ROWS; i++) {
        roomy.row_lower[i] -= 1e-4;
        roomy.row_upper[i] += 1e-4;
        size += fabs(repair[i]);
    }
    cr_assert_eq(solve(&roomy, NULL, sample->integer, repair), POLLARD_OPTIMAL, "seed %d", seed);
    if (sample->integer) cr_assert_float_eq(size, least_violation(sample), 2e-4 * size + 1e-5, "seed %d", seed);
}

typedef struct {
    int infeasible, irreducible, integral;
} Tally;

static Tally explain_samples(bool integer) {
    Tally tally = {0};
    for (int seed = 0; seed < MODELS; seed++) {
        const Sample sample = draw((uint64_t)seed, integer);
        pollard_model *model = build(&sample, NULL, integer, NULL);
        pollard_explanation *explanation = NULL;
        cr_assert_eq(pollard_explain(model, NULL, &explanation), POLLARD_OK, "%s", pollard_last_error());
        cr_assert_eq(pollard_explanation_status(explanation), solve(&sample, NULL, integer, NULL), "seed %d", seed);
        if (pollard_explanation_status(explanation) == POLLARD_INFEASIBLE) {
            check_set(&sample, explanation, seed);
            check_repair(&sample, explanation, seed);
            tally.infeasible++;
            tally.irreducible += pollard_explanation_is_irreducible(explanation);
            tally.integral += pollard_explanation_needs_integrality(explanation);
        }
        pollard_explanation_free(explanation);
        pollard_model_free(model);
    }
    return tally;
}

Test(explain, a_set_is_infeasible_alone_and_feasible_without_any_member) {
    const Tally tally = explain_samples(false);
    cr_assert_geq(tally.infeasible, MODELS / 3);
    /* In the other sets a bound stays because the proof rests on it. */
    cr_assert_geq(tally.irreducible, tally.infeasible * 4 / 5);
    cr_assert_eq(tally.integral, 0);
}

/* Without its bounds an integer model's tree may be endless, so not every set is shown to be irreducible. */
Test(explain, with_integers_the_repair_is_the_least_that_enumeration_finds) {
    const Tally tally = explain_samples(true);
    cr_assert_geq(tally.integral, 5);
    cr_assert_geq(tally.irreducible, tally.infeasible * 3 / 4);
}

/* A free slack lifts a row's bounds, but its function must still be defined. */
Test(explain, a_row_stays_if_only_its_domain_is_at_fault) {
    static const char *const formulas[] = {"log(x)", "sqrt(x)", "asin(x)"};
    for (size_t k = 0; k < sizeof formulas / sizeof *formulas; k++) {
        Builder *builder = formula_builder((Interval[]){{-10, 10}, {0.25, 0.75}, {0, 0}, {0, 0}});
        const int partial = formula_add_row(builder, formulas[k], -100, 100);
        const int negative = formula_add_row(builder, "x + y", -INFINITY, -2);
        Model *model = finish_model(builder);
        pollard_explanation *explanation = NULL;
        cr_assert_eq(pollard_explain(model, NULL, &explanation), POLLARD_OK, "%s", pollard_last_error());
        cr_expect(pollard_explanation_has_row(explanation, partial), "%s", formulas[k]);
        cr_expect(pollard_explanation_has_row(explanation, negative), "%s", formulas[k]);
        pollard_explanation_free(explanation);
        pollard_model_free(model);
    }
}

Test(explain, an_interrupt_at_any_moment_leaves_a_set_that_is_infeasible) {
    int seed = 0;
    Sample sample = draw(0, false);
    while (solve(&sample, NULL, false, NULL) != POLLARD_INFEASIBLE) sample = draw((uint64_t)++seed, false);
    pollard_model *model = build(&sample, NULL, false, NULL);
    pollard_options *options = options_from("");
    int sets_cut_short = 0;
    for (int allowed = 0, polls = -1; polls < 0; allowed += 1 + allowed / 8) {
        polls = allowed;
        pollard_options_set_interrupt(options, interrupt_after, &polls);
        pollard_explanation *explanation = NULL;
        cr_assert_eq(pollard_explain(model, options, &explanation), POLLARD_OK, "%s", pollard_last_error());
        if (pollard_explanation_status(explanation) == POLLARD_INFEASIBLE) {
            check_set(&sample, explanation, seed);
            sets_cut_short += !pollard_explanation_is_irreducible(explanation);
        } else {
            cr_assert_eq(pollard_explanation_status(explanation), POLLARD_LIMIT);
        }
        if (!pollard_explanation_is_irreducible(explanation)) {
            cr_assert_eq(pollard_explanation_limit(explanation), POLLARD_LIMIT_INTERRUPT);
        }
        pollard_explanation_free(explanation);
    }
    cr_assert_gt(sets_cut_short, 0);
    pollard_options_free(options);
    pollard_model_free(model);
}
