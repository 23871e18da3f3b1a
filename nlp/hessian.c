#include "nlp/hessian.h"

#include "base/error.h"
#include "base/numeric.h"

/* The quasi-Newton form is Powell's damped BFGS, built afresh at each call from the remembered moves. */
enum { DENSE_VARIABLE_LIMIT = 100, DENSE_MOVES = 40, LIMITED_MEMORY_MOVES = 8 };
static const double DAMPING_THRESHOLD = 0.2;
static const double SHORTEST_MOVE = 1e-11;      /* relative to x; below it a gradient's change is rounding noise */
static const double SMALLEST_CURVATURE = 1e-10; /* of the initial matrix, relative to the weights */

/* A record holds the nonlinear variables, their entries of the gradient, and the nonlinear rows' Jacobian entries. */
struct Secants {
    int record_size;
    int capacity, count, oldest; /* of the ring of moves */
    double *moves;               /* differences of consecutive records */
    double *anchor, *current;
    bool anchored, anchored_on_other_cost;
    double *step, *change, *product; /* s, the change of the Lagrangian's gradient, and W s; over all variables */
};

static bool is_dense(const Hessian *hessian) {
    return hessian->max_rank == 0;
}

static bool create_pattern(Hessian *hessian, const Model *model) {
    const int nonlinear = model->nonlinear_variable_count;
    const int entries = is_dense(hessian) ? nonlinear * (nonlinear + 1) / 2 : nonlinear;
    Sparse *lower = &hessian->lower;
    if (!sparse_allocate(&hessian->arena, lower, model->variables, model->variables, entries)) return false;
    int next = 0;
    int seen = 0;
    for (int j = 0; j < model->variables; j++) {
        if (model->variable_is_nonlinear[j]) {
            for (int k = is_dense(hessian) ? 0 : seen; k <= seen; k++) {
                lower->index[next++] = model->nonlinear_variables[k];
            }
            seen++;
        }
        lower->start[j + 1] = next;
    }
    return true;
}

static bool create_quasi_newton(Hessian *hessian, const Model *model) {
    Arena *arena = &hessian->arena;
    const int nonlinear = model->nonlinear_variable_count;
    const bool dense = nonlinear <= DENSE_VARIABLE_LIMIT;
    Secants *secants = hessian->secants = ARENA_NEW(arena, Secants, 1);
    if (!secants) return false;
    secants->capacity = dense ? DENSE_MOVES : LIMITED_MEMORY_MOVES;
    secants->record_size = 2 * nonlinear;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        secants->record_size += sparse_row(&model->linear, model->nonlinear_rows[k]).count;
    }
    secants->moves = ARENA_NEW(arena, double, (size_t)secants->capacity *(size_t)secants->record_size);
    secants->anchor = ARENA_NEW(arena, double, secants->record_size);
    secants->current = ARENA_NEW(arena, double, secants->record_size);
    secants->step = ARENA_NEW(arena, double, model->variables);
    secants->change = ARENA_NEW(arena, double, model->variables);
    secants->product = ARENA_NEW(arena, double, model->variables);
    hessian->max_rank = dense ? 0 : 2 * LIMITED_MEMORY_MOVES;
    hessian->vectors = ARENA_NEW(arena, double, (size_t)hessian->max_rank *(size_t)model->variables);
    hessian->signs = ARENA_NEW(arena, double, hessian->max_rank);
    return create_pattern(hessian, model) && !arena->failed;
}

pollard_code hessian_create(Hessian *hessian, const Problem *problem, const Options *options) {
    const Model *model = problem->model;
    *hessian = (Hessian){.exact = model->has_hessian && options->hessian == HESSIAN_EXACT};
    bool created = false;
    if (hessian->exact) {
        hessian->lower = model->hessian;
        hessian->lower.value = ARENA_NEW(&hessian->arena, double, sparse_entries(&model->hessian));
        created = hessian->lower.value != NULL;
    } else {
        created = create_quasi_newton(hessian, model);
    }
    if (created) return POLLARD_OK;
    hessian_destroy(hessian);
    return fail_memory();
}

void hessian_destroy(Hessian *hessian) {
    arena_free(&hessian->arena);
    *hessian = (Hessian){0};
}

void hessian_reset(Hessian *hessian) {
    if (!hessian->secants) return;
    hessian->secants->count = 0;
    hessian->secants->anchored = false;
}

/* Move 0 is the oldest. */
static double *move_at(const Secants *secants, int move) {
    return secants->moves + (size_t)((secants->oldest + move) % secants->capacity) * (size_t)secants->record_size;
}

static void write_record(const Problem *problem, double *record) {
    const Model *model = problem->model;
    const int nonlinear = model->nonlinear_variable_count;
    for (int k = 0; k < nonlinear; k++) {
        record[k] = problem->x[model->nonlinear_variables[k]];
        record[nonlinear + k] = problem->gradient[model->nonlinear_variables[k]];
    }
    double *next = record + 2 * (size_t)nonlinear;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const SparseRow row = sparse_row(&problem->jacobian, model->nonlinear_rows[k]);
        vector_copy(next, row.value, row.count);
        next += row.count;
    }
}

