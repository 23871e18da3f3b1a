#include "nlp/engines/interior.h"

#include "base/error.h"
#include "base/numeric.h"

#include <limits.h>

static const double NARROWEST_BOX = 1e-13; /* relative; a variable with less room counts as fixed */
/* How far inside its bounds a start is put, relative to their size, and the first barrier parameter. */
static const double COLD_PUSH = 1e-2;
static const double WARM_PUSH = 1e-3;
static const double COLD_MU = 0.1;
static const double WARM_MU = 1e-2;
/* A parent without an interior has multipliers as large as its engine let them be; they would grow down the tree. */
static const double LARGEST_WARM_MULTIPLIER = 1e3;
/* Inequalities are widened by this share of the feasibility tolerance, which gives their slacks an interior. */
static const double SLACK_RELAXATION = 1e-4;

static const double ABSORBED_SHARE = 0.5; /* of a slack's distance from its bounds */

static const double ORDINARY_MULTIPLIER = 100;
static const double LEAST_FRACTION = 0.99;
static const double GREATEST_FRACTION = 1 - 1e-8;
static const double MU_FACTOR = 0.2;
static const double MU_POWER = 1.5;
static const double LEAST_MU_SHARE = 1e-3;

static bool has_slacks(const Interior *interior) {
    return interior->variables > interior->job->problem->variables;
}

/* The problem's pattern, with each row's slack at its end. */
static void copy_jacobian_pattern(Interior *interior) {
    const Sparse *source = &interior->job->problem->jacobian;
    Sparse *jacobian = &interior->jacobian;
    int next = 0;
    for (int i = 0; i < interior->rows; i++) {
        for (int k = source->start[i]; k < source->start[i + 1]; k++) jacobian->index[next++] = source->index[k];
        if (has_slacks(interior)) jacobian->index[next++] = interior->job->problem->variables + i;
        jacobian->start[i + 1] = next;
    }
}

static pollard_code create(const InteriorMethod *method, Job *job, void **state) {
    const Problem *problem = job->problem;
    const int rows = problem->rows;
    const int entries = problem->jacobian.start[rows];
    if (2.0 * problem->variables + 2.0 * rows + entries > INT_MAX) return fail_memory();
    const int slacks = method->slacks ? rows : 0;
    const int variables = problem->variables + slacks;
    Arena first = {0};
    Interior *interior = *state = arena_allocate(&first, 1, method->state_size);
    if (!interior) return fail_memory();
    *interior = (Interior){
        .arena = first, .job = job, .row_version = problem->row_version, .variables = variables, .rows = rows};
    Arena *arena = &interior->arena;
    interior->live = ARENA_NEW(arena, bool, variables + rows);
    interior->lower = ARENA_NEW(arena, double, variables);
    interior->upper = ARENA_NEW(arena, double, variables);
    interior->row_scale = ARENA_NEW(arena, double, rows);
    interior->point = (Point){.x = ARENA_NEW(arena, double, variables), .activity = ARENA_NEW(arena, double, rows)};
    interior->trial = (Point){.x = ARENA_NEW(arena, double, variables), .activity = ARENA_NEW(arena, double, rows)};
    interior->gradient = ARENA_NEW(arena, double, variables);
    sparse_allocate(arena, &interior->jacobian, rows, variables, entries + slacks);
    interior->y = ARENA_NEW(arena, double, rows);
    interior->barrier.bounds = ARENA_NEW(arena, Bound, 2 * variables);
    interior->diagonal = ARENA_NEW(arena, double, variables + rows);
    interior->step = ARENA_NEW(arena, double, variables + rows);
    interior->work = ARENA_NEW(arena, double, variables + rows);
    if (method->allocate) method->allocate(interior);
    if (arena->failed) return fail_memory();
    copy_jacobian_pattern(interior);
    return kkt_create(job->hessian, &interior->jacobian, &interior->kkt);
}

