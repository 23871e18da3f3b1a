#include "heuristics/workspace.h"

#include "base/error.h"

#include <stdlib.h>

/* Costs in pivots. */
static const double ITERATION_WORK = 6, STEERING_WORK = 30, SOLVE_WORK = 2, INTERIOR_ITERATION_WORK = 20;
/* An entry that propagation visits, against one that a pivot touches. */
static const double PROPAGATION_WEIGHT = 0.3;
/* A pivot's overhead, as a number of entries. */
static const double LEAST_SIZE = 60;
/* A point this close to integral is offered as it is. */
static const double ROUNDING_NOISE = 1e-11;
/* A solve that ran out of iterations still guides the rounding if its violation is below this. */
static const double USABLE_VIOLATION = 1e-2;
/* A solve that takes longer is given up: another try is cheaper than a fallback engine. */
enum { HOT_ITERATIONS = 50, COLD_ITERATIONS = 150 };

pollard_code workspace_create(Workspace *workspace, const Host *host) {
    const Model *model = host->model;
    *workspace =
        (Workspace){.host = *host,
                    .model = model,
                    .lower = propagator_lower(host->propagator),
                    .upper = propagator_upper(host->propagator),
                    .random = {1},
                    .size = LEAST_SIZE + model->variables + model->rows + sparse_entries(&model->linear) / 4.0};
    Arena *arena = &workspace->arena;
    workspace->integers = ARENA_NEW(arena, int, model->integers);
    workspace->ranking = ARENA_NEW(arena, Ranked, model->integers);
    workspace->x = ARENA_NEW(arena, double, model->variables);
    workspace->box_lower = ARENA_NEW(arena, double, model->variables);
    workspace->box_upper = ARENA_NEW(arena, double, model->variables);
    if (arena->failed) return fail_memory();
    for (int j = 0; j < model->variables; j++) {
        if (model->integer[j]) workspace->integers[workspace->integer_count++] = j;
    }
    return POLLARD_OK;
}

void workspace_destroy(Workspace *workspace) {
    arena_free(&workspace->arena);
}

double workspace_work(const Workspace *workspace) {
    const Statistics *totals = pollard_solver_statistics(workspace->host.solver);
    return (double)totals->pivots + ITERATION_WORK * (double)totals->iterations +
           STEERING_WORK * (double)totals->steering_lps + workspace->own_work +
           PROPAGATION_WEIGHT * propagator_work(workspace->host.propagator) / workspace->size;
}

bool workspace_must_stop(Workspace *workspace) {
    return workspace_work(workspace) >= workspace->work_limit || limits_reached(workspace->host.limits);
}

bool workspace_propagate(Workspace *workspace) {
    return !workspace->host.options->propagate || propagator_run(workspace->host.propagator);
}

bool workspace_try_value(Workspace *workspace, int variable, double value) {
    Propagator *propagator = workspace->host.propagator;
    const int mark = propagator_mark(propagator);
    if (propagator_tighten(propagator, variable, value, value) && workspace_propagate(workspace)) return true;
    propagator_undo(propagator, mark);
    return false;
}

static int compare_ranked(const void *first, const void *second) {
    const Ranked *a = first;
    const Ranked *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->variable - b->variable;
}

void workspace_sort_ranking(Workspace *workspace, int count) {
    qsort(workspace->ranking, (size_t)count, sizeof *workspace->ranking, compare_ranked);
}

/* The propagated bounds of continuous variables are left out, since they would only make the QP degenerate. */
static void fill_box(Workspace *workspace) {
    const Model *model = workspace->model;
    for (int j = 0; j < model->variables; j++) {
        const bool enforced = model->integer[j] || workspace_is_fixed(workspace, j);
        workspace->box_lower[j] = enforced ? workspace->lower[j] : model->lower[j];
        workspace->box_upper[j] = enforced ? workspace->upper[j] : model->upper[j];
    }
}

