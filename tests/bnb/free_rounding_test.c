#include "bnb/free_rounding.h"
#include "model/builder.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <math.h>

enum { X, FIRST, SECOND, VARIABLES, ROWS = 3 };

static void add_row(Builder *builder, double lower, double upper, double x, double first, double second) {
    const int row = pollard_builder_add_row(builder, NULL, lower, upper);
    pollard_builder_add_linear(builder, row, VARIABLES, (const int[]){X, FIRST, SECOND},
                               (const double[]){x, first, second});
}

/* x <= 2 if the first binary is 1, and x >= 8 if the second is. Their sum lies between 1 and `most`. */
static Model *disjunction(double most, double first_cost) {
    Builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++) pollard_builder_add_variable(builder, NULL, 0, j == X ? 10 : 1, j != X);
    pollard_builder_add_linear(builder, POLLARD_OBJECTIVE, 1, (const int[]){FIRST}, &first_cost);
    add_row(builder, -INFINITY, 10, 1, 8, 0);
    add_row(builder, 0, INFINITY, 1, 0, -8);
    add_row(builder, 1, most, 0, 1, 1);
    return finish_model(builder);
}

/* Frees the model, and gives the first binary's value after the rounding. */
static double rounded_first(Model *model, double x, double first, double first_upper) {
    double point[VARIABLES] = {x, first, 1 - first};
    double activity[ROWS];
    for (int i = 0; i < ROWS; i++) activity[i] = sparse_dot(sparse_row(&model->linear, i), point);
    FreeRounding rounding;
    cr_assert_eq(free_rounding_create(&rounding, model), POLLARD_OK);
    free_rounding_apply(&rounding, activity, model->lower, (const double[]){10, first_upper, 1}, point);
    cr_expect_eq(point[X], x);
    cr_expect_eq(point[FIRST] + point[SECOND], 1);
    free_rounding_destroy(&rounding);
    pollard_model_free(model);
    return point[FIRST];
}

Test(free_rounding, rounds_a_disjunction_only_if_the_point_meets_it) {
    for (int most = 1; most <= 2; most++) {
        cr_expect_eq(rounded_first(disjunction(most, 0), 1, 0.875, 1), 1);
        cr_expect_eq(rounded_first(disjunction(most, 0), 9, 0.125, 1), 0);
        cr_expect_eq(rounded_first(disjunction(most, 0), 5, 0.5, 1), 0.5);
    }
}

Test(free_rounding, neither_raises_the_objective_nor_leaves_the_box) {
    cr_expect_eq(rounded_first(disjunction(1, 1), 1, 0.875, 1), 0.875);
    cr_expect_eq(rounded_first(disjunction(1, -1), 1, 0.875, 1), 1);
    cr_expect_eq(rounded_first(disjunction(1, 0), 1, 0.875, 0.9), 0.875);
}
