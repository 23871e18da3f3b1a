/* No multipliers, however wild or however good, prove anything against a known feasible point. */
#include "nlp/certificates/prover.h"

#include "base/numeric.h"
#include "nlp/solver.h"
#include "tests/model/formula.h"
#include "tests/nlp/random_nlp.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

enum { MOST_ROWS = 16 };

typedef struct {
    Problem problem;
    Prover prover;
} Bench;

static void open_bench(Bench *bench, const pollard_model *model) {
    cr_assert_eq(problem_create(&bench->problem, model), POLLARD_OK);
    cr_assert_eq(prover_create(&bench->prover, &bench->problem, 1e-6), POLLARD_OK);
}

static void close_bench(Bench *bench) {
    prover_destroy(&bench->prover);
    problem_destroy(&bench->problem);
}

static void linearise(Bench *bench, const double *x) {
    if (!problem_evaluate(&bench->problem, x) || !problem_differentiate(&bench->problem)) cr_assert_fail();
}

/* Often with the point in a corner, where a proof is closest to holding. */
static NodeBox box_around(Random *random, const RandomNlp *nlp) {
    NodeBox box = whole_box(nlp->model);
    for (int j = 0; j < NLP_VARIABLES; j++) {
        if (random_below(random, 8) > 0) box.lower[j] = nlp->planted[j];
        if (random_below(random, 8) > 0) box.upper[j] = nlp->planted[j];
    }
    return box;
}

/* Returns whether the multipliers gave a finite bound. */
static bool expect_no_false_proof(Bench *bench, const RandomNlp *nlp, const NodeBox *box, const double *y) {
    prover_begin_node(&bench->prover, box->lower, box->upper, INFINITY);
    if (prover_try(&bench->prover, 0, y)) cr_assert_fail("a feasible box was proved infeasible");
    prover_try(&bench->prover, 1, y);
    if (bench->prover.bound > nlp->objective) cr_assert_fail("%.17g > %.17g", bench->prover.bound, nlp->objective);
    return isfinite(bench->prover.bound);
}

Test(checker, rejects_random_multipliers_for_a_box_that_holds_a_feasible_point) {
    int bounds = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        const RandomNlp nlp = random_nlp(seed, seed % 2 ? NLP_NONCONVEX : NLP_CONVEX);
        Random random = {seed};
        Bench bench;
        open_bench(&bench, nlp.model);
        for (int trial = 0; trial < 200; trial++) {
            double x[NLP_VARIABLES];
            double y[MOST_ROWS];
            const double distance = pow(10, -random_below(&random, 17));
            for (int j = 0; j < NLP_VARIABLES; j++) x[j] = nlp.planted[j] + distance * random_between(&random, -2, 2);
            for (int i = 0; i < MOST_ROWS; i++) {
                y[i] = (random_below(&random, 3) - 1) * pow(10, random_between(&random, -9, 9));
            }
            linearise(&bench, x);
            const NodeBox box = box_around(&random, &nlp);
            bounds += expect_no_false_proof(&bench, &nlp, &box, y);
        }
        close_bench(&bench);
        pollard_model_free(nlp.model);
    }
    cr_assert_gt(bounds, 3000, "the checker gave only %d bounds", bounds);
}

Test(checker, rejects_the_multipliers_of_other_nodes_for_a_box_that_holds_a_feasible_point) {
    int dead = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        const RandomNlp nlp = random_nlp(seed, seed % 2 ? NLP_NONCONVEX : NLP_CONVEX);
        pollard_solver *solver = solver_with(nlp.model, "propagate=off early_stop=off");
        Random random = {seed};
        Bench bench;
        open_bench(&bench, nlp.model);
        NodeBox node = whole_box(nlp.model);
        for (int depth = 0; depth < 10; depth++) {
            cut_point_off(&random, &node, nlp.planted);
            const pollard_status verdict = solve_node(solver, &node, NAN, NULL);
            if (!pollard_solver_point(solver)) continue;
            dead += verdict == POLLARD_INFEASIBLE || verdict == POLLARD_LOCALLY_INFEASIBLE;
            linearise(&bench, pollard_solver_point(solver));
            const NodeBox box = box_around(&random, &nlp);
            expect_no_false_proof(&bench, &nlp, &box, pollard_solver_row_multipliers(solver));
        }
        close_bench(&bench);
        pollard_solver_free(solver);
        pollard_model_free(nlp.model);
    }
    cr_assert_gt(dead, 30, "only %d nodes were infeasible", dead);
}

/* Whether y, at the point, proves that the rows cannot hold with x at least `least` and no other bounds. */
static bool proves_infeasible(Builder *builder, const double *point, const double *y, double least) {
    Model *model = finish_model(builder);
    Bench bench;
    open_bench(&bench, model);
    linearise(&bench, point);
    const double lower[] = {least, -INFINITY, -INFINITY, -INFINITY};
    prover_begin_node(&bench.prover, lower, model->upper, INFINITY);
    const bool proved = prover_try(&bench.prover, 0, y);
    close_bench(&bench);
    pollard_model_free(model);
    return proved;
}

static Builder *with_row(const char *formula, double lower, double upper) {
    const Interval line = {-INFINITY, INFINITY};
    Builder *builder = formula_builder((Interval[]){line, line, line, line});
    formula_add_row(builder, formula, lower, upper);
    return builder;
}

Test(checker, accepts_a_tangent_only_beyond_the_tolerance) {
    const double point[] = {1, 0, 0, 0};
    const double y[] = {-1};
    cr_assert(proves_infeasible(with_row("x^2 + y^2", -INFINITY, 1), point, y, 1 + 1e-6));
    cr_assert_not(proves_infeasible(with_row("x^2 + y^2", -INFINITY, 1), point, y, 1 + 1e-8));
}

Test(checker, ignores_the_nonconvex_side_of_a_row) {
    /* The tangent at -1 says x <= -1, but x = 1 is feasible. */
    cr_assert_not(proves_infeasible(with_row("x^2", 1, 1), (double[]){-1, 0, 0, 0}, (double[]){1}, 0));
}

Test(checker, lets_a_variable_without_bounds_cancel_to_rounding_error_and_no_further) {
    const double errors[] = {1e-15, 1e-7};
    for (int k = 0; k < 2; k++) {
        Builder *builder = with_row("exp(x) - 0.3 * y", -INFINITY, 0);
        formula_add_row(builder, "x + 0.1 * y", -INFINITY, 0);
        cr_assert_eq(proves_infeasible(builder, (double[]){0, 0, 0, 0}, (double[]){-1, -3 - errors[k]}, 0), k == 0);
    }
}
