#include "tests/model/formula.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

static const Interval UNIT[] = {{0, 1}, {0, 1}, {0, 1}, {0, 1}};

Test(builder, moves_affine_parts_and_constants_out_of_expressions) {
    Builder *builder = formula_builder(UNIT);
    formula_add_row(builder, "2 * (w + 1) + x * y - y * x + z^1 - z + 0 * exp(x)", 0, 10);
    formula_add_row(builder, "3 * (z + exp(x) - 1)", -INFINITY, 1e20);
    pollard_builder_add_linear(builder, 1, 2, (int[]){3, 2}, (double[]){5, 1});
    Model *model = finish_model(builder);
    cr_expect(model->nonlinear_row_count == 1 && model->nonlinear_variable_count == 1 &&
              model->row_expression[0] == NO_NODE);
    cr_expect(model->row_lower[0] == -2 && model->row_upper[0] == 8 && model->row_upper[1] == INFINITY);
    cr_expect_arr_eq(model->linear.start, ((int[]){0, 1, 4}), 3 * sizeof(int));
    cr_expect_arr_eq(model->linear.index, ((int[]){3, 0, 2, 3}), 4 * sizeof(int));
    cr_expect_arr_eq(model->linear.value, ((double[]){2, 0, 4, 5}), 4 * sizeof(double));
    cr_expect_str_eq(pollard_model_row_name(model, 1), "row1");
    pollard_model_free(model);
}

Test(builder, applies_every_public_operator) {
    static const char *const formulas[] = {"x + y + z",
                                           "x * y * z",
                                           "min(min(x, y), z)",
                                           "max(max(x, y), z)",
                                           "x - y",
                                           "x / y",
                                           "x^y",
                                           "atan2(x, y)",
                                           "-x",
                                           "abs(x)",
                                           "sqrt(x)",
                                           "exp(x)",
                                           "log(x)",
                                           "log(x) / log(10)",
                                           "sin(x)",
                                           "cos(x)",
                                           "tan(x)",
                                           "asin(x)",
                                           "acos(x)",
                                           "atan(x)",
                                           "sinh(x)",
                                           "cosh(x)",
                                           "tanh(x)",
                                           "asinh(x)",
                                           "acosh(x)",
                                           "atanh(x)"};
    for (pollard_operator operation = POLLARD_ADD; operation <= POLLARD_ATANH; operation++) {
        const double x[] = {operation == POLLARD_ACOSH ? 1.3 : 0.3, 0.8, 0.2, 0};
        Builder *builder = formula_builder(UNIT);
        pollard_expression arguments[3];
        for (int j = 0; j < 3; j++) arguments[j] = pollard_builder_variable(builder, j);
        const int count = 1 + (operation < POLLARD_NEGATE) + (operation < POLLARD_SUBTRACT);
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                       pollard_builder_apply(builder, operation, count, arguments));
        pollard_builder_set_maximise(builder, true);
        Model *model = finish_model(builder);
        Evaluator *evaluator = NULL;
        cr_assert_eq(evaluator_create(model, &evaluator), POLLARD_OK);
        cr_expect_float_eq(formula_expand(model, evaluator, x).value, -formula_value(formulas[operation], x), 1e-14,
                           "%s", formulas[operation]);
        evaluator_free(evaluator);
        pollard_model_free(model);
    }
}

static void expect_refusal(Builder *builder, const char *message) {
    Model *model = NULL;
    cr_expect_eq(pollard_builder_finish(builder, &model), POLLARD_ERROR_ARGUMENT);
    cr_expect_null(model);
    cr_expect(strstr(pollard_last_error(), message), "%s", pollard_last_error());
    pollard_builder_free(builder);
}

Test(builder, reports_the_first_misuse) {
    Builder *builder = formula_builder(UNIT);
    const pollard_expression missing = pollard_builder_variable(builder, 4);
    pollard_builder_add_expression(builder, 7, pollard_builder_apply(builder, POLLARD_EXP, 1, &missing));
    expect_refusal(builder, "there is no variable 4");

    builder = formula_builder(UNIT);
    pollard_builder_apply(builder, POLLARD_DIVIDE, 1, (int[]){pollard_builder_constant(builder, 1)});
    expect_refusal(builder, "cannot take 1 arguments");

    builder = formula_builder(UNIT);
    pollard_builder_add_variable(builder, "depth", 2, 1, false);
    expect_refusal(builder, "variable depth has crossed bounds");

    builder = formula_builder(UNIT);
    pollard_builder_add_linear(builder, pollard_builder_add_row(builder, "mass", 0, 1), 1, (int[]){0}, (double[]){NAN});
    expect_refusal(builder, "mass has a coefficient or constant that is not a finite number");

    builder = formula_builder(UNIT);
    formula_add_row(builder, "exp(1e200 * (1e200 * x))", 0, 1);
    expect_refusal(builder, "row0 has a coefficient");

    builder = formula_builder(UNIT);
    pollard_builder_add_callback_term(builder, POLLARD_OBJECTIVE, 1, (int[]){0}, POLLARD_CONVEX);
    expect_refusal(builder, "need callbacks");
}

