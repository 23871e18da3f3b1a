/* The auto engine: who starts, who takes over, and the second look at a whole model. */
#include "nlp/solver.h"
#include "tests/nlp/random_nlp.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

typedef enum { AS_NODE, AS_WHOLE_MODEL } Scope;

/* Without propagation, every verdict is an engine's own. */
static pollard_solver *solver_for(const pollard_model *model, const char *engine) {
    char settings[64];
    (void)snprintf(settings, sizeof settings, "nlp=%s propagate=off", engine);
    return solver_with(model, settings);
}

static pollard_code try_solve(pollard_solver *solver, Scope scope, Limits limits) {
    const NodeRequest request = {
        .cutoff = INFINITY, .whole_model = scope == AS_WHOLE_MODEL, .is_node = true, .limits = &limits};
    return solver_solve(solver, &request);
}

static const NodeResult *solve(pollard_solver *solver, Scope scope) {
    cr_assert_eq(try_solve(solver, scope, (Limits){.deadline = INFINITY}), POLLARD_OK);
    return solver_result(solver);
}

static pollard_status verdict_of(const pollard_model *model, const char *engine, Scope scope) {
    pollard_solver *solver = solver_for(model, engine);
    const pollard_status status = solve(solver, scope)->status;
    pollard_solver_free(solver);
    return status;
}

static void expect_optimum(const NodeResult *result, double objective) {
    cr_assert(result->status == POLLARD_OPTIMAL || result->status == POLLARD_LOCALLY_OPTIMAL, "%s",
              pollard_status_name(result->status));
    cr_assert(result->feasible);
    cr_assert_float_eq(result->objective, objective, 1e-5 * (1 + fabs(objective)), "%.9g", result->objective);
}

static long decided_by(const pollard_solver *solver, NlpChoice engine) {
    return pollard_solver_statistics(solver)->decided_by_engine[engine];
}

/* Minimise |x - 1|^2 with the mean of x at most 1/2. */
static pollard_model *projection_model(int variables) {
    pollard_builder *builder = continuous_builder(variables, -10, 10);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, variables / 2.0);
    for (int j = 0; j < variables; j++) {
        add_square(builder, POLLARD_OBJECTIVE, j, 1, 1);
        pollard_builder_add_linear(builder, row, 1, &j, (double[]){1});
    }
    return finish_model(builder);
}

Test(ladder, gives_a_small_model_to_the_sqp_and_a_large_one_to_the_elastic_engine) {
    static const struct {
        int variables;
        NlpChoice engine;
    } cases[] = {{10, NLP_SQP}, {200, NLP_ELASTIC}, {600, NLP_ELASTIC}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        pollard_model *model = projection_model(cases[k].variables);
        pollard_solver *solver = solver_for(model, "auto");
        expect_optimum(solve(solver, AS_WHOLE_MODEL), cases[k].variables / 4.0);
        cr_assert_eq(decided_by(solver, cases[k].engine), 1);
        pollard_solver_free(solver);
        pollard_model_free(model);
    }
}

Test(ladder, crosses_over_so_that_the_children_of_a_wide_root_start_hot) {
    enum { VARIABLES = 200 };
    pollard_model *model = projection_model(VARIABLES);
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_NODE), VARIABLES / 4.0);
    cr_assert_eq(decided_by(solver, NLP_ELASTIC), 1);
    pollard_warm_start *root = NULL;
    cr_assert_eq(pollard_solver_save(solver, &root), POLLARD_OK);
    for (int child = 0; child < 3; child++) {
        double upper[VARIABLES];
        for (int j = 0; j < VARIABLES; j++) upper[j] = j == child ? 0 : 10;
        cr_assert_eq(pollard_solver_solve(solver, NULL, upper, NAN, root), POLLARD_OK);
        const NodeResult *result = solver_result(solver);
        expect_optimum(result, 1 + pow(VARIABLES / 2.0 - 1, 2) / (VARIABLES - 1));
        cr_assert_leq(result->iterations, 2);
        cr_assert_leq(result->pivots, 5);
    }
    cr_assert_eq(decided_by(solver, NLP_SQP), 3);
    pollard_warm_start_free(root);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

