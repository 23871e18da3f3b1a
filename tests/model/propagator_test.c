#include "model/propagator.h"
#include "tests/model/formula.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { FORMULAS = 12000 };

static const double TOLERANCE = 1e-6;

static Propagator *propagator_for(const Model *model, double tolerance) {
    Propagator *propagator = NULL;
    if (propagator_create(model, tolerance, true, &propagator) != POLLARD_OK) cr_assert_fail();
    return propagator;
}

static bool holds(const Propagator *propagator, const double *x, int count) {
    for (int j = 0; j < count; j++) {
        if (x[j] < propagator_lower(propagator)[j] || x[j] > propagator_upper(propagator)[j]) return false;
    }
    return true;
}

Test(propagator, inverts_each_kind_of_function) {
    static const struct {
        const char *formula;
        Interval row, x;
    } cases[] = {{"x^2 + y^2", {-INFINITY, 4}, {-2, 2}},
                 {"(2 * x - 1)^3", {-27, 1}, {-1, 1}},
                 {"log(x - 1)", {-INFINITY, 0}, {1, 2}},
                 {"exp(x) + exp(y)", {-INFINITY, 1}, {-INFINITY, 0}},
                 {"sqrt(x) + abs(y)", {1, 3}, {0, 9}},
                 {"16 / x", {2, 4}, {4, 8}},
                 {"x * (2 + sin(y))", {3, 6}, {1, 6}},
                 {"x / (2 + cos(y))", {1, 2}, {1, 6}},
                 {"max(x, y) + cosh(z)", {-INFINITY, 3}, {-INFINITY, 2}},
                 {"floor(x)", {0.5, 2.5}, {1, 3}},
                 {"asin(x)", {0, INFINITY}, {0, 1}},
                 {"x - exp(y) - z^2", {1, INFINITY}, {1, INFINITY}},
                 {"if(less(x, 0), 1, log(x))", {-INFINITY, 2}, {-INFINITY, INFINITY}}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Builder *builder = formula_builder(FREE);
        formula_add_row(builder, cases[k].formula, cases[k].row.lower, cases[k].row.upper);
        Model *model = finish_model(builder);
        Propagator *propagator = propagator_for(model, 1e-10);
        cr_assert(propagator_run(propagator), "%s", cases[k].formula);
        const Interval x = {propagator_lower(propagator)[0], propagator_upper(propagator)[0]};
        const Interval loose = {cases[k].x.lower - 1e-8, cases[k].x.upper + 1e-8};
        cr_expect(interval_within(cases[k].x, x) && interval_within(x, loose), "%s gives [%g, %g]", cases[k].formula,
                  x.lower, x.upper);
        propagator_free(propagator);
        pollard_model_free(model);
    }
}

Test(propagator, calls_a_box_empty_only_beyond_the_tolerance) {
    static const char *const formulas[] = {"x + y", "x^2 + y", "sqrt(x * y) + 1"};
    for (int k = 0; k < 6; k++) {
        Builder *builder = formula_builder((Interval[]){{0, 1}, {0, 1}, {0, 1}, {0, 1}});
        formula_add_row(builder, formulas[k / 2], 2 + (k % 2 ? 2 : 0.5) * TOLERANCE, INFINITY);
        Model *model = finish_model(builder);
        Propagator *propagator = propagator_for(model, TOLERANCE);
        cr_expect_eq(propagator_run(propagator), k % 2 == 0, "%s", formulas[k / 2]);
        propagator_free(propagator);
        pollard_model_free(model);
    }
}

Test(propagator, fixes_exactly_through_a_big_m_and_uses_the_cutoff) {
    Builder *builder = formula_builder((Interval[]){{0, 500}, {0, 1}, {0, 10}, {0, 10}});
    formula_add_row(builder, "x + 1000 * y", -INFINITY, 1000);
    pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, formula_node(builder, "z + 2 * w + 1"));
    Model *model = finish_model(builder);
    Propagator *propagator = propagator_for(model, TOLERANCE);
    cr_assert(propagator_run(propagator));
    const int mark = propagator_mark(propagator);
    propagator_set_cutoff(propagator, 9);
    cr_assert(propagator_tighten(propagator, 1, 1, 1) && propagator_run(propagator));
    cr_expect_eq(propagator_upper(propagator)[0], 0);
    cr_expect_float_eq(propagator_upper(propagator)[3], 4, 1e-12);
    int count = 0;
    const TrailEntry *trail = propagator_trail(propagator, mark, &count);
    cr_expect(count == 4 && trail[0].variable == 1 && trail[0].old_lower == 0);
    propagator_undo(propagator, mark);
    cr_expect_eq(propagator_upper(propagator)[0], 500);
    propagator_set_cutoff(propagator, 0.5);
    cr_expect_not(propagator_run(propagator));
    propagator_free(propagator);
    pollard_model_free(model);
}

