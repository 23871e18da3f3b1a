#include "heuristics/methods.h"
#include "heuristics/rounding.h"
#include "heuristics/scatter.h"
#include "tests/heuristics/test_host.h"
#include "tests/heuristics/test_models.h"

#include <criterion/criterion.h>
#include <limits.h>

enum { SEEDS = 8, RUNS = 12 };

typedef struct {
    TestHost test;
    Toolkit toolkit;
} Bench;

/* `best` may be NULL. */
static Workspace *open_bench(Bench *bench, pollard_model *model, const double *best) {
    test_host_open(&bench->test, model);
    if (best) test_host_set_best(&bench->test, best);
    cr_assert_eq(toolkit_create(&bench->toolkit, &bench->test.host), POLLARD_OK);
    bench->toolkit.node = (SolvedNode){.x = bench->test.relaxed};
    bench->toolkit.is_at_node = true;
    Workspace *workspace = &bench->toolkit.workspace;
    workspace->best = bench->test.host.best(&bench->test);
    workspace->work_limit = INFINITY;
    return workspace;
}

static void close_bench(Bench *bench) {
    toolkit_destroy(&bench->toolkit);
    test_host_close(&bench->test);
}

static int count_fixed(const Workspace *workspace) {
    int count = 0;
    for (int k = 0; k < workspace->integer_count; k++) count += workspace_is_fixed(workspace, workspace->integers[k]);
    return count;
}

Test(heuristic_methods, each_finds_or_improves_a_point_and_restores_the_box) {
    for (int k = 0; k < METHOD_COUNT; k++) {
        const Method *method = &methods[k];
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            double x[SCHEDULE_VARIABLES];
            const double optimum = schedule_best(seed, x);
            schedule_worst(seed, x);
            x[SCHEDULE_VARIABLES - 1] += 1; /* so that even the same schedule can gain */
            Bench bench;
            const Workspace *workspace =
                open_bench(&bench, schedule_model(seed, NULL), method->occasion == WITH_POINT ? x : NULL);
            const double before = bench.test.value;
            for (long run = 0; run < RUNS; run++) {
                cr_assert_eq(method->run(&bench.toolkit, method->variant, run), POLLARD_OK);
                cr_assert_eq(count_fixed(workspace), 0, "%s", method->name);
            }
            cr_assert_lt(bench.test.value, before - 0.5, "%s, seed %d", method->name, (int)seed);
            cr_assert_geq(bench.test.value, optimum - 1e-4, "%s", method->name);
            cr_assert_null(solver_problem(bench.test.host.solver)->other_cost);
            close_bench(&bench);
        }
    }
}

Test(heuristic_methods, an_unlimited_descent_agrees_with_enumeration) {
    for (Rule rule = RULE_NEAREST; rule <= RULE_BRANCHING; rule++) {
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            double x[SCHEDULE_VARIABLES];
            const double optimum = schedule_best(seed, x);
            schedule_worst(seed, x);
            Bench bench;
            Workspace *workspace = open_bench(&bench, schedule_model(seed, NULL), x);
            const DescentPlan plan = {rule, 0.5, INT_MAX - 1, false};
            bool exhausted = false;
            cr_assert_eq(descent_run(&bench.toolkit.descent, workspace, plan, LAST_SOLVE, &exhausted), POLLARD_OK);
            cr_assert(exhausted);
            cr_assert_float_eq(bench.test.value, optimum, 1e-4, "rule %d, seed %d", rule, (int)seed);
            close_bench(&bench);
        }
    }
}

Test(heuristic_methods, a_descent_ends_at_its_work_limit) {
    Bench bench;
    Workspace *workspace = open_bench(&bench, schedule_model(1, NULL), NULL);
    workspace->work_limit = workspace_work(workspace) + 1;
    const DescentPlan plan = {RULE_NEAREST, 0, INT_MAX - 1, false};
    bool exhausted = true;
    cr_assert_eq(descent_run(&bench.toolkit.descent, workspace, plan, LAST_SOLVE, &exhausted), POLLARD_OK);
    cr_assert_not(exhausted);
    cr_assert_eq(bench.test.value, INFINITY);
    cr_assert_eq(count_fixed(workspace), 0);
    close_bench(&bench);
}

Test(heuristic_methods, rounding_keeps_rows_that_the_nearest_integers_would_break) {
    Bench bench;
    Workspace *workspace = open_bench(&bench, schedule_model(1, NULL), NULL);
    double x[SCHEDULE_VARIABLES] = {0};
    double choice[SCHEDULE_VARIABLES];
    for (int j = 0; j < JOBS * MACHINES; j++) x[j] = j % MACHINES == j / MACHINES % MACHINES ? 0.4 : 0.3;
    cr_assert(rounding_choose(workspace, x, choice));
    for (int j = 0; j < JOBS * MACHINES; j++) cr_assert_eq(choice[j], x[j] == 0.4);
    close_bench(&bench);
}

Test(heuristic_methods, a_neighbourhood_holds_the_best_point_and_grows_when_exhausted) {
    double x[SCHEDULE_VARIABLES];
    schedule_point(1, 1234, x);
    for (NeighbourhoodKind kind = FREE_DISPUTED; kind < NEIGHBOURHOOD_KINDS; kind++) {
        Bench bench;
        Workspace *workspace = open_bench(&bench, schedule_model(1, NULL), x);
        const int mark = propagator_mark(bench.test.host.propagator);
        int fixed[2];
        for (int turn = 0; turn < 2; turn++) {
            cr_assert(neighbourhood_enter(&bench.toolkit.neighbourhoods, workspace, kind, bench.test.relaxed));
            for (int j = 0; j < SCHEDULE_VARIABLES; j++) {
                cr_assert_leq(distance_outside(x[j], workspace->lower[j], workspace->upper[j]), 1e-9);
            }
            fixed[turn] = count_fixed(workspace);
            propagator_undo(bench.test.host.propagator, mark);
            for (int run = 0; run < 20; run++) neighbourhood_adapt(&bench.toolkit.neighbourhoods, kind, true);
        }
        cr_assert_geq(fixed[0], JOBS * MACHINES / 2);
        cr_assert_lt(fixed[1], JOBS * MACHINES / 2);
        close_bench(&bench);
    }
}

Test(heuristic_methods, scattered_points_are_finite_and_in_the_box) {
    Bench bench;
    Workspace *workspace = open_bench(&bench, schedule_model(1, NULL), NULL);
    double centre[SCHEDULE_VARIABLES];
    double point[SCHEDULE_VARIABLES];
    for (int j = 0; j < SCHEDULE_VARIABLES; j++) centre[j] = j % 2 ? -5 : 5;
    for (int run = 0; run < 200; run++) {
        scatter_point(workspace, centre, run / 199.0, point);
        for (int j = 0; j < SCHEDULE_VARIABLES; j++) {
            cr_assert(isfinite(point[j]) && point[j] >= workspace->lower[j] && point[j] <= workspace->upper[j]);
            if (run == 0) cr_assert_eq(point[j], clamp(centre[j], workspace->lower[j], workspace->upper[j]));
        }
    }
    close_bench(&bench);
}