Test(ladder, leaves_wide_nodes_to_the_elastic_engine_and_returns_to_the_sqp_for_narrow_ones) {
    enum { VARIABLES = 400, FREE = 10, NODES = 50 };
    pollard_model *model = projection_model(VARIABLES);
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_NODE), VARIABLES / 4.0);
    double lower[VARIABLES];
    double upper[VARIABLES];
    pollard_warm_start *parent = NULL;
    for (int node = 0; node < NODES; node++) {
        for (int j = 0; j < VARIABLES; j++) {
            const bool is_free = node == 0 || j < FREE;
            lower[j] = is_free ? -10 : 0.5;
            upper[j] = is_free ? 10 : 0.5;
        }
        cr_assert_eq(pollard_solver_save(solver, &parent), POLLARD_OK);
        cr_assert_eq(pollard_solver_solve(solver, lower, upper, NAN, parent), POLLARD_OK);
        pollard_warm_start_free(parent);
        parent = NULL;
        expect_optimum(solver_result(solver), VARIABLES / 4.0);
        cr_assert(node > 0 || decided_by(solver, NLP_ELASTIC) == 2);
    }
    cr_assert_gt(decided_by(solver, NLP_SQP), 10);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

/* Two rows miss each other by less than the tolerance. The elastic engine accepts that, and the SQP proves it. */
Test(ladder, keeps_a_solution_without_the_proof_that_its_crossover_found) {
    enum { VARIABLES = 200 };
    for (int tenths = 3; tenths < 10; tenths += 3) {
        pollard_builder *builder = continuous_builder(VARIABLES, -INFINITY, INFINITY);
        const int below = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
        const int above = pollard_builder_add_row(builder, NULL, 1e-7 * tenths, INFINITY);
        for (int j = 0; j < VARIABLES; j++) {
            add_square(builder, POLLARD_OBJECTIVE, j, 1, 1);
            add_term(builder, below, j, 1);
            add_term(builder, above, j, 1);
        }
        pollard_model *model = finish_model(builder);
        pollard_solver *solver = solver_with(model, "propagate=off early_stop=off");
        const NodeResult *result = solve(solver, AS_NODE);
        expect_optimum(result, VARIABLES);
        cr_expect_float_eq(result->bound, VARIABLES, 1e-6 * VARIABLES, "%d tenths", tenths);
        pollard_solver_free(solver);
        pollard_model_free(model);
    }
}

/* Each (x^2 - 1)^2 starts at its maximum. The last variable has the most negative curvature, but a row holds it. */
static pollard_model *double_wells(int wells, double row_lower) {
    pollard_builder *builder = continuous_builder(wells + 1, -INFINITY, INFINITY);
    for (int j = 0; j < wells; j++) {
        add_product(builder, POLLARD_OBJECTIVE, 1, 4, (Factor[]){{j, 1}, {j, 1}, {j, -1}, {j, -1}});
    }
    add_product(builder, POLLARD_OBJECTIVE, -50, 2, (Factor[]){{wells, -1}, {wells, -1}});
    const int row = pollard_builder_add_row(builder, NULL, row_lower, 0);
    pollard_builder_add_linear(builder, row, 1, &wells, (double[]){1});
    return finish_model(builder);
}

Test(ladder, leaves_a_maximum_whichever_engine_stopped_there) {
    static const int sizes[] = {1, 30, 600};
    for (size_t k = 0; k < 2 * sizeof sizes / sizeof *sizes; k++) {
        const int wells = sizes[k / 2];
        const char *engine = wells < 600 ? "sqp" : "elastic";
        pollard_model *model = double_wells(wells, k % 2 ? 0 : -0.5);
        pollard_solver *alone = solver_for(model, engine);
        pollard_solver *solver = solver_for(model, "auto");
        expect_optimum(solve(alone, AS_WHOLE_MODEL), wells - 50);
        expect_optimum(solve(solver, AS_WHOLE_MODEL), -50);
        cr_assert_eq(decided_by(solver, wells < 600 ? NLP_SQP : NLP_ELASTIC), 1);
        pollard_solver_free(alone);
        pollard_solver_free(solver);
        pollard_model_free(model);
    }
}

