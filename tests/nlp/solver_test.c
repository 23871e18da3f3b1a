/* The node solver through its public calls. Hot-started SQP is checked against a cold interior solve. */
#include "base/numeric.h"
#include "base/sparse.h"
#include "tests/model/formula.h"
#include "tests/nlp/random_nlp.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum { SEEDS = 30, NODES = 24 };

static const char ORACLE[] = "nlp=elastic early_stop=off propagate=off";

/* The node's optimum: INFINITY if it is infeasible, and NAN if the oracle does not know. */
static double optimum_of(pollard_solver *oracle, const NodeBox *box) {
    const pollard_status verdict = solve_node(oracle, box, NAN, NULL);
    if (verdict == POLLARD_OPTIMAL) return pollard_solver_objective(oracle);
    const bool infeasible = verdict == POLLARD_INFEASIBLE || verdict == POLLARD_LOCALLY_INFEASIBLE;
    return infeasible && !(pollard_solver_violation(oracle) < 1e-4) ? INFINITY : NAN;
}

static double margin(double optimum) {
    return 1e-5 * (1 + fabs(optimum));
}

/* The open nodes of a random tree. */
typedef struct {
    Random random;
    int count;
    NodeBox boxes[NODES + 1];
    double points[NODES + 1][NLP_VARIABLES];
    pollard_warm_start *starts[NODES + 1];
} Tree;

static void keep_node(Tree *tree, pollard_solver *solver, const NodeBox *box) {
    tree->boxes[tree->count] = *box;
    vector_copy(tree->points[tree->count], pollard_solver_point(solver), NLP_VARIABLES);
    if (pollard_solver_save(solver, &tree->starts[tree->count++]) != POLLARD_OK) cr_assert_fail();
}

/* Returns the root's objective. */
static double plant(Tree *tree, uint64_t seed, pollard_solver *solver, const pollard_model *model) {
    tree->random = (Random){seed};
    tree->count = 0;
    const NodeBox box = whole_box(model);
    if (solve_node(solver, &box, NAN, NULL) != POLLARD_OPTIMAL) cr_assert_fail("the root of seed %d", (int)seed);
    keep_node(tree, solver, &box);
    return pollard_solver_objective(solver);
}

/* Dives or jumps. Returns the parent's warm start. */
static const pollard_warm_start *draw_child(Tree *tree, NodeBox *box) {
    const int parent = random_below(&tree->random, 2) ? tree->count - 1 : random_below(&tree->random, tree->count);
    *box = tree->boxes[parent];
    cut_point_off(&tree->random, box, tree->points[parent]);
    return tree->starts[parent];
}

static void fell(Tree *tree) {
    for (int k = 0; k <= NODES; k++) pollard_warm_start_free(tree->starts[k]);
}

static void expect_verdict(const pollard_solver *solver, double optimum, double cutoff) {
    if (isnan(optimum)) return;
    const pollard_status verdict = pollard_solver_verdict(solver);
    cr_assert_leq(pollard_solver_bound(solver), optimum + margin(optimum));
    if (verdict == POLLARD_OPTIMAL) {
        cr_assert_float_eq(pollard_solver_objective(solver), optimum, margin(optimum));
    } else if (verdict == POLLARD_CUTOFF) {
        cr_assert_geq(optimum, cutoff - margin(cutoff));
    } else {
        cr_assert(verdict == POLLARD_INFEASIBLE || verdict == POLLARD_LOCALLY_INFEASIBLE, "%s",
                  pollard_status_name(verdict));
        cr_assert_eq(optimum, INFINITY);
    }
}

/* A certificate must keep every feasible point that beats the cutoff, and the tree knows some. */
static void expect_valid_certificate(const pollard_solver *solver, const Tree *tree, const RandomNlp *nlp) {
    SparseRow row;
    double rhs = 0;
    if (!pollard_solver_certificate(solver, &row.count, &row.index, &row.value, &rhs)) return;
    const double allowance = 1e-5 * vector_max_norm(row.value, row.count);
    for (int k = 0; k < tree->count; k++) cr_assert_leq(sparse_dot(row, tree->points[k]), rhs + allowance);
    if (pollard_solver_verdict(solver) == POLLARD_INFEASIBLE) cr_assert_leq(sparse_dot(row, nlp->planted), rhs);
}

