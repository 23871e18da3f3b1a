/* Each model is grown around a hidden point, at which nearly every row is made to hold. */
#include "tests/bnb/presolve/structured_model.h"

#include "base/numeric.h"
#include "base/random.h"
#include "model/builder.h"
#include "nlp/lp/lp.h"
#include "nlp/solver.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

/* The first CHOICE binaries form a choice; one general integer follows the binaries. */
enum { CHOICE = 3, BINARIES = 5, INTEGERS = BINARIES + 1, FIRST_CONTINUOUS = 5, LONGEST = 8 };

typedef struct {
    Random random;
    Builder *builder;
    bool integer;
    int variables;
    double hidden[MOST_STRUCTURED_VARIABLES];
} Maker;

typedef struct {
    int count;
    int index[LONGEST];
    double value[LONGEST];
} Linear;

static bool one_in(Maker *maker, int chances) {
    return random_below(&maker->random, chances) == 0;
}

/* Often a round number, because ties and cancellation are where reductions go wrong. */
static double number(Maker *maker, double lower, double upper) {
    const double value = random_between(&maker->random, lower, upper);
    return one_in(maker, 3) || round(value) == 0 ? value : round(value);
}

static double coefficient(Maker *maker) {
    return (one_in(maker, 2) ? -1 : 1) * number(maker, 0.5, 3);
}

static int any_continuous(Maker *maker) {
    return INTEGERS + random_below(&maker->random, maker->variables - INTEGERS);
}

static void append(Linear *terms, int variable, double value) {
    terms->index[terms->count] = variable;
    terms->value[terms->count++] = value;
}

static Linear random_terms(Maker *maker, int first, int end, int count) {
    Linear terms = {0};
    while (terms.count < count) append(&terms, first + random_below(&maker->random, end - first), coefficient(maker));
    return terms;
}

static double hidden_value(const Maker *maker, const Linear *terms) {
    return sparse_dot((SparseRow){terms->count, terms->index, terms->value}, maker->hidden);
}

static int add_variable(Maker *maker, double lower, double upper, bool integer, double hidden) {
    maker->hidden[maker->variables++] = hidden;
    return pollard_builder_add_variable(maker->builder, NULL, lower, upper, integer && maker->integer);
}

static int add_row(Maker *maker, const Linear *terms, double lower, double upper) {
    const int row = pollard_builder_add_row(maker->builder, NULL, lower, upper);
    pollard_builder_add_linear(maker->builder, row, terms->count, terms->index, terms->value);
    return row;
}

static void add_cost(Maker *maker, int variable, double cost) {
    pollard_builder_add_linear(maker->builder, POLLARD_OBJECTIVE, 1, &variable, &cost);
}

static double room(Maker *maker) {
    return one_in(maker, 60) ? -2 : one_in(maker, 4) ? 0 : number(maker, 0.1, 3);
}

static void add_any_row(Maker *maker, const Linear *terms) {
    const double value = hidden_value(maker, terms);
    const int kind = random_below(&maker->random, 6);
    const double lower = value - room(maker);
    add_row(maker, terms,
            kind < 2    ? -INFINITY
            : kind == 5 ? value
                        : lower,
            kind == 2 || kind == 3 ? INFINITY
            : kind == 5            ? value
                                   : larger(lower, value + room(maker)));
}

static void add_variables(Maker *maker) {
    const int chosen = random_below(&maker->random, CHOICE);
    Linear choice = {0};
    for (int j = 0; j < BINARIES; j++) {
        add_variable(maker, 0, 1, true, j < CHOICE ? j == chosen : one_in(maker, 2));
        if (j < CHOICE) append(&choice, j, 1);
    }
    add_row(maker, &choice, one_in(maker, 2) ? 1 : -INFINITY, 1);
    add_variable(maker, -1, 2, true, random_below(&maker->random, 4) - 1);
    for (int k = 0; k < FIRST_CONTINUOUS; k++) {
        const int binary = random_below(&maker->random, BINARIES);
        const bool switched = one_in(maker, 2);
        const double upper = number(maker, 2, 8);
        const double hidden = switched && maker->hidden[binary] == 0 ? 0 : number(maker, 0, 2);
        const int j = add_variable(maker, 0, switched && one_in(maker, 2) ? INFINITY : upper, false, hidden);
        if (switched) add_row(maker, &(Linear){2, {j, binary}, {1, -number(maker, 2, 20)}}, -INFINITY, 0);
    }
}

/* A variable with few bounds of its own that an equation defines. */
static void add_defined_variable(Maker *maker) {
    Linear terms =
        random_terms(maker, one_in(maker, 2) ? 0 : INTEGERS, maker->variables, 1 + random_below(&maker->random, 3));
    const double hidden = number(maker, -2, 2);
    const double lower = one_in(maker, 2) ? -INFINITY : hidden - number(maker, 0, 30);
    const double upper = one_in(maker, 2) ? INFINITY : hidden + number(maker, 0, 3);
    append(&terms, add_variable(maker, lower, upper, false, hidden), coefficient(maker));
    add_row(maker, &terms, hidden_value(maker, &terms), hidden_value(maker, &terms));
}

