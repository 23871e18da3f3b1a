#include "tests/model/formula.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { FORMULAS = 12000 };

static const Interval POSITIVE[] = {{0, INFINITY}, {0, INFINITY}, {0, INFINITY}, {0, INFINITY}};
static const Interval X_FREE[] = {{-INFINITY, INFINITY}, {0, INFINITY}, {0, 1}, {1, 2}};

typedef struct {
    const char *formula;
    const Interval *box;
} Case;

static void expect_curvature(const Case *cases, size_t count, Curvature expected) {
    for (size_t k = 0; k < count; k++) {
        Model *model = formula_model(cases[k].formula, cases[k].box);
        cr_expect_eq(model->objective_curvature, expected, "%s has curvature %d", cases[k].formula,
                     model->objective_curvature);
        cr_expect_eq(model->convex, expected == CURVATURE_CONVEX, "%s", cases[k].formula);
        pollard_model_free(model);
    }
}

Test(curvature, proves_convex_functions) {
    static const Case cases[] = {
        {"exp(x^2 + y) - log(z) + abs(w)", FREE},
        {"(2^(x + y) + 2^z)^2", FREE},
        {"max(x^2, -sqrt(y))", FREE},
        {"1 / x + y^-2 + z^3", POSITIVE},
        {"x^-0.5 + (x - y)^1.5", FREE},
        {"(w - 1)^3", X_FREE},
        {"x * x * x", POSITIVE},
        {"x^2 + 2 * x * y + y^2", FREE},
        {"(x + y + z)^2 - x * y + x^2 + y^2 + exp(w)", FREE},
        {"x * (2 * x + y) + y * (x + y)", FREE},
        {"(0.1 * x + 0.7 * y + 0.3 * z)^2 + 2 * x * w + x^2 + w^2", FREE},
        {"sqrt(x^2 + (y - z)^2 + 0.0001)", FREE},
        {"sqrt(x^2 + x * y + y^2 - 2 * x + 5)", FREE},
        {"(x^4 + abs(y)^4)^0.25", FREE},
        {"(x^3 + y^3)^(1 / 3)", POSITIVE},
        {"1 / (x * y * z)", POSITIVE},
        {"x^2.5 / (y * z^0.5)", POSITIVE},
        {"x^2 / y", X_FREE},
        {"(x^2 + (z - w)^2) / sqrt(y + 1)", X_FREE},
        {"exp(x) * exp(z) / y", X_FREE},
        {"log(1 + exp(x) + exp(y - z))", FREE},
        {"x * log(x)", FREE},
        {"x * (log(x / (x + y)) - 6)", POSITIVE},
        {"x * log(x / y)", POSITIVE},
        {"x * exp(x)", POSITIVE},
        {"(x + 3) / (x + 1)", POSITIVE},
        {"y * exp(x / y)", X_FREE},
        {"((x / (z + 1e-6))^2 + 319 * z) * (z + 1e-6)", X_FREE},
        {"z / (2 - z)", X_FREE},
        {"((x / (0.999 * z + 0.001))^2 - 35 * x / (0.999 * z + 0.001)) * (0.999 * z + 0.001)", X_FREE},
        {"(z + 1e-6) * (x / (z + 1e-6) - 1.2 * log(1 + y / (z + 1e-6)))", X_FREE},
        {"-w * sqrt(y / w * (z / w))", X_FREE}};
    expect_curvature(cases, sizeof cases / sizeof *cases, CURVATURE_CONVEX);
}

Test(curvature, proves_concave_functions) {
    static const Case cases[] = {{"sqrt(x * y)", POSITIVE},         {"x^0.1 * y^0.2 * z^0.7", POSITIVE},
                                 {"(x * y * z)^(1 / 3)", POSITIVE}, {"log(x * y)", POSITIVE},
                                 {"x / (1 + x)", POSITIVE},         {"log(1 - x^2)", FREE},
                                 {"min(x, sqrt(y))", FREE},         {"x * (1 - x)", FREE},
                                 {"x * y - x^2 - y^2", FREE},       {"sin(w) + atan(y) + cos(z)", X_FREE},
                                 {"y * log(1 + z / y)", X_FREE}};
    expect_curvature(cases, sizeof cases / sizeof *cases, CURVATURE_CONCAVE);
}

