#include "bnb/visit.h"
#include "tests/bnb/random_minlp.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

enum { RECTANGLES = 7, MOST_VARIABLES = 64 };

/* Searches for a while, then solves a child of the root that comes without a warm start, as from another worker. */
static void solve_stranger(const Model *model, const Options *options, int steps, double *x) {
    Limits limits = {.deadline = INFINITY};
    Tree tree = {0};
    Incumbent incumbent = {0};
    Worker worker = {0};
    cr_assert_eq(tree_create(&tree, model, options), POLLARD_OK);
    cr_assert_eq(incumbent_create(&incumbent, model, options, &limits), POLLARD_OK);
    cr_assert_eq(incumbent_set_model(&incumbent, model), POLLARD_OK);
    cr_assert_eq(worker_create(&worker, &tree, &limits, &incumbent), POLLARD_OK);
    worker_add_root(&worker, -INFINITY);
    cr_assert_eq(worker_step(&worker), POLLARD_OK);

    TreeNode stranger = worker_take_any(&worker);
    start_release(&worker.starts, stranger.start);
    stranger.start = NO_START;
    stranger.parent_id = NO_ID;
    for (int k = 0; k < steps; k++) cr_assert_eq(worker_step(&worker), POLLARD_OK);
    cr_assert_eq(visit_node(&worker, &stranger), POLLARD_OK);
    for (int j = 0; j < model->variables; j++) x[j] = solver_result(worker.solver)->x[j];

    worker_release(&worker, &stranger);
    worker_destroy(&worker);
    incumbent_destroy(&incumbent);
    tree_destroy(&tree);
}

/* The binaries of a layout cost nothing, so its relaxations have many optima. */
Test(worker, a_node_without_a_warm_start_has_one_solution_wherever_the_solver_stood) {
    pollard_options *options = options_from("heuristics=off conflicts=off");
    for (uint64_t seed = 0; seed < 4; seed++) {
        pollard_model *model = random_layout(seed, RECTANGLES, NULL);
        cr_assert_leq(model->variables, MOST_VARIABLES);
        double early[MOST_VARIABLES];
        double late[MOST_VARIABLES];
        solve_stranger(model, options, 0, early);
        solve_stranger(model, options, 8, late);
        for (int j = 0; j < model->variables; j++) cr_expect_float_eq(late[j], early[j], 1e-6, "variable %d", j);
        pollard_model_free(model);
    }
    pollard_options_free(options);
}
