#include "tests/model/asl_oracle.h"
#include "tests/model/formula.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

#include <criterion/criterion.h>
#include <glob.h>

enum { FORMULAS = 6000 };

static void expect_agreement(const char *path, int points) {
    Model *model = read_model(path);
    const OracleReport report = oracle_compare(path, model, points);
    cr_expect(report.points == points && report.only_undefined == 0, "%s", path);
    cr_expect(report.data == 0 && report.value <= 1e-9 && report.gradient <= 1e-9 && report.hessian <= 1e-9,
              "%s: %g %g %g %g", path, report.data, report.value, report.gradient, report.hessian);
    pollard_model_free(model);
}

Test(evaluator, agrees_with_the_ampl_solver_library_in_text_and_binary, .init = scratch_enter, .fini = scratch_leave) {
    glob_t files;
    cr_assert_eq(glob(SOURCE_ROOT "/instances/*.nl", 0, NULL, &files), 0);
    cr_assert_eq(glob(SOURCE_ROOT "/tests/data/edge/*.nl", GLOB_APPEND, NULL, &files), 0);
    cr_assert_eq(glob(SOURCE_ROOT "/tests/data/model/operators.nl", GLOB_APPEND, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        expect_agreement(files.gl_pathv[k], 50);
        cr_assert(oracle_write_binary(files.gl_pathv[k], "binary.nl"));
        expect_agreement("binary.nl", 5);
    }
    globfree(&files);
}

static Evaluator *evaluator_for(const Model *model) {
    Evaluator *evaluator = NULL;
    if (evaluator_create(model, &evaluator) != POLLARD_OK) cr_assert_fail();
    return evaluator;
}

static bool close_to(double a, double b, double tolerance) {
    return fabs(a - b) <= tolerance * (1 + fabs(b));
}

/* Compares the derivatives by one variable with central differences; true also if those are not accurate here. */
static bool matches_differences(const Model *model, Evaluator *evaluator, const double *x, const Expansion *at, int j) {
    const double step = 1e-6;
    Expansion side[2];
    for (int k = 0; k < 2; k++) {
        double moved[FORMULA_VARIABLES];
        vector_copy(moved, x, FORMULA_VARIABLES);
        moved[j] += k ? step : -step;
        side[k] = formula_expand(model, evaluator, moved);
        if (side[k].outcome != EVALUATION_OK) return true;
        for (int i = 0; i < FORMULA_VARIABLES; i++) {
            if (!close_to(side[k].hessian[j][i], at->hessian[j][i], 1e-3) || fabs(at->gradient[i]) > 1e3) return true;
        }
    }
    bool matches = close_to((side[1].value - side[0].value) / (2 * step), at->gradient[j], 1e-4);
    for (int i = 0; i < FORMULA_VARIABLES; i++) {
        matches =
            matches && close_to((side[1].gradient[i] - side[0].gradient[i]) / (2 * step), at->hessian[j][i], 1e-3);
    }
    return matches;
}

Test(evaluator, random_formulas_keep_their_value_and_match_finite_differences) {
    Random random = {11};
    int compared = 0;
    for (int trial = 0; trial < FORMULAS; trial++) {
        char formula[FORMULA_SIZE];
        double x[FORMULA_VARIABLES];
        formula_draw(&random, 1 + trial % 3, true, formula);
        for (int j = 0; j < FORMULA_VARIABLES; j++) x[j] = random_between(&random, trial % 2 ? 0.2 : -1.5, 1.5);
        const double value = formula_value(formula, x);
        if (!(fabs(value) < 1e3)) continue;
        Model *model = formula_model(formula, FREE);
        Evaluator *evaluator = evaluator_for(model);
        const Expansion at = formula_expand(model, evaluator, x);
        const bool steep = at.outcome != EVALUATION_OK || vector_max_norm(at.gradient, FORMULA_VARIABLES) > 1e3;
        bool right = steep ? isfinite(at.value) : close_to(at.value, value, 1e-9);
        for (int j = 0; j < FORMULA_VARIABLES && !steep; j++)
            right = right && matches_differences(model, evaluator, x, &at, j);
        if (!right) cr_expect_fail("%s at (%.17g, %.17g, %.17g, %.17g)", formula, x[0], x[1], x[2], x[3]);
        compared += !steep;
        evaluator_free(evaluator);
        pollard_model_free(model);
    }
    cr_expect_gt(compared, FORMULAS / 4);
}

Test(evaluator, tells_steep_from_undefined) {
    static const struct {
        const char *formula;
        Evaluation at_zero;
    } cases[] = {{"sqrt(x)", EVALUATION_STEEP},
                 {"sqrt(x^2 + y^2)", EVALUATION_STEEP},
                 {"x^1.5", EVALUATION_STEEP},
                 {"x^2.5 + abs(y)", EVALUATION_OK},
                 {"log(x)", EVALUATION_UNDEFINED},
                 {"exp(-1 / x^2)", EVALUATION_UNDEFINED},
                 {"exp(x + 1000)", EVALUATION_UNDEFINED},
                 {"max(1, log(x * y))", EVALUATION_UNDEFINED},
                 {"if(less(x, 1), y^2, log(x * y))", EVALUATION_OK},
                 {"x^(y + 3)", EVALUATION_OK}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Model *model = formula_model(cases[k].formula, FREE);
        Evaluator *evaluator = evaluator_for(model);
        const Expansion at = formula_expand(model, evaluator, (double[FORMULA_VARIABLES]){0});
        cr_expect_eq(at.outcome, cases[k].at_zero, "%s", cases[k].formula);
        cr_expect(isfinite(vector_dot(at.gradient, at.gradient, FORMULA_VARIABLES)), "%s", cases[k].formula);
        evaluator_free(evaluator);
        pollard_model_free(model);
    }
}

Test(evaluator, names_the_undefined_row_and_allocates_nothing) {
    Builder *builder = formula_builder(FREE);
    formula_add_row(builder, "x * exp(y)", 0, 1);
    formula_add_row(builder, "x + y", 0, 1);
    formula_add_row(builder, "z * log(x - y)", 0, 1);
    Model *model = finish_model(builder);
    Evaluator *evaluator = evaluator_for(model);
    const long allocations = allocations_made();
    double objective = 0;
    double activity[3];
    double output[3][16];
    const Evaluation outside = evaluator_values(evaluator, (double[]){1, 2, 3, 4}, &objective, activity);
    const Evaluation inside = evaluator_values(evaluator, (double[]){2, 1, 3, 4}, &objective, activity) |
                              evaluator_gradients(evaluator, output[0], output[1]) |
                              evaluator_hessian(evaluator, 1, (double[]){1, 1, 1}, output[2]);
    cr_expect_eq(allocations_made(), allocations);
    cr_expect(outside == EVALUATION_UNDEFINED && evaluator_failed_row(evaluator) == 2 && inside == EVALUATION_OK);
    evaluator_free(evaluator);
    pollard_model_free(model);
}

Test(evaluator, gives_up_on_a_hessian_that_is_too_dense_to_store) {
    enum { SIZE = 12000 };
    Builder *builder = new_builder();
    Graph *graph = builder_graph(builder);
    int sum = graph_constant(graph, 0);
    for (int j = 0; j < SIZE; j++) {
        const int variable = graph_variable(graph, pollard_builder_add_variable(builder, NULL, 0, 1, false));
        sum = graph_sum(graph, 0, 2, (int[]){sum, variable}, NULL);
    }
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, graph_unary(graph, OP_EXP, sum));
    Model *model = finish_model(builder);
    cr_expect(!model->has_hessian && model->convex);
    cr_expect_eq(sparse_entries(&model->hessian), SIZE);
    pollard_model_free(model);
}