Test(curvature, claims_nothing_for_near_misses_and_split_domains) {
    static const Case cases[] = {{"1 / x", FREE},
                                 {"x^-2", FREE},
                                 {"x^3", FREE},
                                 {"log(x^2)", FREE},
                                 {"-log(abs(x))", FREE},
                                 {"(x^2 - 1)^1.5", FREE},
                                 {"(x^2 - 1)^2", FREE},
                                 {"sqrt(x^2 - 1)", FREE},
                                 {"sqrt(x^2 + y)", X_FREE},
                                 {"sqrt(x * y)", FREE},
                                 {"abs(x)^2 / abs(x)", FREE},
                                 {"x^2 / y", FREE},
                                 {"x^0.6 * y^0.5", POSITIVE},
                                 {"x^1.9 / y", POSITIVE},
                                 {"x * y", POSITIVE},
                                 {"x / (1 + x)", FREE},
                                 {"x^2 + 2.000000001 * x * y + y^2", FREE},
                                 {"1e12 * x^2 + 1e-12 * y^2 + 2.001 * x * y", FREE},
                                 {"x^2 + y^2 + z^2 - 1.01 * (x * y + y * z + x * z)", FREE},
                                 {"x * exp(x)", FREE},
                                 {"x * exp(y / x)", FREE},
                                 {"y * (x / y + z)^2", POSITIVE},
                                 {"y * exp(x / w)", X_FREE},
                                 {"((x / (z + 1e-6))^2 - z) * (z + 1e-6)", X_FREE},
                                 {"sin(y)", X_FREE},
                                 {"floor(x)", FREE}};
    expect_curvature(cases, sizeof cases / sizeof *cases, CURVATURE_UNKNOWN);
}

/* sum of x[k]^2 * diagonal + x[k] x[k + 1] + x[k] x[k + 2], whose least eigenvalue nears diagonal - 9 / 8. */
static Curvature curvature_of_band(int size, double diagonal) {
    Builder *builder = new_builder();
    Graph *graph = builder_graph(builder);
    for (int j = 0; j < size; j++) {
        pollard_builder_add_variable(builder, NULL, -1, 1, false);
        for (int k = j < 2 ? 0 : j - 2; k <= j; k++) {
            const int product = graph_binary(graph, OP_PRODUCT, graph_variable(graph, j), graph_variable(graph, k));
            pollard_builder_add_expression(builder, POLLARD_OBJECTIVE,
                                           graph_affine(graph, k == j ? diagonal : 1, product, 0));
        }
    }
    Model *model = finish_model(builder);
    const Curvature curvature = model->objective_curvature;
    pollard_model_free(model);
    return curvature;
}

Test(curvature, decides_a_long_banded_form) {
    cr_expect_eq(curvature_of_band(20000, 1.126), CURVATURE_CONVEX);
    cr_expect_eq(curvature_of_band(20000, 1.124), CURVATURE_UNKNOWN);
}

typedef struct {
    const char *objective, *equation, *other_equation;
    double w_lower;
    bool w_integer, convex;
} Definition;

Test(curvature, relaxes_only_equations_that_define_the_objective) {
    static const Definition cases[] = {{"w", "x^2 - w", "y", -INFINITY, false, true},
                                       {"-w", "w - log(x)", "y", 3, false, true},
                                       {"w", "x^2 - w", "y", 0, false, true},
                                       {"z", "x^2 - w", "z - w - y", -INFINITY, false, true},
                                       {"w", "x^2 - w", "y", 1, false, false},
                                       {"-w", "x^2 - w", "y", -INFINITY, false, false},
                                       {"w", "x^2 - w", "y", -INFINITY, true, false},
                                       {"w", "x^2 - w", "w - x - 2", -INFINITY, false, false},
                                       {"w^2", "x^2 - 1 - w", "y", -INFINITY, false, false},
                                       {"z", "x^2 - w", "z + w - y", -INFINITY, false, false},
                                       {"x", "1 / x - w", "y", -INFINITY, false, false}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Builder *builder = new_builder();
        pollard_builder_add_variable(builder, "x", -9, 9, false);
        pollard_builder_add_variable(builder, "y", 0, 1, false);
        pollard_builder_add_variable(builder, "z", -INFINITY, INFINITY, false);
        pollard_builder_add_variable(builder, "w", cases[k].w_lower, INFINITY, cases[k].w_integer);
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, formula_node(builder, cases[k].objective));
        formula_add_row(builder, cases[k].other_equation, 0, 0);
        formula_add_row(builder, cases[k].equation, 0, 0);
        Model *model = finish_model(builder);
        cr_expect_eq(model->convex, cases[k].convex, "case %zu", k);
        if (!cases[k].convex) cr_expect_eq(model->unproved_row, 1, "case %zu", k);
        pollard_model_free(model);
    }
}

