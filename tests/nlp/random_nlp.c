#include "tests/nlp/random_nlp.h"

#include "base/numeric.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { LINEAR_ROWS = 6, CURVED_ROWS = 4, TERMS = 3 };

/* An expression and its value at the planted point. */
typedef struct {
    pollard_expression expression;
    double value;
} Term;

typedef struct {
    pollard_builder *builder;
    Random random;
    const double *planted;
} Drawing;

static Term scaled(const Drawing *drawing, double factor, Term term) {
    const pollard_expression factors[] = {pollard_builder_constant(drawing->builder, factor), term.expression};
    return (Term){pollard_builder_apply(drawing->builder, POLLARD_MULTIPLY, 2, factors), factor * term.value};
}

static Term combined(const Drawing *drawing, pollard_operator operation, Term a, Term b) {
    const pollard_expression both[] = {a.expression, b.expression};
    return (Term){pollard_builder_apply(drawing->builder, operation, 2, both),
                  operation == POLLARD_ADD ? a.value + b.value : a.value * b.value};
}

static Term shifted(Drawing *drawing, int variable) {
    const double shift = random_between(&drawing->random, -1, 1);
    return combined(drawing, POLLARD_ADD,
                    (Term){pollard_builder_variable(drawing->builder, variable), drawing->planted[variable]},
                    (Term){pollard_builder_constant(drawing->builder, shift), shift});
}

static Term any_shifted(Drawing *drawing) {
    return shifted(drawing, random_below(&drawing->random, NLP_VARIABLES));
}

static Term squared(const Drawing *drawing, Term term) {
    const pollard_expression power[] = {term.expression, pollard_builder_constant(drawing->builder, 2)};
    return (Term){pollard_builder_apply(drawing->builder, POLLARD_POWER, 2, power), term.value * term.value};
}

static Term draw_linear(Drawing *drawing) {
    const double factor = random_between(&drawing->random, -2, 2);
    return scaled(drawing, factor, any_shifted(drawing));
}

static Term draw_convex(Drawing *drawing) {
    const Term inner = any_shifted(drawing);
    if (random_below(&drawing->random, 3) > 0) return squared(drawing, inner);
    return (Term){pollard_builder_apply(drawing->builder, POLLARD_EXP, 1, &inner.expression), exp(inner.value)};
}

static Term draw_product(Drawing *drawing) {
    const Term first = any_shifted(drawing);
    return combined(drawing, POLLARD_MULTIPLY, first, any_shifted(drawing));
}

/* The row's bounds lie this far below and above its value at the planted point. */
static void add_row(Drawing *drawing, Term (*draw)(Drawing *), double below, double above) {
    Term sum = draw(drawing);
    for (int k = 1; k < TERMS; k++) sum = combined(drawing, POLLARD_ADD, sum, draw(drawing));
    const int row = pollard_builder_add_row(drawing->builder, NULL, sum.value - below, sum.value + above);
    pollard_builder_add_expression(drawing->builder, row, sum.expression);
}

RandomNlp random_nlp(uint64_t seed, NlpKind kind) {
    RandomNlp nlp = {0};
    Drawing drawing = {.random = {seed}, .planted = nlp.planted};
    drawing.builder = new_builder();
    for (int j = 0; j < NLP_VARIABLES; j++) {
        nlp.planted[j] = random_between(&drawing.random, -1, 1);
        pollard_builder_add_variable(drawing.builder, NULL, j % 5 == 0 ? -INFINITY : -3, j % 4 == 0 ? INFINITY : 3,
                                     false);
    }
    for (int i = 0; i < LINEAR_ROWS; i++) add_row(&drawing, draw_linear, i % 3, i < 2 ? 0 : INFINITY);
    for (int i = 0; i < CURVED_ROWS; i++) add_row(&drawing, draw_convex, INFINITY, i % 2);
    if (kind == NLP_NONCONVEX) {
        add_row(&drawing, draw_product, 0, 0);
        add_row(&drawing, draw_convex, 0, INFINITY);
    }
    pollard_builder_set_maximise(drawing.builder, kind == NLP_MAXIMISED);
    for (int j = 0; j < NLP_VARIABLES; j++) {
        /* Whatever has no bound has curvature, so the optimum is finite. */
        const Term inner = shifted(&drawing, j);
        const Term term = j % 5 == 0 || j % 4 == 0 ? squared(&drawing, inner) : inner;
        const Term in_sense = scaled(&drawing, kind == NLP_MAXIMISED ? -1 : 1, term);
        pollard_builder_add_expression(drawing.builder, POLLARD_OBJECTIVE, in_sense.expression);
        nlp.objective += in_sense.value;
    }
    nlp.model = finish_model(drawing.builder);
    return nlp;
}

NodeBox whole_box(const pollard_model *model) {
    NodeBox box;
    vector_copy(box.lower, pollard_model_lower(model), NLP_VARIABLES);
    vector_copy(box.upper, pollard_model_upper(model), NLP_VARIABLES);
    return box;
}

void cut_point_off(Random *random, NodeBox *box, const double *point) {
    const int j = random_below(random, NLP_VARIABLES);
    const double moved = clamp(point[j] + random_between(random, -1, 1), box->lower[j], box->upper[j]);
    (moved > point[j] ? box->lower : box->upper)[j] = moved;
}

pollard_status solve_node(pollard_solver *solver, const NodeBox *box, double cutoff, const pollard_warm_start *start) {
    const pollard_code code = pollard_solver_solve(solver, box->lower, box->upper, cutoff, start);
    if (code != POLLARD_OK) cr_assert_fail("%s", pollard_last_error());
    return pollard_solver_verdict(solver);
}