/* Big-M rows on the same terms, for several binaries and both sides. */
static void add_disjunction(Maker *maker) {
    const Linear shared = random_terms(maker, INTEGERS, maker->variables, 1 + random_below(&maker->random, 2));
    const double value = hidden_value(maker, &shared);
    const bool over_choice = one_in(maker, 2);
    for (int k = 0; k < 2 * CHOICE; k++) {
        if (!over_choice && one_in(maker, 2)) continue;
        const int binary = over_choice ? k / 2 : random_below(&maker->random, BINARIES);
        const double on = over_choice || one_in(maker, 2);
        const double side = k % 2 ? 1 : -1;
        const double bound =
            value + (maker->hidden[binary] == on ? side * room(maker) : binary - 1 + side * over_choice);
        const double big = side * (on == 1 ? 1 : -1) * number(maker, 10, 60);
        Linear terms = shared;
        append(&terms, binary, big);
        add_row(maker, &terms, side > 0 ? -INFINITY : bound + big * on, side > 0 ? bound + big * on : INFINITY);
    }
    if (!one_in(maker, 2)) return;
    const int distance = add_variable(maker, 0, 200, false, fabs(value));
    for (int side = -1; side <= 1; side += 2) {
        Linear terms = shared;
        append(&terms, distance, side);
        add_row(maker, &terms, side > 0 ? 0 : -INFINITY, side > 0 ? INFINITY : 0);
    }
}

static void add_linear_pattern(Maker *maker) {
    const int pattern = random_below(&maker->random, 7);
    if (pattern < 2) {
        add_defined_variable(maker);
    } else if (pattern < 4) {
        add_disjunction(maker);
    } else {
        Linear terms =
            random_terms(maker, 0, pattern == 4 ? INTEGERS : maker->variables, 1 + random_below(&maker->random, 5));
        add_any_row(maker, &terms);
        if (!one_in(maker, 3)) return;
        const double factor = coefficient(maker);
        for (int k = 0; k < terms.count; k++) terms.value[k] *= factor;
        add_any_row(maker, &terms);
    }
}

/* Adds a convex term to a row or the objective, and returns its value at the hidden point. */
static double add_convex_term(Maker *maker, int row) {
    Graph *graph = builder_graph(maker->builder);
    const bool logarithm = one_in(maker, 3);
    const int j = logarithm ? INTEGERS + random_below(&maker->random, FIRST_CONTINUOUS) : any_continuous(maker);
    const double shift = logarithm ? 1 : -number(maker, 0, 2);
    const double weight = (logarithm ? -1 : 1) * number(maker, 0.5, 2);
    const int argument = graph_affine(graph, 1, graph_variable(graph, j), shift);
    const int term = logarithm ? graph_unary(graph, OP_LOG, argument) : graph_power(graph, argument, 2);
    pollard_builder_add_expression(maker->builder, row, graph_affine(graph, weight, term, 0));
    return weight * (logarithm ? log(maker->hidden[j] + shift) : pow(maker->hidden[j] + shift, 2));
}

static void add_convex_row(Maker *maker) {
    Linear terms = random_terms(maker, INTEGERS, maker->variables, random_below(&maker->random, 2));
    if (one_in(maker, 2)) append(&terms, random_below(&maker->random, BINARIES), 4 * coefficient(maker));
    const int row = add_row(maker, &terms, -INFINITY, INFINITY);
    double value = hidden_value(maker, &terms) + add_convex_term(maker, row);
    if (one_in(maker, 2)) value += add_convex_term(maker, row);
    builder_set_row_bounds(maker->builder, row, -INFINITY, value + random_between(&maker->random, 0.05, 1));
}

static void add_nonlinear_objective(Maker *maker) {
    int row = POLLARD_OBJECTIVE;
    if (one_in(maker, 2)) {
        const int epigraph = add_variable(maker, one_in(maker, 3) ? -20 : -INFINITY, INFINITY, false, 0);
        add_cost(maker, epigraph, number(maker, 0.5, 2));
        row = add_row(maker, &(Linear){1, {epigraph}, {-number(maker, 0.5, 2)}}, one_in(maker, 2) ? 0 : -INFINITY, 0);
        maker->variables--;
    }
    for (int k = random_below(&maker->random, 3); k >= 0; k--) add_convex_term(maker, row);
}

static void add_objective_square(Maker *maker, int variable) {
    Graph *graph = builder_graph(maker->builder);
    const int square =
        graph_power(graph, graph_affine(graph, 1, graph_variable(graph, variable), -number(maker, 0, 2)), 2);
    pollard_builder_add_expression(maker->builder, POLLARD_OBJECTIVE,
                                   graph_affine(graph, number(maker, 0.5, 2), square, 0));
}

