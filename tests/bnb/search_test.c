/* Statuses, limits and results, through the public calls. */
#include "tests/bnb/random_minlp.h"

#include "model/builder.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

static void expect_status(const pollard_model *model, const char *settings, pollard_status status, double objective) {
    pollard_search *search = searched(model, settings);
    cr_expect_eq(pollard_search_status(search), status, "'%s' gives %s", settings,
                 pollard_status_name(pollard_search_status(search)));
    if (!isnan(objective)) cr_expect_float_eq(pollard_search_objective(search), objective, 1e-5, "'%s'", settings);
    pollard_search_free(search);
}

Test(search, edge_cases_hold_with_and_without_the_help_of_presolve) {
    const struct {
        const char *name;
        pollard_status status;
        double objective;
    } cases[] = {{"big_m_leak", POLLARD_OPTIMAL, 10},
                 {"sos1", POLLARD_OPTIMAL, 5},
                 {"sos2", POLLARD_OPTIMAL, 4},
                 {"no_rows", POLLARD_OPTIMAL, 0.16},
                 {"no_objective", POLLARD_OPTIMAL, 0},
                 {"infinite_gradient_at_bound", POLLARD_OPTIMAL, 2.5},
                 {"empty_integer_range", POLLARD_INFEASIBLE, NAN},
                 {"unbounded", POLLARD_UNBOUNDED, NAN}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        pollard_model *model = read_test_model("edge", cases[k].name);
        expect_status(model, "", cases[k].status, cases[k].objective);
        expect_status(model, "presolve=off heuristics=off", cases[k].status, cases[k].objective);
        expect_status(model, "presolve=off heuristics=off propagate=off", cases[k].status, cases[k].objective);
        pollard_model_free(model);
    }
}

/* Minimises -x, with x free, subject to 2 * (a + b) = total for integers a and b. */
static pollard_model *unbounded_relaxation(double total) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < 3; j++) pollard_builder_add_variable(builder, NULL, 0, j < 2 ? 3 : INFINITY, j < 2);
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, (int[]){2}, (double[]){-1});
    pollard_builder_add_linear(builder, pollard_builder_add_row(builder, NULL, total, total), 2, (int[]){0, 1},
                               (double[]){2, 2});
    return finish_model(builder);
}

Test(search, an_unbounded_relaxation_is_unbounded_only_with_an_integral_point) {
    for (int total = 4; total <= 5; total++) {
        pollard_model *model = unbounded_relaxation(total);
        expect_status(model, "", total == 4 ? POLLARD_UNBOUNDED : POLLARD_INFEASIBLE, NAN);
        expect_status(model, "presolve=off propagate=off", total == 4 ? POLLARD_UNBOUNDED : POLLARD_INFEASIBLE, NAN);
        pollard_model_free(model);
    }
}

/* x * y >= product and x + y <= 1 + b, for a binary b that costs 1. The largest product is 1. */
static pollard_model *bilinear(double product) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < 3; j++) pollard_builder_add_variable(builder, NULL, 0, j < 2 ? 2 : 1, j == 2);
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, (int[]){2}, (double[]){1});
    add_product(builder, pollard_builder_add_row(builder, NULL, product, product), 1, 2, (Factor[]){{0, 0}, {1, 0}});
    pollard_builder_add_linear(builder, pollard_builder_add_row(builder, NULL, -INFINITY, 1), 3, (int[]){0, 1, 2},
                               (double[]){1, 1, -1});
    return finish_model(builder);
}

Test(search, a_nonconvex_model_is_optimal_only_on_the_users_word) {
    pollard_model *model = bilinear(0.5);
    expect_status(model, "presolve=off", POLLARD_LOCALLY_OPTIMAL, 1);
    expect_status(model, "presolve=off assume_convex=on", POLLARD_OPTIMAL, 1);
    pollard_model_free(model);
}

Test(search, a_local_verdict_becomes_infeasible_only_by_a_proof) {
    pollard_model *model = bilinear(1.0001);
    pollard_search *search = searched(model, "presolve=off propagate=off prove_infeasible=off");
    cr_expect_eq(pollard_search_status(search), POLLARD_LOCALLY_INFEASIBLE);
    cr_expect_lt(pollard_search_bound(search), INFINITY);
    cr_expect(isnan(pollard_search_objective(search)));
    cr_expect_gt(pollard_search_violation(search), 0);
    pollard_search_free(search);
    expect_status(model, "presolve=off propagate=off", POLLARD_INFEASIBLE, NAN);
    pollard_model_free(model);
}

