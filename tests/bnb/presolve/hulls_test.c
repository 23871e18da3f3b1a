/* Points that must each lie in one of several discs, in the hull formulation. */
#include "base/random.h"
#include "bnb/presolve/presolve.h"
#include "model/builder.h"
#include "tests/bnb/random_minlp.h"
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>

enum { POINTS = 2, DISCS = 3, AXES = 2, COPIES = POINTS * DISCS * AXES, SEEDS = 8 };
static const double EPSILON = 1e-3;

typedef enum {
    PLAIN,
    TIGHT_HULL,    /* the objective draws the points out of the discs' convex hull */
    COPY_HAS_COST, /* the next three each give one copy a use that no big-M row can stand for */
    COPY_IN_SQUARE,
    COPIES_SHARE_ROW,
} Variant;

static int add_copy(Builder *builder, Random *random, int link, int binary) {
    const int copy = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
    add_term(builder, link, copy, -2);
    for (int side = -1; side <= 1; side += 2) {
        const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
        add_term(builder, row, copy, side);
        add_term(builder, row, binary, -random_between(random, 4.8, 7));
    }
    return copy;
}

/* s (|v / s - centre|^2 - 1) + EPSILON (1 - |centre|^2) (1 - y) <= 0,  where s = (1 - EPSILON) y + EPSILON. */
static void add_disc(Builder *builder, int binary, const int *copies, const double *centre) {
    Graph *graph = builder_graph(builder);
    const int s = graph_affine(graph, 1 - EPSILON, graph_variable(graph, binary), EPSILON);
    int squares[AXES];
    for (int axis = 0; axis < AXES; axis++) {
        const int ratio = graph_binary(graph, OP_DIVIDE, graph_variable(graph, copies[axis]), s);
        squares[axis] = graph_power(graph, graph_affine(graph, 1, ratio, -centre[axis]), 2);
    }
    const double off = EPSILON * (centre[0] * centre[0] + centre[1] * centre[1] - 1);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, off);
    pollard_builder_add_expression(builder, row,
                                   graph_binary(graph, OP_PRODUCT, s, graph_sum(graph, -1, AXES, squares, NULL)));
    add_term(builder, row, binary, off);
}

/* Returns the last copy. The discs surround the origin. */
static int add_point(Builder *builder, Random *random, double reach) {
    int links[AXES];
    int copies[AXES];
    for (int axis = 0; axis < AXES; axis++) {
        const int x = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
        add_square(builder, POLLARD_OBJECTIVE, x, reach * random_between(random, 0.5, 1), 1);
        links[axis] = pollard_builder_add_row(builder, NULL, 0, 0);
        add_term(builder, links[axis], x, 1);
    }
    const int choice = pollard_builder_add_row(builder, NULL, 1, 1);
    for (int disc = 0; disc < DISCS; disc++) {
        const int binary = pollard_builder_add_variable(builder, NULL, 0, 1, true);
        add_term(builder, choice, binary, 1);
        for (int axis = 0; axis < AXES; axis++) copies[axis] = add_copy(builder, random, links[axis], binary);
        const double angle = 2.1 * disc + random_between(random, 0, 0.5);
        add_disc(builder, binary, copies, (const double[]){5 * cos(angle), 5 * sin(angle)});
        const int slant = pollard_builder_add_row(builder, NULL, 0, INFINITY);
        add_term(builder, slant, copies[0], cos(angle));
        add_term(builder, slant, copies[1], sin(angle));
        add_term(builder, slant, binary, -random_between(random, 3.5, 4.5));
    }
    return copies[AXES - 1];
}

static Model *disc_model(uint64_t seed, Variant variant) {
    Random random = {seed};
    Builder *builder = new_builder();
    const int first = add_point(builder, &random, variant == TIGHT_HULL ? 20 : 1);
    const int second = add_point(builder, &random, 1);
    if (variant == COPY_HAS_COST) add_term(builder, POLLARD_OBJECTIVE, first, 3);
    if (variant == COPY_IN_SQUARE) add_square(builder, POLLARD_OBJECTIVE, first, -4, 1);
    if (variant == COPIES_SHARE_ROW) {
        const int row = pollard_builder_add_row(builder, NULL, -INFINITY, -1);
        add_term(builder, row, first, 1);
        add_term(builder, row, second, 1);
    }
    Model *model = finish_model(builder);
    cr_assert(model->convex);
    return model;
}

static int continuous_after_presolve(const Model *model) {
    const Options options = options_or_defaults(NULL);
    Limits limits = limits_start(&options);
    Presolve *presolve = NULL;
    cr_assert_eq(presolve_create(model, &options, &limits, &presolve), POLLARD_OK);
    const int count = presolve_model(presolve)->variables - presolve_model(presolve)->integers;
    presolve_free(presolve);
    return count;
}

Test(hulls, lose_their_copies_unless_they_are_tighter) {
    Model *plain = disc_model(0, PLAIN);
    Model *tight = disc_model(0, TIGHT_HULL);
    cr_expect_leq(continuous_after_presolve(plain), POINTS * AXES);
    cr_expect_geq(continuous_after_presolve(tight), COPIES);
    pollard_model_free(plain);
    pollard_model_free(tight);
}

Test(hulls, keep_the_enumerated_optimum_and_its_multipliers) {
    for (int seed = 0; seed < SEEDS; seed++) {
        for (Variant variant = PLAIN; variant <= COPIES_SHARE_ROW; variant++) {
            Model *model = disc_model((uint64_t)seed, variant);
            const double optimum = enumerated_optimum(model, NULL);
            pollard_search *search = searched(model, "gap=0");
            cr_assert_eq(pollard_search_status(search), POLLARD_OPTIMAL, "seed %d, variant %d", seed, variant);
            cr_assert_float_eq(pollard_search_objective(search), optimum, 1e-5 * fabs(optimum), "seed %d, variant %d",
                               seed, variant);
            cr_assert_not_null(pollard_search_row_multipliers(search), "seed %d, variant %d", seed, variant);
            pollard_search_free(search);
            pollard_model_free(model);
        }
    }
}