Test(propagator, ends_when_two_rows_push_each_other_for_ever) {
    Builder *builder = formula_builder((Interval[]){{0, INFINITY}, {0, INFINITY}, {0, 1}, {0, 1}});
    formula_add_row(builder, "x - y", 1, INFINITY);
    formula_add_row(builder, "y - 1.5 * x", 1, INFINITY);
    Model *model = finish_model(builder);
    Propagator *propagator = propagator_for(model, TOLERANCE);
    propagator_run(propagator);
    cr_expect_lt(propagator_work(propagator), 1e4);
    propagator_free(propagator);
    pollard_model_free(model);
}

static bool at_once(void *data) {
    (void)data;
    return true;
}

Test(propagator, a_long_run_ends_at_an_interrupt_and_can_go_on) {
    enum { LINKS = 100000 };
    Builder *builder = new_builder();
    pollard_builder_add_variable(builder, NULL, 0, INFINITY, false);
    for (int j = 1; j <= LINKS; j++) {
        pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
        const int row = pollard_builder_add_row(builder, NULL, 1, INFINITY);
        pollard_builder_add_linear(builder, row, 2, (int[]){j - 1, j}, (double[]){-1, 1});
    }
    Model *model = finish_model(builder);
    Propagator *propagator = NULL;
    cr_assert_eq(propagator_create(model, TOLERANCE, true, &propagator), POLLARD_OK);
    Limits limits = {.deadline = INFINITY, .interrupt = at_once};
    propagator_set_limits(propagator, &limits);
    cr_expect(propagator_run(propagator) && propagator_lower(propagator)[LINKS] == -INFINITY);
    cr_expect_eq(limits.reached, POLLARD_LIMIT_INTERRUPT);
    propagator_set_limits(propagator, NULL);
    cr_expect(propagator_run(propagator) && propagator_lower(propagator)[LINKS] > LINKS - 1);
    propagator_free(propagator);
    pollard_model_free(model);
}

/* The row is a narrow band around the value at a point, which therefore has to survive. */
Test(propagator, no_sampled_point_escapes) {
    Random random = {5};
    int tightened = 0;
    for (int trial = 0; trial < FORMULAS; trial++) {
        char formula[FORMULA_SIZE];
        Interval box[FORMULA_VARIABLES];
        double x[FORMULA_VARIABLES];
        formula_draw(&random, 1 + trial % 3, false, formula);
        formula_draw_box(&random, box);
        formula_draw_point(&random, box, x);
        const double value = formula_value(formula, x);
        if (!(fabs(value) < 1e6)) continue;
        Builder *builder = formula_builder(box);
        formula_add_row(builder, formula, trial % 4 == 1 ? -INFINITY : value, trial % 4 == 2 ? INFINITY : value);
        Model *model = finish_model(builder);
        Propagator *propagator = propagator_for(model, TOLERANCE);
        bool kept = true;
        for (int j = 0; j < FORMULA_VARIABLES && kept; j++) {
            const int mark = propagator_mark(propagator);
            const bool open = propagator_run(propagator);
            tightened += propagator_mark(propagator) > mark;
            double nearest[FORMULA_VARIABLES]; /* a linear term is bounded exactly, and `value` is rounded */
            for (int k = 0; k < FORMULA_VARIABLES; k++) {
                nearest[k] = clamp(x[k], propagator_lower(propagator)[k], propagator_upper(propagator)[k]);
                kept = kept && open && fabs(nearest[k] - x[k]) <= 1e-9 * (1 + fabs(value));
            }
            const double width = trial % 5 ? random_between(&random, 0, 0.2) : 0;
            kept = kept && propagator_tighten(propagator, j, x[j] - width, x[j] + width);
        }
        if (!kept)
            cr_expect_fail("%s = %.17g loses (%.17g, %.17g, %.17g, %.17g)", formula, value, x[0], x[1], x[2], x[3]);
        propagator_free(propagator);
        pollard_model_free(model);
    }
    cr_expect_gt(tightened, FORMULAS / 4);
}

enum { SIZE = 6, ROWS = 5, MODEL_ROWS = 2, DEPTH = 5 };

typedef struct {
    Random random;
    double coefficient[ROWS][SIZE], upper[ROWS];
    int handle[ROWS];
    Propagator *propagator;
} Tree;

static const int ALL_VARIABLES[SIZE] = {0, 1, 2, 3, 4, 5};