Test(search, failed_solves_never_prune) {
    for (int seed = 0; seed < 10; seed++) {
        pollard_model *model = random_minlp((uint64_t)seed, NULL);
        const double sense = pollard_model_maximises(model) ? -1 : 1;
        const double optimum = enumerated_optimum(model, NULL);
        pollard_search *search = searched(model, "iteration_limit=1 presolve=off heuristics=off");
        cr_expect_neq(pollard_search_status(search), POLLARD_LOCALLY_OPTIMAL, "seed %d", seed);
        if (!isnan(optimum)) {
            cr_expect_neq(pollard_search_status(search), POLLARD_INFEASIBLE);
            cr_expect_leq(sense * (pollard_search_bound(search) - optimum), 1e-5, "seed %d", seed);
        }
        if (pollard_search_status(search) == POLLARD_OPTIMAL) {
            cr_expect_float_eq(pollard_search_objective(search), optimum, 1e-4 * fabs(optimum) + 1e-5);
        }
        pollard_search_free(search);
        pollard_model_free(model);
    }
}

Test(search, a_limit_before_the_root_still_gives_a_feasible_default_start) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < 2; j++) pollard_builder_add_variable(builder, NULL, 1, 9, true);
    add_product(builder, pollard_builder_add_row(builder, NULL, -INFINITY, 20), 1, 2, (Factor[]){{0, 0}, {1, 0}});
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 2, (int[]){0, 1}, (double[]){-1, -2});
    pollard_model *model = finish_model(builder);
    expect_status(model, "time_limit=0", POLLARD_LIMIT, -3);
    expect_status(model, "node_limit=0", POLLARD_LIMIT, -3);
    pollard_model_free(model);
}

Test(search, each_limit_is_named_and_keeps_a_valid_bound) {
    pollard_model *model = random_layout(1, 7, NULL);
    pollard_search *whole = searched(model, "");
    const struct {
        const char *settings;
        pollard_limit limit;
        long nodes;
    } cases[] = {{"node_limit=0", POLLARD_LIMIT_NODES, 0},
                 {"node_limit=50", POLLARD_LIMIT_NODES, 50},
                 {"node_limit=151 threads=3 cuts=off", POLLARD_LIMIT_NODES, 151},
                 {"time_limit=0", POLLARD_LIMIT_TIME, 0},
                 {"memory_limit=0", POLLARD_LIMIT_MEMORY, 1}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        pollard_search *search = searched(model, cases[k].settings);
        cr_expect_eq(pollard_search_status(search), POLLARD_LIMIT, "%s", cases[k].settings);
        cr_expect_eq(pollard_search_limit(search), cases[k].limit, "%s", cases[k].settings);
        cr_expect_eq(pollard_search_nodes(search), cases[k].nodes, "%s", cases[k].settings);
        cr_expect_leq(pollard_search_bound(search), pollard_search_objective(whole));
        pollard_search_free(search);
    }
    expect_status(model, "memory_limit=0.03", POLLARD_OPTIMAL, pollard_search_objective(whole));
    pollard_search_free(whole);
    pollard_model_free(model);
}

Test(search, the_bound_accounts_for_nodes_that_the_gap_pruned) {
    for (int seed = 0; seed < 5; seed++) {
        pollard_model *model = random_layout((uint64_t)seed, 6, NULL);
        pollard_search *exact = searched(model, "gap=0");
        pollard_search *rough = searched(model, "gap=0.5 heuristics=off");
        cr_expect_eq(pollard_search_status(rough), POLLARD_OPTIMAL);
        cr_expect_leq(pollard_search_bound(rough), pollard_search_objective(exact));
        cr_expect_geq(pollard_search_bound(rough), 0.5 * pollard_search_objective(rough));
        cr_expect_lt(pollard_search_nodes(rough), pollard_search_nodes(exact));
        pollard_search_free(rough);
        pollard_search_free(exact);
        pollard_model_free(model);
    }
}

