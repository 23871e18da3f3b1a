#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum { MOST_FACTORS = 4 };

pollard_builder *new_builder(void) {
    pollard_builder *builder = NULL;
    cr_assert_eq(pollard_builder_create(&builder), POLLARD_OK);
    return builder;
}

pollard_builder *continuous_builder(int variables, double lower, double upper) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < variables; j++) pollard_builder_add_variable(builder, NULL, lower, upper, false);
    return builder;
}

pollard_model *finish_model(pollard_builder *builder) {
    pollard_model *model = NULL;
    cr_assert_eq(pollard_builder_finish(builder, &model), POLLARD_OK, "%s", pollard_last_error());
    pollard_builder_free(builder);
    return model;
}

pollard_expression apply_to_pair(pollard_builder *builder, pollard_operator operation, pollard_expression first,
                                 pollard_expression second) {
    return pollard_builder_apply(builder, operation, 2, (pollard_expression[]){first, second});
}

static pollard_expression expression_of(pollard_builder *builder, Factor factor) {
    const pollard_expression variable = pollard_builder_variable(builder, factor.variable);
    return apply_to_pair(builder, POLLARD_SUBTRACT, variable, pollard_builder_constant(builder, factor.root));
}

void add_term(pollard_builder *builder, int row, int variable, double coefficient) {
    pollard_builder_add_linear(builder, row, 1, &variable, &coefficient);
}

void add_square(pollard_builder *builder, int row, int variable, double centre, double weight) {
    const pollard_expression base = expression_of(builder, (Factor){variable, centre});
    const pollard_expression square = apply_to_pair(builder, POLLARD_POWER, base, pollard_builder_constant(builder, 2));
    pollard_builder_add_expression(
        builder, row, apply_to_pair(builder, POLLARD_MULTIPLY, pollard_builder_constant(builder, weight), square));
}

void add_product(pollard_builder *builder, int row, double coefficient, int count, const Factor *factors) {
    cr_assert_leq(count, MOST_FACTORS);
    pollard_expression product[1 + MOST_FACTORS] = {pollard_builder_constant(builder, coefficient)};
    for (int k = 0; k < count; k++) product[k + 1] = expression_of(builder, factors[k]);
    pollard_builder_add_expression(builder, row, pollard_builder_apply(builder, POLLARD_MULTIPLY, count + 1, product));
}

pollard_model *read_model(const char *path) {
    pollard_model *model = NULL;
    cr_assert_eq(pollard_model_read(path, NULL, &model), POLLARD_OK, "%s", pollard_last_error());
    return model;
}

pollard_model *read_test_model(const char *folder, const char *name) {
    char path[sizeof SOURCE_ROOT + 128];
    cr_assert_lt(snprintf(path, sizeof path, "%s/tests/data/%s/%s.nl", SOURCE_ROOT, folder, name), (int)sizeof path);
    return read_model(path);
}