static pollard_code solve(Workspace *workspace, Origin origin, double cutoff, bool will_branch) {
    const bool is_cold = origin.point && !origin.warm_start;
    const long patience = is_cold ? COLD_ITERATIONS : HOT_ITERATIONS;
    const long allowed = workspace->host.options->iteration_limit;
    const NodeRequest request = {.lower = workspace->box_lower,
                                 .upper = workspace->box_upper,
                                 .implied_lower = workspace->lower,
                                 .implied_upper = workspace->upper,
                                 .cutoff = cutoff,
                                 .warm_start = origin.warm_start,
                                 .resume = !origin.warm_start && !origin.point,
                                 .start = origin.point,
                                 .prefers_interior = origin.is_interior,
                                 .iteration_limit = patience < allowed ? patience : allowed,
                                 .will_branch = will_branch,
                                 .limits = workspace->host.limits};
    TRY(solver_solve(workspace->host.solver, &request));
    const double iterations = (double)solver_result(workspace->host.solver)->iterations;
    workspace->own_work += SOLVE_WORK + (origin.is_interior ? INTERIOR_ITERATION_WORK * iterations : 0);
    return POLLARD_OK;
}

static bool take_relaxation(Workspace *workspace, double cutoff) {
    const NodeResult *result = solver_result(workspace->host.solver);
    const bool solved = result_is_solved(result);
    const bool unfinished = result->status == POLLARD_LIMIT || result->status == POLLARD_FAILED;
    const bool usable = solved || result->rough || (unfinished && result->violation <= USABLE_VIOLATION);
    if (!result->x || !usable || !(result->objective < cutoff)) return false;
    for (int j = 0; j < workspace->model->variables; j++) {
        workspace->x[j] = clamp(result->x[j], workspace->box_lower[j], workspace->box_upper[j]);
    }
    workspace->objective = result->objective;
    workspace->is_rough = !solved;
    return true;
}

pollard_code workspace_relax(Workspace *workspace, Origin origin, bool *is_open) {
    fill_box(workspace);
    TRY(solve(workspace, origin, workspace->best.cutoff, true));
    *is_open = take_relaxation(workspace, workspace->best.cutoff);
    return POLLARD_OK;
}

pollard_code workspace_minimise(Workspace *workspace, Origin origin, const double *cost, bool *is_open) {
    fill_box(workspace);
    solver_set_other_cost(workspace->host.solver, cost);
    const pollard_code code = solve(workspace, origin, INFINITY, true);
    *is_open = code == POLLARD_OK && take_relaxation(workspace, INFINITY);
    solver_set_other_cost(workspace->host.solver, NULL);
    return code;
}

/* Gives the point's objective, or INFINITY if the host finds it infeasible. */
static pollard_code offer(Workspace *workspace, const double *x, const double *y, double *value) {
    const Host *host = &workspace->host;
    TRY(host->offer(host->data, x, y, workspace->source, value));
    workspace->best = host->best(host->data);
    return POLLARD_OK;
}

static bool fix_integers(Workspace *workspace, const double *choice) {
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double value = clamp(rint(choice[j]), workspace->lower[j], workspace->upper[j]);
        if (!propagator_tighten(workspace->host.propagator, j, value, value)) return false;
    }
    return workspace_propagate(workspace);
}

static pollard_code solve_and_offer(Workspace *workspace, Origin origin) {
    fill_box(workspace);
    TRY(solve(workspace, origin, workspace->best.cutoff, false));
    const NodeResult *result = solver_result(workspace->host.solver);
    if (!result->x || !result->feasible || !(result->objective < workspace->best.value)) return POLLARD_OK;
    const bool solved = result_is_solved(result);
    if (!solved && result->objective >= workspace->best.cutoff) return POLLARD_OK;
    double value = INFINITY;
    return offer(workspace, result->x, solved ? result->y : NULL, &value);
}

pollard_code workspace_complete(Workspace *workspace, const double *choice, Origin origin) {
    const int mark = propagator_mark(workspace->host.propagator);
    const pollard_code code = fix_integers(workspace, choice) ? solve_and_offer(workspace, origin) : POLLARD_OK;
    propagator_undo(workspace->host.propagator, mark);
    return code;
}

pollard_code workspace_finish(Workspace *workspace) {
    bool is_exact = !workspace->is_rough;
    for (int k = 0; is_exact && k < workspace->integer_count; k++) {
        is_exact = fractionality(workspace->x[workspace->integers[k]]) <= ROUNDING_NOISE;
    }
    double value = INFINITY;
    if (is_exact) TRY(offer(workspace, workspace->x, solver_result(workspace->host.solver)->y, &value));
    return value < INFINITY ? POLLARD_OK : workspace_complete(workspace, workspace->x, LAST_SOLVE);
}