/* Maximises 7x - x^2 - b with the row x - b <= 1: at the optimum b = 1, x = 2, and the row is worth 3. */
Test(search, multipliers_are_in_the_models_own_sense) {
    pollard_builder *builder = new_builder();
    pollard_builder_add_variable(builder, NULL, 0, 10, false);
    pollard_builder_add_variable(builder, NULL, 0, 1.5, true);
    pollard_builder_set_maximise(builder, true);
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 2, (int[]){0, 1}, (double[]){7, -1});
    const pollard_expression x = pollard_builder_variable(builder, 0);
    const pollard_expression factors[] = {pollard_builder_constant(builder, -1), x, x};
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                   pollard_builder_apply(builder, POLLARD_MULTIPLY, 3, factors));
    pollard_builder_add_linear(builder, pollard_builder_add_row(builder, NULL, -INFINITY, 1), 2, (int[]){0, 1},
                               (double[]){1, -1});
    pollard_builder_set_start(builder, 0, 2);
    pollard_builder_set_start(builder, 1, 1);
    pollard_model *model = finish_model(builder);
    for (int presolve = 0; presolve < 2; presolve++) {
        pollard_search *search = searched(model, presolve ? "" : "presolve=off");
        cr_expect_float_eq(pollard_search_objective(search), 9, 1e-6);
        cr_assert_not_null(pollard_search_row_multipliers(search));
        cr_expect_float_eq(pollard_search_row_multipliers(search)[0], 3, 1e-5);
        cr_expect_float_eq(pollard_search_bound_multipliers(search)[1], 2, 1e-5);
        pollard_search_free(search);
    }
    pollard_model_free(model);
}

typedef struct {
    long nodes;
    int first_variable;
    uint64_t hash;
} Trace;

static void trace_node(void *data, long id, long parent, int variable, double lower, double upper, double cutoff) {
    Trace *trace = data;
    cr_assert_eq(id, trace->nodes++);
    cr_assert(parent < id && (parent < 0) == (variable < 0) && lower <= upper && !isnan(cutoff));
    if (id == 1) trace->first_variable = variable;
    trace->hash = (trace->hash * 1000003U + (uint64_t)parent) * 131U + (uint64_t)(2 * variable + (lower > 0));
}

static Trace traced_run(pollard_search *search) {
    Trace trace = {0};
    pollard_search_set_node_callback(search, trace_node, &trace);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK);
    cr_assert_eq(trace.nodes, pollard_search_nodes(search));
    return trace;
}

Test(search, the_same_input_gives_the_same_tree) {
    pollard_model *model = random_layout(2, 7, NULL);
    pollard_search *search = NULL;
    cr_assert_eq(pollard_search_create(model, NULL, &search), POLLARD_OK);
    const Trace first = traced_run(search);
    const double objective = pollard_search_objective(search);
    const Trace second = traced_run(search);
    cr_expect_gt(first.nodes, 100);
    cr_expect_eq(first.hash, second.hash);
    cr_expect_eq(pollard_search_objective(search), objective);
    pollard_search_free(search);
    pollard_model_free(model);
}

Test(search, every_node_is_counted_in_one_class) {
    pollard_model *model = read_model(SOURCE_ROOT "/instances/layout.nl");
    pollard_search *search = searched(model, "");
    const pollard_statistics *statistics = pollard_search_statistics(search);
    const char *const keys[] = {"infeasible.nodes", "cutoff.nodes", "open.nodes", "undecided.nodes"};
    double classed = 0;
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) classed += pollard_statistics_get(statistics, keys[k]);
    cr_assert_eq(classed, (double)pollard_search_nodes(search));
    cr_assert_gt(pollard_statistics_get(statistics, "cutoff.by_propagation"), 0);
    pollard_search_free(search);
    pollard_model_free(model);
}

