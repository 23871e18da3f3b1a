#include "heuristics/descent.h"

#include "base/error.h"

void descent_create(Descent *descent, Workspace *workspace) {
    *descent = (Descent){.levels = ARENA_NEW(&workspace->arena, Level, workspace->integer_count)};
}

void descent_destroy(Descent *descent) {
    for (int k = 0; k < DESCENT_SAVED_LEVELS; k++) pollard_warm_start_free(descent->saved[k]);
}

/* Fixes the variable: with a bound on one side only, general integers can push each other along for ever. */
static bool make_move(Workspace *workspace, Move move) {
    return workspace_try_value(workspace, move.variable, move.below + move.up);
}

/* Keeps an integer at its bound if its reduced cost says that one step would pass the cutoff. That needs no proof,
 * since the box is the heuristic's own. */
static bool fix_by_reduced_costs(Workspace *workspace) {
    const double room = workspace->best.cutoff - workspace->objective;
    const double *z = solver_result(workspace->host.solver)->z;
    if (room == INFINITY || !workspace->host.convex) return true;
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double bound = z[j] > 0 ? workspace->lower[j] : workspace->upper[j];
        if (fabs(z[j]) <= room || workspace->x[j] != bound || workspace_is_fixed(workspace, j)) continue;
        if (!propagator_tighten(workspace->host.propagator, j, bound, bound)) return false;
    }
    return workspace_propagate(workspace);
}

/* Opens a level for the move. *alive is false if propagation rules the move out. */
static pollard_code go_down(Descent *descent, Workspace *workspace, Move move, bool *alive) {
    *alive = descent->depth < workspace->integer_count && fix_by_reduced_costs(workspace);
    if (!*alive) return POLLARD_OK;
    const int slot = descent->depth % DESCENT_SAVED_LEVELS;
    TRY(pollard_solver_save(workspace->host.solver, &descent->saved[slot]));
    descent->saved_depth[slot] = descent->depth;
    descent->levels[descent->depth++] =
        (Level){.move = move, .mark = propagator_mark(workspace->host.propagator), .objective = workspace->objective};
    *alive = make_move(workspace, move);
    return POLLARD_OK;
}

/* Takes the deepest direction that is still untried; false if there is none. */
static bool backtrack(Descent *descent, Workspace *workspace, Origin *origin) {
    for (; descent->depth > 0; descent->depth--) {
        const int depth = descent->depth - 1;
        Level *level = &descent->levels[depth];
        if (level->flipped || level->objective >= workspace->best.cutoff) continue;
        propagator_undo(workspace->host.propagator, level->mark);
        level->flipped = true;
        level->move.up = !level->move.up;
        if (!make_move(workspace, level->move)) continue;
        const int slot = depth % DESCENT_SAVED_LEVELS;
        *origin = (Origin){.warm_start = descent->saved_depth[slot] == depth ? descent->saved[slot] : NULL};
        return true;
    }
    return false;
}

/* Solves the present box and acts on its point. *alive says that the box is now a child's. */
static pollard_code visit(Descent *descent, Workspace *workspace, DescentPlan plan, Origin origin, bool *alive) {
    TRY(workspace_relax(workspace, origin, alive));
    if (!*alive) return POLLARD_OK;
    const Move move = rule_choose(workspace, plan.rule, plan.noise);
    if (move.variable >= 0) return go_down(descent, workspace, move, alive);
    *alive = false;
    return workspace_finish(workspace);
}

static pollard_code search(Descent *descent, Workspace *workspace, DescentPlan plan, Origin origin, bool *exhausted) {
    const double first_value = workspace->best.value;
    for (int failures = 0; failures <= plan.most_failures && !workspace_must_stop(workspace);) {
        bool alive = false;
        TRY(visit(descent, workspace, plan, origin, &alive));
        origin = LAST_SOLVE;
        if (alive) continue;
        if (plan.stops_at_point && workspace->best.value < first_value) break;
        failures++;
        *exhausted = !backtrack(descent, workspace, &origin);
        if (*exhausted) break;
    }
    return POLLARD_OK;
}

pollard_code descent_run(Descent *descent, Workspace *workspace, DescentPlan plan, Origin origin, bool *exhausted) {
    const int mark = propagator_mark(workspace->host.propagator);
    descent->depth = 0;
    *exhausted = false;
    const pollard_code code = search(descent, workspace, plan, origin, exhausted);
    propagator_undo(workspace->host.propagator, mark);
    return code;
}