/* The plain way: for each variable, drop the ends of its range that fail some row, until nothing changes. */
static bool propagate_plainly(const Tree *tree, double *lower, double *upper) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int pair = 0; pair < ROWS * SIZE; pair++) {
            const double *a = tree->coefficient[pair / SIZE];
            const int j = pair % SIZE;
            double slack = tree->upper[pair / SIZE];
            for (int k = 0; k < SIZE; k++) slack -= smaller(a[k] * lower[k], a[k] * upper[k]);
            if (slack < 0) return false;
            if (fabs(a[j]) * (upper[j] - lower[j]) <= slack) continue;
            *(a[j] > 0 ? &upper[j] : &lower[j]) -= copysign(1, a[j]);
            changed = true;
        }
    }
    return true;
}

static void draw_row(Tree *tree, int row) {
    for (int j = 0; j < SIZE; j++) tree->coefficient[row][j] = random_below(&tree->random, 9) - 4;
    tree->upper[row] = random_below(&tree->random, 14) - 6;
    if (row < MODEL_ROWS) return;
    if (tree->handle[row] >= 0) propagator_remove_row(tree->propagator, tree->handle[row]);
    tree->handle[row] = propagator_add_row(tree->propagator, (SparseRow){SIZE, ALL_VARIABLES, tree->coefficient[row]},
                                           -INFINITY, tree->upper[row]);
}

static void explore(Tree *tree, int depth) {
    Propagator *propagator = tree->propagator;
    double lower[SIZE];
    double upper[SIZE];
    vector_copy(lower, propagator_lower(propagator), SIZE);
    vector_copy(upper, propagator_upper(propagator), SIZE);
    if (random_below(&tree->random, 4) == 0)
        draw_row(tree, MODEL_ROWS + random_below(&tree->random, ROWS - MODEL_ROWS));
    for (int row = MODEL_ROWS; row < ROWS; row++) propagator_wake_row(propagator, tree->handle[row]);
    const bool open = propagator_run(propagator);
    if (open != propagate_plainly(tree, lower, upper)) cr_assert_fail("the verdicts differ");
    if (!open || depth == DEPTH) return;
    for (int child = 0; child < 2; child++) {
        for (int j = 0; j < SIZE; j++) {
            if (lower[j] != propagator_lower(propagator)[j] || upper[j] != propagator_upper(propagator)[j])
                cr_assert_fail("the boxes differ");
        }
        const int mark = propagator_mark(propagator);
        const int j = random_below(&tree->random, SIZE);
        if (propagator_tighten(propagator, j, lower[j] + child, upper[j] - 1 + child)) explore(tree, depth + 1);
        propagator_undo(propagator, mark);
    }
}

Test(propagator, matches_plain_propagation_through_undoing_and_changing_rows) {
    for (uint64_t seed = 0; seed < 1000; seed++) {
        Tree tree = {.random = {seed}, .handle = {-1, -1, -1, -1, -1}};
        Builder *builder = new_builder();
        for (int j = 0; j < SIZE; j++) pollard_builder_add_variable(builder, NULL, -1, 1 + j % 2, true);
        for (int row = 0; row < MODEL_ROWS; row++) {
            draw_row(&tree, row);
            pollard_builder_add_row(builder, NULL, -INFINITY, tree.upper[row]);
            pollard_builder_add_linear(builder, row, SIZE, ALL_VARIABLES, tree.coefficient[row]);
        }
        Model *model = finish_model(builder);
        tree.propagator = propagator_for(model, TOLERANCE);
        for (int row = MODEL_ROWS; row < ROWS; row++) draw_row(&tree, row);
        explore(&tree, 0);
        propagator_free(tree.propagator);
        pollard_model_free(model);
    }
}

Test(propagator, names_the_added_row_that_fails_and_allocates_nothing_once_warm) {
    Model *model = formula_model("x^2", (Interval[]){{0, 1}, {0, 1}, {0, 1}, {0, 1}});
    Propagator *propagator = propagator_for(model, TOLERANCE);
    const int mark = propagator_mark(propagator);
    long allocations = 0;
    for (int round = 0; round < 100; round++) {
        if (round == 1) allocations = allocations_made();
        const int handle = propagator_add_row(propagator, (SparseRow){2, ALL_VARIABLES, (double[]){1, 1}}, 1.5, 3);
        cr_assert(propagator_run(propagator) && holds(propagator, (double[]){0.5, 1}, 2) &&
                  !holds(propagator, (double[]){0.4, 1}, 2));
        cr_assert(propagator_tighten(propagator, 0, 0, 0.6) && propagator_tighten(propagator, 1, 0, 0.6));
        cr_assert(!propagator_run(propagator) && propagator_failed_handle(propagator) == handle);
        propagator_undo(propagator, mark);
        propagator_remove_row(propagator, handle);
    }
    cr_expect_eq(allocations_made(), allocations);
    propagator_free(propagator);
    pollard_model_free(model);
}
