#include "heuristics/methods.h"

#include "base/error.h"
#include "heuristics/rounding.h"
#include "heuristics/scatter.h"

/* Dead ends that a search may back out of. */
enum { KICK_FAILURES = 1, DIVE_FAILURES = 8, BLIND_DIVE_FAILURES = 40, NEIGHBOURHOOD_FAILURES = 60 };
/* For every dive from the root but a rule's first. */
static const double DIVE_NOISE = 0.5;
static const double NEIGHBOURHOOD_NOISE = 0.2;
/* The least share of the best point's variables that a shake draws anew. */
static const double LEAST_SHAKEN_SHARE = 0.1;

pollard_code toolkit_create(Toolkit *toolkit, const Host *host) {
    *toolkit = (Toolkit){.best_start_value = INFINITY};
    Workspace *workspace = &toolkit->workspace;
    TRY(workspace_create(workspace, host));
    descent_create(&toolkit->descent, workspace);
    pump_create(&toolkit->pump, workspace);
    neighbourhoods_create(&toolkit->neighbourhoods, workspace);
    toolkit->point = ARENA_NEW(&workspace->arena, double, host->model->variables);
    return workspace->arena.failed ? fail_memory() : POLLARD_OK;
}

void toolkit_destroy(Toolkit *toolkit) {
    pollard_warm_start_free(toolkit->root_start);
    pollard_warm_start_free(toolkit->best_start);
    descent_destroy(&toolkit->descent);
    workspace_destroy(&toolkit->workspace);
}

static bool move_to_root(Toolkit *toolkit) {
    const Host *host = &toolkit->workspace.host;
    toolkit->is_at_node = false;
    toolkit->root_is_empty = !host->move_to_root(host->data);
    return !toolkit->root_is_empty;
}

/* Without a warm start the model's own start has led nowhere. */
static Origin root_origin(Toolkit *toolkit) {
    if (toolkit->root_start) return (Origin){.warm_start = toolkit->root_start};
    scatter_point(&toolkit->workspace, toolkit->workspace.model->start, 1, toolkit->point);
    return (Origin){.point = toolkit->point};
}

static Origin node_origin(const Toolkit *toolkit) {
    return (Origin){.warm_start = toolkit->node.warm_start, .point = toolkit->node.x};
}

static pollard_code round_and_repair(Toolkit *toolkit, const double *x, Origin origin) {
    Workspace *workspace = &toolkit->workspace;
    if (!rounding_choose(workspace, x, toolkit->point)) return POLLARD_OK;
    return workspace_complete(workspace, toolkit->point, origin);
}

pollard_code toolkit_try_start(Toolkit *toolkit) {
    const double *start = toolkit->workspace.model->start;
    if (limits_reached(toolkit->workspace.host.limits) || !move_to_root(toolkit)) return POLLARD_OK;
    return round_and_repair(toolkit, start, (Origin){.point = start});
}

static pollard_code run_rounding(Toolkit *toolkit, int variant, long calls) {
    (void)variant, (void)calls;
    if (!toolkit->is_at_node && !move_to_root(toolkit)) return POLLARD_OK;
    return round_and_repair(toolkit, toolkit->node.x, node_origin(toolkit));
}

static pollard_code dive(Toolkit *toolkit, Rule rule, double noise, Origin origin) {
    const bool is_blind = toolkit->workspace.best.value == INFINITY;
    const DescentPlan plan = {rule, noise, is_blind ? BLIND_DIVE_FAILURES : DIVE_FAILURES, true};
    bool exhausted = false;
    return descent_run(&toolkit->descent, &toolkit->workspace, plan, origin, &exhausted);
}

/* In turn from the root and from the node: the search may be deep in a part of the tree that holds nothing. */
static pollard_code run_dive(Toolkit *toolkit, int rule, long calls) {
    if (toolkit->is_at_node && calls % 2 == 1) return dive(toolkit, rule, 0, node_origin(toolkit));
    if (!move_to_root(toolkit)) return POLLARD_OK;
    return dive(toolkit, rule, calls > 0 ? DIVE_NOISE : 0, root_origin(toolkit));
}

static pollard_code run_pump(Toolkit *toolkit, int variant, long calls) {
    (void)variant, (void)calls;
    return move_to_root(toolkit) ? pump_run(&toolkit->pump, &toolkit->workspace, root_origin(toolkit)) : POLLARD_OK;
}

/* A cold start at the best point with some of its variables drawn anew. */
static Origin shaken_origin(Toolkit *toolkit) {
    Workspace *workspace = &toolkit->workspace;
    const double share = pow(LEAST_SHAKEN_SHARE, random_between(&workspace->random, 0, 1));
    scatter_point(workspace, workspace->best.x, share, toolkit->point);
    return (Origin){.point = toolkit->point};
}

/* Solves the entered neighbourhood once from the best point, so that later ones start hot. */
static pollard_code find_best_origin(Toolkit *toolkit, Origin *origin) {
    Workspace *workspace = &toolkit->workspace;
    if (toolkit->best_start_value > workspace->best.value) {
        toolkit->best_start_value = workspace->best.value;
        bool is_open = false;
        TRY(workspace_relax(workspace, (Origin){.point = workspace->best.x}, &is_open));
        TRY(pollard_solver_save(workspace->host.solver, &toolkit->best_start));
    }
    *origin = (Origin){.warm_start = toolkit->best_start};
    return POLLARD_OK;
}