Test(ladder, spends_nothing_on_a_minimum_whose_hessian_is_indefinite) {
    enum { PAIRS = 200 };
    pollard_builder *builder = continuous_builder(2 * PAIRS, -INFINITY, INFINITY);
    for (int j = 0; j < 2 * PAIRS; j += 2) {
        add_product(builder, POLLARD_OBJECTIVE, -1, 2, (Factor[]){{j, 0}, {j + 1, 0}});
        const int row = pollard_builder_add_row(builder, NULL, 2, 2);
        pollard_builder_add_linear(builder, row, 2, (int[]){j, j + 1}, (double[]){1, 1});
    }
    pollard_model *model = finish_model(builder);
    pollard_solver *alone = solver_for(model, "elastic");
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_WHOLE_MODEL), -PAIRS);
    cr_assert_eq(solver_result(solver)->iterations, solve(alone, AS_WHOLE_MODEL)->iterations);
    pollard_solver_free(alone);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

/* Minimise (x - 1)^2 with (x^2 - 1)^2 + 0.3 x <= upper, from the shallower well. The deeper one reaches -0.305428. */
static pollard_model *tilted_wells(double upper) {
    pollard_builder *builder = continuous_builder(1, -10, 10);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, upper);
    add_product(builder, row, 1, 4, (Factor[]){{0, 1}, {0, 1}, {0, -1}, {0, -1}});
    pollard_builder_add_linear(builder, row, 1, (int[]){0}, (double[]){0.3});
    add_square(builder, POLLARD_OBJECTIVE, 0, 1, 1);
    pollard_builder_set_start(builder, 0, 0.96);
    return finish_model(builder);
}

Test(ladder, tries_other_starts_before_it_calls_a_whole_model_infeasible) {
    pollard_model *model = tilted_wells(-0.3);
    cr_assert_eq(verdict_of(model, "auto", AS_NODE), POLLARD_LOCALLY_INFEASIBLE);
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_WHOLE_MODEL), 4);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

Test(ladder, reports_the_least_violation_of_all_starts) {
    pollard_model *model = tilted_wells(-1);
    pollard_solver *solver = solver_for(model, "auto");
    const NodeResult *result = solve(solver, AS_WHOLE_MODEL);
    cr_assert_eq(result->status, POLLARD_LOCALLY_INFEASIBLE);
    cr_assert_float_eq(result->violation, 1 - 0.305428, 1e-5);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

Test(ladder, asks_the_elastic_engine_when_the_sqp_calls_a_root_infeasible) {
    pollard_builder *builder = continuous_builder(2, -INFINITY, INFINITY);
    const int circle = pollard_builder_add_row(builder, NULL, 1, 1);
    for (int j = 0; j < 2; j++) add_square(builder, circle, j, 0, 1);
    add_square(builder, POLLARD_OBJECTIVE, 0, 3, 1);
    pollard_model *model = finish_model(builder);
    cr_assert_eq(verdict_of(model, "sqp", AS_NODE), POLLARD_LOCALLY_INFEASIBLE);
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_NODE), 4);
    cr_assert_eq(decided_by(solver, NLP_ELASTIC), 1);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

/* Minimise z + (x - a)^2 + (y - b)^2 in the cone x^2 + y^2 <= z^2, whose row has no gradient at the apex. */
static pollard_model *cone_model(double a, double b, double row_size) {
    pollard_builder *builder = continuous_builder(2, -INFINITY, INFINITY);
    const int z = pollard_builder_add_variable(builder, NULL, 0, INFINITY, false);
    const int cone = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
    for (int j = 0; j <= z; j++) add_square(builder, cone, j, 0, j == z ? -row_size : row_size);
    add_square(builder, POLLARD_OBJECTIVE, 0, a, 1);
    add_square(builder, POLLARD_OBJECTIVE, 1, b, 1);
    add_term(builder, POLLARD_OBJECTIVE, z, 1);
    return finish_model(builder);
}