void interior_free(void *state) {
    Interior *interior = state;
    if (!interior) return;
    kkt_free(interior->kkt);
    arena_free(&interior->arena);
}

double interior_operations(const void *state) {
    return kkt_operations(((const Interior *)state)->kkt);
}

static void set_bounds(Interior *interior, int variable, double lower, double upper) {
    interior->lower[variable] = lower;
    interior->upper[variable] = upper;
    interior->live[variable] = upper - lower > NARROWEST_BOX * larger(1, fabs(clamp(0, lower, upper)));
}

static void find_live_unknowns(Interior *interior) {
    const Problem *problem = interior->job->problem;
    for (int j = 0; j < problem->variables; j++) set_bounds(interior, j, problem->lower[j], problem->upper[j]);
    for (int i = 0; i < interior->rows; i++) {
        const double lower = problem->row_lower[i];
        const double upper = problem->row_upper[i];
        const SparseRow row = sparse_row(&problem->jacobian, i);
        bool live = false;
        for (int k = 0; k < row.count && !live; k++) live = interior->live[row.index[k]];
        live = live && (isfinite(lower) || isfinite(upper));
        interior->live[interior->variables + i] = live;
        const double scale = interior->row_scale[i] = live ? problem->row_scale[i] : 0;
        if (!has_slacks(interior)) continue;
        const double margin = lower < upper ? SLACK_RELAXATION * interior->job->options->feasibility_tolerance : 0;
        set_bounds(interior, problem->variables + i, live ? scale * (lower - margin) : 0,
                   live ? scale * (upper + margin) : 0);
    }
}

static double pushed_inside(const Interior *interior, int variable, double value) {
    const double lower = interior->lower[variable];
    const double upper = interior->upper[variable];
    if (!interior->live[variable]) return clamp(value, lower, upper);
    const double push = interior->job->warm ? WARM_PUSH : COLD_PUSH;
    if (isfinite(lower)) value = larger(value, lower + push * smaller(larger(1, fabs(lower)), upper - lower));
    if (isfinite(upper)) value = smaller(value, upper - push * smaller(larger(1, fabs(upper)), upper - lower));
    return value;
}

static void read_values(const Interior *interior, Point *point) {
    const Problem *problem = interior->job->problem;
    const double *slacks = has_slacks(interior) ? point->x + problem->variables : NULL;
    point->objective = problem->objective_scale * problem->objective;
    for (int i = 0; i < interior->rows; i++) {
        point->activity[i] = interior->row_scale[i] * problem->activity[i] - (slacks ? slacks[i] : 0);
    }
}

static void read_derivatives(Interior *interior) {
    const Problem *problem = interior->job->problem;
    const Sparse *source = &problem->jacobian;
    const bool *live = interior->live;
    for (int j = 0; j < problem->variables; j++) {
        interior->gradient[j] = live[j] ? problem->objective_scale * problem->gradient[j] : 0;
    }
    double *next = interior->jacobian.value;
    for (int i = 0; i < interior->rows; i++) {
        for (int k = source->start[i]; k < source->start[i + 1]; k++) {
            *next++ = live[source->index[k]] ? interior->row_scale[i] * source->value[k] : 0;
        }
        if (has_slacks(interior)) *next++ = live[problem->variables + i] ? -1 : 0;
    }
}

static void start_multipliers(Interior *interior) {
    const Job *job = interior->job;
    const Problem *problem = job->problem;
    Barrier *barrier = &interior->barrier;
    barrier->mu = job->warm ? WARM_MU : COLD_MU;
    for (int i = 0; i < interior->rows; i++) {
        const double scale = interior->row_scale[i];
        interior->y[i] = job->warm && scale > 0 ? clamp(job->y[i] * problem->objective_scale / scale,
                                                        -LARGEST_WARM_MULTIPLIER, LARGEST_WARM_MULTIPLIER)
                                                : 0;
    }
    for (int k = 0; job->warm && k < barrier->count; k++) {
        Bound *bound = &barrier->bounds[k];
        const int slack = bound->variable - problem->variables;
        const double given = slack >= 0 ? interior->y[slack] : problem->objective_scale * job->z[bound->variable];
        bound->z = larger(smaller(bound->sign * given, LARGEST_WARM_MULTIPLIER),
                          barrier->mu / bound_distance(bound, interior->point.x));
    }
}

