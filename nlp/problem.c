#include "nlp/problem.h"

#include "base/error.h"
#include "base/numeric.h"
#include "base/random.h"

static const double LARGEST_SCALED_GRADIENT = 100;
static const double SMALLEST_SCALE = 1e-8;
enum { START_ATTEMPTS = 40, MOST_ROW_IDS = 1 << 27 };

pollard_code problem_create(Problem *problem, const Model *model) {
    const int n = model->variables;
    const int m = model->rows;
    *problem = (Problem){.model = model, .variables = n, .rows = m, .row_capacity = m, .next_row_id = m};
    Arena *arena = &problem->arena;
    problem->entry_capacity = sparse_entries(&model->linear);
    problem->lower = ARENA_COPY(arena, double, model->lower, n);
    problem->upper = ARENA_COPY(arena, double, model->upper, n);
    problem->row_lower = ARENA_COPY(arena, double, model->row_lower, m);
    problem->row_upper = ARENA_COPY(arena, double, model->row_upper, m);
    problem->row_id = ARENA_NEW(arena, int, m);
    problem->row_scale = ARENA_NEW(arena, double, m);
    problem->activity = ARENA_NEW(arena, double, m);
    problem->x = ARENA_NEW(arena, double, n);
    problem->gradient = ARENA_NEW(arena, double, n);
    if (!sparse_copy(arena, &problem->jacobian, &model->linear) || arena->failed) return fail_memory();
    problem->objective_scale = 1;
    for (int i = 0; i < m; i++) problem->row_id[i] = i, problem->row_scale[i] = 1;
    return evaluator_create(model, &problem->evaluator);
}

void problem_destroy(Problem *problem) {
    evaluator_free(problem->evaluator);
    arena_free(&problem->arena);
}

static bool succeeded(Problem *problem, Evaluation evaluation) {
    problem->aborted |= evaluation == EVALUATION_ABORTED;
    return evaluation == EVALUATION_OK || evaluation == EVALUATION_STEEP;
}

bool problem_evaluate_nonlinear(Problem *problem, const double *x) {
    problem->differentiated = false;
    if (problem->aborted) return false;
    if (x != problem->x) vector_copy(problem->x, x, problem->variables);
    problem->evaluations++;
    if (!succeeded(problem, evaluator_values(problem->evaluator, problem->x, &problem->objective, problem->activity))) {
        return false;
    }
    if (problem->other_cost) problem->objective = vector_dot(problem->other_cost, problem->x, problem->variables);
    return true;
}

void problem_evaluate_linear(Problem *problem) {
    for (int i = 0; i < problem->rows; i++) {
        if (!problem_row_is_linear(problem, i)) continue;
        problem->activity[i] = sparse_dot(sparse_row(&problem->jacobian, i), problem->x);
    }
}

bool problem_evaluate(Problem *problem, const double *x) {
    if (!problem_evaluate_nonlinear(problem, x)) return false;
    problem_evaluate_linear(problem);
    return true;
}

bool problem_differentiate(Problem *problem) {
    if (problem->aborted) return false;
    if (problem->differentiated) return true;
    const Evaluation evaluation = evaluator_gradients(problem->evaluator, problem->gradient, problem->jacobian.value);
    if (problem->other_cost) vector_copy(problem->gradient, problem->other_cost, problem->variables);
    problem->steep = evaluation == EVALUATION_STEEP;
    problem->differentiated = succeeded(problem, evaluation);
    problem->linearisations++;
    return problem->differentiated;
}

bool problem_hessian(Problem *problem, double objective_weight, const double *y, double *values) {
    if (problem->aborted) return false;
    return succeeded(problem,
                     evaluator_hessian(problem->evaluator, problem->other_cost ? 0 : objective_weight, y, values));
}

/* Attempt 0 is the point itself. The next few push it further and further off its bounds; the rest scatter it. */
static void make_attempt(Problem *problem, const double *x, int attempt, Random *random) {
    const Model *model = problem->model;
    const double pushes[] = {0, 1e-4, 1e-2, 0.3};
    vector_copy(problem->x, x, problem->variables);
    for (int k = 0; attempt > 0 && k < model->nonlinear_variable_count; k++) {
        const int j = model->nonlinear_variables[k];
        const double lower = problem->lower[j];
        const double upper = problem->upper[j];
        const double size = larger(1, fabs(x[j]));
        const double push = pushes[attempt < 3 ? attempt : 3] * smaller(size, upper - lower);
        double value = x[j];
        if (attempt > 3)
            value +=
                size * (attempt % 2 ? random_between(random, -1, 1) : random_between(random, 0.1, 1)) * (attempt - 3);
        problem->x[j] = clamp(value, lower + push, upper - push);
    }
}

