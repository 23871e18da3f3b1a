#include "bnb/cuts/cuts.h"

#include "base/numeric.h"
#include "base/random.h"
#include "tests/bnb/presolve/structured_model.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { MOST_POINTS = 512, DIRECTIONS = 6 };

/* Feasible points from all over the model. */
typedef struct {
    int variables, count;
    double x[MOST_POINTS][MOST_STRUCTURED_VARIABLES];
    int seed, cuts;
} Witnesses;

static void keep_point(void *data, const double *x, double objective) {
    (void)objective;
    Witnesses *witnesses = data;
    if (witnesses->count < MOST_POINTS) vector_copy(witnesses->x[witnesses->count++], x, witnesses->variables);
}

static void check_cut(void *data, SparseRow row, double upper) {
    Witnesses *witnesses = data;
    double excess = 0;
    for (int k = 0; k < witnesses->count; k++) excess = larger(excess, sparse_dot(row, witnesses->x[k]) - upper);
    /* The points themselves may miss a nonlinear row by 1e-6, and rounding magnifies that. */
    cr_assert_leq(excess, 1e-5, "seed %d: a cut misses a feasible point by %g", witnesses->seed, excess);
    witnesses->cuts++;
}

static void find_witnesses(const Model *model, Witnesses *witnesses) {
    Random random = {(uint64_t)witnesses->seed};
    witnesses->variables = model->variables;
    witnesses->count = 0;
    visit_integer_choices(model, NULL, keep_point, witnesses);
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        double cost[MOST_STRUCTURED_VARIABLES];
        for (int j = 0; j < model->variables; j++) {
            cost[j] = random_between(&random, isinf(model->upper[j]) && model->cost[j] > 0 ? 0.1 : -1, 1);
        }
        visit_integer_choices(model, cost, keep_point, witnesses);
    }
}

static double solve_root(Solver *solver, Limits *limits) {
    cr_assert_eq(solver_solve(solver, &(NodeRequest){.cutoff = INFINITY, .limits = limits}), POLLARD_OK);
    return solver_result(solver)->status == POLLARD_INFEASIBLE ? INFINITY : solver_result(solver)->objective;
}

typedef struct {
    double before, after;
    CutResult result;
} Root;

static Root strengthen(const Model *model, const Options *options, Witnesses *witnesses) {
    Limits limits = limits_start(options);
    Solver *solver = NULL;
    cr_assert_eq(pollard_solver_create(model, options, &solver), POLLARD_OK);
    Root root = {.before = solve_root(solver, &limits)};
    const CutRequest request = {.lower = model->lower,
                                .upper = model->upper,
                                .cutoff = INFINITY,
                                .target = -INFINITY,
                                .options = options,
                                .limits = &limits,
                                .observer = witnesses ? check_cut : NULL,
                                .observer_data = witnesses};
    cr_assert_eq(cuts_strengthen_root(solver, &request, &root.result), POLLARD_OK);
    cr_assert_eq(pollard_solver_rows(solver), model->rows + root.result.added);
    root.after = solve_root(solver, &limits);
    pollard_solver_free(solver);
    return root;
}

/* Returns the mean share of the root gap that the cuts close. */
static double check_models(ModelKind kind, int models) {
    const Options options = options_or_defaults(NULL);
    Witnesses *witnesses = calloc(1, sizeof *witnesses);
    cr_assert_not_null(witnesses);
    double closed = 0;
    int gaps = 0;
    for (witnesses->seed = 0; witnesses->seed < models; witnesses->seed++) {
        Model *model = structured_model((uint64_t)witnesses->seed, kind);
        find_witnesses(model, witnesses);
        double x[MOST_STRUCTURED_VARIABLES];
        const double optimum = best_by_enumeration(model, x);
        const Root root = strengthen(model, &options, witnesses);
        if (isfinite(optimum))
            cr_assert_leq(root.after, optimum + 1e-5 * (1 + fabs(optimum)), "seed %d", witnesses->seed);
        if (isfinite(optimum) && optimum - root.before > 0.01) {
            closed += (root.after - root.before) / (optimum - root.before);
            gaps++;
        }
        pollard_model_free(model);
    }
    cr_assert_gt(witnesses->cuts, 2 * models);
    free(witnesses);
    return closed / gaps;
}

Test(cuts, keep_every_point_of_random_milps_and_close_most_of_the_gap) {
    cr_assert_gt(check_models(KIND_MILP, 60), 0.6);
}

Test(cuts, keep_every_point_of_random_minlps_and_close_much_of_the_gap) {
    cr_assert_gt(check_models(KIND_MINLP, 40), 0.5);
}

/* Minimises t - 3z with x >= 2z and t = x^2. The cut t >= 4z is valid, but x^2 >= 4z is not convex. */
Test(cuts, leave_an_equation_on_its_convex_side) {
    pollard_builder *builder = new_builder();
    const int x = pollard_builder_add_variable(builder, NULL, 0, 5, false);
    const int t = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
    const int z = pollard_builder_add_variable(builder, NULL, 0, 1, true);
    const int equation = pollard_builder_add_row(builder, NULL, 0, 0);
    add_square(builder, equation, x, 0, 1);
    add_term(builder, equation, t, -1);
    const int least = pollard_builder_add_row(builder, NULL, 0, INFINITY);
    add_term(builder, least, x, 1);
    add_term(builder, least, z, -2);
    add_term(builder, POLLARD_OBJECTIVE, t, 1);
    add_term(builder, POLLARD_OBJECTIVE, z, -3);
    Model *model = finish_model(builder);
    const Options options = options_or_defaults(NULL);
    cr_assert(model->convex);
    cr_assert_eq(strengthen(model, &options, NULL).result.added, 0);
    pollard_model_free(model);
}