Test(curvature, ignores_a_side_only_if_it_cannot_be_broken) {
    for (int lower = 0; lower < 2; lower++) {
        Builder *builder = formula_builder(FREE);
        formula_add_row(builder, "x^2 + y^2", lower, 4);
        Model *model = finish_model(builder);
        cr_expect_eq(model->convex, lower == 0);
        pollard_model_free(model);
    }
}

/* Beyond these sizes rounding drowns what is to be checked. */
static bool is_tame(const Expansion *at) {
    return fabs(at->value) < 1e6 && vector_max_norm(at->gradient, FORMULA_VARIABLES) < 1e6;
}

/* Names what contradicts the convexity of sign * f between two points, or gives NULL. */
static const char *contradiction(const Model *model, Evaluator *evaluator, double sign, const double *a,
                                 const double *b, double share) {
    double step[FORMULA_VARIABLES];
    double between[FORMULA_VARIABLES];
    for (int j = 0; j < FORMULA_VARIABLES; j++) {
        step[j] = b[j] - a[j];
        between[j] = a[j] + share * step[j];
    }
    const Expansion from = formula_expand(model, evaluator, a);
    const Expansion to = formula_expand(model, evaluator, b);
    if (!is_tame(&from) || !is_tame(&to)) return NULL;
    const double noise = 1e-7 * (1 + fabs(from.value) + fabs(to.value));
    const double value = formula_expand(model, evaluator, between).value;
    if (isnan(value)) return "a gap in the domain";
    if (sign * (value - from.value - share * (to.value - from.value)) > noise) return "a chord";
    if (from.outcome != EVALUATION_OK) return NULL;
    const double slope = vector_dot(from.gradient, step, FORMULA_VARIABLES);
    if (sign * (from.value + slope - to.value) > noise + 1e-7 * fabs(slope)) return "a tangent";
    double bend = 0;
    double size = 1;
    for (int i = 0; i < FORMULA_VARIABLES; i++) {
        bend += step[i] * vector_dot(from.hessian[i], step, FORMULA_VARIABLES);
        size += vector_max_norm(from.hessian[i], FORMULA_VARIABLES);
    }
    return sign * bend < -1e-6 * size ? "the Hessian" : NULL;
}

Test(curvature, no_sample_contradicts_a_proof) {
    Random random = {3};
    int proofs = 0;
    for (int trial = 0; trial < FORMULAS; trial++) {
        char formula[FORMULA_SIZE];
        Interval box[FORMULA_VARIABLES];
        formula_draw(&random, 1 + trial % 3, false, formula);
        formula_draw_box(&random, box);
        Model *model = formula_model(formula, box);
        const Curvature proved = model->objective_is_nonlinear ? model->objective_curvature : CURVATURE_UNKNOWN;
        Evaluator *evaluator = NULL;
        if (evaluator_create(model, &evaluator) != POLLARD_OK) cr_assert_fail();
        proofs += proved != CURVATURE_UNKNOWN;
        for (int sample = 0; sample < 40 && proved != CURVATURE_UNKNOWN; sample++) {
            double a[FORMULA_VARIABLES];
            double b[FORMULA_VARIABLES];
            formula_draw_point(&random, box, a);
            formula_draw_point(&random, box, b);
            const bool convex = proved == CURVATURE_LINEAR ? sample % 2 == 0 : proved == CURVATURE_CONVEX;
            const char *fault =
                contradiction(model, evaluator, convex ? 1 : -1, a, b, random_between(&random, 0.1, 0.9));
            if (!fault) continue;
            cr_expect_fail("%s contradicts curvature %d of %s from (%g, %g, %g, %g) to (%g, %g, %g, %g)", fault, proved,
                           formula, a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]);
            break;
        }
        evaluator_free(evaluator);
        pollard_model_free(model);
    }
    cr_expect_gt(proofs, FORMULAS / 10);
}
