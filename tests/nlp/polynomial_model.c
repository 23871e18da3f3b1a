#include "tests/nlp/polynomial_model.h"

#include <criterion/criterion.h>

pollard_builder *begin_model(int variables, double lower, double upper) {
    pollard_builder *builder = NULL;
    cr_assert_eq(pollard_builder_create(&builder), POLLARD_OK);
    for (int j = 0; j < variables; j++) pollard_builder_add_variable(builder, NULL, lower, upper, false);
    return builder;
}

pollard_model *finish_model(pollard_builder *builder) {
    pollard_model *model = NULL;
    cr_assert_eq(pollard_builder_finish(builder, &model), POLLARD_OK);
    pollard_builder_free(builder);
    return model;
}

void add_product(pollard_builder *builder, int row, double coefficient, int count, const Factor *factors) {
    pollard_expression product[5] = {pollard_builder_constant(builder, coefficient)};
    for (int k = 0; k < count; k++) {
        const pollard_expression operands[] = {pollard_builder_variable(builder, factors[k].variable),
                                               pollard_builder_constant(builder, factors[k].root)};
        product[k + 1] = pollard_builder_apply(builder, POLLARD_SUBTRACT, 2, operands);
    }
    pollard_builder_add_expression(builder, row, pollard_builder_apply(builder, POLLARD_MULTIPLY, count + 1, product));
}

void add_square(pollard_builder *builder, int row, int variable, double centre) {
    add_product(builder, row, 1, 2, (Factor[]){{variable, centre}, {variable, centre}});
}