bool problem_find_start(Problem *problem, double *x) {
    for (int j = 0; j < problem->variables; j++) x[j] = clamp(x[j], problem->lower[j], problem->upper[j]);
    Random random = {1};
    for (int attempt = 0; attempt < START_ATTEMPTS && !problem->aborted; attempt++) {
        make_attempt(problem, x, attempt, &random);
        if (!problem_evaluate(problem, problem->x) || !problem_differentiate(problem)) continue;
        if (problem->steep && attempt == 0) continue;
        vector_copy(x, problem->x, problem->variables);
        return true;
    }
    return problem_evaluate(problem, x) && problem_differentiate(problem);
}

static double scale_for(const double *gradient, int count) {
    return clamp(LARGEST_SCALED_GRADIENT / vector_max_norm(gradient, count), SMALLEST_SCALE, 1);
}

void problem_choose_scaling(Problem *problem) {
    problem->objective_scale = scale_for(problem->gradient, problem->variables);
    for (int i = 0; i < problem->rows; i++) {
        const SparseRow row = sparse_row(&problem->jacobian, i);
        problem->row_scale[i] = scale_for(row.value, row.count);
    }
}

Violation problem_violation(const Problem *problem) {
    Violation violation = {0};
    for (int i = 0; i < problem->rows; i++) {
        const double distance = distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
        violation.sum += distance;
        violation.largest = larger(violation.largest, distance);
    }
    return violation;
}

void problem_reduced_costs(const Problem *problem, double objective_weight, const double *y, double *z) {
    for (int j = 0; j < problem->variables; j++) z[j] = objective_weight * problem->gradient[j];
    for (int i = 0; i < problem->rows; i++) {
        if (y[i] != 0) sparse_add(z, -y[i], sparse_row(&problem->jacobian, i));
    }
}

double problem_weighted_violation(const Problem *problem, const double *y) {
    double sum = 0;
    for (int i = 0; i < problem->rows; i++) {
        if (y[i] == 0) continue;
        const double bound = y[i] > 0 ? problem->row_lower[i] : problem->row_upper[i];
        if (fabs(bound) < INFINITY) sum += y[i] * (bound - problem->activity[i]);
    }
    return sum;
}

static bool reserve_row(Problem *problem, int entries) {
    Arena *arena = &problem->arena;
    Sparse *jacobian = &problem->jacobian;
    if (problem->rows == problem->row_capacity) {
        const int capacity = problem->rows + problem->rows / 4 + 16;
        if (!ARENA_RESIZE(arena, problem->row_lower, capacity) || !ARENA_RESIZE(arena, problem->row_upper, capacity) ||
            !ARENA_RESIZE(arena, problem->row_id, capacity) || !ARENA_RESIZE(arena, problem->row_scale, capacity) ||
            !ARENA_RESIZE(arena, problem->activity, capacity) || !ARENA_RESIZE(arena, jacobian->start, capacity + 1)) {
            return false;
        }
        problem->row_capacity = capacity;
    }
    const size_t needed = (size_t)sparse_entries(jacobian) + (size_t)entries;
    int index_capacity = problem->entry_capacity;
    return ARENA_RESERVE(arena, jacobian->index, index_capacity, needed) &&
           ARENA_RESERVE(arena, jacobian->value, problem->entry_capacity, needed);
}

pollard_code problem_add_row(Problem *problem, SparseRow row, double lower, double upper) {
    if (problem->next_row_id >= MOST_ROW_IDS) {
        return FAIL(POLLARD_ERROR_ARGUMENT, "a solver takes at most %d rows in its life", MOST_ROW_IDS);
    }
    if (!reserve_row(problem, row.count)) return fail_memory();
    Sparse *jacobian = &problem->jacobian;
    const int i = problem->rows++;
    const int first = jacobian->start[i];
    for (int k = 0; k < row.count; k++) {
        jacobian->index[first + k] = row.index[k];
        jacobian->value[first + k] = row.value[k];
    }
    jacobian->start[++jacobian->rows] = first + row.count;
    problem->row_lower[i] = lower;
    problem->row_upper[i] = upper;
    problem->row_id[i] = problem->next_row_id++;
    problem->row_scale[i] = scale_for(row.value, row.count);
    problem->activity[i] = sparse_dot(row, problem->x);
    problem->row_version++;
    return POLLARD_OK;
}

void problem_remove_rows(Problem *problem, const bool *doomed) {
    Sparse *jacobian = &problem->jacobian;
    int kept = problem->model->rows;
    int entries = jacobian->start[kept];
    for (int i = kept, first = entries; i < problem->rows; i++) {
        const int end = jacobian->start[i + 1];
        for (int k = first; !doomed[i] && k < end; k++) {
            jacobian->index[entries] = jacobian->index[k];
            jacobian->value[entries++] = jacobian->value[k];
        }
        first = end;
        if (doomed[i]) continue;
        problem->row_lower[kept] = problem->row_lower[i];
        problem->row_upper[kept] = problem->row_upper[i];
        problem->row_id[kept] = problem->row_id[i];
        problem->row_scale[kept] = problem->row_scale[i];
        problem->activity[kept] = problem->activity[i];
        jacobian->start[++kept] = entries;
    }
    problem->rows = jacobian->rows = kept;
    problem->row_version++;
}