static bool start(Interior *interior) {
    Job *job = interior->job;
    Problem *problem = job->problem;
    double *x = interior->point.x;
    for (int j = 0; j < problem->variables; j++) x[j] = job->x[j] = pushed_inside(interior, j, job->x[j]);
    if (!problem_find_start(problem, x)) return false;
    for (int j = problem->variables; j < interior->variables; j++) {
        const int row = j - problem->variables;
        x[j] = pushed_inside(interior, j, interior->row_scale[row] * problem->activity[row]);
    }
    barrier_collect(&interior->barrier, interior->variables, interior->live, interior->lower, interior->upper);
    read_values(interior, &interior->point);
    read_derivatives(interior);
    start_multipliers(interior);
    interior->step_length = interior->damping = 0;
    interior->centred = false;
    interior->crawling_steps = 0;
    return true;
}

/* A violated row whose variables are all fixed is its own proof. */
static bool claim_violated_constant_row(Interior *interior) {
    Job *job = interior->job;
    const Problem *problem = job->problem;
    for (int i = 0; i < interior->rows; i++) {
        const double violation = distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]);
        if (interior->live[interior->variables + i] || violation <= job->options->feasibility_tolerance) continue;
        vector_zero(job->y, interior->rows);
        job->y[i] = problem->activity[i] < problem->row_lower[i] ? 1 : -1;
        if (!job_try_proof(job, job->y)) job->status = POLLARD_LOCALLY_INFEASIBLE;
        return true;
    }
    return false;
}

static void return_to_point(Interior *interior) {
    Problem *problem = interior->job->problem;
    if (problem_evaluate(problem, interior->point.x) && problem_differentiate(problem)) read_derivatives(interior);
}

void interior_synchronise(Interior *interior) {
    const Problem *problem = interior->job->problem;
    bool there = problem->differentiated;
    for (int j = 0; there && j < problem->variables; j++) there = problem->x[j] == interior->point.x[j];
    if (!there) return_to_point(interior);
}

pollard_code interior_solve(const InteriorMethod *method, void **state, Job *job) {
    Interior *interior = *state;
    if (!interior || interior->row_version != job->problem->row_version) {
        interior_free(interior);
        *state = NULL;
        const pollard_code code = create(method, job, state);
        if (code != POLLARD_OK) {
            interior_free(*state);
            *state = NULL;
            return code;
        }
        interior = *state;
    }
    interior->job = job;
    job->status = POLLARD_FAILED;
    find_live_unknowns(interior);
    if (!start(interior)) return POLLARD_OK;
    if (!claim_violated_constant_row(interior)) {
        TRY(kkt_select(interior->kkt, interior->live));
        method->run(interior);
    }
    interior_report(interior);
    return POLLARD_OK;
}

/* A slack far from its bounds takes its row's value, or the curvature of rows that do not matter would cut steps. */
static void absorb_in_slacks(const Interior *interior, Point *point) {
    const Model *model = interior->job->problem->model;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int row = model->nonlinear_rows[k];
        const int slack = model->variables + row;
        const double room = smaller(point->x[slack] - interior->lower[slack], interior->upper[slack] - point->x[slack]);
        if (!interior->live[slack] || !(fabs(point->activity[row]) < ABSORBED_SHARE * room)) continue;
        point->x[slack] += point->activity[row];
        point->activity[row] = 0;
    }
}