Test(ladder, stops_at_the_apex_of_a_cone_only_if_that_is_the_minimum) {
    static const double targets[][2] = {{2, 1}, {-3, 4}, {1, 0.1}, {30, -20}, {0.2, 0.1}};
    for (size_t k = 0; k < sizeof targets / sizeof *targets; k++) {
        const double distance = hypot(targets[k][0], targets[k][1]);
        for (int power = -2; power <= 4; power += 2) {
            pollard_model *model = cone_model(targets[k][0], targets[k][1], pow(10, power));
            for (Scope scope = AS_NODE; scope <= AS_WHOLE_MODEL; scope++) {
                pollard_solver *solver = solver_for(model, "auto");
                const NodeResult *result = solve(solver, scope);
                const double optimum = distance > 0.5 ? distance - 0.25 : distance * distance;
                cr_expect_eq(result->status, POLLARD_LOCALLY_OPTIMAL);
                /* At the apex, the tolerance on the squares is worth its root in x. */
                cr_expect_float_eq(result->objective, optimum, 1e-2, "target %zu, row 1e%d: %g", k, power,
                                   result->objective);
                pollard_solver_free(solver);
            }
            pollard_model_free(model);
        }
    }
}

Test(ladder, leaves_the_apex_of_a_cone_from_a_warm_start_beside_it) {
    pollard_model *model = cone_model(2, 1, 1);
    for (int power = 0; power <= 8; power += 2) {
        pollard_solver *solver = solver_for(model, "auto");
        const double reach = pow(10, -power);
        pollard_warm_start *parent = NULL;
        cr_assert_eq(pollard_solver_solve(solver, NULL, (double[]){-reach, -reach, INFINITY}, NAN, NULL), POLLARD_OK);
        cr_assert_eq(pollard_solver_save(solver, &parent), POLLARD_OK);
        cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, parent), POLLARD_OK);
        expect_optimum(solver_result(solver), sqrt(5) - 0.25);
        pollard_warm_start_free(parent);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(ladder, solves_nonconvex_models_that_have_a_feasible_point) {
    for (uint64_t seed = 1; seed <= 60; seed++) {
        const RandomNlp nlp = random_nlp(seed, NLP_NONCONVEX);
        pollard_solver *solver = solver_for(nlp.model, "auto");
        const NodeResult *result = solve(solver, AS_WHOLE_MODEL);
        cr_assert(result->status == POLLARD_LOCALLY_OPTIMAL && result->feasible, "seed %d", (int)seed);
        pollard_solver_free(solver);
        pollard_model_free(nlp.model);
    }
}

/* A host whose row is  (x - 1)^2 - 2 exp(-(x / width)^2) + 1/2 <= 0,  which holds only in a pit beside the bound x >=
 * 0. Its Hessian callback fails on demand, and so does the engine that asked. */
typedef struct {
    double width;
    int hessian_failures, failure_code;
} Pit;

static double pit_depth(const Pit *pit, double x) {
    return 2 * exp(-pow(x / pit->width, 2));
}

static int pit_values(void *data, const double *x, double *values) {
    values[0] = pow(x[0] - 1, 2) - pit_depth(data, x[0]) + 0.5;
    return 0;
}

static int pit_gradients(void *data, const double *x, double *gradients) {
    const Pit *pit = data;
    gradients[0] = 2 * (x[0] - 1) + 2 * x[0] / pow(pit->width, 2) * pit_depth(pit, x[0]);
    return 0;
}

static int pit_hessian(void *data, const double *x, const double *weights, double *hessian) {
    Pit *pit = data;
    if (pit->hessian_failures-- > 0) return pit->failure_code;
    const double square = pow(pit->width, 2);
    hessian[0] = weights[0] * (2 + (2 - 4 * x[0] * x[0] / square) / square * pit_depth(pit, x[0]));
    return 0;
}

/* Minimises (x - width / 4)^2 from a feasible start. */
static pollard_model *pit_model(Pit *pit) {
    pollard_builder *builder = continuous_builder(1, 0, 10);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
    pollard_builder_add_callback_term(builder, row, 1, (int[]){0}, POLLARD_CURVATURE_UNKNOWN);
    pollard_builder_set_callbacks(builder, pit_values, pit_gradients, pit);
    pollard_builder_set_hessian(builder, pit_hessian, 1, (int[]){0}, (int[]){0});
    add_square(builder, POLLARD_OBJECTIVE, 0, pit->width / 4, 1);
    pollard_builder_set_start(builder, 0, pit->width / 10);
    return finish_model(builder);
}