static void remember_move(Hessian *hessian, const Problem *problem) {
    Secants *secants = hessian->secants;
    const bool other_cost = problem->other_cost != NULL;
    if (other_cost != secants->anchored_on_other_cost) hessian_reset(hessian);
    if (problem->steep) return;
    write_record(problem, secants->current);
    if (secants->anchored) {
        bool moved = false;
        for (int k = 0; k < problem->model->nonlinear_variable_count && !moved; k++) {
            moved = fabs(secants->current[k] - secants->anchor[k]) > SHORTEST_MOVE * fabs(secants->anchor[k]);
        }
        if (!moved) return;
        if (secants->count < secants->capacity) {
            secants->count++;
        } else {
            secants->oldest = (secants->oldest + 1) % secants->capacity;
        }
        double *move = move_at(secants, secants->count - 1);
        for (int k = 0; k < secants->record_size; k++) move[k] = secants->current[k] - secants->anchor[k];
    }
    vector_copy(secants->anchor, secants->current, secants->record_size);
    secants->anchored = true;
    secants->anchored_on_other_cost = other_cost;
}

/* Sets the step and the change of the gradient for one move, under the given weights. */
static void load_move(Secants *secants, const Model *model, int move, double objective_weight, const double *y) {
    const int nonlinear = model->nonlinear_variable_count;
    const double *record = move_at(secants, move);
    for (int k = 0; k < nonlinear; k++) {
        secants->step[model->nonlinear_variables[k]] = record[k];
        secants->change[model->nonlinear_variables[k]] = objective_weight * record[nonlinear + k];
    }
    const double *next = record + 2 * (size_t)nonlinear;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int i = model->nonlinear_rows[k];
        const SparseRow row = sparse_row(&model->linear, i);
        for (int entry = 0; y[i] != 0 && entry < row.count; entry++) {
            if (model->variable_is_nonlinear[row.index[entry]]) secants->change[row.index[entry]] -= y[i] * next[entry];
        }
        next += row.count;
    }
}

/* The mean curvature along the newest move that has a positive one. Without such a move, one that keeps the
 * first step about as long as x. */
static double initial_curvature(Secants *secants, const Problem *problem, double objective_weight, const double *y) {
    const Model *model = problem->model;
    double weight = fabs(objective_weight);
    for (int k = 0; k < model->nonlinear_row_count; k++) weight = larger(weight, fabs(y[model->nonlinear_rows[k]]));
    for (int move = secants->count - 1; move >= 0; move--) {
        load_move(secants, model, move, objective_weight, y);
        const double curvature = vector_dot(secants->step, secants->change, model->variables) /
                                 vector_dot(secants->step, secants->step, model->variables);
        if (curvature > 0 && isfinite(curvature)) return larger(curvature, SMALLEST_CURVATURE * weight);
    }
    for (int k = 0; k < model->nonlinear_variable_count; k++) {
        const int j = model->nonlinear_variables[k];
        if (problem->lower[j] == problem->upper[j] || problem->steep) continue;
        weight = larger(weight, fabs(objective_weight * problem->gradient[j]) / larger(1, fabs(problem->x[j])));
    }
    return weight;
}

void hessian_multiply(const Hessian *hessian, const double *vector, double *product) {
    const int variables = hessian->lower.rows;
    vector_zero(product, variables);
    sparse_add_symmetric_product(&hessian->lower, vector, product);
    for (int k = 0; k < hessian->rank; k++) {
        const double *term = hessian->vectors + (size_t)k * (size_t)variables;
        vector_add(product, hessian->signs[k] * vector_dot(term, vector, variables), term, variables);
    }
}

/* W += v v' / divisor */
static void add_term(Hessian *hessian, const double *v, double divisor) {
    Sparse *lower = &hessian->lower;
    if (is_dense(hessian)) {
        for (int j = 0; j < lower->rows; j++) {
            const double factor = v[j] / divisor;
            for (int k = lower->start[j]; k < lower->start[j + 1]; k++) lower->value[k] += factor * v[lower->index[k]];
        }
        return;
    }
    double *term = hessian->vectors + (size_t)hessian->rank * (size_t)lower->rows;
    const double factor = 1 / sqrt(fabs(divisor));
    for (int j = 0; j < lower->rows; j++) term[j] = factor * v[j];
    hessian->signs[hessian->rank++] = divisor > 0 ? 1 : -1;
}

static void apply_loaded_move(Hessian *hessian) {
    Secants *secants = hessian->secants;
    const int variables = hessian->lower.rows;
    hessian_multiply(hessian, secants->step, secants->product);
    const double modelled = vector_dot(secants->step, secants->product, variables);
    double measured = vector_dot(secants->step, secants->change, variables);
    if (!(modelled > 0) || !isfinite(modelled + measured)) return;
    if (measured < DAMPING_THRESHOLD * modelled) {
        const double kept = (1 - DAMPING_THRESHOLD) * modelled / (modelled - measured);
        for (int j = 0; j < variables; j++) {
            secants->change[j] = kept * secants->change[j] + (1 - kept) * secants->product[j];
        }
        measured = DAMPING_THRESHOLD * modelled;
    }
    add_term(hessian, secants->change, measured);
    add_term(hessian, secants->product, -modelled);
}

bool hessian_update(Hessian *hessian, Problem *problem, double objective_weight, const double *y) {
    if (hessian->exact) return problem_hessian(problem, objective_weight, y, hessian->lower.value);
    const Model *model = problem->model;
    Sparse *lower = &hessian->lower;
    remember_move(hessian, problem);
    const double curvature = initial_curvature(hessian->secants, problem, objective_weight, y);
    hessian->rank = 0;
    vector_zero(lower->value, sparse_entries(lower));
    for (int k = 0; k < model->nonlinear_variable_count; k++) {
        lower->value[lower->start[model->nonlinear_variables[k] + 1] - 1] = curvature;
    }
    for (int move = 0; move < hessian->secants->count; move++) {
        load_move(hessian->secants, model, move, objective_weight, y);
        apply_loaded_move(hessian);
    }
    return true;
}
