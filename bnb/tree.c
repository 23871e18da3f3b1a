#include "bnb/tree.h"

#include "base/error.h"
#include "base/numeric.h"

/* The share of the gap that pruning uses, so that rounding cannot carry the final gap past the user's. */
static const double GAP_SHARE = 0.999;
/* A cost counts as a multiple of the step within this relative error. */
static const double MULTIPLE_ERROR = 1e-12;
/* A step below this share of the largest cost is an accident of rounding. */
static const double SMALLEST_STEP = 1e-6;

/* Euclid's algorithm; remainders below `noise` count as 0. */
static double common_divisor(double a, double b, double noise) {
    while (b > noise) {
        const double rest = fabs(remainder(a, b));
        a = b;
        b = rest;
    }
    return a;
}

static double find_objective_step(const Model *model) {
    if (model->objective_is_nonlinear) return 0;
    const double largest = vector_max_norm(model->cost, model->variables);
    double step = 0;
    for (int j = 0; j < model->variables; j++) {
        if (model->cost[j] == 0) continue;
        if (!model->integer[j]) return 0;
        step = common_divisor(fabs(model->cost[j]), step, SMALLEST_STEP * largest);
    }
    if (step == 0) return 0;
    step = largest / round(largest / step);
    for (int j = 0; j < model->variables; j++) {
        if (fabs(remainder(model->cost[j], step)) > MULTIPLE_ERROR * fabs(model->cost[j])) return 0;
    }
    return step;
}

pollard_code tree_create(Tree *tree, const Model *model, const Options *options) {
    *tree = (Tree){.model = model, .options = options, .workers = 1, .convex = model->convex || options->assume_convex};
    tree->integers = ARENA_NEW(&tree->arena, int, model->integers);
    if (!tree->integers) return fail_memory();
    for (int j = 0; j < model->variables; j++) {
        if (model->integer[j]) tree->integers[tree->integer_count++] = j;
    }
    if (options->integral_objective) tree->objective_step = find_objective_step(model);
    return POLLARD_OK;
}

void tree_destroy(Tree *tree) {
    arena_free(&tree->arena);
}

/* How many steps a computed objective near `value` may be off. */
static double step_error(const Tree *tree, double value) {
    return clamp(tree->options->tolerance * fabs(value) / tree->objective_step, 0.01, 0.25);
}

double tree_cutoff(const Tree *tree, double best_value) {
    if (!isfinite(best_value)) return best_value;
    const Options *options = tree->options;
    const double relative_gap = best_value == 0 ? 0 : options->gap * fabs(best_value);
    const double cutoff = best_value - GAP_SHARE * larger(options->absolute_gap, relative_gap);
    const double step = tree->objective_step;
    if (step == 0) return cutoff;
    const double constant = tree->model->cost_constant;
    const double error = step_error(tree, best_value);
    const double next_better = ceil((best_value - constant) / step - error) - 1;
    return smaller(cutoff, constant + step * (next_better + 2 * error));
}

double tree_round_bound(const Tree *tree, double bound) {
    const double step = tree->objective_step;
    if (step == 0 || !isfinite(bound)) return bound;
    const double constant = tree->model->cost_constant;
    return larger(bound, constant + step * ceil((bound - constant) / step - step_error(tree, bound)));
}
