/* Each interior engine, alone, on small models whose answers are known. */
#include "tests/support/allocations.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pollard/solver.h>
#include <stdio.h>

typedef struct {
    const char *engine, *hessian;
} Setting;

static const Setting SETTINGS[] = {{"elastic", "exact"}, {"primal-dual", "exact"}, {"dci", "exact"},
                                   {"elastic", "bfgs"},  {"primal-dual", "bfgs"},  {"dci", "bfgs"}};
static const Setting *const SETTINGS_END = SETTINGS + sizeof SETTINGS / sizeof *SETTINGS;

/* Without the accelerators, every verdict is the engine's own. */
static pollard_solver *create_solver(const pollard_model *model, const Setting *setting) {
    char settings[96];
    (void)snprintf(settings, sizeof settings, "nlp=%s hessian=%s propagate=off early_stop=off", setting->engine,
                   setting->hessian);
    return solver_with(model, settings);
}

static void solve(pollard_solver *solver, const double *lower, const double *upper, const pollard_warm_start *start) {
    cr_assert_eq(pollard_solver_solve(solver, lower, upper, NAN, start), POLLARD_OK);
}

static void expect_optimum(const pollard_solver *solver, const Setting *setting, double objective) {
    const pollard_status verdict = pollard_solver_verdict(solver);
    cr_assert(verdict == POLLARD_OPTIMAL || verdict == POLLARD_LOCALLY_OPTIMAL, "%s, %s: %s", setting->engine,
              setting->hessian, pollard_status_name(verdict));
    cr_assert_float_eq(pollard_solver_objective(solver), objective, 1e-5 * (1 + fabs(objective)), "%s, %s: %.9g",
                       setting->engine, setting->hessian, pollard_solver_objective(solver));
}

static void expect_infeasible(const pollard_solver *solver, const Setting *setting) {
    const pollard_status verdict = pollard_solver_verdict(solver);
    cr_assert(verdict == POLLARD_INFEASIBLE || verdict == POLLARD_LOCALLY_INFEASIBLE, "%s, %s: %s", setting->engine,
              setting->hessian, pollard_status_name(verdict));
}

static void add_linear_row(pollard_builder *builder, double lower, double upper, const double coefficients[3]) {
    const int row = pollard_builder_add_row(builder, NULL, lower, upper);
    pollard_builder_add_linear(builder, row, 3, (int[]){0, 1, 2}, coefficients);
}

/* Minimise |x - (2, 2, 2)|^2 in [0, 3]^3 with x0^2 + x1^2 <= 2 and 0 <= x0 + x1 + x2 <= 3.5. */
static pollard_model *nearest_point_model(void) {
    pollard_builder *builder = continuous_builder(3, 0, 3);
    const int disc = pollard_builder_add_row(builder, NULL, -INFINITY, 2);
    for (int j = 0; j < 3; j++) add_square(builder, POLLARD_OBJECTIVE, j, 2, 1);
    for (int j = 0; j < 2; j++) add_square(builder, disc, j, 0, 1);
    add_linear_row(builder, 0, 3.5, (double[]){1, 1, 1});
    return finish_model(builder);
}

