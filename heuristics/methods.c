#include "heuristics/methods.h"

#include "base/error.h"
#include "heuristics/rounding.h"
#include "heuristics/scatter.h"

/* Dead ends that a search may back out of. */
enum { DIVE_FAILURES = 8, BLIND_DIVE_FAILURES = 40, NEIGHBOURHOOD_FAILURES = 60 };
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

static Origin root_origin(const Toolkit *toolkit) {
    return (Origin){toolkit->root_start, toolkit->workspace.model->start};
}

static Origin node_origin(const Toolkit *toolkit) {
    return (Origin){toolkit->node.warm_start, toolkit->node.x};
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

static pollard_code run_resolve(Toolkit *toolkit, int variant, long calls) {
    (void)variant, (void)calls;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    return workspace_complete(&toolkit->workspace, toolkit->workspace.best.x, shaken_origin(toolkit));
}

static pollard_code run_scattered_dive(Toolkit *toolkit, int variant, long calls) {
    (void)variant;
    static const Rule rules[] = {RULE_UP, RULE_NEAREST, RULE_BRANCHING};
    Workspace *workspace = &toolkit->workspace;
    if (!move_to_root(toolkit)) return POLLARD_OK;
    scatter_point(workspace, calls % 2 ? workspace->model->start : toolkit->node.x, 1, toolkit->point);
    return dive(toolkit, rules[calls % 3], DIVE_NOISE, (Origin){.point = toolkit->point});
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
    {"re-solve", run_resolve, 0, WITH_POINT, true, 1},
    {"scattered dive", run_scattered_dive, 0, ALWAYS, true, 4},
    {"shaken search", run_shaken_neighbourhood, 0, WITH_POINT, true, 3},
};