static void grow_checked_trees(const char *settings, int deciders[POLLARD_DECIDED_BY_CONVERGENCE + 1]) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const RandomNlp nlp = random_nlp(seed, NLP_CONVEX);
        pollard_solver *solver = solver_with(nlp.model, settings);
        pollard_solver *oracle = solver_with(nlp.model, ORACLE);
        Tree tree = {0};
        const double cutoff = plant(&tree, seed, solver, nlp.model) + (seed % 2 ? 2 : 1e6);
        for (int node = 0; node < NODES; node++) {
            NodeBox box;
            const pollard_warm_start *start = draw_child(&tree, &box);
            const pollard_status verdict = solve_node(solver, &box, cutoff, start);
            expect_verdict(solver, optimum_of(oracle, &box), cutoff);
            expect_valid_certificate(solver, &tree, &nlp);
            deciders[pollard_solver_decider(solver)]++;
            if (verdict == POLLARD_OPTIMAL) keep_node(&tree, solver, &box);
        }
        fell(&tree);
        pollard_solver_free(oracle);
        pollard_solver_free(solver);
        pollard_model_free(nlp.model);
    }
    cr_assert_eq(deciders[POLLARD_DECIDED_BY_NOTHING], 0);
}

Test(solver, every_shortcut_gives_the_verdict_of_a_cold_solve) {
    int deciders[POLLARD_DECIDED_BY_CONVERGENCE + 1] = {0};
    grow_checked_trees("", deciders);
    for (int k = POLLARD_DECIDED_BY_PROPAGATION; k <= POLLARD_DECIDED_BY_CONVERGENCE; k++) {
        cr_assert_gt(deciders[k], 0, "%s decided no node", pollard_decider_name(k));
    }
}

Test(solver, the_sqp_alone_gives_them_too) {
    const char *const steerings[] = {"nlp=sqp propagate=off early_stop=off steering=lp",
                                     "nlp=sqp propagate=off early_stop=off steering=qp"};
    for (int k = 0; k < 2; k++) {
        int deciders[POLLARD_DECIDED_BY_CONVERGENCE + 1] = {0};
        grow_checked_trees(steerings[k], deciders);
        cr_assert_eq(deciders[POLLARD_DECIDED_BY_PROPAGATION] + deciders[POLLARD_DECIDED_BY_POOL], 0);
    }
}

Test(solver, proves_that_tilted_ellipses_miss_each_other_although_nothing_has_a_bound) {
    const Interval line = {-INFINITY, INFINITY};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        Builder *builder = formula_builder((Interval[]){line, line, line, line});
        for (int k = 0; k < 2; k++) {
            const double tilt = random_between(&random, 1, 2);
            char formula[FORMULA_SIZE];
            (void)snprintf(formula, sizeof formula, "(x + %.3f * y - %d)^2 + (x - y - %d)^2", tilt, 20 * k, 20 * k);
            formula_add_row(builder, formula, -INFINITY, 1);
        }
        Model *model = finish_model(builder);
        pollard_solver *solver = solver_with(model, "");
        cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, NULL), POLLARD_OK);
        cr_assert_eq(pollard_solver_verdict(solver), POLLARD_INFEASIBLE, "seed %d", (int)seed);
        pollard_solver_free(solver);
        pollard_model_free(model);
    }
}

Test(solver, a_probe_keeps_its_limit_and_gives_a_valid_bound) {
    int stopped_with_bound = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const RandomNlp nlp = random_nlp(seed, NLP_CONVEX);
        pollard_solver *solver = solver_with(nlp.model, "");
        pollard_solver *oracle = solver_with(nlp.model, ORACLE);
        Tree tree = {0};
        plant(&tree, seed, solver, nlp.model);
        for (int limit = 1; limit <= 3; limit++) {
            NodeBox box;
            const pollard_warm_start *start = draw_child(&tree, &box);
            cr_assert_eq(pollard_solver_probe(solver, box.lower, box.upper, NAN, start, limit), POLLARD_OK);
            cr_assert_leq(pollard_solver_iterations(solver), limit);
            const double optimum = optimum_of(oracle, &box);
            cr_assert_not(pollard_solver_bound(solver) > optimum + margin(optimum));
            stopped_with_bound +=
                pollard_solver_limit(solver) == POLLARD_LIMIT_ITERATIONS && isfinite(pollard_solver_bound(solver));
        }
        fell(&tree);
        pollard_solver_free(oracle);
        pollard_solver_free(solver);
        pollard_model_free(nlp.model);
    }
    cr_assert_gt(stopped_with_bound, 10);
}