Model *structured_model(uint64_t seed, ModelKind kind) {
    Maker maker = {.random = {seed}, .integer = kind != KIND_NLP};
    maker.builder = new_builder();
    add_variables(&maker);
    for (int k = random_below(&maker.random, 7); k >= 0; k--) add_linear_pattern(&maker);
    for (int j = 0; j < maker.variables; j++) {
        if (!one_in(&maker, 3)) add_cost(&maker, j, coefficient(&maker));
    }
    for (int k = 0; kind == KIND_SEPARABLE_MIQP && k < FIRST_CONTINUOUS; k++)
        add_objective_square(&maker, INTEGERS + k);
    for (int k = 0; kind >= KIND_MINLP && k < 2; k++) add_convex_row(&maker);
    if (kind >= KIND_MINLP && !one_in(&maker, 3)) add_nonlinear_objective(&maker);
    return finish_model(maker.builder);
}

typedef struct {
    const Model *model;
    Lp *lp;
    Solver *solver;
    double lower[MOST_STRUCTURED_VARIABLES], upper[MOST_STRUCTURED_VARIABLES];
} Enumeration;

static Lp *linear_program(const Model *model, const double *cost) {
    Lp *lp = NULL;
    cr_assert_eq(lp_create(&lp), POLLARD_OK);
    lp_add_columns(lp, model->variables);
    lp_add_rows(lp, model->rows);
    for (int j = 0; j < model->variables; j++) lp_set_cost(lp, j, cost[j]);
    for (int i = 0; i < model->rows; i++) {
        lp_set_row(lp, i, sparse_row(&model->linear, i));
        lp_set_row_bounds(lp, i, model->row_lower[i], model->row_upper[i]);
    }
    return lp;
}

static void visit_choice(Enumeration *enumeration, PointVisitor visitor, void *data) {
    const Model *model = enumeration->model;
    Limits limits = {.deadline = INFINITY};
    if (enumeration->solver) {
        const NodeRequest request = {
            .lower = enumeration->lower, .upper = enumeration->upper, .cutoff = INFINITY, .limits = &limits};
        cr_assert_eq(solver_solve(enumeration->solver, &request), POLLARD_OK);
        const NodeResult *result = solver_result(enumeration->solver);
        if (result->feasible && result->x) visitor(data, result->x, result->objective);
        return;
    }
    for (int j = 0; j < model->variables; j++) {
        lp_set_column_bounds(enumeration->lp, j, enumeration->lower[j], enumeration->upper[j]);
    }
    LpStatus status = LP_UNSOLVED;
    cr_assert_eq(lp_solve(enumeration->lp, &limits, &status), POLLARD_OK);
    cr_assert(status == LP_OPTIMAL || status == LP_INFEASIBLE);
    if (status == LP_INFEASIBLE) return;
    double x[MOST_STRUCTURED_VARIABLES];
    for (int j = 0; j < model->variables; j++) x[j] = lp_column_value(enumeration->lp, j);
    visitor(data, x, vector_dot(x, model->cost, model->variables) + model->cost_constant);
}

static void visit_from(Enumeration *enumeration, int variable, PointVisitor visitor, void *data) {
    const Model *model = enumeration->model;
    if (variable == model->variables) {
        visit_choice(enumeration, visitor, data);
    } else if (!model->integer[variable]) {
        enumeration->lower[variable] = model->lower[variable];
        enumeration->upper[variable] = model->upper[variable];
        visit_from(enumeration, variable + 1, visitor, data);
    } else {
        for (int value = (int)model->lower[variable]; value <= (int)model->upper[variable]; value++) {
            enumeration->lower[variable] = enumeration->upper[variable] = value;
            visit_from(enumeration, variable + 1, visitor, data);
        }
    }
}

void visit_integer_choices(const Model *model, const double *cost, PointVisitor visitor, void *data) {
    Enumeration enumeration = {.model = model};
    if (model->nonlinear_variable_count == 0) {
        enumeration.lp = linear_program(model, cost ? cost : model->cost);
    } else {
        cr_assert_eq(pollard_solver_create(model, NULL, &enumeration.solver), POLLARD_OK);
        solver_set_other_cost(enumeration.solver, cost);
    }
    visit_from(&enumeration, 0, visitor, data);
    lp_free(enumeration.lp);
    pollard_solver_free(enumeration.solver);
}

typedef struct {
    double objective, *x;
    int variables;
} Best;

static void keep_best(void *data, const double *x, double objective) {
    Best *best = data;
    if (objective >= best->objective) return;
    best->objective = objective;
    vector_copy(best->x, x, best->variables);
}

double best_by_enumeration(const Model *model, double *x) {
    Best best = {INFINITY, x, model->variables};
    visit_integer_choices(model, NULL, keep_best, &best);
    return best.objective;
}
