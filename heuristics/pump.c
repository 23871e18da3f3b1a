#include "heuristics/pump.h"

#include "base/error.h"
#include "heuristics/rounding.h"

/* The objective's share of the cost starts at the first figure, and shrinks by the second in each round. */
static const double FIRST_OBJECTIVE_SHARE = 0.5, OBJECTIVE_DECAY = 0.7;
/* To leave a cycle, a variable flips with a chance of its distance from the target, plus about this many at random. */
static const double RANDOM_FLIPS = 2;
enum { MOST_ROUNDS = 60 };

void pump_create(Pump *pump, Workspace *workspace) {
    const int n = workspace->model->variables;
    *pump = (Pump){.target = ARENA_NEW(&workspace->arena, double, n),
                   .cost = ARENA_NEW(&workspace->arena, double, n),
                   .gradient = ARENA_NEW(&workspace->arena, double, n)};
}

/* The objective's gradient at the last solve, as long as the distance's own. */
static void keep_gradient(Pump *pump, const Workspace *workspace) {
    const int n = workspace->model->variables;
    const double *gradient = solver_problem(workspace->host.solver)->gradient;
    const double length = sqrt(vector_dot(gradient, gradient, n));
    vector_zero(pump->gradient, n);
    if (length > 0 && length < INFINITY)
        vector_add(pump->gradient, sqrt(workspace->integer_count) / length, gradient, n);
}

/* Notes the target, and says whether it came up lately. */
static bool repeats(Pump *pump, const Workspace *workspace, int round) {
    Random hash = {0};
    for (int k = 0; k < workspace->integer_count; k++) {
        hash.state = random_bits(&hash) + (uint64_t)(int64_t)clamp(pump->target[workspace->integers[k]], -1e18, 1e18);
    }
    bool found = false;
    for (int k = 0; k < round && k < PUMP_MEMORY; k++) found = found || pump->recent[k] == hash.state;
    pump->recent[round % PUMP_MEMORY] = hash.state;
    return found;
}

static void flip_some(Pump *pump, Workspace *workspace) {
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double miss = workspace->x[j] - pump->target[j];
        const double chance =
            (is_fractional(miss) ? larger(fabs(miss), 0.3) : 0) + RANDOM_FLIPS / workspace->integer_count;
        if (random_between(&workspace->random, 0, 1) >= chance) continue;
        const bool up = pump->target[j] < workspace->upper[j] && (miss >= 0 || pump->target[j] == workspace->lower[j]);
        pump->target[j] = clamp(pump->target[j] + (up ? 1 : -1), workspace->lower[j], workspace->upper[j]);
    }
}

/* The distance to a target inside a variable's range is linear only on one side, so the box keeps to the point's. */
static pollard_code approach_target(Pump *pump, Workspace *workspace, Origin origin, double objective_share,
                                    bool *is_open) {
    Propagator *propagator = workspace->host.propagator;
    const int mark = propagator_mark(propagator);
    vector_zero(pump->cost, workspace->model->variables);
    vector_add(pump->cost, objective_share, pump->gradient, workspace->model->variables);
    bool holds = true;
    for (int k = 0; holds && k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double target = pump->target[j];
        const bool from_below =
            target == workspace->upper[j] || (target > workspace->lower[j] && workspace->x[j] < target);
        pump->cost[j] += from_below ? objective_share - 1 : 1 - objective_share;
        holds = propagator_tighten(propagator, j, from_below ? -INFINITY : target, from_below ? target : INFINITY);
    }
    *is_open = false;
    const pollard_code code = holds ? workspace_minimise(workspace, origin, pump->cost, is_open) : POLLARD_OK;
    propagator_undo(propagator, mark);
    return code;
}

pollard_code pump_run(Pump *pump, Workspace *workspace, Origin origin) {
    const double first_value = workspace->best.value;
    bool is_open = false;
    TRY(workspace_relax(workspace, origin, &is_open));
    if (is_open) keep_gradient(pump, workspace);
    double objective_share = FIRST_OBJECTIVE_SHARE;
    for (int round = 0; is_open && round < MOST_ROUNDS && !workspace_must_stop(workspace); round++) {
        const bool may_hold = rounding_choose(workspace, workspace->x, pump->target);
        if (repeats(pump, workspace, round)) {
            flip_some(pump, workspace);
        } else if (may_hold) {
            TRY(workspace_complete(workspace, pump->target, LAST_SOLVE));
            if (workspace->best.value < first_value) break;
        }
        TRY(approach_target(pump, workspace, LAST_SOLVE, objective_share, &is_open));
        objective_share *= OBJECTIVE_DECAY;
    }
    return POLLARD_OK;
}