bool interior_evaluate_trial(Interior *interior) {
    if (!problem_evaluate(interior->job->problem, interior->trial.x)) return false;
    read_values(interior, &interior->trial);
    if (has_slacks(interior)) absorb_in_slacks(interior, &interior->trial);
    return true;
}

static void exchange_points(Interior *interior) {
    const Point point = interior->point;
    interior->point = interior->trial;
    interior->trial = point;
}

bool interior_accept_trial(Interior *interior) {
    if (!problem_differentiate(interior->job->problem)) return false;
    exchange_points(interior);
    read_derivatives(interior);
    return true;
}

void interior_step_back(Interior *interior) {
    exchange_points(interior);
    return_to_point(interior);
}

bool interior_update_hessian(Interior *interior, double objective_weight, const double *y) {
    Job *job = interior->job;
    interior_synchronise(interior);
    for (int i = 0; i < interior->rows; i++) interior->work[i] = interior->row_scale[i] * y[i];
    return hessian_update(job->hessian, job->problem, objective_weight * job->problem->objective_scale, interior->work);
}

void interior_lagrangian_gradient(const Interior *interior, double *residual) {
    vector_copy(residual, interior->gradient, interior->variables);
    for (int i = 0; i < interior->rows; i++) sparse_add(residual, -interior->y[i], sparse_row(&interior->jacobian, i));
}

double interior_multiplier_scale(const Interior *interior) {
    double sum = 0;
    for (int i = 0; i < interior->rows; i++) sum += fabs(interior->y[i]);
    for (int k = 0; k < interior->barrier.count; k++) sum += interior->barrier.bounds[k].z;
    return larger(1, sum / (ORDINARY_MULTIPLIER * (interior->rows + interior->barrier.count + 1)));
}

double interior_dual_error(Interior *interior, double target) {
    interior_lagrangian_gradient(interior, interior->work);
    barrier_subtract_multipliers(&interior->barrier, interior->work);
    return larger(vector_max_norm(interior->work, interior->variables),
                  barrier_complementarity_error(&interior->barrier, interior->point.x, target));
}

bool interior_factor(Interior *interior) {
    const double *x = interior->point.x;
    for (int j = 0; j < interior->variables; j++) {
        interior->diagonal[j] = j < interior->job->problem->variables ? interior->damping / larger(1, x[j] * x[j]) : 0;
    }
    barrier_add_curvature(&interior->barrier, x, interior->diagonal);
    const KktValues values = {.diagonal = interior->diagonal, .point = x, .unit = interior_multiplier_scale(interior)};
    return kkt_factor(interior->kkt, &values, interior->job->limits);
}

double interior_fraction(const Interior *interior) {
    return clamp(1 - interior->barrier.mu, LEAST_FRACTION, GREATEST_FRACTION);
}

/* Each logarithm may cost the objective mu. Below this, all of them together stay within the tolerance. */
static double sufficient_mu(const Interior *interior) {
    const Job *job = interior->job;
    const double size = larger(job->problem->objective_scale, fabs(interior->point.objective));
    return job->options->tolerance * size / (interior->barrier.count + interior->rows + 1);
}

double interior_least_mu(const Interior *interior) {
    const Job *job = interior->job;
    const double for_each_product = job->options->tolerance * smaller(1, job->problem->objective_scale);
    return LEAST_MU_SHARE * smaller(for_each_product, sufficient_mu(interior));
}

bool interior_mu_is_least(const Interior *interior) {
    return MU_FACTOR * interior->barrier.mu < interior_least_mu(interior);
}

bool interior_lower_mu(Interior *interior) {
    const double mu = interior->barrier.mu;
    const double scale = larger(1, vector_max_norm(interior->y, interior->rows) / ORDINARY_MULTIPLIER);
    const double least = interior_least_mu(interior);
    if (interior_mu_is_least(interior)) return false;
    interior->barrier.mu = larger(least, mu * smaller(MU_FACTOR, pow(mu / scale, MU_POWER - 1)));
    return true;
}