static pollard_code search_entered(Toolkit *toolkit, NeighbourhoodKind kind, bool shakes, bool *exhausted) {
    Origin origin = node_origin(toolkit);
    if (shakes) {
        origin = shaken_origin(toolkit);
    } else if (kind != FREE_FRACTIONAL && !toolkit->workspace.host.convex) {
        TRY(find_best_origin(toolkit, &origin));
    }
    const DescentPlan plan = {RULE_BRANCHING, NEIGHBOURHOOD_NOISE, NEIGHBOURHOOD_FAILURES, false};
    return descent_run(&toolkit->descent, &toolkit->workspace, plan, origin, exhausted);
}

static pollard_code search_neighbourhood(Toolkit *toolkit, NeighbourhoodKind kind, bool shakes) {
    Workspace *workspace = &toolkit->workspace;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    const int mark = propagator_mark(workspace->host.propagator);
    bool exhausted = !neighbourhood_enter(&toolkit->neighbourhoods, workspace, kind, toolkit->node.x);
    const pollard_code code = exhausted ? POLLARD_OK : search_entered(toolkit, kind, shakes, &exhausted);
    propagator_undo(workspace->host.propagator, mark);
    if (!shakes) neighbourhood_adapt(&toolkit->neighbourhoods, kind, exhausted);
    return code;
}

static pollard_code run_neighbourhood(Toolkit *toolkit, int kind, long calls) {
    (void)calls;
    return search_neighbourhood(toolkit, kind, false);
}

static pollard_code run_shaken_neighbourhood(Toolkit *toolkit, int variant, long calls) {
    (void)variant;
    return search_neighbourhood(toolkit, calls % 2 ? FREE_ZEROS : FREE_LINKED, true);
}

/* Forces a random integer off its value at the best point. Most are 0, so with `is_zero` false it picks among the rest.
 */
static bool kick(Workspace *workspace, bool is_zero) {
    const double *best = workspace->best.x;
    int count = 0;
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        if (!workspace_is_fixed(workspace, j) && (rint(best[j]) == 0) == is_zero)
            workspace->ranking[count++].variable = j;
    }
    if (count == 0) return false;
    const int j = workspace->ranking[random_below(&workspace->random, count)].variable;
    const double side = random_below(&workspace->random, 2) ? 1 : -1;
    return workspace_try_value(workspace, j, rint(best[j]) + side) ||
           workspace_try_value(workspace, j, rint(best[j]) - side);
}

/* A local solve never leaves the best point's basin by itself, however many integers are free. */
static pollard_code run_kick(Toolkit *toolkit, int variant, long calls) {
    (void)variant;
    Workspace *workspace = &toolkit->workspace;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    Origin origin;
    TRY(find_best_origin(toolkit, &origin));
    const int mark = propagator_mark(workspace->host.propagator);
    bool moved = calls % 3 != 0 && kick(workspace, false);
    moved = (calls % 3 != 1 && kick(workspace, true)) || moved;
    const DescentPlan plan = {RULE_GUIDED, DIVE_NOISE, KICK_FAILURES, true};
    bool exhausted = false;
    const pollard_code code = moved ? descent_run(&toolkit->descent, workspace, plan, origin, &exhausted) : POLLARD_OK;
    propagator_undo(workspace->host.propagator, mark);
    return code;
}

static pollard_code run_resolve(Toolkit *toolkit, int is_interior, long calls) {
    (void)calls;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    Origin origin = shaken_origin(toolkit);
    origin.is_interior = is_interior;
    return workspace_complete(&toolkit->workspace, toolkit->workspace.best.x, origin);
}

/* Dives from another local optimum of the root, which the other methods then start from too. */
static pollard_code run_scattered_dive(Toolkit *toolkit, int is_interior, long calls) {
    static const Rule rules[] = {RULE_UP, RULE_NEAREST, RULE_BRANCHING};
    Workspace *workspace = &toolkit->workspace;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    const double share = is_interior && calls == 0 ? 0 : 1;
    scatter_point(workspace, calls % 2 ? toolkit->node.x : workspace->model->start, share, toolkit->point);
    bool is_open = false;
    TRY(workspace_relax(workspace, (Origin){.point = toolkit->point, .is_interior = is_interior}, &is_open));
    if (!is_open) return POLLARD_OK;
    TRY(pollard_solver_save(workspace->host.solver, &toolkit->root_start));
    return dive(toolkit, rules[calls % 3], DIVE_NOISE, LAST_SOLVE);
}

/* Ties go to the earlier. */
const Method methods[METHOD_COUNT] = {
    {"rounding", run_rounding, 0, ALWAYS, false, 0.2},
    {"RINS", run_neighbourhood, FREE_DISPUTED, WITH_POINT, false, 2},
    {"up dive", run_dive, RULE_UP, ALWAYS, false, 0.5},
    {"pseudocost dive", run_dive, RULE_PSEUDOCOST, ALWAYS, false, 0.5},
    {"guided dive", run_dive, RULE_GUIDED, WITH_POINT, false, 0.5},
    {"pump", run_pump, 0, WITHOUT_POINT, false, 1},
    {"fractional dive", run_dive, RULE_NEAREST, ALWAYS, false, 0.5},
    {"RENS", run_neighbourhood, FREE_FRACTIONAL, ALWAYS, false, 0.5},
    {"linked search", run_neighbourhood, FREE_LINKED, WITH_POINT, false, 1},
    {"mutation", run_neighbourhood, FREE_ZEROS, WITH_POINT, false, 1},
    {"re-solve", run_resolve, false, WITH_POINT, true, 0.5},
    {"interior re-solve", run_resolve, true, WITH_POINT, true, 0.5},
    {"kick", run_kick, 0, WITH_POINT, true, 2},
    {"interior dive", run_scattered_dive, true, ALWAYS, true, 2},
    {"scattered dive", run_scattered_dive, false, ALWAYS, true, 2},
    {"shaken search", run_shaken_neighbourhood, 0, WITH_POINT, true, 3},
};
