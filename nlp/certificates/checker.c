/* For feasible x, y_i > 0 on a concave row gives  y_i (c_i(p) + J_i (x - p) - lower_i) >= 0,  and likewise y_i < 0 on a
 * convex one. Subtracting these from the linearisation of a convex f at p leaves
 *     f(x) >= f(p) - g'p - sum of y_i (c_i(p) - J_i p - bound_i) + (g - J'y)'x. */
#include "nlp/certificates/checker.h"

#include "base/numeric.h"

/* The margin for rounding in the function values and the sums, as a share of the terms' sizes. */
static const double ROUNDING = 4e-15;
/* A coefficient that cancels to this share of its terms is dropped. The proof is then exact for data that differ from
 * the model's by that share, which is how it can cover a variable without bounds. */
static const double CANCELLED = 1e-11;
/* The constant pays for a dropped coefficient out to the bounds, or to this many times the point's size. */
static const double FARTHEST = 1e3;
/* Multipliers this far below the largest are noise, and would leave coefficients that cannot cancel. */
static const double NEGLIGIBLE_MULTIPLIER = 1e-13;

bool certificate_allocate(Arena *arena, Certificate *certificate, int variables) {
    *certificate =
        (Certificate){.index = ARENA_NEW(arena, int, variables + 1), .value = ARENA_NEW(arena, double, variables + 1)};
    certificate->inequality.terms = (SparseRow){0, certificate->index, certificate->value};
    return certificate->index && certificate->value;
}

void certificate_copy(Certificate *to, const Inequality *from) {
    const int count = from->terms.count;
    memcpy(to->index, from->terms.index, (size_t)count * sizeof *to->index);
    vector_copy(to->value, from->terms.value, count);
    to->inequality = (Inequality){from->objective_weight, from->constant, {count, to->index, to->value}};
}

bool checker_admits(const Problem *problem, int row, double multiplier) {
    if (isinf(multiplier > 0 ? problem->row_lower[row] : problem->row_upper[row])) return false;
    return problem_row_is_linear(problem, row) ||
           (problem->model->row_curvature[row] & (multiplier > 0 ? CURVATURE_CONCAVE : CURVATURE_CONVEX));
}

/* The constant so far, and the sum of its terms' sizes. */
typedef struct {
    double value, size;
} Constant;

static void add_term(Constant *constant, double term) {
    constant->value += term;
    constant->size += fabs(term);
}

static bool start_with_objective(const Checker *checker, double weight, Constant *constant) {
    const Problem *problem = checker->problem;
    const Model *model = problem->model;
    const bool nonlinear = model->objective_is_nonlinear && !problem->other_cost;
    if (weight != 0 && nonlinear && (problem->steep || !(model->objective_curvature & CURVATURE_CONVEX))) return false;
    for (int j = 0; j < problem->variables; j++) {
        checker->sums[j] = weight * problem->gradient[j];
        checker->sizes[j] = fabs(checker->sums[j]);
    }
    if (weight == 0 || problem->other_cost) return true;
    add_term(constant, nonlinear ? problem->objective : model->cost_constant);
    if (nonlinear) add_term(constant, -vector_dot(problem->gradient, problem->x, problem->variables));
    return true;
}

static void add_row(const Checker *checker, int i, double multiplier, Constant *constant) {
    const Problem *problem = checker->problem;
    const SparseRow row = sparse_row(&problem->jacobian, i);
    for (int k = 0; k < row.count; k++) {
        checker->sums[row.index[k]] -= multiplier * row.value[k];
        checker->sizes[row.index[k]] += fabs(multiplier * row.value[k]);
    }
    add_term(constant, multiplier * (multiplier > 0 ? problem->row_lower[i] : problem->row_upper[i]));
    if (problem_row_is_linear(problem, i)) return;
    add_term(constant, -multiplier * problem->activity[i]);
    add_term(constant, multiplier * sparse_dot(row, problem->x));
}

bool checker_derive(const Checker *checker, double objective_weight, const double *y, Certificate *certificate) {
    const Problem *problem = checker->problem;
    const Model *model = problem->model;
    Constant constant = {0};
    if (!problem->differentiated || !start_with_objective(checker, objective_weight, &constant)) return false;
    const double negligible = NEGLIGIBLE_MULTIPLIER * vector_max_norm(y, problem->rows);
    for (int i = 0; i < problem->rows; i++) {
        if (!(fabs(y[i]) > negligible) || !checker_admits(problem, i, y[i])) continue;
        if (problem->steep && !problem_row_is_linear(problem, i)) continue;
        add_row(checker, i, y[i], &constant);
        if (objective_weight == 0) constant.value -= checker->slack * fabs(y[i]);
    }
    int count = 0;
    for (int j = 0; j < problem->variables; j++) {
        const double sum = checker->sums[j];
        const double extent = larger(fabs(model->lower[j]), fabs(model->upper[j]));
        const double reach = smaller(extent, FARTHEST * (1 + fabs(problem->x[j])));
        const bool kept = !(fabs(sum) <= CANCELLED * checker->sizes[j]);
        constant.size += checker->sizes[j] * reach;
        constant.value -= kept ? 0 : fabs(sum) * reach;
        certificate->index[count] = j;
        certificate->value[count] = sum;
        count += kept;
    }
    certificate->inequality.objective_weight = objective_weight;
    certificate->inequality.constant = constant.value - ROUNDING * constant.size;
    certificate->inequality.terms.count = count;
    return isfinite(certificate->inequality.constant);
}