/* Cuts the point off, and keeps the planted one. */
static void add_cut(pollard_solver *solver, const double *point, const double *planted) {
    int variables[NLP_VARIABLES];
    double normal[NLP_VARIABLES];
    for (int j = 0; j < NLP_VARIABLES; j++) variables[j] = j, normal[j] = point[j] - planted[j];
    const double rhs = (vector_dot(normal, point, NLP_VARIABLES) + vector_dot(normal, planted, NLP_VARIABLES)) / 2;
    cr_assert_eq(pollard_solver_add_row(solver, NLP_VARIABLES, variables, normal, -INFINITY, rhs), POLLARD_OK);
}

Test(solver, warm_starts_outlive_added_and_removed_rows) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const RandomNlp nlp = random_nlp(seed, NLP_CONVEX);
        pollard_solver *solver = solver_with(nlp.model, "");
        pollard_solver *oracle = solver_with(nlp.model, ORACLE);
        const NodeBox box = whole_box(nlp.model);
        const int rows = pollard_model_rows(nlp.model);
        Tree tree = {0};
        const double root = plant(&tree, seed, solver, nlp.model);
        for (int cut = 0; cut < 3; cut++) {
            add_cut(solver, tree.points[cut], nlp.planted);
            add_cut(oracle, tree.points[cut], nlp.planted);
            cr_assert_eq(solve_node(solver, &box, NAN, tree.starts[cut]), POLLARD_OPTIMAL);
            expect_verdict(solver, optimum_of(oracle, &box), INFINITY);
            keep_node(&tree, solver, &box);
        }
        cr_assert_gt(pollard_solver_objective(solver), root + margin(root));
        cr_assert_eq(pollard_solver_remove_rows(solver, 1, (int[]){rows - 1}), POLLARD_ERROR_ARGUMENT);
        cr_assert_eq(pollard_solver_remove_rows(solver, 3, (int[]){rows + 2, rows, rows + 1}), POLLARD_OK);
        cr_assert_eq(pollard_solver_rows(solver), rows);
        solve_node(solver, &box, NAN, tree.starts[3]);
        expect_verdict(solver, root, INFINITY);
        fell(&tree);
        pollard_solver_free(oracle);
        pollard_solver_free(solver);
        pollard_model_free(nlp.model);
    }
}

Test(solver, a_maximisation_mirrors_the_values_and_the_multipliers) {
    const RandomNlp least = random_nlp(1, NLP_CONVEX);
    const RandomNlp most = random_nlp(1, NLP_MAXIMISED);
    pollard_solver *minimiser = solver_with(least.model, "");
    pollard_solver *maximiser = solver_with(most.model, "");
    const NodeBox box = whole_box(least.model);
    cr_assert_eq(solve_node(minimiser, &box, NAN, NULL), POLLARD_OPTIMAL);
    const double maximum = -pollard_solver_objective(minimiser);
    cr_assert_eq(solve_node(maximiser, &box, maximum - 1, NULL), POLLARD_OPTIMAL);
    cr_assert_float_eq(pollard_solver_objective(maximiser), maximum, margin(maximum));
    cr_assert_geq(pollard_solver_bound(maximiser), pollard_solver_objective(maximiser));
    for (int i = 0; i < pollard_model_rows(least.model); i++) {
        cr_assert_float_eq(pollard_solver_row_multipliers(maximiser)[i], -pollard_solver_row_multipliers(minimiser)[i],
                           1e-5);
    }
    cr_assert_eq(solve_node(maximiser, &box, maximum + 1, NULL), POLLARD_CUTOFF);
    pollard_solver_free(minimiser);
    pollard_solver_free(maximiser);
    pollard_model_free(least.model);
    pollard_model_free(most.model);
}