Test(builder, finishes_an_empty_model_and_stays_usable) {
    Builder *builder = new_builder();
    Model *empty = NULL;
    cr_assert_eq(pollard_builder_finish(builder, &empty), POLLARD_OK);
    pollard_builder_add_variable(builder, NULL, 0, 1, true);
    Model *model = finish_model(builder);
    cr_expect(empty->variables == 0 && empty->convex && model->integers == 1);
    pollard_model_free(empty);
    pollard_model_free(model);
}

Test(builder, imports_with_replaced_variables_and_handed_over_curvature) {
    Model *original = formula_model("x * y + exp(z) * w^3", (Interval[]){{0, 1}, {-9, 9}, {-9, 9}, {-9, 9}});
    Builder *builder = formula_builder(UNIT);
    builder_import(builder, original, (Replacement[]){{-1, 0, 3}, {0, 2, 1}, {1, -1, 0}, {1, 1, 5}});
    builder_add_imported(builder, POLLARD_OBJECTIVE, model_expression(original, POLLARD_OBJECTIVE));
    builder_set_curvature(builder, POLLARD_OBJECTIVE, CURVATURE_CONVEX);
    Model *model = finish_model(builder);
    Evaluator *evaluator = NULL;
    cr_assert_eq(evaluator_create(model, &evaluator), POLLARD_OK);
    const double x[] = {0.25, 0.5, 0, 0};
    cr_expect_float_eq(formula_expand(model, evaluator, x).value,
                       formula_value("3 * (2 * x + 1) + exp(-y) * (y + 5)^3", x), 1e-12);
    cr_expect(model->cost[0] == 6 && model->nonlinear_variable_count == 1 && model->convex);
    evaluator_free(evaluator);
    pollard_model_free(model);
    pollard_model_free(original);
}

/* Term 0 is log(y) in the objective, and term 1 is z^2 x in a row. `data` is what the callbacks return. */
static int term_values(void *data, const double *x, double *values) {
    values[0] = log(x[1]);
    values[1] = x[2] * x[2] * x[0];
    return *(int *)data;
}

static int term_gradients(void *data, const double *x, double *gradients) {
    vector_copy(gradients, (double[]){1 / x[1], 2 * x[2] * x[0], x[2] * x[2]}, 3);
    return *(int *)data;
}

static int term_hessian(void *data, const double *x, const double *weights, double *hessian) {
    vector_copy(hessian, (double[]){-weights[0] / (x[1] * x[1]), 2 * weights[1] * x[2], 2 * weights[1] * x[0]}, 3);
    return *(int *)data;
}

static Model *mixed_model(int *result, bool with_hessian) {
    Builder *builder = formula_builder(UNIT);
    pollard_builder_set_maximise(builder, true);
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                   formula_node(builder, result ? "w - x^2" : "w - x^2 + log(y)"));
    formula_add_row(builder, result ? "w + x * exp(z)" : "w + x * exp(z) + z^2 * x", 0, 1);
    if (!result) return finish_model(builder);
    pollard_builder_add_callback_term(builder, POLLARD_OBJECTIVE, 1, (int[]){1}, POLLARD_CONCAVE);
    pollard_builder_add_callback_term(builder, 0, 2, (int[]){2, 0}, POLLARD_CURVATURE_UNKNOWN);
    pollard_builder_set_callbacks(builder, term_values, term_gradients, result);
    if (with_hessian) pollard_builder_set_hessian(builder, term_hessian, 3, (int[]){1, 0, 2}, (int[]){1, 2, 2});
    return finish_model(builder);
}

enum { OUTPUTS = 14 };

/* The objective, the row, the gradient (4), the Jacobian (3) and the Hessian (4). */
static Evaluation evaluate_all(const Model *model, double output[OUTPUTS]) {
    Evaluator *evaluator = NULL;
    cr_assert_eq(evaluator_create(model, &evaluator), POLLARD_OK);
    Evaluation outcome = evaluator_values(evaluator, (double[]){0.3, 0.6, 0.9, 0.1}, output, output + 1);
    if (outcome == EVALUATION_OK) outcome = evaluator_gradients(evaluator, output + 2, output + 6);
    if (outcome == EVALUATION_OK) outcome = evaluator_hessian(evaluator, 0.5, (double[]){-2}, output + 9);
    evaluator_free(evaluator);
    return outcome;
}

Test(builder, callback_terms_act_like_the_expressions_they_compute) {
    int result = 0;
    Model *models[] = {mixed_model(NULL, true), mixed_model(&result, true), mixed_model(&result, false)};
    double output[2][OUTPUTS] = {0};
    for (int k = 0; k < 2; k++) cr_assert_eq(evaluate_all(models[k], output[k]), EVALUATION_OK);
    for (int k = 0; k < OUTPUTS; k++) cr_expect_float_eq(output[1][k], output[0][k], 1e-14, "output %d", k);
    cr_expect(models[1]->objective_curvature == CURVATURE_CONVEX && !models[1]->objective_is_quadratic);
    cr_expect(!models[1]->convex && models[1]->has_hessian && !models[2]->has_hessian);
    result = 1;
    cr_expect_eq(evaluate_all(models[1], output[1]), EVALUATION_UNDEFINED);
    result = -1;
    cr_expect_eq(evaluate_all(models[1], output[1]), EVALUATION_ABORTED);
    for (int k = 0; k < 3; k++) pollard_model_free(models[k]);
}