Test(ladder, takes_the_next_engine_after_a_failure) {
    Pit pit = {.width = 1, .hessian_failures = 1, .failure_code = 1};
    pollard_model *model = pit_model(&pit);
    cr_assert_eq(verdict_of(model, "sqp", AS_NODE), POLLARD_FAILED);
    pit.hessian_failures = 1;
    pollard_solver *solver = solver_for(model, "auto");
    expect_optimum(solve(solver, AS_NODE), 0);
    cr_assert_eq(decided_by(solver, NLP_ELASTIC), 1);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

Test(ladder, fails_with_a_feasible_point_and_no_bound_when_every_engine_does) {
    Pit pit = {.width = 1, .hessian_failures = 1000000, .failure_code = 1};
    pollard_model *model = pit_model(&pit);
    for (Scope scope = AS_NODE; scope <= AS_WHOLE_MODEL; scope++) {
        pollard_solver *solver = solver_for(model, "auto");
        const NodeResult *result = solve(solver, scope);
        cr_assert_eq(result->status, POLLARD_FAILED);
        cr_assert(result->feasible && result->bound == -INFINITY);
        for (NlpChoice engine = NLP_SQP; engine <= NLP_DCI; engine++) cr_assert_eq(decided_by(solver, engine), 0);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

/* The interior engines start outside a narrow pit, and end at the violation's other minimum. */
Test(ladder, never_calls_infeasible_what_an_earlier_engine_found_feasible) {
    Pit pit = {.width = 1e-3, .failure_code = 1};
    pollard_model *model = pit_model(&pit);
    cr_assert_eq(verdict_of(model, "elastic", AS_NODE), POLLARD_LOCALLY_INFEASIBLE);
    for (Scope scope = AS_NODE; scope <= AS_WHOLE_MODEL; scope++) {
        pit.hessian_failures = 1;
        pollard_solver *solver = solver_for(model, "auto");
        const NodeResult *result = solve(solver, scope);
        cr_assert(result->feasible);
        cr_assert_neq(result->status, POLLARD_LOCALLY_INFEASIBLE);
        if (scope == AS_WHOLE_MODEL) expect_optimum(result, 0);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(ladder, calls_no_other_engine_after_the_host_ends_the_solve) {
    Pit pit = {.width = 1, .hessian_failures = 5, .failure_code = -1};
    pollard_model *model = pit_model(&pit);
    pollard_solver *solver = solver_for(model, "auto");
    cr_assert_eq(try_solve(solver, AS_WHOLE_MODEL, (Limits){.deadline = INFINITY}), POLLARD_ERROR_CALLBACK);
    cr_assert_eq(pit.hessian_failures, 4);
    pollard_solver_free(solver);
    pollard_model_free(model);
}

Test(ladder, an_interrupt_on_any_rung_is_a_limit_and_keeps_the_feasible_point) {
    Pit pit = {.width = 1e-3, .failure_code = 1};
    pollard_model *model = pit_model(&pit);
    for (int allowed = 0, polls = -1; polls < 0; allowed++) {
        pit.hessian_failures = 1;
        polls = allowed;
        pollard_solver *solver = solver_for(model, "auto");
        const Limits limits = {.deadline = INFINITY, .interrupt = interrupt_after, .interrupt_data = &polls};
        cr_assert_eq(try_solve(solver, AS_WHOLE_MODEL, limits), POLLARD_OK);
        const NodeResult *result = solver_result(solver);
        cr_assert(result->feasible, "after %d polls", allowed);
        if (result->status != POLLARD_LIMIT) expect_optimum(result, 0);
        cr_assert(result->status != POLLARD_LIMIT || result->limit == POLLARD_LIMIT_INTERRUPT);
        pollard_solver_free(solver);
    }
    pollard_model_free(model);
}

Test(ladder, the_users_iteration_limit_is_no_stall) {
    pollard_model *model = tilted_wells(-1);
    pollard_solver *solver = solver_with(model, "iteration_limit=1 propagate=off");
    cr_assert_eq(pollard_solver_set_start(solver, (double[]){8}), POLLARD_OK);
    const NodeResult *result = solve(solver, AS_WHOLE_MODEL);
    cr_assert(result->status == POLLARD_LIMIT && result->limit == POLLARD_LIMIT_ITERATIONS);
    cr_assert_eq(result->iterations, 1);
    pollard_solver_free(solver);
    pollard_model_free(model);
}
