#include "bnb/cuts/relaxation.h"

#include "base/error.h"
#include "base/numeric.h"

static const double LEAST_FRACTION = 1e-3;
/* How far the tangent point moves from a bound where a derivative is infinite. */
static const double NUDGE = 1e-6;
/* The rounding error allowed for in a function's value and gradient, relative to the tangent's terms. */
static const double EVALUATION_ERROR = 1e-12;

bool relaxation_is_fractional(const Relaxation *relaxation, int variable) {
    const double value = relaxation->x[variable];
    return relaxation->model->integer[variable] && fabs(value - round(value)) >= LEAST_FRACTION;
}

void tangent_bounds(const Model *model, int row, SparseRow gradient, const double *point, double activity,
                    double *lower, double *upper) {
    double size = fabs(activity);
    for (int k = 0; k < gradient.count; k++) size += fabs(gradient.value[k] * point[gradient.index[k]]);
    const double offset = activity - sparse_dot(gradient, point);
    const double margin = EVALUATION_ERROR * size;
    *lower = model->row_curvature[row] & CURVATURE_CONCAVE ? model->row_lower[row] - offset - margin : -INFINITY;
    *upper = model->row_curvature[row] & CURVATURE_CONVEX ? model->row_upper[row] - offset + margin : INFINITY;
}

static bool differentiate(Problem *problem, const double *x) {
    return problem_evaluate(problem, x) && problem_differentiate(problem) && !problem->steep;
}

static bool find_tangent_point(Problem *problem, double *point) {
    if (differentiate(problem, point)) return true;
    const Model *model = problem->model;
    for (int k = 0; k < model->nonlinear_variable_count; k++) {
        const int j = model->nonlinear_variables[k];
        const double step = NUDGE * smaller(1, model->upper[j] - model->lower[j]);
        point[j] = clamp(point[j], model->lower[j] + step, model->upper[j] - step);
    }
    return differentiate(problem, point);
}

static void load_rows(Relaxation *relaxation, const Problem *problem, bool has_tangents) {
    for (int i = 0; i < problem->rows; i++) {
        const SparseRow row = sparse_row(&relaxation->rows, i);
        const bool linear = problem_row_is_linear(problem, i);
        relaxation->row_lower[i] = linear ? problem->row_lower[i] : -INFINITY;
        relaxation->row_upper[i] = linear ? problem->row_upper[i] : INFINITY;
        if (!linear && has_tangents) {
            tangent_bounds(problem->model, i, row, relaxation->tangent_point, problem->activity[i],
                           &relaxation->row_lower[i], &relaxation->row_upper[i]);
        } else if (!linear) {
            vector_zero(relaxation->rows.value + relaxation->rows.start[i], row.count);
        }
        relaxation->activity[i] = sparse_dot(row, relaxation->x);
    }
}

static void mark_restorers(Relaxation *relaxation) {
    const Model *model = relaxation->model;
    for (int k = 0; model->convex && k < model->restorer_count; k++) {
        (model->restorers[k].rises ? relaxation->must_rise : relaxation->must_fall)[model->restorers[k].variable] =
            true;
    }
}

pollard_code relaxation_create(Relaxation *relaxation, Problem *problem, const double *x, const double *lower,
                               const double *upper) {
    *relaxation = (Relaxation){.model = problem->model, .lower = lower, .upper = upper};
    Arena *arena = &relaxation->arena;
    relaxation->x = ARENA_COPY(arena, double, x, problem->variables);
    relaxation->tangent_point = ARENA_COPY(arena, double, x, problem->variables);
    relaxation->gradient = ARENA_COPY(arena, double, problem->model->cost, problem->variables);
    relaxation->row_lower = ARENA_NEW(arena, double, problem->rows);
    relaxation->row_upper = ARENA_NEW(arena, double, problem->rows);
    relaxation->activity = ARENA_NEW(arena, double, problem->rows);
    relaxation->must_rise = ARENA_NEW(arena, bool, problem->variables);
    relaxation->must_fall = ARENA_NEW(arena, bool, problem->variables);
    if (arena->failed) return fail_memory();
    mark_restorers(relaxation);
    const bool has_tangents = find_tangent_point(problem, relaxation->tangent_point);
    if (has_tangents) vector_copy(relaxation->gradient, problem->gradient, problem->variables);
    if (!sparse_copy(arena, &relaxation->rows, &problem->jacobian)) return fail_memory();
    load_rows(relaxation, problem, has_tangents);
    return sparse_transpose(arena, &relaxation->columns, &relaxation->rows, NULL) ? POLLARD_OK : fail_memory();
}

void relaxation_destroy(Relaxation *relaxation) {
    arena_free(&relaxation->arena);
}