Test(solver, a_new_solver_does_not_take_a_freed_ones_warm_start_for_its_own_state) {
    const RandomNlp nlp = random_nlp(6, NLP_CONVEX);
    const NodeBox box = whole_box(nlp.model);
    pollard_warm_start *start = NULL;
    pollard_solver *solver = solver_with(nlp.model, "");
    solve_node(solver, &box, NAN, NULL);
    cr_assert_eq(pollard_solver_save(solver, &start), POLLARD_OK);
    for (int k = 0; k < 10; k++) {
        pollard_solver_free(solver);
        solver = solver_with(nlp.model, "");
        cr_assert_eq(pollard_solver_probe(solver, NULL, NULL, NAN, NULL, 1), POLLARD_OK);
        cr_assert_eq(solve_node(solver, &box, NAN, start), POLLARD_OPTIMAL);
        cr_assert_eq(pollard_solver_iterations(solver), 1);
    }
    pollard_warm_start_free(start);
    pollard_solver_free(solver);
    pollard_model_free(nlp.model);
}

static bool is_pressed(void *button) {
    return *(bool *)button;
}

Test(solver, an_interrupt_claims_nothing_and_the_solver_goes_on) {
    const RandomNlp nlp = random_nlp(2, NLP_CONVEX);
    const NodeBox box = whole_box(nlp.model);
    bool pressed = true;
    pollard_options *options = NULL;
    pollard_solver *solver = NULL;
    cr_assert_eq(pollard_options_create(&options), POLLARD_OK);
    pollard_options_set_interrupt(options, is_pressed, &pressed);
    cr_assert_eq(pollard_solver_create(nlp.model, options, &solver), POLLARD_OK);
    cr_assert_eq(solve_node(solver, &box, NAN, NULL), POLLARD_LIMIT);
    cr_assert_eq(pollard_solver_limit(solver), POLLARD_LIMIT_INTERRUPT);
    cr_assert_leq(pollard_solver_bound(solver), nlp.objective);
    pressed = false;
    cr_assert_eq(solve_node(solver, &box, NAN, NULL), POLLARD_OPTIMAL);
    pollard_solver_free(solver);
    pollard_options_free(options);
    pollard_model_free(nlp.model);
}

Test(solver, refuses_bounds_that_are_not_numbers_and_a_foreign_warm_start) {
    const RandomNlp nlp = random_nlp(3, NLP_CONVEX);
    const RandomNlp other = random_nlp(4, NLP_CONVEX);
    pollard_solver *solver = solver_with(nlp.model, "");
    pollard_solver *stranger = solver_with(other.model, "");
    pollard_warm_start *start = NULL;
    cr_assert_eq(pollard_solver_save(stranger, &start), POLLARD_OK);
    cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, start), POLLARD_ERROR_ARGUMENT);
    NodeBox box = whole_box(nlp.model);
    box.upper[7] = NAN;
    cr_assert_eq(pollard_solver_solve(solver, box.lower, box.upper, NAN, NULL), POLLARD_ERROR_ARGUMENT);
    cr_assert_not_null(strstr(pollard_last_error(), "x7"));
    pollard_warm_start_free(start);
    pollard_solver_free(stranger);
    pollard_solver_free(solver);
    pollard_model_free(other.model);
    pollard_model_free(nlp.model);
}

/* Returns the allocations made inside the solves. */
static long count_allocations(pollard_solver *solver, Tree *tree, uint64_t seed, const pollard_model *model) {
    const double cutoff = plant(tree, seed, solver, model) + 3;
    long made = 0;
    for (int node = 0; node < NODES; node++) {
        NodeBox box;
        const pollard_warm_start *start = draw_child(tree, &box);
        const long before = allocations_made();
        const pollard_status verdict = solve_node(solver, &box, cutoff, start);
        made += allocations_made() - before;
        if (verdict == POLLARD_OPTIMAL) keep_node(tree, solver, &box);
    }
    return made;
}

Test(solver, allocates_nothing_once_it_is_warm) {
    const RandomNlp nlp = random_nlp(5, NLP_CONVEX);
    pollard_solver *solver = solver_with(nlp.model, "");
    cr_assert_gt(allocations_made(), 0);
    Tree tree = {0};
    for (uint64_t seed = 0; seed < 10; seed++) count_allocations(solver, &tree, seed, nlp.model);
    for (uint64_t seed = 10; seed < 40; seed++) cr_assert_eq(count_allocations(solver, &tree, seed, nlp.model), 0);
    fell(&tree);
    pollard_solver_free(solver);
    pollard_model_free(nlp.model);
}