Test(interior, solves_hock_and_schittkowski_71) {
    pollard_builder *builder = continuous_builder(4, 1, 5);
    const int product = pollard_builder_add_row(builder, NULL, 25, INFINITY);
    const int sphere = pollard_builder_add_row(builder, NULL, 40, 40);
    add_product(builder, product, 1, 4, (Factor[]){{0, 0}, {1, 0}, {2, 0}, {3, 0}});
    for (int j = 0; j < 4; j++) {
        add_square(builder, sphere, j, 0, 1);
        pollard_builder_set_start(builder, j, j % 3 == 0 ? 1 : 5);
    }
    for (int j = 0; j < 3; j++) add_product(builder, POLLARD_OBJECTIVE, 1, 3, (Factor[]){{0, 0}, {3, 0}, {j, 0}});
    add_product(builder, POLLARD_OBJECTIVE, 1, 1, (Factor[]){{2, 0}});
    pollard_model *model = finish_model(builder);
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        solve(solver, NULL, NULL, NULL);
        expect_optimum(solver, setting, 17.0140173);
        cr_assert_float_eq(pollard_solver_row_multipliers(solver)[product], 0.5522937, 1e-4);
        cr_assert_float_eq(pollard_solver_row_multipliers(solver)[sphere], -0.1614686, 1e-4);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(interior, solves_nodes_from_the_parents_point_without_allocating) {
    static const struct {
        double lower[3], upper[3], objective;
    } nodes[] = {{{0, 0, 0}, {3, 3, 0}, 6},           /* a fixed variable */
                 {{0, 0, 2.5}, {3, 3, 3}, 4.75},      /* the parent's point is outside */
                 {{1, 1, 0}, {3, 3, 3}, 2.25},        /* no interior */
                 {{1, 0, 1}, {1, 0, 1}, 6},           /* nothing is free */
                 {{1.2, 1.2, 0}, {1.2, 1.2, 3}, NAN}, /* a constant row is violated */
                 {{1, 0, 2.75}, {3, 3, 3}, NAN},      {{1.1, 1.1, 0}, {3, 3, 3}, NAN}};
    pollard_model *model = nearest_point_model();
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        pollard_warm_start *parent = NULL;
        solve(solver, NULL, NULL, NULL);
        expect_optimum(solver, setting, 2.25);
        cr_assert_eq(pollard_solver_save(solver, &parent), POLLARD_OK);
        for (int pass = 0; pass < 2; pass++) {
            const long allocations = allocations_made();
            for (size_t k = 0; k < sizeof nodes / sizeof *nodes; k++) {
                solve(solver, nodes[k].lower, nodes[k].upper, parent);
                if (isnan(nodes[k].objective)) {
                    expect_infeasible(solver, setting);
                } else {
                    expect_optimum(solver, setting, nodes[k].objective);
                }
            }
            cr_assert(pass == 0 || allocations_made() == allocations);
        }
        pollard_warm_start_free(parent);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(interior, follows_added_rows) {
    pollard_model *model = nearest_point_model();
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        solve(solver, NULL, NULL, NULL);
        cr_assert_eq(pollard_solver_add_row(solver, 1, (int[]){2}, (double[]){1}, -INFINITY, 1), POLLARD_OK);
        solve(solver, NULL, NULL, NULL);
        expect_optimum(solver, setting, 3);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(interior, solves_with_dependent_equations) {
    pollard_builder *builder = continuous_builder(3, -INFINITY, INFINITY);
    for (int j = 0; j < 3; j++) add_square(builder, POLLARD_OBJECTIVE, j, 0, 1);
    add_linear_row(builder, 3, 3, (double[]){1, 1, 1});
    add_linear_row(builder, 0, 0, (double[]){1, -1, 0});
    add_linear_row(builder, 3, 3, (double[]){2, 0, 1});
    add_linear_row(builder, 6, 6, (double[]){2, 2, 2});
    pollard_model *model = finish_model(builder);
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        solve(solver, NULL, NULL, NULL);
        expect_optimum(solver, setting, 3);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

/* Waechter and Biegler's example, on which line-search interior methods jam at the bounds. */
Test(interior, does_not_jam) {
    pollard_builder *builder = continuous_builder(2, 0, INFINITY);
    const int x = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
    add_linear_row(builder, 1, 1, (double[]){-1, 0, 0});
    add_square(builder, 0, x, 0, 1);
    add_linear_row(builder, 0.5, 0.5, (double[]){0, -1, 1});
    add_product(builder, POLLARD_OBJECTIVE, 1, 1, (Factor[]){{x, 0}});
    for (int j = 0; j < 3; j++) pollard_builder_set_start(builder, j, j == x ? -2 : 1);
    pollard_model *model = finish_model(builder);
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        solve(solver, NULL, NULL, NULL);
        /* The l1 violation has a local minimum at x = -1, so the elastic engine may rightly stop there. */
        if (pollard_solver_verdict(solver) == POLLARD_LOCALLY_INFEASIBLE) {
            cr_assert_lt(pollard_solver_point(solver)[x], 0);
        } else {
            expect_optimum(solver, setting, 1);
        }
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(interior, recognises_the_infeasible_examples_of_byrd_curtis_and_nocedal) {
    static const char *const names[] = {"unique", "robot_infeasible", "isolated", "nactive"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        pollard_model *model = read_test_model("papers", names[k]);
        for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
            pollard_solver *solver = create_solver(model, setting);
            solve(solver, NULL, NULL, NULL);
            expect_infeasible(solver, setting);
            pollard_solver_free(solver);
        }
        pollard_model_free(model);
    }
}

/* Two discs lie apart, and free variables above the distances take no part in the proof. */
Test(interior, proves_infeasibility_although_idle_rows_hold_free_variables) {
    pollard_builder *builder = continuous_builder(2, -10, 10);
    for (int disc = 0; disc < 2; disc++) {
        const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 1);
        for (int j = 0; j < 2; j++) add_square(builder, row, j, 3 * disc, 1);
    }
    for (int k = 0; k < 20; k++) {
        const int distance = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
        pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, &distance, (double[]){1});
        for (int sign = -1; sign <= 1; sign += 2) {
            const int row = pollard_builder_add_row(builder, NULL, sign * k, INFINITY);
            pollard_builder_add_linear(builder, row, 2, (int[]){k % 2, distance}, (double[]){sign, 1});
        }
    }
    pollard_model *model = finish_model(builder);
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        pollard_solver *solver = create_solver(model, setting);
        solve(solver, NULL, NULL, NULL);
        cr_assert_eq(pollard_solver_verdict(solver), POLLARD_INFEASIBLE, "%s, %s", setting->engine, setting->hessian);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

/* Problem (61) of Akrotirianakis and Rustem has three minima and two saddles; these are the starts of their Table 4. */
Test(primal_dual, reaches_a_minimum_of_problem_61_from_every_start) {
    static const double starts[][2] = {{-5, -5}, {-5, 5}, {5, -5}, {5, 5},  {1, 1},
                                       {3, 3},   {-5, 0}, {5, 0},  {0, -5}, {0, 5}};
    static const double minima[][2] = {{-5, -0.69783}, {3.39512, 5}, {2.5, 1.5}};
    pollard_builder *builder = continuous_builder(2, -5, 5);
    add_product(builder, POLLARD_OBJECTIVE, 1, 3, (Factor[]){{0, 1}, {0, 2}, {0, 3}});
    add_product(builder, POLLARD_OBJECTIVE, 1, 3, (Factor[]){{0, 2}, {0, 3}, {1, 1}});
    add_product(builder, POLLARD_OBJECTIVE, -1, 3, (Factor[]){{0, 3}, {1, 1}, {1, 2}});
    add_product(builder, POLLARD_OBJECTIVE, -1, 3, (Factor[]){{1, 1}, {1, 2}, {1, 3}});
    pollard_model *model = finish_model(builder);
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++) {
        pollard_solver *solver = create_solver(model, &(Setting){"primal-dual", "exact"});
        cr_assert_eq(pollard_solver_set_start(solver, starts[k]), POLLARD_OK);
        solve(solver, NULL, NULL, NULL);
        cr_assert_eq(pollard_solver_verdict(solver), POLLARD_LOCALLY_OPTIMAL);
        const double *x = pollard_solver_point(solver);
        double nearest = INFINITY;
        for (int m = 0; m < 3; m++) nearest = fmin(nearest, hypot(x[0] - minima[m][0], x[1] - minima[m][1]));
        cr_assert_lt(nearest, 1e-4, "from (%g, %g) to (%g, %g)", starts[k][0], starts[k][1], x[0], x[1]);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}