Test(search, the_highest_priority_is_branched_on_first) {
    for (int favoured = 0; favoured < 4; favoured++) {
        pollard_builder *builder = new_builder();
        for (int j = 0; j < 4; j++) {
            pollard_builder_add_variable(builder, NULL, -5, 5, true);
            pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, &j, (double[]){-0.6 - 0.2 * j});
            add_product(builder, POLLARD_OBJECTIVE, 1, 2, (Factor[]){{j, 0}, {j, 0}});
        }
        builder_set_priority(builder, favoured, 10);
        pollard_model *model = finish_model(builder);
        pollard_options *options = options_from("heuristics=off presolve=off");
        pollard_search *search = NULL;
        cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
        cr_expect_eq(traced_run(search).first_variable, favoured);
        pollard_search_free(search);
        pollard_options_free(options);
        pollard_model_free(model);
    }
}

static void count_restarts(void *count, const char *line) {
    *(int *)count += strncmp(line, "Restart:", strlen("Restart:")) == 0;
}

static void count_new_roots(void *count, const char *line) {
    *(int *)count += strncmp(line, "New root:", strlen("New root:")) == 0;
}

Test(search, a_tree_that_has_hardly_begun_gets_one_new_root_and_keeps_its_optimum) {
    pollard_model *model = random_layout(1, 8, NULL);
    double objectives[2];
    for (int restarts = 0; restarts < 2; restarts++) {
        int new_roots = 0;
        pollard_options *options = options_from(restarts ? "cuts=off cut_delay=200" : "cuts=off restarts=off");
        pollard_options_set_log(options, count_new_roots, &new_roots);
        pollard_search *search = NULL;
        cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
        cr_assert_eq(pollard_search_run(search), POLLARD_OK);
        cr_expect_eq(new_roots, restarts);
        cr_expect_eq(pollard_search_status(search), POLLARD_OPTIMAL);
        objectives[restarts] = pollard_search_objective(search);
        pollard_search_free(search);
        pollard_options_free(options);
    }
    cr_expect_float_eq(objectives[1], objectives[0], 1e-4 * fabs(objectives[0]));
    pollard_model_free(model);
}

/* A knapsack whose reduced costs fix most items, against dynamic programming. */
Test(search, a_restart_keeps_the_optimum) {
    enum { ITEMS = 80, CAPACITY = 901 };
    double best[CAPACITY + 1] = {0};
    pollard_builder *builder = new_builder();
    pollard_builder_set_maximise(builder, true);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, CAPACITY);
    for (int j = 0; j < ITEMS; j++) {
        const int weight = 11 + j * 37 % 41;
        const double value = 20 + 15 * sin(j) + weight;
        pollard_builder_add_variable(builder, NULL, 0, 1, true);
        pollard_builder_add_linear(builder, row, 1, &j, (double[]){weight});
        pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, &j, &value);
        for (int room = CAPACITY; room >= weight; room--) best[room] = fmax(best[room], best[room - weight] + value);
    }
    pollard_model *model = finish_model(builder);
    int restarts = 0;
    pollard_options *options = options_from("gap=0");
    pollard_options_set_log(options, count_restarts, &restarts);
    pollard_search *search = NULL;
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK);
    cr_expect_gt(restarts, 0);
    cr_expect_eq(pollard_search_status(search), POLLARD_OPTIMAL);
    cr_expect_float_eq(pollard_search_objective(search), best[CAPACITY], 1e-6);
    cr_expect_geq(pollard_search_bound(search), best[CAPACITY] - 1e-9);
    cr_expect_not_null(pollard_search_row_multipliers(search));
    pollard_search_free(search);
    pollard_options_free(options);
    pollard_model_free(model);
}

Test(search, the_check_against_an_optimum_refuses_an_infeasible_point) {
    pollard_builder *builder = new_builder();
    pollard_builder_add_variable(builder, NULL, -3, 2.5, true);
    pollard_builder_add_variable(builder, NULL, 0, 1, false);
    pollard_builder_set_start(builder, 0, 1);
    pollard_builder_set_start(builder, 1, 5);
    pollard_model *model = finish_model(builder);
    pollard_options *options = options_from("check_optimum=on presolve=off");
    pollard_search *search = NULL;
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    cr_expect_eq(pollard_search_run(search), POLLARD_ERROR_ARGUMENT);
    cr_expect_not_null(strstr(pollard_last_error(), "feasible start point"));
    pollard_search_free(search);
    pollard_options_free(options);
    pollard_model_free(model);
}
